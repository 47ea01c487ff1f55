#include "recognition/families.h"

#include <cmath>
#include <numeric>

namespace riposte::recognition {
namespace {

/// The coefficients of y⁰, y¹ and y².
using Equation = std::array<Polynomial, 3>;

/// The root of a quadratic that is nearest to `y` where the symbols have these values.
std::optional<Surd> rootOf(const Equation& equation, const SymbolValues& values, double y) {
    const auto& [c, b, a] = equation;
    if (std::max({a.largestCoefficient(), b.largestCoefficient(), c.largestCoefficient()}) >
        Polynomial::largestFactor)
        return {};
    const Polynomial two = Polynomial::constant(2);
    const Polynomial radicand = b * b - two * two * a * c;
    if (radicand.zero())
        return {};
    // 2Ay + B = ±√(B² − 4AC). The usual form is 0/0 where A is 0, and its conjugate is not.
    const std::int64_t sign = 2 * a.at(values) * y + b.at(values) > 0 ? 1 : -1;
    if (!a.isConstant() && b.at(values) * static_cast<double>(sign) > 0)
        return Surd{b.over(-1), -sign, radicand, two * c, true};
    return Surd{b.over(-1), sign, radicand, two * a, false};
}

class CurveSearch {
public:
    CurveSearch(std::span<const Sample> samples, const CurveNames& names, Noise noise)
        : samples_(samples), names_{symbolOf(names.variable)} {
        if (!names.parameter.empty())
            names_[Parameter] = symbolOf(names.parameter);
        Sample sizes;
        for (const Sample& sample : samples) {
            sizes = {std::max(sizes.variable, std::abs(sample.variable)),
                     std::max(sizes.parameter, std::abs(sample.parameter)),
                     std::max(sizes.value, std::abs(sample.value))};
            range_ = {std::min(range_.lo, sample.variable), std::max(range_.hi, sample.variable)};
        }
        // A parameter that counts is best read in ones, and so are small actions of usual types.
        constexpr double largestCount = 100;
        const auto countingUnit = [](double size) {
            return size >= 1 && size <= largestCount ? 1 : unitFor(size);
        };
        units_ = {unitFor(sizes.variable), countingUnit(sizes.parameter), 1};
        unitOfY_ = units_[Variable] == 1 && sizes.value < 1 ? 1 : unitFor(sizes.value);
        noise_ = {noise.least / unitOfY_, noise.most / unitOfY_};
    }

    std::optional<Curve> run(const std::stop_token& stop) {
        const bool withParameter = !names_[Parameter].form.empty();
        if (auto curve = among(algebraicFamilies(withParameter), constantCurve({}, 0), stop))
            return curve;
        for (const Curve& function : functionsFor(range_, units_[Variable], names_))
            if (auto curve = among(functionFamilies(withParameter), function, stop))
                return curve;
        return {};
    }

private:
    std::optional<Curve> among(const std::vector<Family>& families, const Curve& function,
                               const std::stop_token& stop) {
        names_[Function] = function.written;
        std::vector<Observation> observations;
        observations.reserve(samples_.size());
        for (const auto& [x, k, y] : samples_)
            observations.push_back(
                {{x / units_[Variable], k / units_[Parameter], function.at(x, k)}, y / unitOfY_});
        for (const Family& family : families) {
            if (stop.stop_requested())
                throw Cancelled();
            if (const auto ratios = findRelation(family, observations, noise_))
                if (const std::optional<Equation> equation = inOwnUnits(family, *ratios))
                    if (std::optional<Curve> curve = solved(*equation, function);
                        curve && fits(*curve))
                        return curve;
        }
        return {};
    }

    /// With whole coefficients. Empty if those would be too large.
    [[nodiscard]] std::optional<Equation> inOwnUnits(const Family& family,
                                                     const std::vector<Ratio>& ratios) const {
        constexpr double largest = 1e15;
        const auto unitOf = [&](const Monomial& monomial) {
            return productOf(units_, monomial.powers) * std::pow(unitOfY_, monomial.degree);
        };
        std::int64_t multiple = 1;
        double largestUnit = 0;
        for (std::size_t j = 0; j < family.size(); ++j)
            if (ratios[j].numerator != 0) {
                if (multiple > Polynomial::largestFactor)
                    return {};
                multiple = std::lcm(multiple, ratios[j].denominator);
                largestUnit = std::max(largestUnit, unitOf(family[j]));
            }
        Equation equation;
        for (std::size_t j = 0; j < family.size(); ++j) {
            if (ratios[j].numerator == 0)
                continue;
            const double coefficient =
                std::round(ratios[j].value() * static_cast<double>(multiple)) *
                std::round(largestUnit / unitOf(family[j]));
            if (!(std::abs(coefficient) < largest))
                return {};
            equation.at(static_cast<std::size_t>(family[j].degree))
                .add(family[j].powers, std::llround(coefficient));
        }
        return equation;
    }

    [[nodiscard]] std::optional<Curve> solved(const Equation& equation,
                                              const Curve& function) const {
        const auto valuesAt = [at = function.at](double x, double k) {
            return SymbolValues{x, k, at(x, k)};
        };
        if (equation[2].zero())
            return Curve{quotientOf(equation[0].over(-1), equation[1], names_),
                         [equation, valuesAt](double x, double k) {
                             const SymbolValues values = valuesAt(x, k);
                             return -equation[0].at(values) / equation[1].at(values);
                         }};
        const auto& [x, k, y] = samples_[samples_.size() / 2];
        const std::optional<Surd> surd = rootOf(equation, valuesAt(x, k), y);
        if (!surd)
            return {};
        return Curve{surdOf(*surd, names_),
                     [root = *surd, valuesAt](double variable, double parameter) {
                         return root.at(valuesAt(variable, parameter));
                     }};
    }

    /// The samples may satisfy a quadratic and yet not all lie on one of its roots.
    [[nodiscard]] bool fits(const Curve& curve) const {
        constexpr double worstOverMean = 10;
        return std::all_of(samples_.begin(), samples_.end(), [&](const Sample& sample) {
            return std::abs(curve.at(sample.variable, sample.parameter) - sample.value) <=
                   worstOverMean * noise_.most * unitOfY_;
        });
    }

    std::span<const Sample> samples_;
    SymbolNames names_;
    Interval range_{infinity, -infinity};
    SymbolValues units_{};
    double unitOfY_ = 1;
    Noise noise_;
};

} // namespace

Curve constantCurve(Written written, double value) {
    return {std::move(written), [value](double, double) { return value; }};
}

std::optional<Curve> recogniseNumber(double value, double error, double reach, double chance) {
    // A large number may be simple in ones, or only in its own unit, as 1000000/3 is.
    for (const double unit : {1.0, std::max(1.0, unitFor(std::abs(value)))})
        if (const auto near = likeliestRatio(value / unit, error / unit, reach / unit);
            near && near->chance <= chance && unit < Polynomial::largestFactor) {
            const Ratio ratio =
                Ratio::of(near->ratio.numerator * std::llround(unit), near->ratio.denominator);
            return constantCurve(numberOf(ratio), ratio.value());
        }
    if (const auto near = likeliestQuadratic(value, error, reach); near && near->chance <= chance)
        if (const std::optional<Surd> surd =
                rootOf({Polynomial::constant(near->c), Polynomial::constant(near->b),
                        Polynomial::constant(near->a)},
                       {}, value))
            return constantCurve(surdOf(*surd, {}), surd->at({}));
    return {};
}

std::optional<Curve> recogniseCurve(std::span<const Sample> samples, const CurveNames& names,
                                    Noise noise, const std::stop_token& stop) {
    return CurveSearch(samples, names, noise).run(stop);
}

} // namespace riposte::recognition
