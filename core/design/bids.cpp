#include <riposte/design/bids.h>

#include "design/bid_curves.h"
#include "text/text.h"

#include <riposte/io/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <stdexcept>

namespace riposte {
namespace design {
namespace {

using BidGroups = std::vector<ObservedBids>;
using Warnings = std::vector<std::string>;

constexpr std::size_t fewBids = 200;
constexpr std::size_t fitSteps = 400;

std::string percentOf(double share) {
    return decimalNumber(100 * share, 2) + "%";
}

/// The bids that are to be used, by the number of bidders in their sale.
std::map<std::size_t, std::vector<double>> bidsBySize(const std::vector<double>& bids,
                                                      const Bidding& bidding,
                                                      const std::vector<std::size_t>& sales) {
    if (sales.empty())
        return {{bidding.bidders, bids}};
    struct Sale {
        std::size_t bids = 0;
        double best = -infinity;
        double second = -infinity;
    };
    std::vector<Sale> table(std::ranges::max(sales) + 1);
    for (std::size_t i = 0; i < bids.size(); ++i) {
        Sale& sale = table[sales[i]];
        sale = {sale.bids + 1, std::max(sale.best, bids[i]),
                std::max(sale.second, std::min(sale.best, bids[i]))};
    }
    if (std::ranges::max(table, {}, &Sale::bids).bids == 1) {
        if (!bidding.winningOnly)
            throw std::invalid_argument(
                "every sale has one bid: either the column does not name the sales, or these are "
                "winning bids only");
        return {{bidding.bidders, bids}};
    }
    std::map<std::size_t, std::vector<double>> bySize;
    if (!bidding.winningOnly) {
        for (std::size_t i = 0; i < bids.size(); ++i)
            bySize[table[sales[i]].bids].push_back(bids[i]);
        return bySize;
    }
    for (const Sale& sale : table)
        if (sale.bids > 0)
            bySize[sale.bids].push_back(bidding.format == BidFormat::SecondPrice ? sale.second
                                                                                 : sale.best);
    return bySize;
}

BidGroups groupBids(const std::vector<double>& bids, Bidding bidding,
                    const std::vector<std::size_t>& sales, Warnings& warnings) {
    const double floor = std::ranges::min(bids) >= 0 ? 0 : -infinity;
    BidGroups groups;
    std::size_t alike = 0;
    for (auto& [size, some] : bidsBySize(bids, bidding, sales)) {
        bidding.bidders = size;
        if (size < 2)
            warnings.push_back("Left out: " + counted(some.size(), "sale") +
                               " with one bid, which had no rival to beat.");
        else if (std::ranges::min(some) == std::ranges::max(some))
            alike += some.size();
        else
            groups.emplace_back(std::move(some), bidding, floor);
    }
    if (groups.empty())
        throw std::invalid_argument(
            "values need at least two different bids from sales of one size");
    if (alike > 0)
        warnings.push_back("Left out: " + counted(alike, "bid") +
                           " from sales of a size that has no two different bids.");
    return groups;
}

/// Kolmogorov's distance. A bid is given the benefit of its rounding, and of the prior's bins.
double misfitOf(const ObservedBids& group, const PredictedBids& predicted) {
    const std::vector<double>& sorted = group.sorted();
    double step = infinity;
    for (std::size_t i = 1; i < sorted.size(); ++i)
        if (sorted[i] > sorted[i - 1])
            step = std::min(step, sorted[i] - sorted[i - 1]);
    const double slack =
        std::max(step / 2, (sorted[3 * sorted.size() / 4] - sorted[sorted.size() / 4]) / 200);
    const auto shareBelow = [&](double bid) {
        return static_cast<double>(std::ranges::lower_bound(sorted, bid) - sorted.begin()) /
               group.count();
    };
    double widest = 0;
    for (std::size_t i = 1; i <= fitSteps; ++i) {
        const double share = static_cast<double>(i) / fitSteps;
        const double bid = predicted.at(quantileSeenAt(group.bidding(), share));
        widest =
            std::max({widest, shareBelow(bid - slack) - share, share - shareBelow(bid + slack)});
    }
    return widest;
}

/// The quantile of a mixture of bids, each of which comes with its weight.
class BidMixture {
public:
    void add(double bid, double weight) { bids_.emplace_back(bid, weight); }
    void close() {
        std::ranges::sort(bids_);
        for (std::size_t i = 1; i < bids_.size(); ++i)
            bids_[i].second += bids_[i - 1].second;
    }
    [[nodiscard]] double at(double share) const {
        const auto above = std::ranges::lower_bound(bids_, share * bids_.back().second, {},
                                                    &std::pair<double, double>::second);
        return above->first;
    }

private:
    std::vector<std::pair<double, double>> bids_;
};

void measureFit(const BidGroups& groups, RecoveredValues& result) {
    // Chance exceeds this multiple of 1/√N once in a thousand times.
    constexpr double critical = 1.95;
    constexpr double negligible = 0.01;
    BidMixture observed;
    BidMixture predicted;
    std::vector<std::string> rejected;
    double worst = 0;
    for (const ObservedBids& group : groups) {
        const PredictedBids curve(result.prior, group.bidding());
        for (std::size_t i = 0; i < fitSteps; ++i) {
            const double q =
                quantileSeenAt(group.bidding(), (static_cast<double>(i) + 0.5) / fitSteps);
            observed.add(group.at(q), group.count());
            predicted.add(curve.at(q), group.count());
        }
        const double misfit = misfitOf(group, curve);
        if (misfit > critical / std::sqrt(group.count()) + negligible) {
            rejected.push_back(std::to_string(group.bidding().bidders));
            worst = std::max(worst, misfit);
        }
    }
    observed.close();
    predicted.close();
    constexpr int percentiles = 100;
    result.fit.reserve(percentiles - 1);
    for (int i = 1; i < percentiles; ++i) {
        const double share = static_cast<double>(i) / percentiles;
        result.fit.push_back({share, observed.at(share), predicted.at(share)});
        double below = 0;
        double upTo = 0;
        for (const ObservedBids& group : groups) {
            const auto [from, to] =
                std::equal_range(group.sorted().begin(), group.sorted().end(), predicted.at(share));
            below += static_cast<double>(from - group.sorted().begin());
            upTo += static_cast<double>(to - group.sorted().begin());
        }
        const auto count = static_cast<double>(result.bids);
        result.misfit = std::max({result.misfit, below / count - share, share - upTo / count});
    }
    if (rejected.empty())
        return;
    result.warnings.push_back(
        (groups.size() == 1 ? "The data reject the model: no values make these bids an equilibrium"
                            : "The data reject the model: the values that suit all sales do not "
                              "explain those with " +
                                  joined(rejected, ", ") + " bidders") +
        ". The shares of observed and predicted bids differ by up to " + percentOf(worst) +
        ". Unlike items or bidders, a binding reserve, or collusion could be why.");
}

/// Under independence, the ranks of two bids in one sale are uncorrelated.
void checkIndependence(const BidGroups& groups, const std::vector<double>& bids,
                       const std::vector<std::size_t>& sales, Warnings& warnings) {
    constexpr double standardErrors = 3.5;
    constexpr double negligible = 0.05;
    struct Sale {
        std::size_t bids = 0;
        double ranks = 0;
    };
    std::vector<Sale> table(std::ranges::max(sales) + 1);
    for (const std::size_t sale : sales)
        ++table[sale].bids;
    double products = 0;
    double pairs = 0;
    for (std::size_t i = 0; i < bids.size(); ++i) {
        Sale& sale = table[sales[i]];
        const auto size = [](const ObservedBids& each) { return each.bidding().bidders; };
        const auto group = std::ranges::lower_bound(groups, sale.bids, {}, size);
        if (group == groups.end() || size(*group) != sale.bids)
            continue;
        const auto [from, to] =
            std::equal_range(group->sorted().begin(), group->sorted().end(), bids[i]);
        const auto start = group->sorted().begin();
        const double rank =
            static_cast<double>((from - start) + (to - start)) / (2 * group->count()) - 0.5;
        products += rank * sale.ranks;
        sale.ranks += rank;
        pairs += static_cast<double>(sale.bids - 1) / 2;
    }
    // A uniform rank has a variance of 1/12.
    const double correlation = 12 * products / pairs;
    if (correlation > std::max(negligible, standardErrors / std::sqrt(pairs)))
        warnings.push_back("Bids in the same sale move together (rank correlation " +
                           decimalNumber(correlation, 2) +
                           "), so values are not independent, or the items differ. Scaling by an "
                           "appraisal may mend that.");
}

/// Equilibrium bids have no ties and no stragglers. `sign` gives a bid as it was made.
void checkShape(const BidGroups& groups, double sign, Warnings& warnings) {
    constexpr double manyTied = 0.1;
    constexpr double muchUnseen = 0.1;
    const ObservedBids& largest = *std::ranges::max_element(groups, {}, &ObservedBids::count);
    const std::vector<double>& sorted = largest.sorted();
    for (auto from = sorted.begin(); from != sorted.end();) {
        const auto to =
            std::find_if(from, sorted.end(), [from](double bid) { return bid != *from; });
        const double share = static_cast<double>(to - from) / largest.count();
        if (share > manyTied && to - from > 4) {
            warnings.push_back(percentOf(share) + " of the bids are exactly " +
                               decimalNumber(sign * *from) +
                               ", where the model has no ties. A reserve or a coarse step could "
                               "be why, and values near that bid are not to be trusted.");
            break;
        }
        from = to;
    }
    const double next = sorted.end()[-2];
    if (sorted.size() >= fewBids / 10 && sorted.back() - next > next - sorted.front())
        warnings.push_back("The bid " + decimalNumber(sign * sorted.back()) +
                           " lies far beyond all the others, and weighs heavily. Is it a mistake?");
    const double unseen =
        std::ranges::min_element(groups, {}, &ObservedBids::firstSeen)->firstSeen();
    if (largest.bidding().winningOnly && unseen > muchUnseen)
        warnings.push_back("The weakest " + percentOf(unseen) +
                           " of bidders hardly ever set the price, so that end of the prior is an "
                           "extrapolation.");
}

/// A thin tail of bids means a huge shading, and the least certain one.
void checkTop(const BidGroups& groups, const Prior& values, double sign, Warnings& warnings) {
    constexpr double ranges = 5;
    Interval bids{infinity, -infinity};
    for (const ObservedBids& group : groups)
        bids = {std::min(bids.lo, group.sorted().front()),
                std::max(bids.hi, group.sorted().back())};
    if (values.types().hi - bids.hi > ranges * bids.width())
        warnings.push_back("The prior reaches " + decimalNumber(sign * values.types().hi, 3) +
                           ", far beyond the best bid of " + decimalNumber(sign * bids.hi, 3) +
                           ". That end rests on the gaps between a few bids, and unlike items "
                           "would give the same.");
}

std::string assumptionsOf(const BidGroups& groups) {
    const std::size_t fewest = groups.front().bidding().bidders;
    const std::size_t most = groups.back().bidding().bidders;
    return "Assumed: " + std::to_string(fewest) +
           (most > fewest ? " to " + std::to_string(most) : "") +
           " like, risk-neutral bidders a sale, with independent private " +
           (groups[0].bidding().format == BidFormat::Tender ? "costs" : "values") +
           ", in equilibrium, and no binding reserve.";
}

} // namespace
} // namespace design

std::string nameOf(BidFormat format) {
    return format == BidFormat::FirstPrice ? "first-price"
           : format == BidFormat::Tender   ? "tender"
                                           : "second-price";
}

std::optional<BidFormat> bidFormatNamed(std::string_view name) {
    for (const BidFormat format :
         {BidFormat::FirstPrice, BidFormat::Tender, BidFormat::SecondPrice})
        if (nameOf(format) == name)
            return format;
    return {};
}

RecoveredValues recoverValues(const std::vector<double>& bids, const Bidding& bidding,
                              const std::vector<std::size_t>& sales) {
    using namespace design;
    const auto usable = [](double bid) { return std::abs(bid) < 1e100; };
    if (bids.empty() || !std::ranges::all_of(bids, usable))
        throw std::invalid_argument("there must be bids, and each must be under 1e100");
    if (bidding.bidders < 2 || (!sales.empty() && sales.size() != bids.size()))
        throw std::invalid_argument("each bid needs a sale with at least two bidders");
    const bool tender = bidding.format == BidFormat::Tender;
    std::vector<double> offers = bids;
    for (double& offer : offers)
        offer = tender ? -offer : offer;

    RecoveredValues result;
    const BidGroups groups = groupBids(offers, bidding, sales, result.warnings);
    for (const ObservedBids& group : groups) {
        result.bids += group.sorted().size();
        result.bidders += group.count() * static_cast<double>(group.bidding().bidders);
    }
    result.bidders /= static_cast<double>(result.bids);
    result.prior = invertBids(groups);
    result.assumptions = assumptionsOf(groups);
    measureFit(groups, result);
    if (!sales.empty() && !bidding.winningOnly)
        checkIndependence(groups, offers, sales, result.warnings);
    checkShape(groups, tender ? -1 : 1, result.warnings);
    checkTop(groups, result.prior, tender ? -1 : 1, result.warnings);
    if (result.bids < fewBids)
        result.warnings.push_back("With only " + counted(result.bids, "bid") +
                                  ", the prior is a rough guess.");
    if (!tender)
        return result;

    result.prior = mirrored(result.prior);
    std::ranges::reverse(result.fit);
    for (FitPoint& point : result.fit)
        point = {1 - point.share, -point.observed, -point.predicted};
    constexpr double noticeable = 0.02;
    if (const double share = result.prior.cdf(0); share > noticeable && std::ranges::min(bids) >= 0)
        result.warnings.push_back(percentOf(share) +
                                  " of the costs come out below 0: the lowest bids "
                                  "are lower than so few bidders would need to make.");
    return result;
}

} // namespace riposte
