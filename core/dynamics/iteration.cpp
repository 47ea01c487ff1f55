#include <riposte/dynamics/iteration.h>

#include "dynamics/damping.h"
#include "dynamics/deadline.h"
#include "dynamics/recurrence.h"
#include "dynamics/seats.h"
#include "engine/implementation.h"
#include "model/tolerance.h"

#include <riposte/model/limits.h>

#include <array>
#include <chrono>
#include <stdexcept>
#include <thread>

namespace riposte {
namespace {

/// A numerical step takes from a millisecond to seconds, and more as the strategies grow jagged.
constexpr std::size_t numericalIterations = 30;
constexpr double numericalSeconds = 5;

/// Requests a stop once the time is up, unless it is destroyed first.
std::jthread stopAfter(double seconds, std::stop_source source) {
    return std::jthread([seconds, source = std::move(source)](const std::stop_token& done) mutable {
        detail::sleepFor(seconds, done);
        if (!done.stop_requested())
            source.request_stop();
    });
}

/// A finite game's sums are good to rounding, whichever engine does them.
bool integrates(const Engine& engine) {
    return engine.accuracy() == Accuracy::Numerical && !engine.finite();
}

double defaultRegret(const Engine& engine, const Profile& profile) {
    double stakes = infinity;
    for (std::size_t seat = 0; seat < profile.strategies.size(); ++seat)
        stakes = std::min(stakes, scaleAt(engine, profile, seat).payoffs);
    return std::max(defaultTolerance(engine, profile),
                    integrates(engine) ? tolerance::numericalRegret * stakes : 0);
}

double defaultDistance(const Engine& engine) {
    double unit = infinity;
    for (const Role& role : engine.roles())
        unit = std::min(unit, role.scale.actions);
    return (integrates(engine) ? tolerance::numericalAction : tolerance::convergence) * unit;
}

class IterationRun {
public:
    IterationRun(const Engine& engine, const IterationOptions& options, std::stop_token stop)
        : options_(options), cancelled_(std::move(stop)), engine_(detail::stoppable(engine, stop_)),
          distanceTolerance_(std::max(options.tolerance.value_or(defaultDistance(engine)),
                                      engine.role(0).scale.actionRounding)),
          recurrence_(engine, distanceTolerance_) {}

    Iteration from(Strategies strategies, const std::function<void(const Step&)>& onStep) {
        mixed_.resize(strategies.size());
        const std::stop_callback forward(cancelled_, [this] { source_.request_stop(); });
        const auto start = std::chrono::steady_clock::now();
        std::jthread timer;
        try {
            for (;;) {
                record(std::move(strategies));
                if (onStep)
                    onStep(result_.history.back());
                if (concluded())
                    break;
                if (options_.timeLimit && !timer.joinable())
                    timer = stopAfter(
                        *options_.timeLimit -
                            std::chrono::duration<double>(std::chrono::steady_clock::now() - start)
                                .count(),
                        source_);
                if (stop_.stop_requested())
                    throw Cancelled();
                strategies = next();
                if (!usable(strategies))
                    break;
            }
        } catch (const Cancelled&) {
            const bool cancelled = cancelled_.stop_requested();
            result_.outcome = cancelled ? Outcome::Cancelled : Outcome::Limit;
            result_.limit = cancelled ? LimitKind::None : LimitKind::Time;
            result_.period = 0;
        } catch (const std::range_error&) {
            if (result_.history.empty())
                throw;
            result_.limit = LimitKind::Range;
        }
        return std::move(result_);
    }

private:
    void record(Strategies strategies) {
        const std::vector<ExpectedPayoff> payoffs = engine_.facing(strategies);
        Step step{evaluate(payoffs, std::move(strategies), stop_)};
        const Strategies& played = step.profile.strategies;
        for (std::size_t seat = 0; seat < played.size(); ++seat) {
            step.responses.push_back(payoffs[seat].respond(played[seat], stop_));
            pieces_ += played[seat].pieces.size() + step.responses.back().strategy.pieces.size();
        }
        if (!result_.history.empty())
            step.distance =
                detail::distanceBetween(engine_, result_.history.back().profile.strategies, played);
        result_.history.push_back(std::move(step));
    }

    [[nodiscard]] Strategies responses() const {
        Strategies strategies;
        for (const Response& response : result_.history.back().responses)
            strategies.push_back(response.strategy);
        return strategies;
    }

    [[nodiscard]] bool withinTolerance(const Profile& profile) const {
        return profile.epsilon <= options_.tolerance.value_or(defaultRegret(engine_, profile));
    }

    bool concluded() {
        const std::vector<Step>& history = result_.history;
        const Step& step = history.back();
        const bool equilibrium = withinTolerance(step.profile);
        // Fictitious play's state is its whole past, so a repeated step means nothing there.
        const bool memoryless = options_.dynamics != Dynamics::Fictitious;
        if (std::any_of(step.responses.begin(), step.responses.end(),
                        [](const Response& response) { return response.unbounded; })) {
            result_.outcome = Outcome::Unbounded;
        } else if (equilibrium && detail::distanceBetween(engine_, step.profile.strategies,
                                                          responses()) <= distanceTolerance_) {
            settle();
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

    /// Ends the run on its last step, which has stalled if a second opinion objects to it.
    void settle() {
        Profile& last = result_.history.back().profile;
        if (!offer(last.strategies, &last)) {
            result_.outcome = Outcome::Stalled;
            return;
        }
        result_.outcome = Outcome::Converged;
        result_.period = 1;
        result_.cycleStart = result_.iterations();
    }

    void closeCycle(std::size_t period) {
        result_.outcome = Outcome::Cycle;
        result_.period = period;
        result_.cycleStart = result_.iterations() - period;
        // With more players, no strategy of a cycle need answer the rest of any one profile.
        if (period != 2 || engine_.players() != 2)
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

    /// Lists the strategies as an equilibrium if their ε and a second opinion say so. `known` is
    /// their profile if it is to hand, and then gets any objection.
    bool offer(Strategies strategies, Profile* known = nullptr) {
        if (engine_.symmetric() && strategies.size() == 2 &&
            distance(engine_, 0, strategies[0], strategies[1]) <= 2 * distanceTolerance_ &&
            offer({strategies[1]}))
            return true;
        Profile profile =
            known != nullptr ? *known : engine_.evaluate(std::move(strategies), stop_);
        if (!withinTolerance(profile))
            return false;
        detail::confirm(engine_, profile, options_.tolerance, stop_);
        if (known != nullptr)
            *known = profile;
        if (profile.objection)
            return false;
        result_.equilibria.push_back(std::move(profile));
        return true;
    }

    [[nodiscard]] Strategies next() const {
        const Strategies& current = result_.history.back().profile.strategies;
        Strategies strategies = responses();
        if (options_.dynamics == Dynamics::Alternating)
            return inTurn(current, std::move(strategies.front()));
        for (std::size_t seat = 0; seat < strategies.size(); ++seat) {
            if (options_.dynamics == Dynamics::Damped)
                strategies[seat] = detail::damped(engine_.role(seat), current[seat],
                                                  strategies[seat], options_.damping);
            if (options_.dynamics == Dynamics::Fictitious)
                strategies[seat] = respondToPast(seat);
        }
        return strategies;
    }

    [[nodiscard]] Strategies inTurn(Strategies strategies, Strategy first) const {
        strategies.front() = std::move(first);
        for (std::size_t seat = 1; seat < strategies.size(); ++seat) {
            // A seat whose response is unbounded waits, and the next step reports it.
            Response response = engine_.facing(seat, strategies).respond(strategies[seat], stop_);
            if (!response.unbounded)
                strategies[seat] = std::move(response.strategy);
        }
        return strategies;
    }

    [[nodiscard]] Strategy respondToPast(std::size_t seat) const {
        std::vector<const Strategies*> past;
        past.reserve(result_.history.size());
        for (const Step& step : result_.history)
            past.push_back(&step.profile.strategies);
        const Strategy& current = (*past.back())[seat];
        // With three players or more, the mixture holds profiles that no step has checked.
        Response response = engine_.facing(seat, past).respond(current, stop_);
        if (response.unbounded)
            return current;
        return std::move(response.strategy);
    }

    bool usable(const Strategies& strategies) {
        bool fits = result_.iterations() == 0 ||
                    pieces_ + 2 * detail::piecesIn(strategies) <= options_.maxHistoryPieces;
        for (std::size_t seat = 0; seat < strategies.size(); ++seat) {
            fits = fits && strategies[seat].pieces.size() <= limits::pieces;
            if (options_.dynamics == Dynamics::Fictitious) {
                mixed_[seat] += strategies[seat].pieces.size() + engine_.role(seat).prior.bins();
                fits = fits && mixed_[seat] <= limits::pieces;
            }
        }
        if (!fits)
            result_.limit = LimitKind::Pieces;
        return fits;
    }

    const IterationOptions& options_;
    /// The caller's token, and the one that the time limit sets too.
    std::stop_token cancelled_;
    std::stop_source source_;
    std::stop_token stop_ = source_.get_token();
    Engine engine_;
    double distanceTolerance_;
    detail::Recurrence recurrence_;
    /// The pieces held by the history, and the segments in each seat's mixture of past play.
    std::size_t pieces_ = 0;
    std::vector<std::size_t> mixed_;
    Iteration result_;
};

} // namespace

std::string_view nameOf(Dynamics dynamics) {
    constexpr std::array names{"simultaneous", "alternating", "damped", "fictitious"};
    return names.at(static_cast<std::size_t>(dynamics));
}

IterationOptions defaultIterationOptions(const Engine& engine) {
    IterationOptions options;
    if (integrates(engine)) {
        options.maxIterations = numericalIterations;
        options.timeLimit = numericalSeconds;
    }
    return options;
}

Iteration iterate(const Engine& engine, const Strategies& seeds, const IterationOptions& options,
                  const std::function<void(const Step&)>& onStep, const std::stop_token& stop) {
    if (!engine.seats(seeds.size()))
        throw std::invalid_argument("iteration needs a seed for each role");
    if (!(options.damping > 0 && options.damping <= 1))
        throw std::invalid_argument("damping must be above 0 and at most 1");
    Strategies strategies = seeds;
    if (options.dynamics == Dynamics::Alternating && engine.players() == 2)
        strategies.resize(2, seeds.front());
    return IterationRun(engine, options, stop).from(std::move(strategies), onStep);
}

} // namespace riposte
