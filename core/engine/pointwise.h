#pragma once

#include <riposte/engine/engine.h>
#include <riposte/engine/monte_carlo_options.h>

// A game played out at given types and actions, for Monte Carlo and for finite games. Nothing here
// uses an engine's integration.
namespace riposte {

/// How much more one action pays than another, sample by sample.
struct Advantage {
    double mean = 0;
    double standardError = 0;
};

/// One type's actions, scored on common samples. They are numbered as they are added, after those
/// of the first grid.
class Scorer {
public:
    virtual ~Scorer() = default;

    /// Returns the action's number. Throws Cancelled.
    virtual std::size_t add(double action) = 0;
    /// The mean payoff, less any terms that are the same for every action. It is −∞ for an action
    /// that is closed to the type.
    [[nodiscard]] virtual double mean(std::size_t number) const = 0;
    [[nodiscard]] virtual Advantage advantage(std::size_t first, std::size_t second) const = 0;
};

/// The actions that every type tries first.
struct FirstGrid {
    /// In order.
    std::vector<double> actions;
    /// Of its even part, and the least that any finer grid may have. Zero for listed actions.
    double step = 0;
    double finestStep = 0;
};

/// The role's listed actions. Or else `count` even points of `range`, the bounds, and the actions
/// at and beside `jumps`, which an even grid would miss.
FirstGrid firstGrid(const Role& role, Interval range, std::span<const double> jumps,
                    std::size_t count, double finestStep);

/// Draws of everything that one seat does not know.
class Sampler {
public:
    virtual ~Sampler() = default;

    [[nodiscard]] virtual const FirstGrid& grid() const = 0;
    /// It has scored the first grid, and refers to this sampler. Throws Cancelled.
    [[nodiscard]] virtual std::unique_ptr<Scorer> scorer(double type) const = 0;
};

struct SampleRequest {
    std::size_t seat = 0;
    const Strategies& strategies;
    const MonteCarloOptions& options;
    /// Gets the share of the drawing that is done.
    std::function<void(double)> onProgress;
    std::stop_token stop;
};

/// A type of a finite game, and the positions that it stands for.
struct TypeCell {
    double position = 0;
    Interval positions;
};

/// Sets each player's payoff from each player's action. One that is not a real number is NaN.
using PlayOut = std::function<void(std::span<const double> actions, std::span<double> payoffs)>;

/// Players come role by role. It refers to the engine that made it.
class Pointwise {
public:
    virtual ~Pointwise() = default;

    /// Throws Cancelled.
    [[nodiscard]] virtual std::unique_ptr<Sampler> sampler(const SampleRequest& request) const = 0;

    /// The chance of each profile of cells, with the last player's varying fastest. Empty if types
    /// are independent.
    [[nodiscard]] virtual std::vector<double>
    chances(std::span<const std::vector<TypeCell>> cells) const = 0;
    /// The game among players of these types, averaged over any state and over ties.
    [[nodiscard]] virtual PlayOut among(std::span<const TypeCell> types) const = 0;

    /// One player's payoff from every player's position and action, averaged over ties. It is NaN
    /// if it is not a real number, or if it depends on a state.
    [[nodiscard]] virtual double payoff(std::size_t player, std::span<const double> positions,
                                        std::span<const double> actions) const = 0;
    /// The actions of the one rival between which the difference that `action` makes to the payoff
    /// is linear in that rival's action, and in its type. Empty if the payoff has no such form.
    [[nodiscard]] virtual std::optional<std::vector<double>> breaks(std::size_t player,
                                                                    double action) const = 0;
    /// Whether types are independent, so that a player may meet any of the others' types.
    [[nodiscard]] virtual bool independent() const { return true; }
};

/// Draw number `index` of the stream `seed`, uniform on (0, 1). This is SplitMix64, which needs no
/// state, so that any thread can make any draw.
inline double uniformDraw(std::uint64_t seed, std::uint64_t index) {
    const auto mix = [](std::uint64_t z) {
        z = (z ^ (z >> 30U)) * 0xbf58476d1ce4e5b9U;
        z = (z ^ (z >> 27U)) * 0x94d049bb133111ebU;
        return z ^ (z >> 31U);
    };
    const std::uint64_t bits = mix(mix(seed) + (index + 1) * 0x9e3779b97f4a7c15U);
    return (static_cast<double>(bits >> 12U) + 0.5) * 0x1p-52;
}

} // namespace riposte
