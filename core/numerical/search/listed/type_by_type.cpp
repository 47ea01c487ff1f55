#include "numerical/integration/integrator.h"
#include "numerical/search/chain_conditions.h"
#include "numerical/search/methods.h"

#include <cmath>
#include <random>
#include <utility>

namespace riposte::numerical {
namespace {

using detail::GridPlay;

/// The most pairs of a type and an action. Between two players payoffs are linear in the
/// probabilities and are tabulated once, and with more they are differenced at every step.
constexpr std::size_t mostPairsOfTwo = 1500;
constexpr std::size_t mostPairsOfMany = 400;
/// Continuous types are cut into bins, as many as these pairs allow and within this range.
constexpr std::size_t pairsOfBins = 240;
constexpr std::size_t fewestBins = 8;
constexpr std::size_t mostBins = 48;
constexpr double agentDifference = 1e-6;
constexpr double lastAgentBarrier = 1e-13;
constexpr int mostAgentSteps = 600;
/// Scattered starts, fewer in a large game: their number times the pairs squared is held to this.
constexpr double scatterEffort = 6e5;
constexpr int mostScattered = 96;
/// A barrier low enough for the equilibria that no path from even play reaches to have appeared.
constexpr double scatteredBarrier = 1e-3;

/// One listed type, or one bin of types, with the actions open to it.
struct Agent {
    std::size_t seat = 0;
    Interval positions;
    std::vector<double> actions;
    std::vector<double> weights;
};

/// The PathConditions of the agent normal form, in which each type is a player. For agent i and
/// action k, with vᵢ one more unknown: Uᵢₖ(m) + λᵢₖ = vᵢ.
class AgentGame final : public detail::PathConditions {
public:
    AgentGame(const detail::Search& search, SharedModel model, std::vector<Agent> agents)
        : search_(search), model_(std::move(model)), agents_(std::move(agents)) {
        // An action that is closed against play of every action is left out.
        const std::vector<double> payoffs = payoffsUnder(evenPlay());
        auto payoff = payoffs.begin();
        for (Agent& agent : agents_) {
            std::vector<double> open;
            for (const double action : agent.actions)
                if (std::isfinite(*payoff++))
                    open.push_back(action);
            if (open.empty())
                throw std::range_error("every action is closed to some type");
            agent.actions = std::move(open);
            agent.weights.assign(agent.actions.size(),
                                 1 / static_cast<double>(agent.actions.size()));
            pairs_ += agent.actions.size();
        }
        if (model_->players() == 2)
            differentiate(evenPlay(), 1);
    }

    [[nodiscard]] std::size_t seats() const override { return agents_.size(); }
    [[nodiscard]] const std::vector<double>& weights(std::size_t agent) const override {
        return agents_[agent].weights;
    }
    void setWeights(const GridPlay& play) {
        for (std::size_t i = 0; i < agents_.size(); ++i)
            agents_[i].weights = play[i].mass;
    }

    [[nodiscard]] GridPlay evenPlay() const {
        GridPlay play;
        for (const Agent& agent : agents_) {
            const std::vector even(agent.actions.size(),
                                   1 / static_cast<double>(agent.actions.size()));
            play.push_back({even, even});
        }
        return play;
    }

    /// Each agent's positions are shared out among its actions in order. A bin of types starts with
    /// the action that the one before it ended on, which saves two cutoffs.
    [[nodiscard]] Strategies strategiesOf(const GridPlay& play, bool joinBins = false) const {
        Strategies strategies(agents_.back().seat + 1);
        for (std::size_t i = 0; i < agents_.size(); ++i) {
            const auto& [seat, positions, actions, weights] = agents_[i];
            std::vector<Piece>& pieces = strategies[seat].pieces;
            const std::vector<double> ranks = play[i].ranks();
            const bool falling =
                joinBins && role(seat).listedTypes.empty() && !pieces.empty() &&
                pieces.back().intercept >
                    actions[static_cast<std::size_t>(
                                std::upper_bound(ranks.begin(), ranks.end(), 0) - ranks.begin()) -
                            1];
            double from = positions.lo;
            for (std::size_t k = 0; k < actions.size(); ++k) {
                const std::size_t j = falling ? actions.size() - 1 - k : k;
                const double to =
                    std::lerp(positions.lo, positions.hi, falling ? 1 - ranks[j] : ranks[j + 1]);
                if (to > from)
                    pieces.push_back({std::exchange(from, to), to, 0, actions[j]});
            }
        }
        return strategies;
    }

    // The unknowns are each mass's relative change x, and each agent's best payoff. The barrier's
    // equation gives the regret's relative change as b − x.
    bool factor(const detail::PathPoint& point) override {
        const bool linear = model_->players() == 2;
        if (!linear)
            differentiate(point.play, agentDifference);
        std::vector<double> masses;
        for (const detail::SlotPlay& agent : point.play)
            masses.insert(masses.end(), agent.mass.begin(), agent.mass.end());
        barrier_ = point.barrier;
        payoffs_ = base_;
        solver_.reset(pairs_ + agents_.size(), pairs_ + agents_.size());
        for (std::size_t i = 0, row = 0; i < agents_.size(); ++i)
            for (const double regret : point.play[i].regret) {
                for (std::size_t column = 0; column < pairs_; ++column) {
                    const double effect = slopes_[row * pairs_ + column] * masses[column];
                    payoffs_[row] += linear ? effect : 0;
                    solver_.add(row, column, effect);
                }
                solver_.add(row, row, -regret);
                solver_.add(row, pairs_ + i, -1);
                solver_.add(pairs_ + i, row, masses[row]);
                ++row;
            }
        return solver_.factor();
    }

    [[nodiscard]] GridPlay newtonChange(const GridPlay& play) const override {
        return changeOf(play, true);
    }
    [[nodiscard]] GridPlay changeByBarrier(const GridPlay& play) const override {
        return changeOf(play, false);
    }

private:
    [[nodiscard]] const Role& role(std::size_t seat) const { return model_->roleOf(seat); }

    /// For every pair, in units of its role's scale.
    [[nodiscard]] std::vector<double> payoffsUnder(const GridPlay& play) const {
        search_.check();
        const Strategies strategies = strategiesOf(play);
        std::vector<double> payoffs;
        std::optional<Integrator> integrator;
        for (std::size_t i = 0; i < agents_.size(); ++i) {
            const Agent& agent = agents_[i];
            if (i == 0 || agents_[i - 1].seat != agent.seat)
                integrator.emplace(model_, agent.seat, std::array{&strategies});
            for (const double action : agent.actions)
                payoffs.push_back(integrator->at(agent.positions.middle(), action).value /
                                  role(agent.seat).scale.payoffs);
        }
        return payoffs;
    }

    /// Sets the payoffs under `play`, and their slopes as `share` of an agent moves to each action.
    void differentiate(const GridPlay& play, double share) {
        base_ = payoffsUnder(play);
        slopes_.resize(pairs_ * pairs_);
        GridPlay moved = play;
        for (std::size_t i = 0, column = 0; i < agents_.size(); ++i) {
            for (std::size_t k = 0; k < agents_[i].actions.size(); ++k, ++column) {
                for (std::size_t j = 0; j < agents_[i].actions.size(); ++j)
                    moved[i].mass[j] = std::lerp(play[i].mass[j], j == k ? 1.0 : 0.0, share);
                const std::vector<double> there = payoffsUnder(moved);
                for (std::size_t row = 0; row < pairs_; ++row)
                    slopes_[row * pairs_ + column] = (there[row] - base_[row]) / share;
            }
            moved[i] = play[i];
        }
    }

    [[nodiscard]] GridPlay changeOf(const GridPlay& play, bool newton) const {
        std::vector<double> right(pairs_ + agents_.size());
        GridPlay change = play;
        for (std::size_t i = 0, row = 0; i < agents_.size(); ++i) {
            // Measuring payoffs from the agent's own level keeps small regrets out of their
            // rounding.
            const double level =
                payoffs_[row + static_cast<std::size_t>(
                                   std::max_element(play[i].mass.begin(), play[i].mass.end()) -
                                   play[i].mass.begin())];
            for (std::size_t k = 0; k < agents_[i].actions.size(); ++k, ++row) {
                const double wanted = barrier_ * agents_[i].weights[k] / play[i].mass[k];
                change[i].regret[k] = wanted / play[i].regret[k] - (newton ? 1 : 0);
                right[row] = (newton ? level - payoffs_[row] : 0) - wanted;
            }
        }
        const std::vector<double> solution = solver_.solve(std::move(right));
        auto next = solution.begin();
        for (detail::SlotPlay& agent : change)
            for (std::size_t k = 0; k < agent.mass.size(); ++k)
                agent.regret[k] -= agent.mass[k] = *next++;
        return change;
    }

    const detail::Search& search_;
    SharedModel model_;
    std::vector<Agent> agents_;
    std::size_t pairs_ = 0;
    std::vector<double> base_;
    /// Row by row.
    std::vector<double> slopes_;
    std::vector<double> payoffs_;
    double barrier_ = 0;
    numerics::BandSolver solver_;
};

std::vector<Agent> agentsOf(const Model& model, std::size_t seats) {
    std::vector<Agent> agents;
    for (std::size_t seat = 0; seat < seats; ++seat) {
        const Role& role = model.roleOf(seat);
        std::vector<double> edges = role.prior.edges();
        if (role.listedTypes.empty()) {
            const std::size_t bins =
                std::clamp(pairsOfBins / (seats * role.listedActions.size()), fewestBins, mostBins);
            edges.assign(bins + 1, edges.back());
            edges[0] = role.prior.types().lo;
            for (std::size_t k = 1; k < bins; ++k)
                edges[k] = role.prior.quantile(static_cast<double>(k) / static_cast<double>(bins));
        }
        for (std::size_t k = 0; k + 1 < edges.size(); ++k)
            agents.push_back({seat, {edges[k], edges[k + 1]}, role.listedActions.values});
    }
    return agents;
}

/// Probabilities spread over orders of magnitude, each with the regret that a barrier gives it.
GridPlay scattered(GridPlay play, std::mt19937_64& random) {
    for (auto& [masses, regrets] : play) {
        double total = 0;
        for (double& mass : masses)
            total += mass = std::pow(1e-2, std::ldexp(static_cast<double>(random()), -64));
        for (double& mass : masses)
            mass /= total;
        regrets.assign(masses.size(), scatteredBarrier);
    }
    return play;
}

bool samePlay(const GridPlay& x, const GridPlay& y) {
    const auto near = [](double p, double q) { return std::abs(p - q) < 1e-4; };
    return std::equal(x.begin(), x.end(), y.begin(), [&](const auto& p, const auto& q) {
        return std::equal(p.mass.begin(), p.mass.end(), q.mass.begin(), near);
    });
}

} // namespace

void searchTypeByType(detail::Search& search, const SharedModel& model, std::size_t seats) {
    std::size_t pairs = 0;
    for (std::size_t seat = 0; seat < seats; ++seat) {
        const Role& role = model->roleOf(seat);
        pairs += std::max(role.listedTypes.empty() ? fewestBins * role.listedActions.size() : 0,
                          role.listedTypes.size() * role.listedActions.size());
    }
    if (pairs > (model->players() == 2 ? mostPairsOfTwo : mostPairsOfMany))
        return;
    AgentGame game(search, model, agentsOf(*model, seats));
    int steps = 0;
    detail::CentralPath path(game, [&] {
        search.check();
        if (++steps > mostAgentSteps)
            throw std::range_error("the path is too long");
    });
    std::mt19937_64 random;
    std::vector<GridPlay> seen;
    double size = 0;
    for (const detail::SlotPlay& agent : game.evenPlay())
        size += static_cast<double>(agent.mass.size());
    const double starts = std::min(scatterEffort / (size * size), 1.0 * mostScattered);
    // Among three or more, scattered starts take too long to spend on bettering an equilibrium that
    // is in hand.
    const auto done = [&](int start) {
        return search.satisfied() ||
               (start > 0 && model->players() > 2 && !search.all() && search.needsFreshStart());
    };
    for (int start = 0; start <= starts && !done(start); ++start)
        search.attempt([&] {
            steps = 0;
            // Paths from scattered play end on stable equilibria, and Newton's method finds the
            // rest.
            detail::PathPoint point{start == 0 ? game.evenPlay()
                                               : scattered(game.evenPlay(), random),
                                    scatteredBarrier};
            game.setWeights(point.play);
            if (start % 2 == 0 ? !path.start(point) : !path.settle(point))
                return;
            path.descend(point, lastAgentBarrier);
            dropUnused(point.play);
            if (std::any_of(seen.begin(), seen.end(),
                            [&](const GridPlay& old) { return samePlay(old, point.play); }))
                return;
            seen.push_back(point.play);
            search.offer(withCutoffsSettled(search, model, game.strategiesOf(point.play, true)),
                         "path following type by type");
        });
}

} // namespace riposte::numerical
