#include "recognition/mixtures.h"

#include "model/tolerance.h"

#include <cmath>

namespace riposte::recognition {
namespace {

/// The numbers come from formulas, and so are off by rounding alone.
constexpr Noise formulaNoise{tolerance::rounding, 100 * tolerance::rounding};

/// One piece of a guess, at every value of the parameter.
class MixedPiece {
public:
    MixedPiece(const Piecewise& guess, std::size_t index, std::string_view parameter,
               std::span<const double> values, const std::stop_token& stop)
        : part_(guess.parts[index]), before_(index > 0 ? &guess.parts[index - 1] : nullptr),
          parameter_(parameter), values_(values), stop_(stop) {}

    [[nodiscard]] bool level() const {
        return std::ranges::all_of(
            values_, [this](double value) { return action(0.25, value) == action(0.75, value); });
    }

    /// The action that lies this share of the way through the piece's draws.
    [[nodiscard]] double action(double share, double value) const {
        return part_.action.at(draw(share, value), value);
    }

    [[nodiscard]] ClosedForm chance() const {
        return numberOver([this](double value) { return draw(1, value) - draw(0, value); });
    }

    /// The lowest action for a share of 0, and the highest for 1.
    [[nodiscard]] ClosedForm end(double share) const {
        return numberOver([this, share](double value) { return action(share, value); });
    }

    [[nodiscard]] ClosedForm distribution() const {
        const std::size_t count = values_.size() == 1 ? 40 : 8;
        std::vector<Sample> samples;
        for (const double value : values_)
            for (std::size_t k = 0; k < count && draw(0, value) < draw(1, value); ++k) {
                const double share = (static_cast<double>(k) + 0.5) / static_cast<double>(count);
                samples.push_back({action(share, value), value, draw(share, value)});
            }
        if (samples.empty())
            return {};
        const std::optional<Curve> curve =
            recogniseCurve(samples, {"a", parameter_}, formulaNoise, stop_);
        return curve ? curve->written.form : rootThrough(samples);
    }

private:
    [[nodiscard]] double draw(double share, double value) const {
        return std::lerp(before_ != nullptr && before_->upto ? before_->upto->at(0, value) : 0,
                         part_.upto ? part_.upto->at(0, value) : 1, share);
    }

    /// A number, or a formula in the parameter.
    template <class Function>
    [[nodiscard]] ClosedForm numberOver(const Function& function) const {
        std::vector<Sample> samples;
        Interval range{infinity, -infinity};
        for (const double value : values_) {
            const double number = function(value);
            if (!std::isfinite(number))
                return {};
            samples.push_back({value, 0, number});
            range = {std::min(range.lo, number), std::max(range.hi, number)};
        }
        const double size = std::max(std::abs(range.lo), std::abs(range.hi));
        const Noise noise{formulaNoise.least * size, formulaNoise.most * size};
        if (range.width() <= noise.most)
            return constant(range.lo).form;
        const std::optional<Curve> curve = recogniseInParameter(samples, parameter_, noise, stop_);
        return curve ? curve->written.form : ClosedForm{};
    }

    static Written constant(double number) {
        constexpr double coincidence = 1e-4;
        const double error = formulaNoise.least * std::max(1.0, std::abs(number));
        const std::optional<Curve> simple = recogniseNumber(number, error, error, coincidence);
        return simple ? simple->written : decimalOf(number);
    }

    /// F(a) = (a/c)^(1/m), as among m + 1 bidders for a known prize c.
    [[nodiscard]] ClosedForm rootThrough(std::span<const Sample> samples) const {
        const Sample &first = samples.front(), &last = samples.back();
        const double degree = std::round(std::log(last.variable / first.variable) /
                                         std::log(last.value / first.value));
        const double top = part_.action.at(1, first.parameter);
        const auto fits = [&](const Sample& sample) {
            return std::abs(std::pow(sample.variable / top, 1 / degree) - sample.value) <=
                   formulaNoise.most;
        };
        if (!(degree >= 2) || !std::isfinite(degree) || !std::ranges::all_of(samples, fits))
            return {};
        return powerOf(top == 1 ? symbolOf("a") : over(symbolOf("a"), constant(top)),
                       over(numberOf({1, 1}), numberOf({std::llround(degree), 1})))
            .form;
    }

    const Piecewise::Part& part_;
    const Piecewise::Part* before_;
    std::string parameter_;
    std::span<const double> values_;
    const std::stop_token& stop_;
};

} // namespace

std::vector<FormulaPiece> writtenAsMixture(const Piecewise& guess, const Role& role,
                                           std::string_view parameter,
                                           std::span<const double> values,
                                           const std::stop_token& stop) {
    std::vector<FormulaPiece> pieces = guess.written();
    for (std::size_t i = 0; i < pieces.size(); ++i) {
        const MixedPiece piece(guess, i, parameter, values, stop);
        FormulaPiece& written = pieces[i];
        if (piece.level()) {
            written.chance = piece.chance();
            const double action = piece.action(0.5, values.front());
            if (action != 0 && std::abs(action) < 10 * tolerance::step * role.scale.actions &&
                role.listedActions.empty())
                written.lowest = nameOf(action > 0 ? "just above 0" : "just below 0").form;
            else
                written.lowest = written.action;
        } else {
            written.chance = piece.distribution();
            written.lowest = piece.end(0);
            written.highest = piece.end(1);
        }
        if (written.chance.empty() || written.lowest.empty() ||
            (!piece.level() && written.highest.empty()))
            return guess.written();
    }
    return pieces;
}

} // namespace riposte::recognition
