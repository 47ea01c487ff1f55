#include "document/prior_forms.h"

#include <riposte/analysis/sweep.h>
#include <riposte/io/format.h>

#include <cmath>

namespace riposte::app {

namespace {

/// Enough to show a shape, and few enough to drag.
constexpr std::size_t coarseBins = 40;

} // namespace

QString familyTitle(const std::string& family) {
    const QString name = QString::fromStdString(family);
    return name.left(1).toUpper() + name.mid(1);
}

DistributionSpec typicalDistribution(const std::string& family, Interval types) {
    const auto text = [](double value) { return decimalNumber(value, 4); };
    // The families of positive numbers need a positive middle.
    const double middle = std::max(types.middle(), types.width() / 2);
    DistributionSpec spec{.family = family};
    if (family == "normal")
        spec.arguments = {text(types.middle()), text(types.width() / 5)};
    else if (family == "lognormal")
        spec.arguments = {text(std::log(middle)), "0.5"};
    else if (family == "exponential")
        spec.arguments = {text(1 / middle)};
    else if (family == "gamma")
        spec.arguments = {"2", text(middle / 2)};
    else if (family == "weibull")
        spec.arguments = {"2", text(middle)};
    else if (family == "pareto")
        spec.arguments = {text(middle), "4"};
    else if (family == "triangular")
        spec.arguments = {text(types.lo), text(types.middle()), text(types.hi)};
    if (family == "beta" || family == "normal") {
        spec.lo = text(types.lo);
        spec.hi = text(types.hi);
    }
    return spec;
}

Prior coarsened(const Prior& prior, Interval types) {
    std::vector<double> edges = evenlySpaced(types.lo, types.hi, coarseBins + 1);
    if (std::ranges::adjacent_find(edges, std::greater_equal()) != edges.end())
        return prior;
    std::vector<double> weights(coarseBins);
    for (std::size_t bin = 0; bin < coarseBins; ++bin)
        weights[bin] = std::max(0.0, prior.cdf(edges[bin + 1]) - prior.cdf(edges[bin]));
    return {std::move(edges), std::move(weights)};
}

} // namespace riposte::app
