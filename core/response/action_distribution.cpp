#include "response/action_distribution.h"

#include "model/tolerance.h"

#include <boost/sort/pdqsort/pdqsort.hpp>

#include <cmath>
#include <cstdint>
#include <map>
#include <stdexcept>

namespace riposte::detail {
namespace {

/// Types within one bin and one piece. `start` and `end` index the actions at its two ends: first
/// among the unsorted ends, and then among the levels.
struct Segment {
    double from, to, mass, slope;
    std::uint32_t start, end;
};

struct SegmentEnd {
    double action;
    std::uint32_t index;
    bool flat;
};

struct Segments {
    std::vector<Segment> list;
    std::vector<SegmentEnd> ends;

    /// A continuous strategy shares each end between two segments, which halves the sort.
    std::uint32_t endAt(double action, bool flat) {
        if (!std::isfinite(action))
            throw std::range_error("a strategy's actions are too large to compute with");
        if (ends.empty() ||
            std::abs(ends.back().action - action) > tolerance::arithmetic * std::abs(action))
            ends.push_back({action, static_cast<std::uint32_t>(ends.size()), flat});
        else if (flat)
            ends.back() = {action, ends.back().index, true};
        return ends.back().index;
    }
};

/// Kahan's summation, which keeps a million terms as accurate as one.
class CompensatedSum {
public:
    double add(double term) {
        const double corrected = term - lost_;
        const double next = sum_ + corrected;
        lost_ = (next - sum_) - corrected;
        return sum_ = next;
    }

private:
    double sum_ = 0;
    double lost_ = 0;
};

void cutAtBins(const Prior& prior, const Strategy& strategy, double weight, double rounding,
               Segments& segments, ActionDistribution& distribution) {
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
                const std::uint32_t start = segments.endAt(line.at(from), flat);
                segments.list.push_back(
                    {from, to, mass, line.slope, start, segments.endAt(line.at(to), flat)});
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

/// Sorts the ends into levels, and points the segments at them.
std::vector<Level> levelsOf(Segments& segments, double rounding) {
    std::vector<SegmentEnd> ends = std::move(segments.ends);
    boost::sort::pdqsort_branchless(
        ends.begin(), ends.end(),
        [](const SegmentEnd& x, const SegmentEnd& y) { return x.action < y.action; });
    std::vector<Level> levels;
    levels.reserve(ends.size());
    std::vector<std::uint32_t> levelOf(ends.size());
    double first = -infinity;
    for (const SegmentEnd& end : ends) {
        if (end.action - first > rounding + tolerance::arithmetic * std::abs(end.action)) {
            first = end.action;
            levels.push_back({.action = first});
        }
        if (end.flat)
            levels.back().action = end.action;
        levelOf[end.index] = static_cast<std::uint32_t>(levels.size() - 1);
    }
    for (Segment& segment : segments.list) {
        segment.start = levelOf[segment.start];
        segment.end = levelOf[segment.end];
        if (segment.start > segment.end) {
            std::swap(segment.start, segment.end);
            std::swap(segment.from, segment.to);
        }
    }
    return levels;
}

/// A segment's own density at its lowest action.
Density densityOf(const Segment& segment, const std::vector<Level>& levels) {
    double rise = levels[segment.end].action - levels[segment.start].action;
    // The slope gives a less noisy density, but only the levels keep a steep segment's mass whole.
    const double exactRise = segment.slope * (segment.to - segment.from);
    if (segment.mass * std::abs(rise - exactRise) <= tolerance::arithmetic / 16 * rise)
        rise = exactRise > 0 ? exactRise : rise;
    const double density = segment.mass / rise;
    return {density, density * segment.from, density * (segment.to - segment.from) / rise};
}

void addTo(Density& sum, const Density& term, double sign = 1) {
    sum.mass += sign * term.mass;
    sum.type += sign * term.type;
    sum.typeSlope += sign * term.typeSlope;
}

Density advanced(const Density& density, double offset) {
    return {density.mass, density.type + density.typeSlope * offset, density.typeSlope};
}

/// Adds segments of like width with one running sum. Their rounding errors are of like size too,
/// and last only while one of them is open, so a nearly flat piece cannot spoil the rest.
void sweepLikeSegments(const std::vector<const Segment*>& segments, std::vector<Level>& levels) {
    struct Change {
        Density density;
        int open = 0;
    };
    std::vector<Change> changes(levels.size());
    for (const Segment* segment : segments) {
        const Density density = densityOf(*segment, levels);
        addTo(changes[segment->start].density, density);
        addTo(changes[segment->end].density,
              {density.mass, density.mass * segment->to, density.typeSlope}, -1);
        ++changes[segment->start].open;
        --changes[segment->end].open;
    }
    Density running;
    int open = 0;
    for (std::size_t k = 0; k + 1 < levels.size(); ++k) {
        open += changes[k].open;
        if (open == 0) {
            running = {};
            continue;
        }
        addTo(running, changes[k].density);
        addTo(levels[k].density, running);
        running = advanced(running, levels[k + 1].action - levels[k].action);
    }
}

/// Leaves each level's atom in `upTo`, and its density in `density`.
void spreadOverLevels(const std::vector<Segment>& segments, std::vector<Level>& levels) {
    constexpr std::uint32_t fewLevels = 8;
    constexpr int bitsOfLikeWidths = 5;
    const int widest = std::ilogb(levels.back().action - levels.front().action);
    std::map<int, std::vector<const Segment*>> byWidth;
    for (const Segment& segment : segments) {
        const double lowest = levels[segment.start].action;
        if (segment.start == segment.end) {
            Moments& atom = levels[segment.start].upTo;
            atom.mass += segment.mass;
            atom.type += segment.mass * (segment.from + segment.to) / 2;
        } else if (segment.end - segment.start <= fewLevels) {
            const Density density = densityOf(segment, levels);
            for (std::uint32_t k = segment.start; k < segment.end; ++k)
                addTo(levels[k].density, advanced(density, levels[k].action - lowest));
        } else {
            const int width = std::ilogb(levels[segment.end].action - lowest);
            byWidth[(widest - width) / bitsOfLikeWidths].push_back(&segment);
        }
    }
    for (const auto& [width, like] : byWidth)
        sweepLikeSegments(like, levels);
}

void cumulate(std::vector<Level>& levels) {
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
    Segments segments;
    segments.list.reserve(most);
    segments.ends.reserve(most);
    for (const auto& [strategy, weight] : mixture)
        cutAtBins(prior, *strategy, weight / total, rounding, segments, distribution);
    if (segments.list.empty())
        throw std::invalid_argument("a mixture needs a positive weight");
    distribution.levels = levelsOf(segments, rounding);
    spreadOverLevels(segments.list, distribution.levels);
    cumulate(distribution.levels);
    return distribution;
}

} // namespace riposte::detail
