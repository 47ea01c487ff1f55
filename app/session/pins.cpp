#include "session/pins.h"

namespace riposte::app {

ReferenceCurve curveOf(const Pin& pin, const CompiledGame& compiled) {
    const Interval first = compiled.game.player(pin.seat.value_or(0)).prior.types();
    const Interval second = compiled.game.player(pin.seat.value_or(1)).prior.types();
    const Interval types{std::min(first.lo, second.lo), std::max(first.hi, second.hi)};
    return {pin.name, std::make_shared<const Strategy>(
                          compileStrategy(pin.formula, types, compiled.parameters))};
}

void Pins::setGame(const SharedGame& compiled) {
    if (std::exchange(compiled_, compiled) != compiled && !pins_.empty())
        restart();
}

void Pins::add(Pin pin) {
    pins_.push_back(std::move(pin));
    restart();
}

void Pins::remove(std::size_t index) {
    if (index >= pins_.size())
        return;
    pins_.erase(pins_.begin() + static_cast<std::ptrdiff_t>(index));
    restart();
}

void Pins::clear() {
    runner_.abandon();
    pins_.clear();
    curves_.clear();
    emit changed();
}

void Pins::restart() {
    if (!compiled_)
        return;
    runner_.start([this, compiled = compiled_, pins = pins_](const Job& job) {
        std::vector<Pin> judged = pins;
        std::vector<ReferenceCurve> curves;
        for (Pin& pin : judged) {
            try {
                curves.push_back(curveOf(pin, *compiled));
                pin.problem.clear();
            } catch (const InputError& error) {
                pin.problem = QString::fromStdString(error.cause());
            }
        }
        job.post([this, judged, curves] {
            pins_ = judged;
            curves_ = curves;
            emit changed();
        });
    });
}

} // namespace riposte::app
