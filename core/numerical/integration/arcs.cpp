#include "numerical/integration/arcs.h"

#include <optional>

namespace riposte::numerical::integration {
namespace {

/// The area between a line and the chord, from the line's start to x.
double areaAbove(const Line& chord, const Line& line, double x) {
    return (x - line.from) * (line.first - chord.at(line.from) + line.at(x) - chord.at(x)) / 2;
}

/// Interpolates the area between the lines and their chord, and differentiates it.
Arc fittedArc(std::span<const Line> lines, std::size_t begin, std::size_t end) {
    Arc arc{Line::between(lines[begin].from, lines[end - 1].to, lines[begin].first,
                          lines[end - 1].last),
            begin, end};
    const Line& chord = arc.chord;
    const double half = (chord.to - chord.from) / 2;
    numerics::Octic areas{};
    double area = 0;
    std::size_t next = begin;
    for (std::size_t i = 1; i < areas.size(); ++i) {
        const double x = chord.from + half * (1 + numerics::lobattoNodes()[i]);
        for (; next + 1 < end && lines[next].to < x; ++next)
            area += areaAbove(chord, lines[next], lines[next].to);
        areas[i] = (area + areaAbove(chord, lines[next], x)) / half;
    }
    areas = numerics::interpolant(areas);
    for (std::size_t power = 1; power < areas.size(); ++power)
        arc.bulge[power - 1] = static_cast<double>(power) * areas[power];
    return arc;
}

std::optional<Arc> acceptedArc(std::span<const Line> lines, std::size_t begin, std::size_t end,
                               const SmoothingLimits& limits) {
    Arc arc = fittedArc(lines, begin, end);
    const double importance = arc.importance = limits.importance(arc.chord);
    double area = 0, sawtooth = 0, squares = 0;
    double before = lines[begin].first - arc.at(lines[begin].from);
    for (std::size_t i = begin; i < end; ++i) {
        const Line& line = lines[i];
        const double length = line.to - line.from;
        const double middle = (line.first + line.last) / 2 - arc.at(line.from + length / 2);
        const double after = line.last - arc.at(line.to);
        // Simpson's rule gives the piece's area. Inside the piece, a parabolic ripple of height h
        // swings A by a further h·length/15 or so: its *tooth*.
        const double tooth = length * std::abs(middle - (before + after) / 2) / 15;
        const double reached = area + length * (before + 4 * middle + after) / 6;
        const double level = std::max(1.0, limits.slope / std::abs(line.slope));
        const double ripple =
            level * std::max({std::abs(before), std::abs(middle), std::abs(after)});
        const double most = std::max(std::abs(area), std::abs(reached)) + tooth;
        arc.area = std::max(arc.area, most);
        arc.crowdedArea = std::max(arc.crowdedArea, level * most);
        squares += ripple * ripple * length;
        if (importance * arc.crowdedArea > limits.coarseArea)
            return std::nullopt;
        sawtooth += level * tooth / static_cast<double>(end - begin);
        area = reached;
        before = after;
    }
    arc.rippleArea = squares / limits.unit;
    const double crowded = arc.crowdedArea + arc.rippleArea;
    // An area of a few teeth comes from the ripple itself, and shorter arcs would not reduce it.
    constexpr double teeth = 8;
    const bool close = importance * crowded <= limits.fineArea ||
                       (importance * crowded <= limits.coarseArea && crowded <= teeth * sawtooth);
    return close ? std::optional(arc) : std::nullopt;
}

/// The knot at which to split: a kink that stands out from its neighbours, or else the middle one.
std::size_t splittingKnot(std::span<const Line> lines, std::size_t begin, std::size_t end) {
    constexpr double standsOut = 8;
    constexpr std::size_t margin = 2;
    const auto bend = [&](std::size_t i) { return std::abs(lines[i].slope - lines[i - 1].slope); };
    std::size_t chosen = (begin + end) / 2;
    double sharpest = 0;
    // A kink that falls between two knots bends both, so it is compared with the next but one.
    for (std::size_t i = begin + 1 + margin; i + margin < end; ++i)
        if (bend(i) > sharpest && bend(i) > standsOut * (bend(i - margin) + bend(i + margin)) &&
            bend(i) > 1e-6 * std::abs(lines[i].slope)) {
            sharpest = bend(i);
            chosen = i;
        }
    return chosen;
}

} // namespace

double Arc::where(double y, double guess) const {
    if (!curved())
        return guess;
    // The guess is off by the ripple, so one Newton step leaves an error of the order of its
    // square.
    const double perHalf = 2 / (chord.to - chord.from);
    const double u = (guess - chord.from) * perHalf - 1;
    // The even and the odd powers are summed side by side.
    const double square = u * u;
    double even = 0, odd = 0, evenRise = 0, oddRise = 0;
    for (std::size_t i = terms; i > 0; i -= 2) {
        even = even * square + bulge[i - 2];
        odd = odd * square + bulge[i - 1];
        oddRise = oddRise * square + static_cast<double>(i - 1) * bulge[i - 1];
        evenRise = i > 2 ? evenRise * square + static_cast<double>(i - 2) * bulge[i - 2] : evenRise;
    }
    const double slope = chord.slope + (oddRise + u * evenRise) * perHalf;
    if (slope * chord.slope <= 0)
        return guess;
    const double excess = chord.first + chord.slope * (guess - chord.from) + even + u * odd - y;
    return std::min(std::max(guess - excess / slope, chord.from), chord.to);
}

void appendArcs(std::span<const Line> lines, std::size_t begin, std::size_t end,
                const SmoothingLimits& limits, std::vector<Arc>& arcs) {
    constexpr std::size_t fewestLines = 3;
    if (end - begin < fewestLines) {
        for (std::size_t i = begin; i < end; ++i)
            arcs.push_back({lines[i], i, i + 1});
    } else if (const std::optional<Arc> arc = acceptedArc(lines, begin, end, limits)) {
        arcs.push_back(*arc);
    } else {
        const std::size_t knot = splittingKnot(lines, begin, end);
        appendArcs(lines, begin, knot, limits, arcs);
        appendArcs(lines, knot, end, limits, arcs);
    }
}

} // namespace riposte::numerical::integration
