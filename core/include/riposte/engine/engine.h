#pragma once

#include <riposte/engine/role.h>
#include <riposte/response/measure.h>
#include <riposte/response/profile.h>

#include <functional>

namespace riposte {

/// A computed number, and how far off it may be.
struct Bounded {
    double value = 0;
    double error = 0;
};

/// One game, and the means of computing its expected payoffs: in closed form for the paper's class,
/// and by numerical integration for the rest. Iteration, the search, sweeps, Monte Carlo and the
/// wording all work through it. It never changes, is cheap to copy, and may be shared between
/// threads. prepare() makes one from a GameSpec.
///
/// A profile has a strategy for each role, and a *seat* is an index into it. Where one role has two
/// players, a profile may instead have a strategy for each of them.
class Engine {
public:
    class Implementation;

    /// The exact engine. Throws std::invalid_argument unless there are one or two roles.
    explicit Engine(Game game, std::vector<Measure> measures = {});
    explicit Engine(std::shared_ptr<const Implementation> implementation);

    [[nodiscard]] Accuracy accuracy() const;
    [[nodiscard]] const std::vector<Role>& roles() const;
    [[nodiscard]] const Role& role(std::size_t seat) const {
        return roles()[seat % roles().size()];
    }
    [[nodiscard]] bool symmetric() const { return roles().size() == 1; }
    [[nodiscard]] std::size_t players() const;
    /// Whether every role has listed types and listed actions.
    [[nodiscard]] bool finite() const;
    /// Whether a profile may have this many strategies.
    [[nodiscard]] bool seats(std::size_t count) const;
    /// The largest ε that counts as zero by default.
    [[nodiscard]] double defaultTolerance() const;

    /// The expected payoff of `seat` while all the other players follow `strategies`.
    [[nodiscard]] ExpectedPayoff facing(std::size_t seat, const Strategies& strategies) const;
    /// The same while each of them follows one of `profiles`, drawn evenly and independently.
    [[nodiscard]] ExpectedPayoff facing(std::size_t seat,
                                        std::span<const Strategies* const> profiles) const;
    /// What each seat faces.
    [[nodiscard]] std::vector<ExpectedPayoff> facing(const Strategies& strategies) const;

    /// The strategies with their ε and payoffs. Throws Cancelled.
    [[nodiscard]] Profile evaluate(Strategies strategies, const std::stop_token& stop = {}) const;

    [[nodiscard]] const std::vector<std::string>& measureNames() const;
    /// Each measure's mean under these very strategies, with the error of integration alone.
    /// Throws Cancelled.
    [[nodiscard]] std::vector<Bounded> measures(const Strategies& strategies,
                                                const std::stop_token& stop = {}) const;

    /// The same game, knowing that its priors are histograms of smooth ones. `rebinned` makes it
    /// with four times as many bins or more, or a quarter as many. solve() compares the two, so
    /// that its errors include the binning's.
    [[nodiscard]] Engine withRebinned(std::function<Engine()> rebinned) const;
    /// Empty unless it was given.
    [[nodiscard]] std::optional<Engine> rebinned() const;

    /// The same game, knowing the seeds that stand in where it gives none. solve() keeps seeds that
    /// are an equilibrium, but ranks these like any other profile.
    [[nodiscard]] Engine withDefaultSeeds(Strategies seeds) const;
    [[nodiscard]] bool areDefaultSeeds(const Strategies& seeds) const;

    /// For the library's own use.
    [[nodiscard]] const Implementation& implementation() const { return *implementation_; }

private:
    std::shared_ptr<const Implementation> implementation_;
    std::shared_ptr<const std::function<Engine()>> rebinned_;
    std::shared_ptr<const Strategies> defaultSeeds_;
};

/// The scales by which a seat's part of the profile is judged. A numerical game's own scales are
/// guessed before anything is played, so these are lowered to what is at stake in the profile.
const Scale& scaleAt(const Engine& engine, const Profile& profile, std::size_t seat);
/// Engine::defaultTolerance() at those scales.
double defaultTolerance(const Engine& engine, const Profile& profile);

/// The distance between two strategies of `seat`, as profile.h defines it.
double distance(const Engine& engine, std::size_t seat, const Strategy& first,
                const Strategy& second);

} // namespace riposte
