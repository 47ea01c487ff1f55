#include <riposte/model/strategy.h>

#include "model/tolerance.h"

#include <array>
#include <cmath>

namespace riposte {
namespace {

Piece chord(const Knot& left, const Knot& right) {
    const double slope = (right.action - left.action) / (right.type - left.type);
    return {left.type, right.type, slope, left.action - slope * left.type};
}

} // namespace

Strategy Strategy::linear(Interval types, double slope, double intercept) {
    return {{{types.lo, types.hi, slope, intercept}}};
}

Strategy Strategy::through(std::span<const Knot> knots) {
    Strategy strategy;
    strategy.pieces.reserve(knots.size());
    for (std::size_t i = 1; i < knots.size(); ++i)
        if (knots[i].type > knots[i - 1].type)
            strategy.pieces.push_back(chord(knots[i - 1], knots[i]));
    return strategy;
}

double Strategy::at(double type) const {
    const auto below = [type](const Piece& piece) { return piece.to < type; };
    return std::partition_point(pieces.begin(), pieces.end() - 1, below)->at(type);
}

Interval Strategy::actions() const {
    Interval range{infinity, -infinity};
    for (const Piece& piece : pieces)
        for (const double action : {piece.at(piece.from), piece.at(piece.to)})
            range = {std::min(range.lo, action), std::max(range.hi, action)};
    return range;
}

namespace {

/// A line that passes a bound by too little to be cut there is turned to end on it.
Piece endingWithin(Interval bounds, Piece piece) {
    const double first = piece.at(piece.from), last = piece.at(piece.to);
    const double rounding = tolerance::arithmetic *
                            std::max({std::abs(piece.intercept), std::abs(first), std::abs(last)});
    if (std::max(std::abs(first - bounds.clamp(first)), std::abs(last - bounds.clamp(last))) >
        rounding) {
        piece.slope = (bounds.clamp(last) - bounds.clamp(first)) / (piece.to - piece.from);
        piece.intercept = bounds.clamp(first) - piece.slope * piece.from;
    }
    return piece;
}

} // namespace

Strategy clamped(const Strategy& strategy, Interval bounds) {
    Strategy result;
    result.pieces.reserve(strategy.pieces.size());
    for (const Piece& piece : strategy.pieces) {
        // A line that only touches a bound at its end must not leave a sliver there.
        const double sliver =
            tolerance::rounding * (piece.to - piece.from) +
            tolerance::arithmetic * std::max(std::abs(piece.from), std::abs(piece.to));
        std::array<double, 3> ends{piece.to, piece.to, piece.to};
        if (piece.slope != 0)
            for (std::size_t side = 0; side < 2; ++side) {
                const double bound = side ? bounds.hi : bounds.lo;
                const double cut = (bound - piece.intercept) / piece.slope;
                const double overshoot =
                    std::abs(piece.slope) * std::min(cut - piece.from, piece.to - cut);
                if (cut > piece.from + sliver && cut < piece.to - sliver &&
                    overshoot > tolerance::arithmetic * std::abs(bound))
                    ends[side] = cut;
            }
        std::sort(ends.begin(), ends.end());
        double from = piece.from;
        for (const double to : ends) {
            if (to <= from)
                continue;
            const double middle = piece.at((from + to) / 2);
            const Piece part = bounds.contains(middle)
                                   ? endingWithin(bounds, {from, to, piece.slope, piece.intercept})
                                   : Piece{from, to, 0, bounds.clamp(middle)};
            if (!bounds.contains(middle) && !result.pieces.empty() &&
                result.pieces.back().slope == 0 && result.pieces.back().intercept == part.intercept)
                result.pieces.back().to = to;
            else
                result.pieces.push_back(part);
            from = to;
        }
    }
    return result;
}

Strategy blend(const Strategy& first, const Strategy& second, double share) {
    Strategy result;
    double from = first.pieces.front().from;
    auto p = first.pieces.begin();
    auto q = second.pieces.begin();
    while (p != first.pieces.end() && q != second.pieces.end()) {
        const double to = std::min(p->to, q->to);
        result.pieces.push_back({from, to, std::lerp(p->slope, q->slope, share),
                                 std::lerp(p->intercept, q->intercept, share)});
        from = to;
        p += p->to <= to ? 1 : 0;
        q += q->to <= to ? 1 : 0;
    }
    return result;
}

Strategy simplified(Strategy strategy, double tolerance) {
    std::vector<Piece>& pieces = strategy.pieces;
    std::size_t count = 0;
    for (std::size_t first = 0, last = 0; first < pieces.size(); first = ++last) {
        // The slopes of lines from the run's start that stay near every knot passed so far.
        Interval cone;
        const Knot start{pieces[first].from, pieces[first].at(pieces[first].from)};
        const Piece* widest = &pieces[first];
        for (; last + 1 < pieces.size(); ++last) {
            const Piece& next = pieces[last + 1];
            const double run = next.from - start.type;
            for (const double action : {pieces[last].at(next.from), next.at(next.from)})
                cone = {std::max(cone.lo, (action - tolerance - start.action) / run),
                        std::min(cone.hi, (action + tolerance - start.action) / run)};
            if (!cone.contains((next.at(next.to) - start.action) / (next.to - start.type)))
                break;
            if (next.to - next.from > widest->to - widest->from)
                widest = &next;
        }
        // A line that is already there keeps its coefficients, and an atom stays exactly flat.
        const Piece kept{start.type, pieces[last].to, widest->slope, widest->intercept};
        const auto near = [&](const Piece& piece) {
            return std::abs(kept.at(piece.from) - piece.at(piece.from)) <= tolerance &&
                   std::abs(kept.at(piece.to) - piece.at(piece.to)) <= tolerance;
        };
        const bool keep = first == last || std::all_of(&pieces[first], &pieces[last] + 1, near);
        pieces[count++] = keep ? kept : chord(start, {kept.to, pieces[last].at(kept.to)});
    }
    pieces.resize(count);
    if (count < pieces.capacity() / 2)
        pieces.shrink_to_fit();
    return strategy;
}

bool jumps(const Piece& left, const Piece& right) {
    const double size = std::abs(left.intercept) + std::abs(right.intercept) +
                        (std::abs(left.slope) + std::abs(right.slope)) * std::abs(left.to);
    return std::abs(left.at(left.to) - right.at(right.from)) > tolerance::rounding * size;
}

std::vector<Knot> knotsOf(const Strategy& strategy) {
    std::vector<Knot> knots;
    const Piece* previous = nullptr;
    for (const Piece& piece : strategy.pieces) {
        if (previous == nullptr || jumps(*previous, piece))
            knots.push_back({piece.from, piece.at(piece.from)});
        knots.push_back({piece.to, piece.at(piece.to)});
        previous = &piece;
    }
    return knots;
}

} // namespace riposte
