#pragma once

#include "dynamics/deadline.h"
#include "dynamics/search/errors.h"

#include <riposte/dynamics/solve.h>

namespace riposte::detail {

/// What the methods of one search share: the engine, the clock, and the best profiles so far.
class Search {
public:
    Search(const Engine& engine, const SolveOptions& options,
           std::function<void(const Candidate&)> onImprovement, std::stop_token stop);

    /// Its integrals throw Cancelled once stop() is set.
    [[nodiscard]] const Engine& engine() const { return engine_; }
    /// Set when the search is cancelled, or its time is up.
    [[nodiscard]] const std::stop_token& stop() const { return ended_; }
    /// The same two for finishing with what was found, which may go on a little longer.
    [[nodiscard]] const Engine& closingEngine() const { return closingEngine_; }
    [[nodiscard]] std::stop_token closed() const { return deadline_.closed(); }
    /// Whether every equilibrium is wanted, and not only the preferred one.
    [[nodiscard]] bool all() const { return all_; }

    /// The regret that a seat must not exceed, and the lower one to aim for. By default each seat
    /// is held to its own payoff scale, and in a profile to what is at stake there.
    [[nodiscard]] double target(std::size_t seat, const Profile& profile = {}) const;
    [[nodiscard]] double aim(std::size_t seat) const { return aimShare_ * target(seat); }
    /// The strictest aim, as a share of its seat's payoff scale.
    [[nodiscard]] double relativeAim() const;
    /// The largest regret as a multiple of its seat's target. A numerical one includes its
    /// allowance, and is infinite under an objection.
    [[nodiscard]] double excess(const Profile& profile) const;
    [[nodiscard]] bool meetsTarget(const Profile& profile) const { return excess(profile) <= 1; }

    /// Throws Cancelled once the search is cancelled or out of time.
    void check() const;
    [[nodiscard]] double secondsLeft() const { return deadline_.secondsLeft(); }
    /// The strategies, held to the actions that their roles can take, with their ε.
    [[nodiscard]] Profile certify(Strategies strategies) const;
    /// Runs a method, or one try of it. One that overflows has merely failed.
    void attempt(const std::function<void()>& method) const;

    /// While this is on, the equilibria offered are ones that the user asked for, by a seed or a
    /// warm start. They are not held to the whole order of preference.
    void setRequested(bool requested) { requested_ = requested; }
    /// Keeps the profile if it is a new equilibrium, or improves on one or on the best so far.
    /// A numerical equilibrium must first pass a second opinion.
    void offer(Profile profile, std::string_view method, Evidence evidence = {});
    /// The largest error of a measure, as a multiple of the one that is aimed for, if the profile
    /// were offered so. It is zero where the user has set ε.
    [[nodiscard]] double shortfall(const Profile& profile, const Evidence& evidence) const;
    /// Shows strategies that have not been certified, while there is no equilibrium to show.
    /// `epsilon` is the method's own guess. They are never part of the result.
    void preview(Strategies strategies, double epsilon, std::string_view method) const;

    /// Whether it holds an equilibrium that ends the search: one that rests on no dominated action,
    /// in which something happens, with one strategy a role.
    [[nodiscard]] bool hasPreferred() const;
    /// Whether that one is also solved to rounding, or came with its rougher levels.
    [[nodiscard]] bool hasAccurate() const;
    /// Whether it lacks one, and has passed over one that other seeds might avoid.
    [[nodiscard]] bool needsFreshStart() const;
    [[nodiscard]] bool satisfied() const { return !all_ && hasPreferred(); }
    /// The preferred equilibrium, or else the profile of least ε.
    [[nodiscard]] const Candidate& best() const;
    /// The result, with its measures and their errors.
    [[nodiscard]] Solution finish(bool interrupted) const;

private:
    struct Equilibrium {
        Candidate candidate;
        Evidence evidence;
        bool requested = false;
        /// Set if they were needed for a second opinion.
        std::optional<std::vector<Bounded>> measures;
    };

    /// The order of preference. Each member counts against an equilibrium, and outweighs all that
    /// follow it.
    struct Drawbacks {
        bool dominated = false;
        bool idle = false;
        bool asymmetric = false;
        bool unrequested = false;
        bool mixed = false;
        auto operator<=>(const Drawbacks&) const = default; // NOLINT(modernize-use-nullptr)
    };
    [[nodiscard]] Drawbacks drawbacksOf(const Equilibrium& equilibrium) const;
    /// By their drawbacks, and where those are the same, by whether x is better for everyone.
    [[nodiscard]] bool prefers(const Equilibrium& x, const Equilibrium& y) const;

    [[nodiscard]] bool supersedes(const Equilibrium& x, const Equilibrium& y) const;
    /// Each returns whether it became the best.
    bool keep(Equilibrium found);
    bool keepAsNearest(Candidate candidate);
    [[nodiscard]] Candidate finished(const Equilibrium& equilibrium) const;
    [[nodiscard]] double reportedTarget(const Profile& profile) const;

    Deadline deadline_;
    std::stop_token ended_ = deadline_.ended();
    Engine engine_;
    Engine closingEngine_;
    bool all_;
    bool requested_ = false;
    std::optional<double> epsilon_;
    double aimShare_;
    double timeLimit_;
    std::function<void(const Candidate&)> onImprovement_;
    Candidate nearest_;
    std::optional<Objection> objection_;
    /// By preference, and then in the order found.
    std::vector<Equilibrium> equilibria_;
};

/// Strategies whose ε is only a guess, or is not known, and whose payoffs are not known.
Profile uncertified(Strategies strategies, double epsilon, Accuracy accuracy);

/// The largest regret, as a share of its seat's payoff scale.
double relativeRegret(const Engine& engine, const Profile& profile);

/// Whether every seat's regret counts as zero.
bool solvedToRounding(const Engine& engine, const Profile& profile);

} // namespace riposte::detail
