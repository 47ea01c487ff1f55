#include "bench/all_pairs.h"

#include <cmath>
#include <cstdint>

namespace riposte::bench {
namespace {

/// An action, linear in the type, whose value is c0 + c1·t + c2·t² over its own range of types.
struct PairCandidate {
    Piece action;
    double c0 = 0, c1 = 0, c2 = 0;
};

struct PairCrossing {
    double type = 0;
    std::uint32_t first = 0, second = 0;
};

std::vector<PairCandidate> pairCandidates(const Strategy& opponent) {
    std::vector<double> actions;
    for (const Knot& knot : knotsOf(opponent))
        actions.push_back(knot.action);
    std::sort(actions.begin(), actions.end());
    actions.erase(std::unique(actions.begin(), actions.end()), actions.end());
    std::vector<PairCandidate> candidates{{{0, 1, 0, actions.back()}, -actions.back(), 1}};
    for (std::size_t i = 1; i < actions.size(); ++i) {
        // The chance of winning is p + q·a here, and the payoff is (t − a) times that.
        const double lo = actions[i - 1];
        const double hi = actions[i];
        const double middle = (lo + hi) / 2;
        double p = 0;
        double q = 0;
        for (const Piece& piece : opponent.pieces) {
            const auto [low, high] = std::minmax({piece.at(piece.from), piece.at(piece.to)});
            if (high <= middle) {
                p += piece.to - piece.from;
            } else if (low < middle) {
                p -= low / std::abs(piece.slope);
                q += 1 / std::abs(piece.slope);
            }
        }
        candidates.push_back({{0, 1, 0, lo}, -lo * (p + q * lo), p + q * lo});
        const Piece peak{std::max(2 * lo + p / q, 0.0), std::min(2 * hi + p / q, 1.0), 0.5,
                         -p / (2 * q)};
        if (q > 0 && peak.from < peak.to)
            candidates.push_back({peak, p * p / (4 * q), p / 2, q / 4});
    }
    return candidates;
}

std::vector<PairCrossing> pairCrossings(const std::vector<PairCandidate>& candidates) {
    std::vector<PairCrossing> crossings;
    for (std::uint32_t i = 0; i < candidates.size(); ++i) {
        const PairCandidate& x = candidates[i];
        crossings.insert(crossings.end(), {{x.action.from, i, i}, {x.action.to, i, i}});
        for (std::uint32_t j = 0; j < i; ++j) {
            const PairCandidate& y = candidates[j];
            const double lo = std::max(x.action.from, y.action.from);
            const double hi = std::min(x.action.to, y.action.to);
            if (lo >= hi)
                continue;
            const double c0 = x.c0 - y.c0, c1 = x.c1 - y.c1, c2 = x.c2 - y.c2;
            const double root =
                c2 == 0 ? std::abs(c1) : std::sqrt(std::max(c1 * c1 - 4 * c2 * c0, 0.0));
            const double half = -(c1 + std::copysign(root, c1)) / 2;
            for (const double type : {c0 / half, half / c2})
                if (type > lo && type < hi)
                    crossings.push_back({type, i, j});
        }
    }
    std::sort(crossings.begin(), crossings.end(),
              [](const PairCrossing& x, const PairCrossing& y) { return x.type < y.type; });
    return crossings;
}

std::uint32_t bestPairCandidate(const std::vector<PairCandidate>& candidates, double type) {
    std::uint32_t best = 0;
    double highest = -infinity;
    for (std::uint32_t i = 0; i < candidates.size(); ++i) {
        const PairCandidate& c = candidates[i];
        const double value = c.c0 + type * (c.c1 + type * c.c2);
        if (value > highest && c.action.from <= type && type <= c.action.to) {
            best = i;
            highest = value;
        }
    }
    return best;
}

} // namespace

Strategy allPairsResponse(const Strategy& opponent, Ranges ranges) {
    const std::vector<PairCandidate> candidates = pairCandidates(opponent);
    const std::vector<PairCrossing> crossings = pairCrossings(candidates);
    Strategy response;
    std::uint32_t best = 0;
    bool stale = true;
    for (std::size_t k = 0; k + 1 < crossings.size(); ++k) {
        const auto [from, first, second] = crossings[k];
        const double to = crossings[k + 1].type;
        stale =
            stale || ranges == Ranges::TryAll || first == best || second == best || first == second;
        if (to - from < 1e-12)
            continue;
        const std::uint32_t before = best;
        if (stale)
            best = bestPairCandidate(candidates, (from + to) / 2);
        stale = false;
        if (best != before || response.pieces.empty())
            response.pieces.push_back(
                {from, to, candidates[best].action.slope, candidates[best].action.intercept});
        response.pieces.back().to = to;
    }
    return response;
}

} // namespace riposte::bench
