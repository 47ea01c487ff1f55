#pragma once

#include "engine/pointwise.h"
#include "engine/second_opinion.h"

#include <riposte/engine/engine.h>

namespace riposte {
namespace detail {
struct Method;

/// The same game, on an engine whose integrals throw Cancelled once `stop` is set, however deep in
/// a computation they are.
Engine stoppable(const Engine& engine, const std::stop_token& stop);
} // namespace detail

/// What differs between the exact engine and the numerical one.
class Engine::Implementation {
public:
    Implementation(Accuracy kind, std::vector<Role> parts, std::vector<std::string> names)
        : accuracy(kind), roles(std::move(parts)), measureNames(std::move(names)) {}
    virtual ~Implementation() = default;

    const Accuracy accuracy;
    const std::vector<Role> roles;
    const std::vector<std::string> measureNames;

    /// These two are as in Engine, which has checked the number of strategies.
    [[nodiscard]] virtual ExpectedPayoff
    facing(std::size_t seat, std::span<const Strategies* const> profiles) const = 0;
    [[nodiscard]] virtual std::vector<Bounded> measures(const Strategies& strategies,
                                                        const std::stop_token& stop) const = 0;

    /// Each seat's expected payoff alone, which may cost much less than its ε.
    [[nodiscard]] virtual std::vector<Bounded> payoffs(const Strategies& strategies) const = 0;

    /// Its table of methods of search, for as many seats as there are seeds.
    [[nodiscard]] virtual std::vector<detail::Method> methods(const Strategies& seeds) const = 0;
    /// Whether the actions have no effect on anything, as when nobody ever trades. Only an engine
    /// in closed form is asked.
    [[nodiscard]] virtual bool nothingHappens(const Strategies& /*strategies*/) const {
        return false;
    }

    /// The share of each payoff and measure by which this equilibrium may be off for a cause that
    /// no finer level would show.
    [[nodiscard]] virtual double hiddenError(const Strategies& /*strategies*/) const { return 0; }

    /// The distribution function of a role's positions, of which Role::prior may be only a
    /// histogram.
    [[nodiscard]] virtual double cdf(std::size_t role, double position) const {
        return roles[role].prior.cdf(position);
    }

    /// The game played out, for Monte Carlo and finite games: see engine/pointwise.h.
    [[nodiscard]] virtual std::unique_ptr<const Pointwise> pointwise() const = 0;

    /// The strategies played out on `effort` times the usual number of draws. Empty for an engine
    /// in closed form, which needs no second opinion. Throws Cancelled.
    [[nodiscard]] virtual std::optional<detail::Replay>
    replay(const Strategies& /*strategies*/, std::size_t /*effort*/,
           const std::stop_token& /*stop*/) const {
        return {};
    }

    /// For stoppable(). Null if no single computation takes long.
    [[nodiscard]] virtual std::shared_ptr<const Implementation>
    stoppedBy(const std::stop_token& /*stop*/) const {
        return {};
    }
};

} // namespace riposte
