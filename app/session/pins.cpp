#include "session/pins.h"

#include "session/window_words.h"

namespace riposte::app {

QString Provenance::nameBeside(const QString& present) const {
    if (!name.isEmpty())
        return name;
    QStringList parts = details;
    if (title != present)
        parts.prepend(title);
    parts.removeAll(QString());
    return parts.isEmpty() ? Pins::tr("Kept curve") : Pins::tr("Kept: %1").arg(parts.join(", "));
}

ReferenceCurve curveOf(const Pin& pin, const PreparedGame& game) {
    // A formula for everyone is one line across all the types that are numbers.
    Interval types{infinity, -infinity};
    for (const Role& each : game.engine.roles()) {
        const Interval own = each.prior.types();
        if (each.listedTypes.names.empty() && each.listedActions.names.empty())
            types = {std::min(types.lo, each.typeAt(own.lo)),
                     std::max(types.hi, each.typeAt(own.hi))};
    }
    Role role = game.engine.role(pin.seat.value_or(0));
    if (!pin.seat && types.width() > 0)
        role = {.prior = Prior::uniform(types.lo, types.hi), .scale = role.scale};
    auto curve =
        std::make_shared<const Strategy>(compileRoleStrategy(pin.formula, role, game.parameters));
    return {pin.name, std::move(curve), std::make_shared<const Role>(std::move(role))};
}

void Pins::setGame(const SharedGame& game) {
    if (std::exchange(game_, game) != game && !pins_.empty())
        restart();
}

void Pins::add(Pin pin) {
    pins_.push_back(std::move(pin));
    restart();
}

void Pins::keep(const Scene& scene) {
    const SharedFrame frame = scene.onShow();
    const QString which = frame->equilibrium ? QString() : scene.frameName(scene.shown).toLower();
    for (std::size_t seat = 0; seat < scene.seats(); ++seat)
        kept_.push_back({{scene.title, {scene.seatName(seat), which, scene.parameterText()}},
                         {.curve = {frame, &frame->profile.strategies[seat]},
                          .role = std::make_shared<const Role>(scene.role(seat))}});
    emit changed();
}

void Pins::remove(std::size_t index) {
    if (index < pins_.size()) {
        pins_.erase(pins_.begin() + static_cast<std::ptrdiff_t>(index));
        restart();
    } else if (index - pins_.size() < kept_.size()) {
        kept_.erase(kept_.begin() + static_cast<std::ptrdiff_t>(index - pins_.size()));
        emit changed();
    }
}

void Pins::rename(std::size_t index, const QString& name) {
    if (index < pins_.size()) {
        pins_[index].name = name;
        restart();
    } else if (index - pins_.size() < kept_.size()) {
        kept_[index - pins_.size()].from.name = name;
        emit changed();
    }
}

void Pins::clearFormulas() {
    runner_.abandon();
    pins_.clear();
    curves_.clear();
    emit changed();
}

std::vector<ReferenceCurve> Pins::curves(const QString& title) const {
    std::vector<ReferenceCurve> all = curves_;
    for (const KeptCurve& one : kept_)
        all.push_back({one.from.nameBeside(title), one.drawn.curve, one.drawn.role});
    return all;
}

void Pins::restart() {
    if (!game_)
        return;
    runner_.start([this, game = game_, pins = pins_](const Job& job) {
        std::vector<Pin> judged = pins;
        std::vector<ReferenceCurve> curves;
        for (Pin& pin : judged) {
            try {
                curves.push_back(curveOf(pin, *game));
                pin.problem.clear();
            } catch (const InputError& error) {
                pin.problem = inWindowWords(error.cause());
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
