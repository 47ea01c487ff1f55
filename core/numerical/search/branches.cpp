#include "numerical/search/branches.h"

#include <array>
#include <cmath>

namespace riposte::numerical {
namespace {

/// The first knots: this many steps even in probability, and some in each tail.
constexpr int firstSteps = 12;
constexpr std::array tailRanks{1e-6, 1e-4, 1e-2};
/// Of the action scale: a smaller jump is taken for a steep part of one curve.
constexpr double leastJump = 1e-2;
/// Of a branch's width.
constexpr double closestKnots = 1e-7;
/// Times the root of the tolerance: the share of a small action by which a line may stray.
constexpr double effortShare = 10;
constexpr double mostNewKnots = 8;
constexpr std::size_t mostKnots = 20'000;

std::vector<double> firstShares(const Prior& prior, Interval positions) {
    const Interval ranks{prior.cdf(positions.lo), prior.cdf(positions.hi)};
    std::vector<double> places;
    for (int k = 1; k < firstSteps; ++k)
        places.push_back(1.0 * k / firstSteps);
    for (const double tail : tailRanks)
        places.insert(places.end(), {tail, 1 - tail});
    std::sort(places.begin(), places.end());
    // Knots that nearly coincide, as in the tails of a uniform prior, would only add noise.
    const double least = (prior.quantile(std::lerp(ranks.lo, ranks.hi, 0.75)) -
                          prior.quantile(std::lerp(ranks.lo, ranks.hi, 0.25))) /
                         (64 * positions.width());
    std::vector<double> shares{0};
    for (const double place : places)
        if (const double share =
                (prior.quantile(std::lerp(ranks.lo, ranks.hi, place)) - positions.lo) /
                positions.width();
            share > shares.back() + least && share < 1 - least)
            shares.push_back(share);
    shares.push_back(1);
    return shares;
}

} // namespace

double Branches::Branch::positionOf(std::size_t knot) const {
    return std::lerp(positions.lo, positions.hi, shares[knot]);
}

Branches::Branches(const Role& role, const Strategy& strategy) : role_(&role) {
    std::vector<double> ends = role.prior.edges();
    if (cutoffsMove()) {
        ends = {strategy.types().lo};
        const double least = role.listedActions.empty() ? leastJump * role.scale.actions : 0;
        for (auto piece = strategy.pieces.begin(); piece + 1 != strategy.pieces.end(); ++piece)
            if (std::abs(piece[0].at(piece->to) - piece[1].at(piece->to)) > least)
                ends.push_back(piece->to);
        ends.push_back(strategy.types().hi);
    }
    const bool level = !role.listedTypes.empty() || !role.listedActions.empty();
    for (std::size_t k = 0; k + 1 < ends.size(); ++k) {
        Branch branch{{ends[k], ends[k + 1]}};
        branch.shares = level ? std::vector{0.5} : firstShares(role.prior, branch.positions);
        const double inset = closestKnots * branch.positions.width();
        for (std::size_t knot = 0; knot < branch.shares.size(); ++knot)
            branch.actions.push_back(strategy.at(
                std::clamp(branch.positionOf(knot), ends[k] + inset, ends[k + 1] - inset)));
        branches_.push_back(std::move(branch));
    }
}

Strategy Branches::strategy() const {
    std::vector<Knot> knots;
    for (const Branch& branch : branches_) {
        knots.push_back({branch.positions.lo, branch.actions.front()});
        for (std::size_t knot = 1; knot + 1 < branch.shares.size(); ++knot)
            knots.push_back({branch.positionOf(knot), branch.actions[knot]});
        knots.push_back({branch.positions.hi, branch.actions.back()});
    }
    return role_->nearestAllowed(Strategy::through(knots));
}

void Branches::appendTo(std::vector<double>& vector, double actionUnit) const {
    for (const Branch& branch : branches_) {
        for (const double action : branch.actions)
            vector.push_back(action / actionUnit);
        vector.push_back(branch.positions.hi / role_->scale.types);
    }
}

std::size_t Branches::readFrom(std::span<const double> vector, double actionUnit) {
    std::size_t taken = 0;
    const Interval all = role_->prior.types();
    double from = all.lo;
    for (Branch& branch : branches_) {
        for (double& action : branch.actions) {
            const double moved = vector[taken++] * actionUnit;
            action = role_->listedActions.empty() ? moved : action;
        }
        const double cutoff = vector[taken++] * role_->scale.types;
        branch.positions.lo = from;
        if (cutoffsMove() && &branch != &branches_.back())
            branch.positions.hi = std::clamp(cutoff, from, all.hi);
        from = branch.positions.hi;
    }
    return taken;
}

bool Branches::refine(double tolerance, double actionUnit) {
    const double usual = strategy().at(role_->prior.quantile(0.5));
    bool refined = false;
    for (Branch& branch : branches_) {
        const std::vector<double>& x = branch.shares;
        const std::vector<double>& y = branch.actions;
        if (x.size() < 3 || x.size() > mostKnots)
            continue;
        // Half the second derivative, at the knot or its neighbour inside the branch.
        const auto bendAt = [&](std::size_t knot) {
            const std::size_t k = std::clamp<std::size_t>(knot, 1, x.size() - 2);
            return ((y[k + 1] - y[k]) / (x[k + 1] - x[k]) - (y[k] - y[k - 1]) / (x[k] - x[k - 1])) /
                   (x[k + 1] - x[k - 1]);
        };
        Branch finer{branch.positions, {0}, {y[0]}};
        for (std::size_t k = 0; k + 1 < x.size(); ++k) {
            const double width = x[k + 1] - x[k];
            // The first knot past a bound lies on a line, so the curve's own bend is further in.
            const bool crosses = (y[k] <= role_->actions.lo) != (y[k + 1] <= role_->actions.lo) ||
                                 (y[k] >= role_->actions.hi) != (y[k + 1] >= role_->actions.hi);
            const std::size_t reach = crosses ? 1 : 0;
            const double stray = std::max(std::abs(bendAt(k - std::min(k, reach))),
                                          std::abs(bendAt(k + 1 + reach))) *
                                 width * width / (crosses ? 1 : 4);
            const bool outside = std::max(y[k], y[k + 1]) <= role_->actions.lo ||
                                 std::min(y[k], y[k + 1]) >= role_->actions.hi;
            // Beside the lower bound, what counts may be the ratio of two efforts.
            const double effort = std::max(y[k], y[k + 1]) - role_->actions.lo;
            const double allowed = std::clamp(
                effortShare * std::sqrt(tolerance) * effort, tolerance * actionUnit / 1000,
                tolerance * std::max(actionUnit, std::abs(y[k] - usual)));
            const auto parts = static_cast<int>(
                outside || width < closestKnots
                    ? 1
                    : std::clamp(std::ceil(std::sqrt(stray / allowed)), 1.0, mostNewKnots));
            const double bend =
                std::abs(bendAt(k)) < std::abs(bendAt(k + 1)) ? bendAt(k) : bendAt(k + 1);
            for (int part = 1; part <= parts; ++part) {
                const double share = 1.0 * part / parts;
                finer.shares.push_back(std::lerp(x[k], x[k + 1], share));
                finer.actions.push_back(std::lerp(y[k], y[k + 1], share) -
                                        bend * width * width * share * (1 - share));
            }
            refined = refined || parts > 1;
        }
        branch = std::move(finer);
    }
    return refined;
}

} // namespace riposte::numerical
