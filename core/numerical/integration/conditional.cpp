#include "numerical/integration/conditional.h"

#include "model/tolerance.h"

#include <cmath>

namespace riposte::numerical::integration {
namespace {

bool isUniformIn(const TypeDistribution& distribution, double state) {
    const Interval support = distribution.support(state);
    if (!std::isfinite(support.width()) || support.width() <= 0 ||
        !distribution.breaks(state).empty())
        return false;
    // Without breaks the density is analytic, so four irregular points are taken to show that it is
    // constant.
    for (const double share : {0.013, 0.29, 0.61, 0.97}) {
        const double density = distribution.density(support.lo + share * support.width(), state);
        if (!(std::abs(density * support.width() - 1) <= tolerance::arithmetic))
            return false;
    }
    return true;
}

} // namespace

Tails Conditional::tails(double position) const {
    const double whole = 1 - atom_;
    if (position <= support_.lo)
        return {0, whole};
    if (position >= support_.hi)
        return {whole, 0};
    if (uniform_)
        return {(position - support_.lo) * level_, (support_.hi - position) * level_};
    // Past this, 1 − cdf would lose more than two digits.
    constexpr double upperTail = 0.99;
    const double cdf = distribution_->cdf(position, state_);
    return {std::max(0.0, cdf - atom_),
            cdf < upperTail ? 1 - cdf : distribution_->survival(position, state_)};
}

double Conditional::quantileWithin(Interval range, double share) const {
    if (uniform_)
        return std::lerp(support_.clamp(range.lo), support_.clamp(range.hi), share);
    const Tails lo = tails(range.lo), hi = tails(range.hi);
    const double below = std::lerp(lo.below, hi.below, share),
                 above = std::lerp(lo.above, hi.above, share);
    return below < above ? distribution_->quantile(atom_ + below, state_)
                         : distribution_->upperQuantile(above, state_);
}

void Conditional::sumOver(Panel& panel, const Nodes& nodes, const Row& values, const Row& density,
                          double weight, std::optional<double> knownMass) const {
    const Interval range{panel.lo, panel.hi};
    panel.cut.reset();
    // Under a probability of 1e-75 the density may have been zeroed as negligible, and no split
    // would help.
    if (nodes.sumOver(weight * (knownMass ? *knownMass : mass(range.lo, range.hi)), panel, values,
                      density) ||
        unlessNegligible(panel.mass * panel.mass) == 0)
        return;
    panel.doubt = std::max(panel.doubt, panel.sum.size);
    // If an almost empty end is longer than the bulk, it is cut off. Otherwise the cut is at the
    // median.
    constexpr double tail = 1e-4;
    const Interval bulk{quantileWithin(range, tail), quantileWithin(range, 1 - tail)};
    const double before = bulk.lo - range.lo, after = range.hi - bulk.hi;
    const double cut = std::max(before, after) <= bulk.width() ? quantileWithin(range, 0.5)
                       : before > after                        ? bulk.lo
                                                               : bulk.hi;
    if (cut > range.lo && cut < range.hi)
        panel.cut = cut;
}

Positions::Positions(const Model& model, std::size_t role, bool marginal)
    : state_(model.state ? &*model.state : nullptr),
      distribution_((marginal ? model.parts[role].marginal : model.parts[role].types).get()),
      seen_(!marginal && model.parts[role].seesState) {
    const TypeDistribution& distribution = *distribution_;
    typical_.distribution_ = distribution_;
    if (seen_)
        return;
    if (distribution.dependsOnState()) {
        const auto uniformAt = [&](double chance) {
            return isUniformIn(distribution,
                               state_->valueAt(state_->distribution->quantile(chance, 0)));
        };
        // Each of a list of states may have a shape of its own.
        typical_.uniform_ = state_->listed.empty() && uniformAt(0.003) && uniformAt(0.37) &&
                            uniformAt(0.71) && uniformAt(0.997);
        return;
    }
    typical_.support_ = distribution.support(0);
    typical_.uniform_ = isUniformIn(distribution, 0);
    typical_.level_ = 1 / typical_.support_.width();
    if (std::isfinite(typical_.support_.lo))
        typical_.atom_ = distribution.cdf(typical_.support_.lo, 0);
}

Conditional Positions::given(double statePosition) const {
    Conditional result = typical_;
    if (seen_) {
        // In a listed state the position still holds a draw of the player's own.
        const bool listed = !state_->listed.empty();
        const double top = listed ? std::max(1.0, std::ceil(statePosition)) : statePosition;
        result.support_ = {listed ? top - 1 : top, top};
        result.uniform_ = true;
        result.level_ = listed ? 1 : 0;
        result.atom_ = 1 - result.level_;
    } else if (distribution_->dependsOnState()) {
        result.state_ = state_->valueAt(statePosition);
        result.support_ = distribution_->support(result.state_);
        if (result.support_.width() <= 0)
            result.atom_ = 1;
        else if (result.uniform_)
            result.level_ = 1 / result.support_.width();
        else if (std::isfinite(result.support_.lo))
            result.atom_ = distribution_->cdf(result.support_.lo, result.state_);
    }
    return result;
}

} // namespace riposte::numerical::integration
