#pragma once

#include <riposte/model/game.h>
#include <riposte/model/scale.h>

#include <memory>
#include <optional>
#include <span>
#include <stop_token>

namespace riposte {

enum class Side { Below, Above };

/// Whether a result is in closed form, or an estimate by numerical integration and search.
enum class Accuracy { Exact, Numerical };

/// Types with no best action: the payoff only approaches its supremum as the action nears `limit`.
/// The response puts them a small step (1e-9 of the action scale) to that `side` of it.
struct Unattained {
    Interval types;
    double limit = 0;
    Side side = Side::Above;
};

/// Types whose payoff grows without end as their action runs off in `direction`.
struct Unbounded {
    Interval types;
    Side direction = Side::Above;
};

struct Response {
    /// No pieces when the payoff is unbounded.
    Strategy strategy;
    std::vector<Unattained> unattained;
    std::optional<Unbounded> unbounded;

    [[nodiscard]] bool attained() const { return unattained.empty() && !unbounded; }
};

/// What a strategy loses against the best action. Types of zero density and isolated single types
/// do not count. The losses are infinite when the payoff is unbounded, and when the strategy takes
/// an action that the player does not have.
struct Regret {
    /// The supremum over types, taken or approached at `worstType`.
    double worst = 0;
    double worstType = 0;
    /// The mean over types.
    double exAnte = 0;
    /// The strategy's own expected payoff, over all types.
    double payoff = 0;
    /// How far `worst` and `payoff` may be off. Zero in closed form.
    double worstError = 0;
    double payoffError = 0;
    /// Set by the numerical engine: the role's scales, held to what is at stake in this play.
    std::optional<Scale> scale;
};

/// One member of a mixture of strategies. Weights are relative.
struct WeightedStrategy {
    const Strategy* strategy = nullptr;
    double weight = 1;
};

/// Thrown by a computation that cannot return a partial result once its stop token is set.
struct Cancelled : std::exception {
    [[nodiscard]] const char* what() const noexcept override { return "cancelled"; }
};

/// EU(t, a), the expected payoff of one seat against fixed play by the others. It keeps no
/// reference to its arguments, is cheap to copy, and may be shared between threads.
///
/// Made from a Game it is in closed form, takes O(n log n) to build for n pieces and bins, and has
/// the costs and guarantees stated below. Engine::facing may instead give a numerical one. It
/// throws std::range_error if a payoff overflows or rounding would hide its stakes, or past
/// limits::breakpoints.
class ExpectedPayoff {
public:
    class Source;

    ExpectedPayoff(const Game& game, std::size_t seat, const Strategy& opponent);
    ExpectedPayoff(const Game& game, std::size_t seat, std::span<const WeightedStrategy> mixture);
    explicit ExpectedPayoff(std::shared_ptr<const Source> source) : source_(std::move(source)) {}

    [[nodiscard]] Accuracy accuracy() const;

    /// EU(t, a), in O(log n). An action outside the player's bounds is moved to the bound.
    [[nodiscard]] double at(double type, double action) const;
    /// V(t), the supremum of EU(t, ·), in O(log n). Infinite where the payoff is unbounded.
    [[nodiscard]] double best(double type) const;
    /// The actions, in order, where EU(t, ·) may jump or kink. It is a quadratic between them.
    [[nodiscard]] std::vector<double> breakpoints() const;

    /// The best response. Where several actions are best it is, in this order:
    /// 1. `current`, if that is a best action for every type;
    /// 2. a = t, if that is;
    /// 3. range by range, the neighbouring piece's line for as long as it stays best, else an
    ///    action bound, else the current action, else the best action nearest to it.
    /// An action that attains the supremum beats one that only approaches it.
    [[nodiscard]] Response respond(const Strategy& current) const;
    /// The same. Throws Cancelled.
    [[nodiscard]] Response respond(const Strategy& current, const std::stop_token& stop) const;

    /// The regret of playing `strategy`. Throws Cancelled.
    [[nodiscard]] Regret regret(const Strategy& strategy, const std::stop_token& stop = {}) const;

private:
    std::shared_ptr<const Source> source_;
};

/// The best response of `seat` to the other seat's strategy, with ties broken towards its own.
Response bestResponse(const Game& game, const Strategies& strategies, std::size_t seat = 0);

} // namespace riposte
