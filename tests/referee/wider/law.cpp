#include "referee/wider/law.h"

#include <boost/math/special_functions/beta.hpp>
#include <boost/math/special_functions/gamma.hpp>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <numbers>
#include <numeric>
#include <span>

namespace riposte::referee::wider {
namespace {

using Kind = Law::Kind;

/// A density may be infinite at an end.
using Policy = boost::math::policies::policy<
    boost::math::policies::promote_double<false>,
    boost::math::policies::overflow_error<boost::math::policies::ignore_error>>;

double edgeOf(const Law& law, std::size_t i) {
    return law.listed() ? static_cast<double>(i) : law.values[i];
}

/// The cdf and the density before truncation and normalising.
double massUpTo(const Law& law, double t) {
    const double x = (t - law.lo) / (law.hi - law.lo);
    const double p = law.p, q = law.q;
    double sum = 0;
    switch (law.kind) {
    case Kind::Uniform:
        return x;
    case Kind::Power:
        return std::pow(x, p);
    case Kind::Sloping:
        return x + p * x * x / 2;
    case Kind::Beta:
        return boost::math::ibeta(p, q, x, Policy());
    case Kind::Triangular:
        return t <= p ? x * (t - law.lo) / (p - law.lo) : 1 - (1 - x) * (law.hi - t) / (law.hi - p);
    case Kind::Exponential:
        return -std::expm1(-p * t);
    case Kind::Normal:
        return std::erfc((p - t) / q / std::numbers::sqrt2) / 2;
    case Kind::Lognormal:
        return t > 0 ? std::erfc((p - std::log(t)) / q / std::numbers::sqrt2) / 2 : 0;
    case Kind::Weibull:
        return -std::expm1(-std::pow(t / q, p));
    case Kind::Gamma:
        return t > 0 ? boost::math::gamma_p(p, t / q, Policy()) : 0;
    case Kind::Pareto:
        return 1 - std::pow(q / t, p);
    case Kind::Histogram:
    case Kind::Listed:
        for (std::size_t i = 0; i < law.weights.size(); ++i)
            sum +=
                law.weights[i] *
                std::clamp((t - edgeOf(law, i)) / (edgeOf(law, i + 1) - edgeOf(law, i)), 0.0, 1.0);
    }
    return sum;
}

double slopeOfMass(const Law& law, double t) {
    const double width = law.hi - law.lo;
    const double x = (t - law.lo) / width;
    const double p = law.p, q = law.q;
    const auto bell = [&](double y) {
        return std::exp(-(y - p) * (y - p) / (2 * q * q)) / (q * std::sqrt(2 * std::numbers::pi));
    };
    switch (law.kind) {
    case Kind::Uniform:
        return 1 / width;
    case Kind::Power:
        return p * std::pow(x, p - 1) / width;
    case Kind::Sloping:
        return (1 + p * x) / width;
    case Kind::Beta:
        return boost::math::ibeta_derivative(p, q, x, Policy()) / width;
    case Kind::Triangular:
        return 2 * (t <= p ? x / (p - law.lo) : (1 - x) / (law.hi - p));
    case Kind::Exponential:
        return p * std::exp(-p * t);
    case Kind::Normal:
        return bell(t);
    case Kind::Lognormal:
        return t > 0 ? bell(std::log(t)) / t : 0;
    case Kind::Weibull:
        return p / q * std::pow(t / q, p - 1) * std::exp(-std::pow(t / q, p));
    case Kind::Gamma:
        return boost::math::gamma_p_derivative(p, t / q, Policy()) / q;
    case Kind::Pareto:
        return p * std::pow(q / t, p) / t;
    case Kind::Histogram:
    case Kind::Listed:
        for (std::size_t i = 0; i < law.weights.size(); ++i)
            if (t <= edgeOf(law, i + 1))
                return law.weights[i] / (edgeOf(law, i + 1) - edgeOf(law, i));
    }
    return 0;
}

/// The mass under the support, and in it.
std::pair<double, double> truncationOf(const Law& law) {
    const double under = std::isinf(law.lo) ? 0 : massUpTo(law, law.lo);
    return {under, (std::isinf(law.hi) ? 1 : massUpTo(law, law.hi)) - under};
}

} // namespace

std::string textOf(double number) {
    std::array<char, 32> digits{};
    const auto written = std::to_chars(digits.data(), digits.data() + digits.size(), number + 0.0);
    return {digits.data(), written.ptr};
}

std::string textOf(const std::vector<double>& numbers) {
    std::string text;
    for (const double number : numbers)
        text += (text.empty() ? "" : ", ") + textOf(number);
    return "[" + text + "]";
}

void forGaussNodes(int points, double lo, double hi,
                   const std::function<void(double, double)>& use) {
    // The positive nodes on [−1, 1], each with its weight.
    using Node = std::pair<double, double>;
    static constexpr std::array four{Node{0.3399810435848563, 0.6521451548625461},
                                     Node{0.8611363115940526, 0.3478548451374538}};
    static constexpr std::array eight{
        Node{0.1834346424956498, 0.3626837833783620}, Node{0.5255324099163290, 0.3137066458778873},
        Node{0.7966664774136267, 0.2223810344533745}, Node{0.9602898564975363, 0.1012285362903763}};
    const double half = (hi - lo) / 2;
    for (const auto& [x, weight] : points == 4 ? std::span<const Node>(four) : eight) {
        use(lo + half * (1 - x), half * weight);
        use(lo + half * (1 + x), half * weight);
    }
}

Law Law::listing(std::vector<double> values, std::vector<double> weights) {
    const auto count = static_cast<double>(values.size());
    return {Kind::Listed, 0, count, 0, 0, std::move(values), std::move(weights)};
}

double Law::cdf(double position) const {
    if (position <= lo || position >= hi)
        return position <= lo ? 0 : 1;
    const auto [under, inside] = truncationOf(*this);
    return (massUpTo(*this, position) - under) / inside;
}

double Law::density(double position) const {
    if (position < lo || position > hi)
        return 0;
    return slopeOfMass(*this, position) / truncationOf(*this).second;
}

double Law::quantile(double chance) const {
    constexpr double far = 1e7;
    constexpr int halvings = 80;
    double under = std::max(lo, -far), over = std::min(hi, far);
    for (int i = 0; i < halvings; ++i) {
        const double middle = (under + over) / 2;
        (cdf(middle) < chance ? under : over) = middle;
    }
    return over;
}

double Law::typeAt(double position) const {
    if (!listed())
        return position;
    return values[static_cast<std::size_t>(std::clamp(std::ceil(position) - 1, 0.0, hi - 1))];
}

std::vector<double> Law::breaks() const {
    if (kind == Kind::Triangular)
        return {p};
    std::vector<double> edges;
    edges.reserve(weights.size());
    for (std::size_t i = 1; i < weights.size(); ++i)
        edges.push_back(edgeOf(*this, i));
    return edges;
}

std::string Law::name() const {
    static const std::array names{"uniform",     "cdf",    "pdf",       "beta",    "triangular",
                                  "exponential", "normal", "lognormal", "weibull", "gamma",
                                  "pareto",      "edges",  "values"};
    return names.at(static_cast<std::size_t>(kind));
}

std::string Law::text() const {
    const auto entry = [this](const std::string& value, bool ranged) {
        const std::string range = ranged ? ", range = " + textOf({lo, hi}) : "";
        return "{ " + name() + " = " + value + range + " }";
    };
    const std::string x =
        lo == 0 && hi == 1 ? "t"
                           : "((t - " + textOf(lo) + ")/(" + textOf(hi) + " - " + textOf(lo) + "))";
    switch (kind) {
    case Kind::Uniform:
        return entry(textOf({lo, hi}), false);
    case Kind::Power:
        return entry('"' + x + "^" + textOf(p) + '"', true);
    case Kind::Sloping:
        return entry("\"1 + (" + textOf(p) + ")*" + x + '"', true);
    case Kind::Triangular:
        return entry(textOf({lo, p, hi}), false);
    case Kind::Exponential:
        return entry(textOf(std::vector{p}), std::isfinite(hi));
    case Kind::Pareto:
        return entry(textOf({q, p}), std::isfinite(hi));
    case Kind::Histogram:
    case Kind::Listed:
        if (values.size() == 1)
            return textOf(values[0]);
        return entry(textOf(values) + ", weights = " + textOf(weights), false);
    case Kind::Normal:
        return entry(textOf({p, q}), std::isfinite(lo) || std::isfinite(hi));
    default:
        return entry(textOf({p, q}), std::isfinite(hi));
    }
}

} // namespace riposte::referee::wider
