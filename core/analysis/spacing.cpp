#include "analysis/spacing.h"

#include "model/tolerance.h"

#include <riposte/analysis/sweep.h>

#include <array>
#include <charconv>
#include <cmath>

namespace riposte {
namespace analysis {

std::vector<Interval> supportOf(const Prior& prior) {
    std::vector<Interval> support;
    const std::vector<double>& edges = prior.edges();
    for (std::size_t bin = 0; bin < prior.bins(); ++bin) {
        if (prior.masses()[bin] == 0)
            continue;
        if (!support.empty() && support.back().hi == edges[bin])
            support.back().hi = edges[bin + 1];
        else
            support.push_back({edges[bin], edges[bin + 1]});
    }
    return support;
}

Interval gridTypes(const Engine& engine, std::size_t seat) {
    const Interval all = engine.role(seat).prior.types();
    const Interval typical = engine.role(seat).typicalTypes();
    if (engine.accuracy() == Accuracy::Exact || typical == all)
        return all;
    const RoundStep step(typical.width() / 10);
    return {all.clamp(step.times(step.below(typical.lo))),
            all.clamp(step.times(step.above(typical.hi)))};
}

Interval rangeOfPlay(const Role& role, const Strategy& current, const Strategy& response) {
    const Interval bounds = role.actions;
    if (!role.listedActions.empty())
        return bounds;
    const Interval own = current.actions();
    const Interval best = response.pieces.empty() ? own : response.actions();
    const Interval range{bounds.clamp(std::min(own.lo, best.lo)),
                         bounds.clamp(std::max(own.hi, best.hi))};
    const double unit = role.scale.actions;
    const double margin = range.width() < unit / 1000 ? unit / 2 : 0;
    return {bounds.clamp(range.lo - margin), bounds.clamp(range.hi + margin)};
}

std::vector<double> listedPositions(const Role& role, std::size_t most) {
    std::vector<double> occurring;
    for (std::size_t i = 0; i < role.listedTypes.size(); ++i)
        if (role.prior.masses()[i] > 0)
            occurring.push_back(role.positionOf(role.listedTypes.values[i]));
    std::vector<double> chosen =
        wholeValues(evenlySpaced(0, static_cast<double>(occurring.size() - 1), most));
    for (double& each : chosen)
        each = occurring[static_cast<std::size_t>(each)];
    return chosen;
}

RoundStep::RoundStep(double size) : exponent_(std::floor(std::log10(size))) {
    const double leading = size / std::pow(10.0, exponent_);
    digit_ = leading < 1.5 ? 1 : leading < 3.2 ? 2 : leading < 7.1 ? 5 : 10;
}

double RoundStep::times(double count) const {
    // Positive powers of ten are exact and negative ones are not. Adding zero turns −0 into 0.
    const double power = std::pow(10.0, std::abs(exponent_));
    return (exponent_ < 0 ? count * digit_ / power : count * digit_ * power) + 0.0;
}

double RoundStep::below(double x) const {
    const double nearest = std::round(x / times(1));
    return times(nearest) <= x ? nearest : nearest - 1;
}

} // namespace analysis

namespace {

/// The decimal of a dozen digits that is within `noise` of `x`, or else `x`.
double shortDecimal(double x, double noise) {
    if (std::abs(x) <= noise)
        return 0;
    std::array<char, 32> text{};
    const char* end =
        std::to_chars(text.data(), text.data() + text.size(), x, std::chars_format::scientific, 11)
            .ptr;
    double rounded = x;
    std::from_chars(text.data(), end, rounded);
    return std::abs(rounded - x) <= noise ? rounded : x;
}

} // namespace

std::vector<double> evenlySpaced(double from, double to, std::size_t count) {
    std::vector<double> values(count, from);
    if (count < 2)
        return values;
    const auto steps = static_cast<double>(count - 1);
    const double noise = std::min(tolerance::arithmetic * std::max(std::abs(from), std::abs(to)),
                                  std::abs(to - from) / steps) /
                         4;
    for (std::size_t i = 1; i + 1 < count; ++i)
        values[i] = shortDecimal(std::lerp(from, to, static_cast<double>(i) / steps), noise);
    values.back() = to;
    return values;
}

std::vector<double> wholeValues(std::vector<double> values) {
    for (double& value : values)
        value = std::round(value);
    values.erase(std::unique(values.begin(), values.end()), values.end());
    return values;
}

} // namespace riposte
