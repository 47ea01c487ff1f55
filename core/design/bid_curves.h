#pragma once

#include <riposte/design/bids.h>

// Bids as functions of the bidder's quantile q. A tender is a sale with every sign changed, and
// all that is here takes it in that form.
namespace riposte::design {

Prior mirrored(const Prior& prior);

/// The chance that a bid which is seen comes from a bidder below quantile q.
double shareSeenBelow(const Bidding& bidding, double q);
double quantileSeenAt(const Bidding& bidding, double share);

/// The bids seen in sales of one size.
class ObservedBids {
public:
    /// At least two must differ. Where bids are guessed below the lowest, they stop at `floor`.
    ObservedBids(std::vector<double> bids, const Bidding& bidding, double floor);

    [[nodiscard]] const std::vector<double>& sorted() const { return sorted_; }
    [[nodiscard]] double count() const { return static_cast<double>(sorted_.size()); }
    [[nodiscard]] const Bidding& bidding() const { return bidding_; }
    /// The quantile of the bidder who made the lowest.
    [[nodiscard]] double firstSeen() const { return first_; }
    /// Joins the bids, and goes on in a line past the lowest and the highest.
    [[nodiscard]] double at(double q) const;

private:
    std::vector<double> sorted_;
    Bidding bidding_;
    double first_ = 0;
    double last_ = 0;
    double lowSlope_ = 0;
    double highSlope_ = 0;
};

/// The equilibrium: at first price, b(q) = v(q) − ∫ (s/q)^(n − 1) dv(s) over s up to q.
class PredictedBids {
public:
    PredictedBids(const Prior& values, const Bidding& bidding);
    [[nodiscard]] double at(double q) const;

private:
    [[nodiscard]] double shadingAt(std::size_t bin, double q, double value) const;

    Bidding bidding_;
    // At each edge of the prior: its value and quantile, and how far the bid is below the value.
    std::vector<double> values_;
    std::vector<double> quantiles_;
    std::vector<double> shading_;
};

/// The values behind bids from sales of several sizes.
Prior invertBids(const std::vector<ObservedBids>& groups);

} // namespace riposte::design
