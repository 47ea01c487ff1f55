#pragma once

#include <riposte/design/formats.h>

// What has a closed form in the bidders' values alone. Here a tender is a sale in which each value
// is the buyer's value less a cost.
namespace riposte::design {

/// The values of `count` like bidders, as a broken line through their quantiles. A level stretch is
/// an atom, and an upright one is a gap.
struct ValueCurve {
    double count = 1;
    /// Both rise, the shares from 0 to 1.
    std::vector<double> shares;
    std::vector<double> values;
    /// Whether it only approximates a smooth distribution.
    bool approximate = false;

    static ValueCurve of(const Prior& prior, double count);
    static ValueCurve of(const Role& role);
    /// The values of those whose costs these are.
    [[nodiscard]] ValueCurve savedFrom(double buyerValue) const;
    /// The chance of a value strictly below this one.
    [[nodiscard]] double below(double value) const;
    [[nodiscard]] double quantile(double share) const;
    /// The values above 0 that have at least this chance each.
    [[nodiscard]] std::vector<double> atoms(double least) const;
};

using Market = std::vector<ValueCurve>;

/// The mean of the highest ironed virtual value, or of 0 if that is more.
Bounded optimalRevenue(const Market& market);
/// The same of the highest value: the gains from trade if the right bidder always wins.
Bounded greatestWelfare(const Market& market);

/// The revenue of a second-price auction with truthful bids, against the reserve.
class SecondPriceCurve {
public:
    /// Each prior is cut into about `steps` steps.
    SecondPriceCurve(Market market, std::size_t steps);

    /// What the reserve adds: ∫₀ʳ P(second value < x) dx − r·P(no value reaches r).
    [[nodiscard]] double gain(double reserve) const;
    [[nodiscard]] double revenue(double reserve) const { return unreserved_ + gain(reserve); }
    /// 0 if none gains anything.
    [[nodiscard]] double bestReserve() const;

private:
    [[nodiscard]] double secondBelow(Interval values) const;

    Market market_;
    std::vector<double> grid_;
    /// The integral up to each point of the grid.
    std::vector<double> integrals_;
    double unreserved_ = 0;
};

/// The least bid at which an all-pay auction shuts out the values below `cutoff`. It is exact for
/// like bidders.
double allPayReserve(const Market& market, double cutoff);

} // namespace riposte::design
