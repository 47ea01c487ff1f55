// From bids to values. The quantiles are cut into even cells, and each cell gets the mean of
// v = b + q·b′/(n − 1). That mean needs no derivative, since the integral of v up to q is
// ((n − 2)·∫b + q·b)/(n − 1). Neighbouring cells are then pooled until the means rise by more than
// their noise, and the prior joins the middles of the pools.
#include "design/bid_curves.h"

#include <algorithm>
#include <cmath>

namespace riposte::design {
namespace {

constexpr std::size_t quantileCells = 2048;
constexpr int pointsPerCell = 4;
/// By how many standard errors a pool's mean must exceed the last. The top cell's mean rests on
/// the gap between the highest bids, and its error is as large as itself, so it never stands alone.
constexpr double clearRise = 4;

struct Pool {
    /// Its share of the quantiles, and the bids that are expected in it.
    double width = 0;
    double bids = 0;
    /// The means of the value, and of value less bid.
    double value = 0;
    double shading = 0;

    /// Gaps between sorted bids are nearly independent and exponential, and the shading is
    /// proportional to their mean.
    [[nodiscard]] double variance() const { return shading * shading / bids; }

    void absorb(const Pool& next) {
        const double share = next.width / (width + next.width);
        *this = {width + next.width, bids + next.bids, std::lerp(value, next.value, share),
                 std::lerp(shading, next.shading, share)};
    }
};

/// Sales of every size have the same values, so each cell averages over them by their bids in it.
std::vector<Pool> cellMeans(const std::vector<ObservedBids>& groups) {
    constexpr double width = 1.0 / quantileCells;
    // Keeps a cell that no bid is expected in from having no weight at all.
    constexpr double leastShare = 1e-12;
    std::vector<Pool> cells(quantileCells, {.width = width});
    for (const ObservedBids& group : groups) {
        const Bidding& bidding = group.bidding();
        const auto rivals = static_cast<double>(bidding.bidders - 1);
        for (std::size_t i = 0; i < quantileCells; ++i) {
            const double from = static_cast<double>(i) * width;
            const double to = from + width;
            double bid = 0;
            for (int k = 0; k < pointsPerCell; ++k)
                bid += group.at(from + (k + 0.5) * width / pointsPerCell) / pointsPerCell;
            const double shading =
                bidding.format == BidFormat::SecondPrice
                    ? 0
                    : (to * (group.at(to) - bid) + from * (bid - group.at(from))) /
                          (width * rivals);
            const double bids = group.count() * (shareSeenBelow(bidding, to) -
                                                 shareSeenBelow(bidding, from) + leastShare);
            Pool& cell = cells[i];
            cell.bids += bids;
            cell.value = std::lerp(cell.value, bid + shading, bids / cell.bids);
            cell.shading = std::lerp(cell.shading, shading, bids / cell.bids);
        }
    }
    return cells;
}

/// Pools each cell with those before it for as long as `joins` says so.
template <class Joins>
std::vector<Pool> pooled(const std::vector<Pool>& cells, const Joins& joins) {
    std::vector<Pool> pools;
    for (const Pool& cell : cells) {
        pools.push_back(cell);
        while (pools.size() > 1 && joins(pools.end()[-2], pools.back())) {
            pools.end()[-2].absorb(pools.back());
            pools.pop_back();
        }
    }
    return pools;
}

/// Pools the two neighbours that differ least clearly, until all differ clearly. Low bids
/// are hardly shaded, and without `fewestBids` each would have a sliver of a bin to itself.
void poolNoise(std::vector<Pool>& pools, double fewestBids) {
    const auto clarityAt = [&](std::size_t i) {
        if (std::min(pools[i].bids, pools[i + 1].bids) < fewestBids)
            return 0.0;
        const double rise = pools[i + 1].value - pools[i].value;
        return rise * rise / (pools[i].variance() + pools[i + 1].variance());
    };
    while (pools.size() > 1) {
        std::size_t weakest = 0;
        double least = infinity;
        for (std::size_t i = 0; i + 1 < pools.size(); ++i)
            if (const double clarity = clarityAt(i); clarity < least) {
                least = clarity;
                weakest = i;
            }
        if (least >= clearRise * clearRise)
            return;
        pools[weakest].absorb(pools[weakest + 1]);
        pools.erase(pools.begin() + static_cast<std::ptrdiff_t>(weakest) + 1);
    }
}

/// The lowest bidder bids its value, and no value is below its bid.
Prior joinMiddles(const std::vector<Pool>& pools, Interval bids) {
    std::vector<double> edges{bids.lo};
    std::vector<double> weights;
    double owed = 0;
    for (const Pool& pool : pools) {
        owed += pool.width / 2;
        if (pool.value > edges.back()) {
            edges.push_back(pool.value);
            weights.push_back(owed);
            owed = 0;
        }
        owed += pool.width / 2;
    }
    if (weights.empty())
        return Prior::uniform(bids.lo, bids.hi);
    // Going on in a line to the top keeps the last pool's mean.
    const double rise = (edges.back() - edges.end()[-2]) * owed / weights.back();
    edges.back() = std::max(edges.back() + rise, bids.hi);
    weights.back() += owed;
    return {std::move(edges), std::move(weights)};
}

} // namespace

Prior invertBids(const std::vector<ObservedBids>& groups) {
    double count = 0;
    Interval bids{infinity, -infinity};
    for (const ObservedBids& group : groups) {
        count += group.count();
        bids.lo = std::min(bids.lo, group.bidding().winningOnly ? group.at(0) : group.sorted()[0]);
        bids.hi = std::max(bids.hi, group.sorted().back());
    }
    // Means that differ only by rounding are level.
    const double level = 1e-6 * bids.width();
    std::vector<Pool> pools = pooled(cellMeans(groups), [level](const Pool& low, const Pool& high) {
        return high.value <= low.value + level;
    });
    if (groups[0].bidding().format == BidFormat::SecondPrice) {
        // Bids are values here, and want only as many bins as a histogram would have.
        const double enough = count / (2 * std::cbrt(count));
        pools = pooled(pools, [enough](const Pool& low, const Pool&) { return low.bids < enough; });
    } else {
        poolNoise(pools, std::min(12.0, count / 8));
    }
    return joinMiddles(pools, bids);
}

} // namespace riposte::design
