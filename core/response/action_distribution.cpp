#include "response/action_distribution.h"

#include "model/compensated_sum.h"
#include "model/tolerance.h"

#include <boost/sort/pdqsort/pdqsort.hpp>

#include <array>
#include <cmath>
#include <cstdint>
#include <stdexcept>

namespace riposte::detail {
namespace {

/// Ramps whose widths agree to this many bits share a running sum. Their rounding errors are of
/// like size too, and last only while one is open, so a nearly flat piece cannot spoil the rest.
constexpr int bitsOfLikeWidths = 5;
constexpr std::size_t runningSums = 16;

/// An end of a span, which is the types within one bin and one piece, and the ramp from it to
/// the next joint. The ramp has no mass where the strategy jumps.
struct Joint {
    double from = 0, to = 0, mass = 0, rise = 0;
    /// Of the level that the joint falls on.
    double action = 0;
    std::uint32_t level = 0;
    /// The running sum that carries the ramp, if any.
    std::uint32_t sum = runningSums;

    /// The ramp's own density at the end where the type is `type`.
    [[nodiscard]] Density densityAt(double type) const {
        const double perAction = 1 / rise;
        const double density = mass * std::abs(perAction);
        return {density, density * type, density * (to - from) * perAction};
    }
};

struct SpanEnd {
    double action;
    std::uint32_t joint;
    bool flat;
};

struct Spans {
    /// In order of type, so that the ramps on both sides of a joint lie together in memory.
    LargeVector<Joint> joints;
    LargeVector<SpanEnd> ends;
    /// How far rounding in a steep line may have moved the last end.
    double lastNoise = 0;

    void add(const Piece& line, double from, double to, double mass) {
        if (!joinsLast(line, from))
            addEnd(line, from);
        joints.back() = {from, to, mass, line.slope * (to - from)};
        addEnd(line, to);
    }

    static double noiseOf(const Piece& line, double type) {
        return tolerance::arithmetic / 4 * std::abs(line.slope * type);
    }

    void addEnd(const Piece& line, double type) {
        if (!std::isfinite(line.at(type)))
            throw std::range_error("a strategy's actions are too large to compute with");
        ends.push_back({line.at(type), static_cast<std::uint32_t>(ends.size()), line.slope == 0});
        joints.emplace_back();
        lastNoise = noiseOf(line, type);
    }

    /// A continuous strategy shares each end between two spans, which halves the sort. The
    /// flatter of the two lines says where it is.
    bool joinsLast(const Piece& line, double type) {
        const double action = line.at(type);
        const double noise = noiseOf(line, type);
        if (ends.empty() || !std::isfinite(action) ||
            std::abs(ends.back().action - action) >
                tolerance::arithmetic * std::abs(action) + noise + lastNoise)
            return false;
        if (noise < lastNoise || line.slope == 0)
            ends.back() = {action, ends.back().joint, line.slope == 0};
        return true;
    }
};

void cutAtBins(const Prior& prior, const Strategy& strategy, double weight, double rounding,
               Spans& spans, ActionDistribution& distribution) {
    const std::vector<double>& edges = prior.edges();
    std::size_t bin = 0;
    double from = edges.front();
    for (const Piece& piece : strategy.pieces) {
        const double end = &piece == &strategy.pieces.back() ? edges.back() : piece.to;
        const bool flat = std::abs(piece.slope) * (piece.to - piece.from) <= rounding;
        const Piece line = flat ? Piece{0, 0, 0, piece.at((piece.from + piece.to) / 2)} : piece;
        while (from < end && bin < prior.bins()) {
            const double to = std::min(end, edges[bin + 1]);
            const double mass = weight * prior.density(bin) * (to - from);
            if (mass > 0) {
                spans.add(line, from, to, mass);
                const double type = (from + to) / 2;
                const double action = line.at(type);
                const double variance = (to - from) * (to - from) / 12;
                distribution.typeType += mass * (type * type + variance);
                distribution.typeAction += mass * (type * action + line.slope * variance);
                distribution.actionAction +=
                    mass * (action * action + line.slope * line.slope * variance);
            }
            from = to;
            bin += to == edges[bin + 1] ? 1 : 0;
        }
    }
}

/// Sorts the ends into levels, and points the joints at them.
LargeVector<Level> levelsOf(Spans& spans, double rounding) {
    LargeVector<SpanEnd>& ends = spans.ends;
    boost::sort::pdqsort_branchless(
        ends.begin(), ends.end(),
        [](const SpanEnd& x, const SpanEnd& y) { return x.action < y.action; });
    LargeVector<Level> levels;
    levels.reserve(ends.size());
    for (auto first = ends.begin(), end = first; first != ends.end();) {
        double action = first->action;
        const double reach = action + rounding + tolerance::arithmetic * std::abs(action);
        for (; end != ends.end() && end->action <= reach; ++end)
            action = end->flat ? end->action : action;
        for (; first != end; ++first) {
            Joint& joint = spans.joints[first->joint];
            joint.action = action;
            joint.level = static_cast<std::uint32_t>(levels.size());
        }
        levels.push_back({.action = action});
    }
    return levels;
}

void addTo(Density& sum, const Density& term, double sign = 1) {
    sum.mass += sign * term.mass;
    sum.type += sign * term.type;
    sum.typeSlope += sign * term.typeSlope;
}

Density advanced(const Density& density, double offset) {
    return {density.mass, density.type + density.typeSlope * offset, density.typeSlope};
}

/// Adds atoms to their levels' `upTo` and short ramps to their densities, and gives each long ramp
/// a running sum. Returns how many sums are needed.
std::size_t placeRamps(LargeVector<Joint>& joints, LargeVector<Level>& levels) {
    constexpr std::uint32_t fewLevels = 8;
    const int widest = std::ilogb(levels.back().action - levels.front().action);
    std::size_t sums = 0;
    for (std::size_t i = 0; i + 1 < joints.size(); ++i) {
        Joint& ramp = joints[i];
        const Joint& next = joints[i + 1];
        if (ramp.mass == 0)
            continue;
        if (ramp.level == next.level) {
            Moments& atom = levels[ramp.level].upTo;
            atom.mass += ramp.mass;
            atom.type += ramp.mass * (ramp.from + ramp.to) / 2;
            continue;
        }
        // The slope gives a less noisy density, but only the levels keep a steep ramp's mass whole.
        if (const double rise = next.action - ramp.action;
            ramp.rise * rise <= 0 ||
            ramp.mass * std::abs(rise - ramp.rise) > tolerance::arithmetic / 16 * std::abs(rise))
            ramp.rise = rise;
        const auto [lowest, end] = std::minmax(ramp.level, next.level);
        if (end - lowest <= fewLevels) {
            const Density density = ramp.densityAt(ramp.rise > 0 ? ramp.from : ramp.to);
            for (std::uint32_t k = lowest; k < end; ++k)
                addTo(levels[k].density,
                      advanced(density, levels[k].action - levels[lowest].action));
        } else {
            const int narrowness = (widest - std::ilogb(ramp.rise)) / bitsOfLikeWidths;
            ramp.sum = static_cast<std::uint32_t>(std::clamp(narrowness, 0, int{runningSums} - 1));
            sums = std::max<std::size_t>(sums, ramp.sum + 1);
        }
    }
    return sums;
}

/// Adds the long ramps to the levels' densities, in one sweep upwards.
void sweepLongRamps(const Spans& spans, std::size_t sums, LargeVector<Level>& levels) {
    struct RunningSum {
        Density density;
        double open = 0;
    };
    std::array<RunningSum, runningSums> running{};
    const auto pass = [&](const Joint& ramp, double type, double heading) {
        if (ramp.sum == runningSums)
            return;
        const double opens = std::copysign(1.0, heading);
        addTo(running[ramp.sum].density, ramp.densityAt(type), opens);
        running[ramp.sum].open += opens;
    };
    // The joints are fetched a batch at a time, so that their cache misses overlap.
    constexpr std::size_t batch = 64;
    std::array<std::array<Joint, 2>, batch> fetched;
    const std::size_t count = spans.ends.size();
    std::size_t level = 0;
    for (std::size_t first = 0; first < count; first += batch) {
        const std::size_t size = std::min(batch, count - first);
        for (std::size_t i = 0; i < size; ++i) {
            const std::size_t joint = spans.ends[first + i].joint;
            fetched[i] = {spans.joints[(joint > 0 ? joint : count) - 1], spans.joints[joint]};
        }
        for (const auto& [before, after] : std::span(fetched).first(size)) {
            if (after.level > level) {
                const double width = after.action - levels[level].action;
                for (RunningSum& sum : std::span(running).first(sums)) {
                    if (sum.open == 0)
                        sum.density = {};
                    addTo(levels[level].density, sum.density);
                    sum.density = advanced(sum.density, width);
                }
                ++level;
            }
            pass(before, before.to, -before.rise);
            pass(after, after.from, after.rise);
        }
    }
}

void cumulate(LargeVector<Level>& levels) {
    CompensatedSum mass, type, action;
    const auto add = [&](const Moments& part) {
        return Moments{mass.add(part.mass), type.add(part.type), action.add(part.action)};
    };
    Moments reached;
    for (std::size_t k = 0; k < levels.size(); ++k) {
        Level& level = levels[k];
        const Moments atom{level.upTo.mass, level.upTo.type, level.upTo.mass * level.action};
        level.below = reached;
        level.upTo = reached = atom.mass > 0 ? add(atom) : reached;
        if (level.density.mass != 0) {
            const Level alone{.action = level.action, .density = level.density};
            reached = add(alone.beyond(levels[k + 1].action - level.action));
        }
    }
}

} // namespace

ActionDistribution distributionOf(const Prior& prior, std::span<const WeightedStrategy> mixture,
                                  double rounding) {
    double total = 0;
    std::size_t most = 0;
    for (const auto& [strategy, weight] : mixture) {
        if (strategy == nullptr || strategy->pieces.empty() || !(weight >= 0))
            throw std::invalid_argument("a mixture needs strategies, and no negative weight");
        total += weight;
        most += strategy->pieces.size() + prior.bins();
    }
    ActionDistribution distribution;
    Spans spans;
    spans.joints.reserve(most);
    spans.ends.reserve(most);
    for (const auto& [strategy, weight] : mixture)
        cutAtBins(prior, *strategy, weight / total, rounding, spans, distribution);
    if (spans.ends.empty())
        throw std::invalid_argument("a mixture needs a positive weight");
    distribution.levels = levelsOf(spans, rounding);
    if (const std::size_t sums = placeRamps(spans.joints, distribution.levels); sums > 0)
        sweepLongRamps(spans, sums, distribution.levels);
    cumulate(distribution.levels);
    return distribution;
}

} // namespace riposte::detail
