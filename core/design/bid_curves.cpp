#include "design/bid_curves.h"

#include <algorithm>
#include <cmath>
#include <random>

namespace riposte {
namespace design {

Prior mirrored(const Prior& prior) {
    std::vector<double> edges(prior.edges().rbegin(), prior.edges().rend());
    for (double& edge : edges)
        edge = 0 - edge;
    return {std::move(edges), {prior.masses().rbegin(), prior.masses().rend()}};
}

double shareSeenBelow(const Bidding& bidding, double q) {
    if (!bidding.winningOnly)
        return q;
    const auto n = static_cast<double>(bidding.bidders);
    return std::pow(q, n - 1) * (bidding.format == BidFormat::SecondPrice ? n - (n - 1) * q : q);
}

double quantileSeenAt(const Bidding& bidding, double share) {
    if (!bidding.winningOnly)
        return share;
    constexpr int halvings = 44;
    Interval q{0, 1};
    for (int i = 0; i < halvings; ++i)
        (shareSeenBelow(bidding, q.middle()) < share ? q.lo : q.hi) = q.middle();
    return q.middle();
}

ObservedBids::ObservedBids(std::vector<double> bids, const Bidding& bidding, double floor)
    : sorted_(std::move(bids)), bidding_(bidding) {
    std::sort(sorted_.begin(), sorted_.end());
    const auto quantileOf = [this](std::size_t index) {
        return quantileSeenAt(bidding_, static_cast<double>(index + 1) / (count() + 1));
    };
    const std::size_t top = sorted_.size() - 1;
    // A chord over √N bids is steady, and still close to the end.
    const std::size_t chord = std::min(top, static_cast<std::size_t>(std::sqrt(count())) + 1);
    first_ = quantileOf(0);
    last_ = quantileOf(top);
    lowSlope_ = std::min((sorted_[chord] - sorted_[0]) / (quantileOf(chord) - first_),
                         (sorted_[0] - floor) / first_);
    highSlope_ = (sorted_[top] - sorted_[top - chord]) / (last_ - quantileOf(top - chord));
}

double ObservedBids::at(double q) const {
    if (q <= first_)
        return sorted_.front() - lowSlope_ * (first_ - q);
    if (q >= last_)
        return sorted_.back() + highSlope_ * (q - last_);
    const double place = std::max(0.0, shareSeenBelow(bidding_, q) * (count() + 1) - 1);
    const std::size_t index = std::min(static_cast<std::size_t>(place), sorted_.size() - 2);
    return std::lerp(sorted_[index], sorted_[index + 1], place - static_cast<double>(index));
}

PredictedBids::PredictedBids(const Prior& values, const Bidding& bidding)
    : bidding_(bidding), values_(values.edges()), quantiles_(values_.size()),
      shading_(values_.size()) {
    for (std::size_t bin = 0; bin < values.bins(); ++bin) {
        quantiles_[bin + 1] = quantiles_[bin] + values.masses()[bin];
        shading_[bin + 1] = shadingAt(bin, quantiles_[bin + 1], values_[bin + 1]);
    }
}

double PredictedBids::shadingAt(std::size_t bin, double q, double value) const {
    if (bidding_.format == BidFormat::SecondPrice || q == 0)
        return 0;
    const double from = quantiles_[bin];
    const double rise = value - values_[bin];
    if (q <= from)
        return shading_[bin] + rise;
    const auto n = static_cast<double>(bidding_.bidders);
    const double kept = std::pow(from / q, n - 1);
    return shading_[bin] * kept + rise * (q - from * kept) / (n * (q - from));
}

double PredictedBids::at(double q) const {
    q = std::min(q, quantiles_.back());
    const auto end = std::lower_bound(quantiles_.begin() + 1, quantiles_.end(), q);
    const auto bin = static_cast<std::size_t>(end - quantiles_.begin()) - 1;
    const double mass = *end - quantiles_[bin];
    const double value =
        std::lerp(values_[bin], values_[bin + 1], mass > 0 ? (q - quantiles_[bin]) / mass : 1);
    return value - shadingAt(bin, q, value);
}

} // namespace design

std::vector<double> drawBids(const Prior& values, const Bidding& bidding, std::size_t count,
                             std::uint64_t randomSeed) {
    const bool tender = bidding.format == BidFormat::Tender;
    const design::PredictedBids curve(tender ? design::mirrored(values) : values, bidding);
    std::mt19937_64 random(randomSeed);
    // The highest of k uniform draws.
    const auto highestOf = [&random](std::size_t k) {
        const double uniform = static_cast<double>(random() >> 11U) * 0x1p-53;
        return k == 1 ? uniform : std::pow(uniform, 1 / static_cast<double>(k));
    };
    std::vector<double> bids(count);
    for (double& bid : bids) {
        double q = highestOf(bidding.winningOnly ? bidding.bidders : 1);
        if (bidding.winningOnly && bidding.format == BidFormat::SecondPrice)
            q *= highestOf(bidding.bidders - 1);
        bid = tender ? -curve.at(q) : curve.at(q);
    }
    return bids;
}

} // namespace riposte
