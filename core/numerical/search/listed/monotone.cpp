#include "numerical/integration/integrator.h"
#include "numerical/search/chain_conditions.h"
#include "numerical/search/methods.h"
#include "numerical/search/ranking.h"

namespace riposte::numerical {
namespace {

/// Each Newton step costs the square of this in payoffs.
constexpr std::size_t mostChainActions = 400;
constexpr int mostChainSteps = 1500;
constexpr double lastChainBarrier = 1e-14;
/// The probability moved to an action to find its effect.
constexpr double chainDifference = 1e-6;
/// Of the payoff scale: what a closed action is taken to cost.
constexpr double closedLoss = 10;

std::vector<ChainConditions::Chain> chainsOver(const Model& model, std::size_t seats) {
    std::vector<ChainConditions::Chain> chains;
    for (std::size_t seat = 0; seat < seats; ++seat) {
        const std::size_t actions = model.roleOf(seat).listedActions.size();
        chains.push_back({0, std::vector(actions, 1 / static_cast<double>(actions))});
    }
    return chains;
}

std::size_t mostActions(const Model& model) {
    std::size_t most = 0;
    for (const Role& role : model.roles)
        most = std::max(most, role.listedActions.size());
    return most;
}

/// A slot is a listed action, and gainⱼ = U(t, aⱼ₊₁) − U(t, aⱼ) for the type t at the cutoff
/// between them. Any gain may depend on any rank, so the Jacobian is dense, and is found by finite
/// differences.
class ListedChain final : public ChainConditions {
public:
    ListedChain(SharedModel model, std::size_t count)
        : ChainConditions(mostActions(*model), chainsOver(*model, count), mostActions(*model)),
          model_(std::move(model)) {
        detail::GridPlay even;
        for (std::size_t seat = 0; seat < count; ++seat) {
            rankings_.emplace_back(*model_, seat % model_->roles.size(), true);
            even.push_back({weights(seat), weights(seat)});
        }
        const Strategies strategies = strategiesOf(even, 0);
        for (std::size_t seat = 0; seat < count; ++seat) {
            const Integrator integrator(model_, seat, std::array{&strategies});
            double trend = 0;
            for (std::size_t k = 0; k + 1 < weights(seat).size(); ++k)
                trend += std::cbrt(gain(integrator, rankings_[seat].positionAt(0.95), k) -
                                   gain(integrator, rankings_[seat].positionAt(0.05), k));
            rankings_[seat] = Ranking(*model_, seat % model_->roles.size(), trend >= 0);
        }
    }

    /// `reach` is as in Ranking::knotsOver.
    [[nodiscard]] Strategies strategiesOf(const detail::GridPlay& play, double reach) const {
        Strategies strategies;
        for (std::size_t seat = 0; seat < seats(); ++seat) {
            std::vector<Interval> slots;
            for (const double action : model_->roleOf(seat).listedActions.values)
                slots.push_back({action, action});
            const Ranking& ranking = rankings_[seat];
            strategies.push_back(
                ranking.strategyThrough(ranking.knotsOver(slots, ranksOf(play, seat), reach)));
        }
        return strategies;
    }

private:
    /// One type's part in the gain of a step.
    struct Term {
        Step step;
        double position = 0;
        double share = 0;
        double gain = 0;
    };

    static double gain(const Integrator& integrator, double position, std::size_t from) {
        const Role& role = integrator.role();
        const double here = integrator.at(position, role.listedActions.values[from]).value;
        const double there = integrator.at(position, role.listedActions.values[from + 1]).value;
        if (std::isinf(here) || std::isinf(there))
            return here == there ? 0 : std::copysign(closedLoss, there - here);
        return (there - here) / role.scale.payoffs;
    }

    [[nodiscard]] std::vector<Integrator> integratorsFor(const detail::GridPlay& play) const {
        const Strategies strategies = strategiesOf(play, 0);
        std::vector<Integrator> integrators;
        integrators.reserve(seats());
        for (std::size_t seat = 0; seat < seats(); ++seat)
            integrators.emplace_back(model_, seat, std::array{&strategies},
                                     IntegrationOptions{.tolerance = 1e-12});
        return integrators;
    }

    void addGains(const detail::PathPoint& point) override {
        const auto [blur, blurByBarrier] = blurAt(point.barrier);
        const std::vector<Integrator> integrators = integratorsFor(point.play);
        std::vector<Term> terms;
        for (std::size_t seat = 0; seat < seats(); ++seat) {
            const std::vector<double> ranks = ranksOf(point.play, seat);
            for (std::size_t k = 0; k + 1 < weights(seat).size(); ++k) {
                const Ranking::Mean mean =
                    rankings_[seat].mean(ranks[k + 1], blur, [&](double position, double share) {
                        const double value = gain(integrators[seat], position, k);
                        if (share > 0)
                            terms.push_back({{seat, k}, position, share, value});
                        return value;
                    });
                addGain({seat, k}, mean.value, mean.byBlur * blurByBarrier);
                addSlope({seat, k}, seat, k + 1, mean.byRank);
            }
        }
        // Raising the rank between two actions moves probability from the later to the earlier.
        for (std::size_t seat = 0; seat < seats(); ++seat)
            for (std::size_t k = 0; k < weights(seat).size(); ++k) {
                detail::GridPlay moved = point.play;
                moved[seat].mass[k] += chainDifference;
                const std::vector<Integrator> there = integratorsFor(moved);
                for (const auto& [step, position, share, here] : terms) {
                    const double slope = share *
                                         (gain(there[step.seat], position, step.from) - here) /
                                         chainDifference;
                    addSlope(step, seat, k + 1, slope);
                    addSlope(step, seat, k, -slope);
                }
            }
    }

    SharedModel model_;
    std::vector<Ranking> rankings_;
};

} // namespace

void searchMonotone(detail::Search& search, const SharedModel& model, std::size_t seats) {
    if (seats * mostActions(*model) > mostChainActions)
        return;
    ListedChain chain(model, seats);
    int steps = 0;
    detail::CentralPath path(chain, [&] {
        search.check();
        if (++steps > mostChainSteps)
            throw std::range_error("the path is too long");
    });
    detail::PathPoint point;
    if (!path.start(point))
        return;
    path.descend(point, lastChainBarrier);
    const double spilt = dropUnused(point.play);
    const double reach = spilt + 2 * ChainConditions::blurAt(point.barrier).first;
    search.offer(withCutoffsSettled(search, model, chain.strategiesOf(point.play, reach)),
                 "path following among monotone strategies");
}

} // namespace riposte::numerical
