#pragma once

#include <riposte/dynamics/solve.h>

#include <chrono>

namespace riposte::detail {

/// What the methods of one search share: the game, the clock, and the best profiles so far.
class Search {
public:
    Search(const Game& game, const SolveOptions& options,
           std::function<void(const Candidate&)> onImprovement, std::stop_token stop);

    [[nodiscard]] const Game& game() const { return game_; }
    [[nodiscard]] const std::stop_token& stop() const { return stop_; }
    /// The ε that must be reached, and the lower one to aim for.
    [[nodiscard]] double target() const { return target_; }
    [[nodiscard]] double aim() const { return aim_; }
    /// The smaller of the seats' payoff scales.
    [[nodiscard]] double payoffScale() const { return payoffScale_; }

    /// Throws Cancelled once the search is cancelled or out of time.
    void check() const;
    [[nodiscard]] Profile certify(Strategies strategies) const;
    /// Keeps the profile if it is a new equilibrium, or improves on one or on the best so far.
    void offer(Profile profile, std::string_view method);
    /// Whether it holds an equilibrium in which something happens, symmetric if the game is.
    [[nodiscard]] bool hasPreferred() const;
    [[nodiscard]] bool satisfied() const { return !all_ && hasPreferred(); }
    /// The preferred equilibrium, or else the profile of least ε.
    [[nodiscard]] const Candidate& best() const;
    [[nodiscard]] Solution finish(bool interrupted) const;

private:
    struct Equilibrium {
        Candidate candidate;
        bool idle = false;

        /// Lower is better.
        [[nodiscard]] int rank(const Game& game) const;
    };

    [[nodiscard]] bool alike(const Profile& x, const Profile& y) const;
    [[nodiscard]] bool neater(const Profile& x, const Profile& y) const;

    const Game& game_;
    bool all_;
    double payoffScale_;
    double target_;
    double aim_;
    double timeLimit_;
    std::chrono::steady_clock::time_point started_ = std::chrono::steady_clock::now();
    std::function<void(const Candidate&)> onImprovement_;
    std::stop_token stop_;
    Candidate nearest_;
    /// By rank, and then in the order found.
    std::vector<Equilibrium> equilibria_;
};

} // namespace riposte::detail
