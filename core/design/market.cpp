#include "design/market.h"

#include <riposte/io/compile.h>
#include <riposte/io/format.h>

#include <algorithm>
#include <cmath>

namespace riposte::design {
namespace {

/// A stretch of quantiles, and the mean of some worth over it.
struct WorthCell {
    double mass = 0;
    double worth = 0;
};

/// Calls `visit` with the ends of about `steps` short stretches of the curve, as (share, value).
template <class Visit>
void forEachStep(const ValueCurve& curve, std::size_t steps, const Visit& visit) {
    const double width = curve.values.back() - curve.values.front();
    for (std::size_t i = 0; i + 1 < curve.values.size(); ++i) {
        const Interval shares{curve.shares[i], curve.shares[i + 1]};
        const Interval values{curve.values[i], curve.values[i + 1]};
        // Among many bidders, the top quantiles decide.
        const double weight =
            shares.width() *
            std::max(1.0, std::sqrt(curve.count) * std::pow(shares.hi, curve.count / 4));
        const double parts =
            values.width() == 0 || shares.width() == 0
                ? 1
                : std::ceil(static_cast<double>(steps) * std::max(weight, values.width() / width));
        const auto at = [parts](Interval range, std::size_t k) {
            return std::lerp(range.lo, range.hi, static_cast<double>(k) / parts);
        };
        for (std::size_t k = 0; k < static_cast<std::size_t>(parts); ++k)
            visit(Interval{at(shares, k), at(shares, k + 1)},
                  Interval{at(values, k), at(values, k + 1)});
    }
}

/// Virtual values are the slopes of the revenue (1 − q)·v(q). Pooling those that fall gives the
/// slopes of its concave hull, which is ironing.
std::vector<WorthCell> ironedCells(const ValueCurve& curve, std::size_t steps) {
    std::vector<WorthCell> cells;
    double lastValue = curve.values.front();
    forEachStep(curve, steps, [&](Interval shares, Interval values) {
        if (shares.width() <= 0)
            return;
        // A gap in the values is paid for by the types just under it.
        const double gap = (values.lo - lastValue) * (1 - shares.lo);
        lastValue = values.hi;
        const auto pool = [&cells] {
            while (cells.size() > 1 && cells.back().worth < cells.end()[-2].worth) {
                const WorthCell top = cells.back();
                cells.pop_back();
                WorthCell& under = cells.back();
                under.mass += top.mass;
                under.worth = std::lerp(under.worth, top.worth, top.mass / under.mass);
            }
        };
        if (gap > 0 && !cells.empty()) {
            cells.back().worth -= gap / cells.back().mass;
            pool();
        }
        cells.push_back(
            {shares.width(), values.lo - values.width() * (1 - shares.hi) / shares.width()});
        pool();
    });
    return cells;
}

std::vector<WorthCell> valueCells(const ValueCurve& curve, std::size_t steps) {
    std::vector<WorthCell> cells;
    forEachStep(curve, steps, [&cells](Interval shares, Interval values) {
        if (shares.width() > 0)
            cells.push_back({shares.width(), values.middle()});
    });
    return cells;
}

using CellMaker = std::vector<WorthCell> (*)(const ValueCurve&, std::size_t);

/// The mean of the highest worth or 0, by going down through the cells of all the roles.
double meanOfHighest(const Market& market, CellMaker cellsOf, std::size_t steps) {
    struct Drop {
        double worth = 0;
        /// Of the logarithm of the chance that all are below, on passing this cell.
        double change = 0;
    };
    std::vector<Drop> drops;
    for (const ValueCurve& curve : market) {
        double below = 0;
        for (const WorthCell& cell : cellsOf(curve, steps)) {
            if (cell.worth > 0)
                drops.push_back({cell.worth, below > 0
                                                 ? -curve.count * std::log1p(cell.mass / below)
                                                 : -infinity});
            below += cell.mass;
        }
    }
    std::ranges::sort(drops, std::greater(), &Drop::worth);
    double mean = 0;
    double logBelow = 0;
    for (const Drop& drop : drops) {
        mean -= drop.worth * std::exp(logBelow) * std::expm1(drop.change);
        logBelow += drop.change;
    }
    return mean;
}

/// The error is judged from a second run with half the steps, and half the bins of a smooth prior.
Bounded highestWithError(const Market& market, CellMaker cellsOf) {
    constexpr std::size_t steps = 1U << 15U;
    constexpr double safety = 2;
    constexpr double rounding = 1e-10;
    constexpr double tailLeftOut = 1e-9;
    Market coarse = market;
    double tails = 0;
    for (ValueCurve& curve : coarse) {
        if (!curve.approximate)
            continue;
        tails += tailLeftOut * curve.count * std::abs(curve.values.back());
        for (std::vector<double>* list : {&curve.shares, &curve.values}) {
            const std::size_t kept = list->size() / 2 + 1;
            for (std::size_t i = 1; i < kept; ++i)
                (*list)[i] = (*list)[std::min(2 * i, list->size() - 1)];
            list->resize(kept);
        }
    }
    const double fine = meanOfHighest(market, cellsOf, steps);
    const double rough = meanOfHighest(coarse, cellsOf, steps / 2);
    return {fine, safety * (std::abs(fine - rough) + tails) + rounding * fine};
}

/// The chances that no value reaches this one, and that exactly one does.
std::pair<double, double> reaching(const Market& market, double value) {
    double none = 1;
    double one = 0;
    for (const ValueCurve& curve : market) {
        const double below = curve.below(value);
        const double rest = std::pow(below, curve.count - 1);
        one = one * rest * below + none * curve.count * rest * (1 - below);
        none *= rest * below;
    }
    return {none, one};
}

} // namespace

ValueCurve ValueCurve::of(const Prior& prior, double count) {
    ValueCurve curve{count, {0}, prior.edges()};
    for (const double mass : prior.masses())
        curve.shares.push_back(std::min(1.0, curve.shares.back() + mass));
    curve.shares.back() = 1;
    return curve;
}

ValueCurve ValueCurve::of(const Role& role) {
    const auto count = static_cast<double>(role.count);
    if (role.listedTypes.empty())
        return of(role.prior, count);
    ValueCurve curve{count};
    for (std::size_t i = 0; i < role.listedTypes.size(); ++i)
        for (const std::size_t end : {i, i + 1}) {
            curve.shares.push_back(role.prior.cdf(static_cast<double>(end)));
            curve.values.push_back(role.listedTypes.values[i]);
        }
    return curve;
}

ValueCurve ValueCurve::savedFrom(double buyerValue) const {
    ValueCurve saved{
        count, {shares.rbegin(), shares.rend()}, {values.rbegin(), values.rend()}, approximate};
    for (std::size_t i = 0; i < values.size(); ++i) {
        saved.shares[i] = 1 - saved.shares[i];
        saved.values[i] = buyerValue - saved.values[i];
    }
    return saved;
}

double ValueCurve::below(double value) const {
    const auto i =
        static_cast<std::size_t>(std::ranges::lower_bound(values, value) - values.begin());
    if (i == 0 || i == values.size())
        return i == 0 ? 0 : 1;
    return std::lerp(shares[i - 1], shares[i],
                     (value - values[i - 1]) / (values[i] - values[i - 1]));
}

double ValueCurve::quantile(double share) const {
    const auto above =
        share > 0 ? std::ranges::lower_bound(shares, share) : std::ranges::upper_bound(shares, 0.0);
    const auto i = std::min(static_cast<std::size_t>(above - shares.begin()), shares.size() - 1);
    return std::lerp(values[i - 1], values[i],
                     (share - shares[i - 1]) / (shares[i] - shares[i - 1]));
}

std::vector<double> ValueCurve::atoms(double least) const {
    std::vector<double> found;
    for (std::size_t i = 1; i < values.size(); ++i)
        if (values[i] > 0 && values[i] == values[i - 1] && shares[i] - shares[i - 1] >= least)
            found.push_back(values[i]);
    return found;
}

Bounded optimalRevenue(const Market& market) {
    return highestWithError(market, ironedCells);
}

Bounded greatestWelfare(const Market& market) {
    return highestWithError(market, valueCells);
}

SecondPriceCurve::SecondPriceCurve(Market market, std::size_t steps)
    : market_(std::move(market)), grid_{0} {
    for (const ValueCurve& curve : market_) {
        grid_.push_back(std::max(0.0, curve.values.front()));
        forEachStep(curve, steps, [this](Interval, Interval values) {
            grid_.push_back(std::max(0.0, values.hi));
        });
    }
    std::ranges::sort(grid_);
    grid_.erase(std::unique(grid_.begin(), grid_.end()), grid_.end());
    integrals_.resize(grid_.size());
    for (std::size_t i = 1; i < grid_.size(); ++i)
        integrals_[i] = integrals_[i - 1] + secondBelow({grid_[i - 1], grid_[i]});
    unreserved_ = grid_.back() - integrals_.back();
}

double SecondPriceCurve::secondBelow(Interval values) const {
    // Gauss's rule of two points.
    const double offset = values.width() / std::sqrt(12.0);
    double sum = 0;
    for (const double value : {values.middle() - offset, values.middle() + offset}) {
        const auto [none, one] = reaching(market_, value);
        sum += none + one;
    }
    return sum * values.width() / 2;
}

double SecondPriceCurve::gain(double reserve) const {
    reserve = std::max(0.0, reserve);
    const auto i =
        static_cast<std::size_t>(std::ranges::upper_bound(grid_, reserve) - grid_.begin()) - 1;
    return integrals_[i] + secondBelow({grid_[i], reserve}) -
           reserve * reaching(market_, reserve).first;
}

double SecondPriceCurve::bestReserve() const {
    std::size_t best = 0;
    double most = 0;
    for (std::size_t i = 1; i < grid_.size(); ++i)
        if (const double each = gain(grid_[i]); each > most) {
            most = each;
            best = i;
        }
    if (best == 0)
        return 0;
    Interval near{grid_[best - 1], grid_[std::min(best + 1, grid_.size() - 1)]};
    constexpr int narrowings = 40;
    for (int i = 0; i < narrowings; ++i) {
        const double third = near.width() / 3;
        if (gain(near.lo + third) < gain(near.hi - third))
            near.lo += third;
        else
            near.hi -= third;
    }
    // Few digits are enough at a smooth peak, but an atom or a kink must be met exactly.
    constexpr double negligible = 1e-9;
    most = std::max(most, gain(near.middle()));
    for (const double reserve : {compileNumber(decimalNumber(near.middle(), 7)), grid_[best]})
        if (gain(reserve) >= most * (1 - negligible))
            return reserve;
    return near.middle();
}

double allPayReserve(const Market& market, double cutoff) {
    // The marginal bidder wins only if no other takes part. The strongest has the best such chance.
    const auto below = [cutoff](const ValueCurve& curve) { return curve.below(cutoff); };
    const ValueCurve* strongest = &*std::ranges::min_element(market, {}, below);
    double reserve = cutoff;
    for (const ValueCurve& curve : market)
        reserve *= std::pow(below(curve), curve.count - (&curve == strongest ? 1 : 0));
    return reserve;
}

} // namespace riposte::design
