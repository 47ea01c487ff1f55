#include "numerical/search/ties/standing.h"
#include "numerics/quadrature.h"

#include <numeric>

namespace riposte::numerical {
namespace {

Wide wholePower(Wide base, std::size_t exponent) {
    if (exponent == 1)
        return base;
    Wide result = 1;
    for (; exponent > 0; exponent >>= 1U, base *= base)
        if ((exponent & 1U) != 0)
            result *= base;
    return result;
}

} // namespace

Wide Odds::total() const {
    return std::accumulate(chances.begin(), chances.end(), Wide());
}

void Odds::addSlopes(Wide weight, std::span<double> byRank) const {
    for (std::size_t seat = 0; seat < byRank.size(); ++seat) {
        Wide sum = 0;
        for (std::size_t i = seat; i < slopes.size(); i += byRank.size())
            sum += slopes[i];
        byRank[seat] += static_cast<double>(weight * sum);
    }
}

Standing::Standing(const Model& model, const Axis& axis, const std::vector<Ranking>& rankings,
                   std::size_t seat, std::vector<std::size_t> steps)
    : model_(model), axis_(axis), rankings_(rankings), seat_(seat), steps_(std::move(steps)),
      recalled_(axis.seats.size()), behind_(axis.seats.size()), ahead_(steps_.back() + 1),
      binomial_(ahead_.size()) {
    for (std::size_t other = 0; other < axis.seats.size(); ++other)
        rivals_.push_back(axis.seats[other].count - (other == seat ? 1 : 0));
}

Standing::Behind Standing::behindUnderJoint(double position, std::size_t other,
                                            const Cut& cut) const {
    const std::size_t role = axis_.seats[other].role;
    const TypeDistribution& prior = *model_.parts[role].types;
    const bool second = seat_ == 1;
    Values values{};
    values[second ? OtherType : Type] = model_.roles[axis_.seats[seat_].role].typeAt(position);
    const auto weight = [&](double otherPosition) {
        values[second ? Type : OtherType] = model_.roles[role].typeAt(otherPosition);
        return model_.joint->at(values);
    };
    const auto massOver = [&](Interval positions) {
        double sum = 0;
        if (model_.roles[role].listedTypes.empty()) {
            for (const auto& [share, part] : numerics::gaussLegendre(16)) {
                const double at = std::lerp(positions.lo, positions.hi, share);
                sum += part * weight(at) * prior.density(at, 0);
            }
            return sum * positions.width();
        }
        for (double from = positions.lo; from < positions.hi;) {
            const double to = std::min(std::floor(from) + 1, positions.hi);
            sum += weight((from + to) / 2) * (prior.cdf(to, 0) - prior.cdf(from, 0));
            from = to;
        }
        return sum;
    };
    const Interval all = rankings_[other].covered();
    const double below = massOver({all.lo, cut.position});
    const double above = massOver({cut.position, all.hi});
    const double marginal = model_.parts[role].marginal->density(cut.position, 0) * (below + above);
    return {(rankings_[other].rising() ? below : above) / (below + above),
            marginal > 0 ? weight(cut.position) * prior.density(cut.position, 0) / marginal : 0};
}

Standing::Behind Standing::behindInState(std::size_t other, const Cut& cut, double state,
                                         bool withSlope) const {
    const RoleModel& part = model_.parts[axis_.seats[other].role];
    if (part.seesState) {
        const Listed& listed = model_.state->listed;
        const double below =
            listed.empty()
                ? (state < cut.position ? 1.0 : 0.0)
                : std::clamp(cut.position - static_cast<double>(listed.nearest(state)), 0.0, 1.0);
        return {rankings_[other].rising() ? below : 1 - below, 0};
    }
    if (!part.types->dependsOnState())
        return {cut.rank};
    const double marginal = withSlope ? part.marginal->density(cut.position, 0) : 0;
    return {rankings_[other].before(*part.types, cut.position, state),
            marginal > 0 ? part.types->density(cut.position, state) / marginal : 0};
}

const std::vector<Standing::Behind>& Standing::behindInStates(std::size_t other, const Cut& cut,
                                                              const std::vector<StateNode>& states,
                                                              bool withSlopes) const {
    auto& recalled = recalled_[other];
    const auto serves = [&](const Recalled& old) {
        return old.cut.rank == cut.rank && old.cut.position == cut.position &&
               (old.withSlopes || !withSlopes) &&
               std::ranges::equal(old.states, states, {}, &StateNode::state, &StateNode::state);
    };
    const auto found = std::find_if(recalled.begin(), recalled.end() - 1, serves);
    std::rotate(recalled.begin(), found, found + 1);
    Recalled& newest = recalled.front();
    if (!serves(newest)) {
        newest = {cut, withSlopes, states};
        newest.behind.reserve(states.size());
        for (const StateNode& node : states)
            newest.behind.push_back(behindInState(other, cut, node.state, withSlopes));
    }
    return newest.behind;
}

void Standing::countAhead(std::optional<std::size_t> without) const {
    if (ahead_.size() == 1) {
        Wide nobody = 1;
        for (std::size_t other = 0; other < rivals_.size(); ++other)
            nobody *=
                wholePower(behind_[other].chance, rivals_[other] - (other == without ? 1 : 0));
        ahead_[0] = nobody;
        return;
    }
    std::fill(ahead_.begin(), ahead_.end(), 0);
    ahead_[0] = 1;
    for (std::size_t other = 0; other < rivals_.size(); ++other) {
        const std::size_t players = rivals_[other] - (other == without ? 1 : 0);
        const double behind = behind_[other].chance;
        const std::size_t most = std::min(players, ahead_.size() - 1);
        binomial_[0] = 1;
        for (std::size_t k = 0; k < most; ++k)
            binomial_[k + 1] = binomial_[k] * (1 - behind) * static_cast<double>(players - k) /
                               static_cast<double>(k + 1);
        Wide power = wholePower(behind, players - most);
        for (std::size_t k = most + 1; k-- > 0; power *= behind)
            binomial_[k] *= power;
        if (other == 0) {
            std::copy_n(binomial_.begin(), most + 1, ahead_.begin());
            continue;
        }
        for (std::size_t total = ahead_.size(); total-- > 0;) {
            Wide sum = 0;
            for (std::size_t k = 0; k <= std::min(most, total); ++k)
                sum += binomial_[k] * ahead_[total - k];
            ahead_[total] = sum;
        }
    }
}

void Standing::find(double position, std::span<const Cut> cuts, std::span<const double> states,
                    bool withSlopes, Odds& odds) const {
    const std::size_t seats = rivals_.size();
    std::vector<const Behind*> inStates;
    if (model_.state) {
        std::vector<RolePosition> others;
        for (std::size_t other = 0; other < seats; ++other)
            if (rivals_[other] > 0)
                others.push_back({axis_.seats[other].role, cuts[other].position});
        if (!rules_)
            rules_.emplace(model_, axis_.seats[seat_].role);
        odds.states = rules_->ruleFor(position, others, states);
        for (std::size_t other = 0; other < seats; ++other)
            inStates.push_back(
                rivals_[other] > 0
                    ? behindInStates(other, cuts[other], odds.states, withSlopes).data()
                    : nullptr);
    } else {
        odds.states.assign(1, {0, 1});
    }
    odds.chances.clear();
    odds.slopes.assign(withSlopes ? odds.states.size() * steps_.size() * seats : 0, 0);
    for (const auto& [state, weight] : odds.states) {
        for (std::size_t other = 0; other < seats; ++other)
            if (rivals_[other] > 0)
                behind_[other] = model_.joint   ? behindUnderJoint(position, other, cuts[other])
                                 : model_.state ? *inStates[other]++
                                                : Behind{cuts[other].rank};
        const std::size_t first = odds.chances.size();
        countAhead({});
        const Wide nobodyAhead = ahead_[0];
        std::partial_sum(ahead_.begin(), ahead_.end(), ahead_.begin());
        for (const std::size_t step : steps_)
            odds.chances.push_back(weight * ahead_[step]);
        for (std::size_t other = 0; withSlopes && other < seats; ++other) {
            if (rivals_[other] == 0)
                continue;
            // Passing one more player matters just when the rest leave a step to be taken.
            if (const double behind = behind_[other].chance; ahead_.size() == 1 && behind > 0) {
                odds.slopes[first * seats + other] = nobodyAhead / behind *
                                                     static_cast<double>(rivals_[other]) * weight *
                                                     behind_[other].slope;
                continue;
            }
            countAhead(other);
            for (std::size_t k = 0; k < steps_.size(); ++k)
                odds.slopes[(first + k) * seats + other] = ahead_[steps_[k]] *
                                                           static_cast<double>(rivals_[other]) *
                                                           weight * behind_[other].slope;
        }
    }
}

} // namespace riposte::numerical
