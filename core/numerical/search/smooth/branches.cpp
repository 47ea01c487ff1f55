#include "numerical/search/smooth/branches.h"
#include "model/tolerance.h"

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
/// Times the root of the tolerance: the share of itself by which a small effort may be off.
constexpr double effortShare = 10;
/// Of the tolerance: no effort need be more accurate than this, since it costs no more.
constexpr double finestEffort = 1e-3;
/// The most parts that a range is cut into at once, and the most lines that draw one.
constexpr double mostNewKnots = 4;
constexpr double mostLines = 256;
constexpr std::size_t mostKnots = 5'000;

/// The first of the four knots whose cubic serves from this knot to the next.
std::size_t stencilAfter(const Branches::Branch& branch, std::size_t knot) {
    return std::clamp<std::size_t>(knot, 1, branch.shares.size() - 3) - 1;
}

/// Half the second derivative, at the knot or at its neighbour inside the branch.
double bendAt(const Branches::Branch& branch, std::size_t knot) {
    const std::vector<double>&x = branch.shares, &y = branch.actions;
    const std::size_t k = std::clamp<std::size_t>(knot, 1, x.size() - 2);
    return ((y[k + 1] - y[k]) / (x[k + 1] - x[k]) - (y[k] - y[k - 1]) / (x[k] - x[k - 1])) /
           (x[k + 1] - x[k - 1]);
}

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

Branches::Branches(const Role& role, const Strategy& strategy, bool steep)
    : role_(&role), steep_(steep) {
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
        all.push_back(std::move(branch));
    }
    measureUnit();
}

Interval Branches::bendsAfter(const Branch& branch, std::size_t knot) const {
    if (branch.shares.size() < 4)
        return {0, 0};
    const std::size_t first = stencilAfter(branch, knot);
    for (std::size_t k = first; k < first + 4; ++k)
        if (const double action = branch.actions[k];
            (action <= role_->actions.lo && !steep_) || action >= role_->actions.hi)
            return {0, 0};
    return {bendAt(branch, first + 1), bendAt(branch, first + 2)};
}

double Branches::actionAfter(const Branch& branch, std::size_t knot, double share) const {
    const std::vector<double>&x = branch.shares, &y = branch.actions;
    const auto [first, second] = bendsAfter(branch, knot);
    if (first == 0 && second == 0)
        return std::lerp(y[knot], y[knot + 1], share);
    const double width = x[knot + 1] - x[knot];
    const double before = x[stencilAfter(branch, knot)], after = x[stencilAfter(branch, knot) + 3];
    const double bend =
        std::lerp(first, second, (x[knot] + share * width - before) / (after - before));
    double bulge = bend * width * width;
    // Efforts keep their order, and so stay off the bound.
    if (const double rise = std::abs(y[knot + 1] - y[knot]); steep_ && bulge > rise)
        bulge = rise;
    return std::lerp(y[knot], y[knot + 1], share) - bulge * share * (1 - share);
}

Strategy Branches::strategy() const {
    std::vector<Knot> knots;
    for (const Branch& branch : all) {
        knots.push_back({branch.positions.lo, branch.actions.front()});
        for (std::size_t k = 0; k + 1 < branch.shares.size(); ++k) {
            const int lines = branch.lines.empty() ? 1 : branch.lines[k];
            for (int line = k == 0 ? 1 : 0; line < lines; ++line)
                knots.push_back(
                    {std::lerp(branch.positionOf(k), branch.positionOf(k + 1), 1.0 * line / lines),
                     actionAfter(branch, k, 1.0 * line / lines)});
        }
        knots.push_back({branch.positions.hi, branch.actions.back()});
    }
    // What noise leaves of a step would otherwise be a tiny action, with tiny stakes of its own.
    const double noise =
        steep_ ? role_->scale.actionRounding : tolerance::step * role_->scale.actions;
    for (Knot& knot : knots)
        if (std::abs(knot.action - role_->actions.lo) < noise)
            knot.action = role_->actions.lo;
    return role_->nearestAllowed(Strategy::through(knots));
}

// It is the usual actions' distance from a bound, within the action scale or their own spread.
void Branches::measureUnit() {
    // Where all play a bound, the unit must still keep finite differences clear of rounding.
    constexpr double leastUnit = 1e-4;
    const Strategy played = strategy();
    unit = leastUnit * role_->scale.actions;
    const auto actionAt = [&](double quantile) {
        return played.at(role_->prior.quantile(quantile));
    };
    const double most = std::max(role_->scale.actions, std::abs(actionAt(0.99) - actionAt(0.01)));
    for (const double quantile : {0.01, 0.25, 0.5, 0.75, 0.99}) {
        const double action = actionAt(quantile);
        unit = std::max(unit,
                        std::min({action - role_->actions.lo, role_->actions.hi - action, most}));
    }
    usual_ = actionAt(0.5);
}

void Branches::appendTo(std::vector<double>& vector) const {
    for (const Branch& branch : all) {
        for (const double action : branch.actions)
            vector.push_back(steep_ ? std::sqrt(std::max(action - role_->actions.lo, 0.0) / unit)
                                    : action / unit);
        vector.push_back(branch.positions.hi / role_->scale.types);
    }
}

std::size_t Branches::readFrom(std::span<const double> vector) {
    std::size_t taken = 0;
    const Interval types = role_->prior.types();
    double from = types.lo;
    for (Branch& branch : all) {
        for (double& action : branch.actions)
            if (const double x = vector[taken++]; role_->listedActions.empty())
                action = steep_ ? role_->actions.lo + unit * x * std::max(x, 0.0) : unit * x;
        const double cutoff = vector[taken++] * role_->scale.types;
        branch.positions.lo = from;
        if (cutoffsMove() && &branch != &all.back())
            branch.positions.hi = std::clamp(cutoff, from, types.hi);
        from = branch.positions.hi;
    }
    return taken;
}

double Branches::allowedAt(double action, double tolerance) const {
    const double most = tolerance * std::max(unit, std::abs(action - usual_));
    return steep_ ? std::clamp(effortShare * std::sqrt(tolerance) * (action - role_->actions.lo),
                               finestEffort * tolerance * unit, most)
                  : most;
}

double Branches::distanceTo(const Branches& other, double tolerance) const {
    double distance = 0;
    for (std::size_t i = 0; i < all.size(); ++i) {
        const std::vector<double>&own = all[i].actions, &others = other.all[i].actions;
        for (std::size_t k = 0; k < own.size(); ++k)
            distance = std::max(distance, std::abs(own[k] - others[k]) /
                                              allowedAt(std::max(own[k], others[k]), tolerance));
        distance = std::max(distance, std::abs(all[i].positions.hi - other.all[i].positions.hi) /
                                          (tolerance * role_->scale.types));
    }
    return distance;
}

bool Branches::refine(double tolerance) {
    const Interval bounds = role_->actions;
    bool refined = false;
    for (Branch& branch : all) {
        const std::vector<double>&x = branch.shares, &y = branch.actions;
        if (x.size() < 3 || x.size() > mostKnots)
            continue;
        Branch finer{branch.positions, {0}, {y[0]}};
        for (std::size_t k = 0; k + 1 < x.size(); ++k) {
            const auto [least, most] = std::minmax(y[k], y[k + 1]);
            const double width = x[k + 1] - x[k];
            // A bend b lifts a chord by b·width²/4 off the curve.
            const double perBend = width * width / (4 * allowedAt(most, tolerance));
            const auto [first, second] = bendsAfter(branch, k);
            // A cubic is nearer to the truth than its two parabolas are to each other.
            double wanted = std::cbrt(std::abs(first - second) * perBend / 2);
            if (first == 0 && second == 0) {
                // The first knot past a bound lies on a line, so the curve's own bend is further
                // in.
                const std::size_t reach = least <= bounds.lo || most >= bounds.hi ? 1 : 0;
                wanted = std::sqrt((reach > 0 ? 4 : 1) * perBend *
                                   std::max(std::abs(bendAt(branch, k - std::min(k, reach))),
                                            std::abs(bendAt(branch, k + 1 + reach))));
            }
            const double parts = most <= bounds.lo || least >= bounds.hi || width < closestKnots
                                     ? 1
                                     : std::clamp(std::ceil(wanted), 1.0, mostNewKnots);
            const double lines =
                std::sqrt(std::max(std::abs(first), std::abs(second)) * perBend) / parts;
            for (int part = 1; part <= parts; ++part) {
                finer.shares.push_back(std::lerp(x[k], x[k + 1], part / parts));
                finer.actions.push_back(actionAfter(branch, k, part / parts));
                finer.lines.push_back(
                    static_cast<int>(std::clamp(std::ceil(lines), 1.0, mostLines)));
            }
            refined = refined || parts > 1;
        }
        branch = std::move(finer);
    }
    return refined;
}

} // namespace riposte::numerical
