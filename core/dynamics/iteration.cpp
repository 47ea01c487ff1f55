#include <riposte/dynamics/iteration.h>

#include "dynamics/recurrence.h"
#include "dynamics/seats.h"
#include "model/tolerance.h"

#include <riposte/model/limits.h>
#include <riposte/model/scale.h>

#include <array>
#include <stdexcept>

namespace riposte {
namespace {

class IterationRun {
public:
    IterationRun(const Game& game, const IterationOptions& options, std::stop_token stop)
        : game_(game), options_(options), stop_(std::move(stop)),
          epsilonTolerance_(options.tolerance.value_or(defaultTolerance(game))),
          distanceTolerance_(std::max(
              options.tolerance.value_or(tolerance::convergence * detail::actionScaleOf(game)),
              scaleOf(game, 0).actionRounding)),
          recurrence_(game, distanceTolerance_) {}

    Iteration from(Strategies strategies, const std::function<void(const Step&)>& onStep) {
        try {
            for (;;) {
                record(std::move(strategies));
                if (onStep)
                    onStep(result_.history.back());
                if (concluded())
                    break;
                strategies = next();
                if (!usable(strategies))
                    break;
            }
        } catch (const Cancelled&) {
            result_.outcome = Outcome::Cancelled;
        } catch (const std::range_error&) {
            if (result_.history.empty())
                throw;
            result_.limit = LimitKind::Range;
        }
        return std::move(result_);
    }

private:
    void record(Strategies strategies) {
        const std::vector<ExpectedPayoff> payoffs = detail::payoffsAgainst(game_, strategies);
        Step step{evaluate(payoffs, std::move(strategies), stop_)};
        const Strategies& played = step.profile.strategies;
        for (std::size_t seat = 0; seat < played.size(); ++seat) {
            step.responses.push_back(payoffs[seat].respond(played[seat]));
            pieces_ += played[seat].pieces.size() + step.responses.back().strategy.pieces.size();
        }
        if (!result_.history.empty())
            step.distance =
                detail::distanceBetween(game_, result_.history.back().profile.strategies, played);
        result_.history.push_back(std::move(step));
    }

    [[nodiscard]] Strategies responses() const {
        Strategies strategies;
        for (const Response& response : result_.history.back().responses)
            strategies.push_back(response.strategy);
        return strategies;
    }

    bool concluded() {
        const std::vector<Step>& history = result_.history;
        const Step& step = history.back();
        const bool equilibrium = step.profile.epsilon <= epsilonTolerance_;
        // Fictitious play's state is its whole past, so a repeated step means nothing there.
        const bool memoryless = options_.dynamics != Dynamics::Fictitious;
        if (std::any_of(step.responses.begin(), step.responses.end(),
                        [](const Response& response) { return response.unbounded; })) {
            result_.outcome = Outcome::Unbounded;
        } else if (equilibrium && detail::distanceBetween(game_, step.profile.strategies,
                                                          responses()) <= distanceTolerance_) {
            result_.outcome = Outcome::Converged;
            result_.period = 1;
            result_.cycleStart = result_.iterations();
            offer(step.profile.strategies);
        } else if (memoryless && !equilibrium && recurrence_.stalled(history)) {
            result_.outcome = Outcome::Stalled;
        } else if (const std::size_t period = memoryless ? recurrence_.period(history) : 0) {
            closeCycle(period);
        } else if (result_.iterations() >= options_.maxIterations) {
            result_.limit = LimitKind::Iterations;
        } else {
            return false;
        }
        return true;
    }

    void closeCycle(std::size_t period) {
        result_.outcome = Outcome::Cycle;
        result_.period = period;
        result_.cycleStart = result_.iterations() - period;
        if (period != 2)
            return;
        const Strategies& first = result_.history[result_.cycleStart].profile.strategies;
        const Strategies& second = result_.history[result_.cycleStart + 1].profile.strategies;
        const Strategies& again = result_.history.back().profile.strategies;
        // Where a cycle is approached and never met, the later pairing may be the only exact one.
        if (!offer({first[0], strategyOf(second, 1)}))
            offer({again[0], strategyOf(second, 1)});
        if (first.size() == 2 && !offer({second[0], first[1]}))
            offer({second[0], again[1]});
    }

    /// Lists the strategies as an equilibrium if their ε says so.
    bool offer(Strategies strategies) {
        if (game_.symmetric() && strategies.size() == 2 &&
            distance(game_, 0, strategies[0], strategies[1]) <= 2 * distanceTolerance_ &&
            offer({strategies[1]}))
            return true;
        Profile profile = evaluate(game_, std::move(strategies), stop_);
        if (profile.epsilon > epsilonTolerance_)
            return false;
        result_.equilibria.push_back(std::move(profile));
        return true;
    }

    [[nodiscard]] Strategies next() const {
        const Strategies& current = result_.history.back().profile.strategies;
        Strategies strategies = responses();
        if (options_.dynamics == Dynamics::Alternating) {
            // If that response is unbounded the second seat waits, and the next step reports it.
            const Response second = ExpectedPayoff(game_, 1, strategies[0]).respond(current[1]);
            strategies[1] = second.unbounded ? current[1] : second.strategy;
        }
        for (std::size_t seat = 0; seat < strategies.size(); ++seat) {
            if (options_.dynamics == Dynamics::Damped)
                strategies[seat] =
                    simplified(blend(current[seat], strategies[seat], options_.damping),
                               scaleOf(game_, seat).actionRounding / 2);
            if (options_.dynamics == Dynamics::Fictitious)
                strategies[seat] = respondToPast(seat);
        }
        return strategies;
    }

    /// The payoff is bounded against the mixture, since it was against each member.
    [[nodiscard]] Strategy respondToPast(std::size_t seat) const {
        std::vector<WeightedStrategy> past;
        past.reserve(result_.history.size());
        for (const Step& step : result_.history)
            past.push_back({&opponentOf(step.profile.strategies, seat)});
        return ExpectedPayoff(game_, seat, past)
            .respond(result_.history.back().profile.strategies[seat])
            .strategy;
    }

    bool usable(const Strategies& strategies) {
        bool fits = result_.iterations() == 0 ||
                    pieces_ + 2 * detail::piecesIn(strategies) <= options_.maxHistoryPieces;
        for (std::size_t seat = 0; seat < strategies.size(); ++seat) {
            fits = fits && strategies[seat].pieces.size() <= limits::pieces;
            if (options_.dynamics == Dynamics::Fictitious) {
                mixed_[seat] += strategies[seat].pieces.size() + game_.player(seat).prior.bins();
                fits = fits && mixed_[seat] <= limits::pieces;
            }
        }
        if (!fits)
            result_.limit = LimitKind::Pieces;
        return fits;
    }

    const Game& game_;
    const IterationOptions& options_;
    std::stop_token stop_;
    double epsilonTolerance_;
    double distanceTolerance_;
    detail::Recurrence recurrence_;
    /// The pieces held by the history, and the segments in each seat's mixture of past play.
    std::size_t pieces_ = 0;
    std::array<std::size_t, 2> mixed_{};
    Iteration result_;
};

} // namespace

std::string_view nameOf(Dynamics dynamics) {
    constexpr std::array names{"simultaneous", "alternating", "damped", "fictitious"};
    return names.at(static_cast<std::size_t>(dynamics));
}

Iteration iterate(const Game& game, const Strategies& seeds, const IterationOptions& options,
                  const std::function<void(const Step&)>& onStep, const std::stop_token& stop) {
    if (seeds.size() < game.players.size() || seeds.empty() || seeds.size() > 2)
        throw std::invalid_argument("iteration needs a seed for each role");
    if (!(options.damping > 0 && options.damping <= 1))
        throw std::invalid_argument("damping must be above 0 and at most 1");
    Strategies strategies = seeds;
    if (options.dynamics == Dynamics::Alternating)
        strategies.resize(2, seeds.front());
    return IterationRun(game, options, stop).from(std::move(strategies), onStep);
}

} // namespace riposte
