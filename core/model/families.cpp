#include "model/families.h"

#include <boost/math/special_functions/beta.hpp>
#include <boost/math/special_functions/erf.hpp>
#include <boost/math/special_functions/gamma.hpp>
#include <functional>

#include <cmath>
#include <numbers>

namespace riposte::detail {
namespace {

namespace policies = boost::math::policies;
using NoThrow = policies::policy<
    policies::promote_double<false>, policies::domain_error<policies::ignore_error>,
    policies::pole_error<policies::ignore_error>, policies::overflow_error<policies::ignore_error>,
    policies::rounding_error<policies::ignore_error>,
    policies::evaluation_error<policies::ignore_error>>;
using Args = const FamilyArguments&;

/// The incomplete beta and gamma functions take time in proportion to the root of the shape.
constexpr double largestShape = 1e6;

double logGamma(double x) {
    return boost::math::lgamma(x, NoThrow());
}

/// (shape − 1)·log x, which is zero for a shape of 1 even at x = 0.
double logPower(double x, double shape) {
    return shape == 1 ? 0 : (shape - 1) * std::log(x);
}

double normalChance(Tail tail, double z) {
    return std::erfc((tail == Tail::Upper ? z : -z) / std::numbers::sqrt2) / 2;
}

double normalLogFactor(Args a) {
    return -std::log(a[1] * std::numbers::sqrt2 / std::numbers::inv_sqrtpi);
}

/// The standard normal's upper tail over its density, for z ≥ 0. Both underflow beyond z = 38.
double millsRatio(double z) {
    if (z < 30)
        return normalChance(Tail::Upper, z) / std::exp(normalLogFactor({0, 1}) - z * z / 2);
    const double w = 1 / (z * z);
    return (1 - w * (1 - 3 * w * (1 - 5 * w * (1 - 7 * w * (1 - 9 * w))))) / z;
}

/// The standard normal's mass on a range, over its density at `peak`, which is the point of the
/// whole truncated range nearest to zero.
double normalMass(double lo, double hi, double peak) {
    if (!(lo < hi))
        return 0;
    if (lo < 0)
        return normalMass(std::max(-hi, 0.0), -lo, peak) + normalMass(0, hi, peak);
    const auto fall = [](double from, double to) {
        return std::exp((from - to) * (from + to) / 2);
    };
    const double height = fall(std::abs(peak), lo);
    // The two tails of a narrow bin would cancel, and Simpson's rule is exact enough there.
    if ((hi - lo) * std::max(hi, 1.0) < 0.01)
        return height * (hi - lo) * (1 + 4 * fall(lo, (lo + hi) / 2) + fall(lo, hi)) / 6;
    return height * (millsRatio(lo) - millsRatio(hi) * fall(lo, hi));
}

/// relativeMass, where `scale` of the value is normal.
template <class Scale>
double massOfScores(Args a, Interval range, Interval bin, const Scale& scale) {
    const auto z = [&](double x) { return (scale(x) - a[0]) / a[1]; };
    return normalMass(z(bin.lo), z(bin.hi), Interval{z(range.lo), z(range.hi)}.clamp(0));
}

/// For the families whose upper tail is exp(−hazard), and back.
double chanceOfHazard(Tail tail, double hazard) {
    return tail == Tail::Upper ? std::exp(-hazard) : -std::expm1(-hazard);
}

double hazardOfChance(Tail tail, double chance) {
    return tail == Tail::Upper ? -std::log(chance) : -std::log1p(-chance);
}

Interval fromZero(Args /*a*/) {
    return {0, infinity};
}

const char* shapeAndScaleFault(Args a) {
    return !(a[0] > 0 && a[1] > 0) ? "both the shape and the scale must be positive"
           : a[0] > largestShape   ? "the shape must be at most 1,000,000"
                                   : nullptr;
}

double betaChance(Args a, Tail tail, double x) {
    // The distance from the nearer end is the one that has all its digits.
    const bool low = x - a[2] < a[3] - x;
    const double share = (low ? x - a[2] : a[3] - x) / (a[3] - a[2]);
    const double p = a[low ? 0 : 1];
    const double q = a[low ? 1 : 0];
    return low == (tail == Tail::Lower) ? boost::math::ibeta(p, q, share, NoThrow())
                                        : boost::math::ibetac(p, q, share, NoThrow());
}

constexpr FamilyFormulas betaFamily{
    "beta",
    {"p", "q"},
    [](Args a) -> const char* {
        if (!(a[0] > 0 && a[1] > 0))
            return "both shapes of a beta distribution must be positive";
        if (std::max(a[0], a[1]) > largestShape)
            return "the shapes of a beta distribution must be at most 1,000,000";
        return std::isfinite(a[3] - a[2])
                   ? nullptr
                   : "a beta distribution is stretched over its range, which must be finite";
    },
    [](Args a) {
        return Interval{a[2], a[3]};
    },
    [](Args a) {
        const double mean = a[0] / (a[0] + a[1]);
        const double sd = std::sqrt(mean * (1 - mean) / (a[0] + a[1] + 1));
        return Interval{std::lerp(a[2], a[3], mean - sd), std::lerp(a[2], a[3], mean + sd)};
    },
    [](Args a, double x) {
        const double width = a[3] - a[2];
        return logPower((x - a[2]) / width, a[0]) + logPower((a[3] - x) / width, a[1]);
    },
    [](Args a) {
        return logGamma(a[0] + a[1]) - logGamma(a[0]) - logGamma(a[1]) - std::log(a[3] - a[2]);
    },
    betaChance,
    nullptr,
    [](Args a, Interval /*range*/, Interval bin) {
        return bin.lo < std::lerp(a[2], a[3], a[0] / (a[0] + a[1]))
                   ? betaChance(a, Tail::Lower, bin.hi) - betaChance(a, Tail::Lower, bin.lo)
                   : betaChance(a, Tail::Upper, bin.lo) - betaChance(a, Tail::Upper, bin.hi);
    },
    /*meanFault=*/nullptr,
    /*stretched=*/true};

constexpr FamilyFormulas normalFamily{
    "normal",
    {"mean", "sd"},
    [](Args a) { return a[1] > 0 ? nullptr : "the standard deviation must be positive"; },
    [](Args /*a*/) { return Interval(); },
    [](Args a) {
        return Interval{a[0] - a[1], a[0] + a[1]};
    },
    [](Args a, double x) { return -std::pow((x - a[0]) / a[1], 2) / 2; },
    normalLogFactor,
    [](Args a, Tail tail, double x) { return normalChance(tail, (x - a[0]) / a[1]); },
    [](Args a, Tail tail, double chance) { return a[0] + a[1] * normalQuantile(tail, chance); },
    [](Args a, Interval range, Interval bin) {
        return massOfScores(a, range, bin, std::identity());
    }};

constexpr FamilyFormulas lognormalFamily{
    "lognormal",
    {"mu", "sigma"},
    [](Args a) { return a[1] > 0 ? nullptr : "sigma must be positive"; },
    fromZero,
    [](Args a) {
        return Interval{std::exp(a[0] - a[1]), std::exp(a[0] + a[1])};
    },
    [](Args a, double x) {
        return x > 0 ? -std::pow((std::log(x) - a[0]) / a[1], 2) / 2 - std::log(x) : -infinity;
    },
    normalLogFactor,
    [](Args a, Tail tail, double x) { return normalChance(tail, (std::log(x) - a[0]) / a[1]); },
    [](Args a, Tail tail, double chance) {
        return std::exp(a[0] + a[1] * normalQuantile(tail, chance));
    },
    [](Args a, Interval range, Interval bin) {
        return massOfScores(a, range, bin, [](double x) { return std::log(std::max(x, 0.0)); });
    }};

constexpr FamilyFormulas exponentialFamily{
    "exponential",
    {"rate"},
    [](Args a) { return a[0] > 0 ? nullptr : "the rate must be positive"; },
    fromZero,
    [](Args a) {
        return Interval{0, 2 / a[0]};
    },
    [](Args a, double x) { return -a[0] * x; },
    [](Args a) { return std::log(a[0]); },
    [](Args a, Tail tail, double x) { return chanceOfHazard(tail, a[0] * x); },
    [](Args a, Tail tail, double chance) { return hazardOfChance(tail, chance) / a[0]; },
    [](Args a, Interval range, Interval bin) {
        // It has no memory, so the range may as well start at zero.
        const double start = std::max(range.lo, 0.0);
        const double from = std::max(bin.lo, start);
        return chanceOfHazard(Tail::Upper, a[0] * (from - start)) *
               chanceOfHazard(Tail::Lower, a[0] * std::max(bin.hi - from, 0.0));
    }};

constexpr FamilyFormulas gammaFamily{
    "gamma",
    {"shape", "scale"},
    shapeAndScaleFault,
    fromZero,
    [](Args a) {
        return Interval{(a[0] - std::sqrt(a[0])) * a[1], (a[0] + std::sqrt(a[0])) * a[1]};
    },
    [](Args a, double x) { return logPower(x / a[1], a[0]) - x / a[1]; },
    [](Args a) { return -logGamma(a[0]) - std::log(a[1]); },
    [](Args a, Tail tail, double x) {
        return tail == Tail::Lower ? boost::math::gamma_p(a[0], x / a[1], NoThrow())
                                   : boost::math::gamma_q(a[0], x / a[1], NoThrow());
    },
    nullptr};

constexpr FamilyFormulas weibullFamily{
    "weibull",
    {"shape", "scale"},
    shapeAndScaleFault,
    fromZero,
    [](Args a) {
        return Interval{a[1] * (1 - 1 / a[0]), a[1] * (1 + 1 / a[0])};
    },
    [](Args a, double x) { return logPower(x / a[1], a[0]) - std::pow(x / a[1], a[0]); },
    [](Args a) { return std::log(a[0] / a[1]); },
    [](Args a, Tail tail, double x) { return chanceOfHazard(tail, std::pow(x / a[1], a[0])); },
    [](Args a, Tail tail, double chance) {
        return a[1] * std::pow(hazardOfChance(tail, chance), 1 / a[0]);
    }};

const char* paretoMeanFault(Args a) {
    return a[1] > 1 ? nullptr
                    : "pareto = [scale, shape] has an infinite mean unless the shape is above 1; "
                      "raise it, or give a finite range";
}

constexpr FamilyFormulas paretoFamily{
    "pareto",
    {"scale", "shape"},
    [](Args a) {
        return shapeAndScaleFault({a[1], a[0]});
    },
    [](Args a) {
        return Interval{a[0], infinity};
    },
    [](Args a) {
        return Interval{a[0], a[0] * (1 + 2 / a[1])};
    },
    [](Args a, double x) { return logPower(x / a[0], -a[1]); },
    [](Args a) { return std::log(a[1] / a[0]); },
    [](Args a, Tail tail, double x) { return chanceOfHazard(tail, a[1] * std::log(x / a[0])); },
    [](Args a, Tail tail, double chance) {
        return a[0] * std::exp(hazardOfChance(tail, chance) / a[1]);
    },
    /*relativeMass=*/nullptr,
    /*meanFault=*/paretoMeanFault};

/// The chance below x of the triangle that rises from lo to its peak at `mode`, and falls to hi.
double triangleBelow(double lo, double mode, double hi, double x) {
    if (x <= mode)
        return x > lo ? (x - lo) * (x - lo) / ((mode - lo) * (hi - lo)) : 0;
    return (mode - lo + (x - mode) * (1 + (hi - x) / (hi - mode))) / (hi - lo);
}

double triangleQuantile(double lo, double mode, double hi, double below) {
    return below * (hi - lo) <= mode - lo ? lo + std::sqrt(below * (hi - lo) * (mode - lo))
                                          : hi - std::sqrt((1 - below) * (hi - lo) * (hi - mode));
}

constexpr FamilyFormulas triangularFamily{
    "triangular",
    {"lo", "mode", "hi"},
    [](Args a) {
        return a[0] <= a[1] && a[1] <= a[2] && a[0] < a[2]
                   ? nullptr
                   : "the order is [lo, mode, hi], with lo below hi and the mode between them";
    },
    [](Args a) {
        return Interval{a[0], a[2]};
    },
    [](Args a) {
        return Interval{a[1] - (a[2] - a[0]) / 4, a[1] + (a[2] - a[0]) / 4};
    },
    [](Args a, double x) {
        return x == a[1]
                   ? 0
                   : std::log(x < a[1] ? (x - a[0]) / (a[1] - a[0]) : (a[2] - x) / (a[2] - a[1]));
    },
    [](Args a) { return std::log(2 / (a[2] - a[0])); },
    [](Args a, Tail tail, double x) {
        return tail == Tail::Lower ? triangleBelow(a[0], a[1], a[2], x)
                                   : triangleBelow(-a[2], -a[1], -a[0], -x);
    },
    [](Args a, Tail tail, double chance) {
        return tail == Tail::Lower ? triangleQuantile(a[0], a[1], a[2], chance)
                                   : -triangleQuantile(-a[2], -a[1], -a[0], chance);
    },
    /*relativeMass=*/nullptr,
    /*meanFault=*/nullptr,
    /*stretched=*/false,
    /*kink=*/1,
    /*highest=*/2};

} // namespace

std::span<const FamilyFormulas> familyFormulas() {
    static constexpr std::array all{betaFamily,  normalFamily,  lognormalFamily, exponentialFamily,
                                    gammaFamily, weibullFamily, paretoFamily,    triangularFamily};
    return all;
}

const FamilyFormulas* familyNamed(std::string_view name) {
    const auto found = std::ranges::find(familyFormulas(), name, &FamilyFormulas::name);
    return found == familyFormulas().end() ? nullptr : &*found;
}

double normalQuantile(Tail tail, double chance) {
    const double z = std::numbers::sqrt2 * boost::math::erfc_inv(2 * chance, NoThrow());
    return tail == Tail::Upper ? z : -z;
}

} // namespace riposte::detail
