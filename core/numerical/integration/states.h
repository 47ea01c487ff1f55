#pragma once

#include "numerical/integration/plan.h"

namespace riposte::numerical::integration {

/// The posterior of the state for one type, in proportion to p(ω)·f(t | ω). States are positions.
struct Belief { // NOLINT(bugprone-exception-escape)
    /// States of positive chance, with weights in proportion to it.
    Few<WeightedPoint, 2> atoms;
    /// Ranges over which weight() is smooth, and so fine that one rule integrates it.
    Panels panels;
    /// The sum of both kinds of weight: the density of the type's position, or 1 if that does not
    /// depend on the state.
    double total = 0;
    /// The type's position, kept clear of the ends of its support.
    double position = 0;
    /// Whether f depends on the state, and whether the type is the atom of its prior.
    bool informed = false;
    bool onAtom = false;
};

/// The states of a model that has some, as seen by one role. The model must outlive it.
class States {
public:
    States(const Model& model, std::size_t role);

    [[nodiscard]] Belief beliefOf(double position) const;
    /// The density of a state, times the likelihood of the type.
    [[nodiscard]] double weight(const Belief& belief, double state) const;

    /// Whether an end or a break of a role's support moves with the state.
    [[nodiscard]] bool moves(std::size_t role) const { return !edges_[role].empty(); }
    /// Appends the states at which one of them meets this position.
    void appendMeetings(std::size_t role, double position, Points& states) const;
    /// Where to look for roots, if the state is continuous.
    [[nodiscard]] const Domain& domain() const { return domain_; }

private:
    /// One end or break of a support, and its position in each state of the grid.
    struct Edge { // NOLINT(bugprone-exception-escape)
        std::size_t index = 0;
        Samples positions;
    };

    [[nodiscard]] Points edgesIn(std::size_t role, double state) const;
    [[nodiscard]] double likelihood(const Belief& belief, double state) const;
    /// Halves the panels around each peak of the likelihood, until their nodes cannot miss it.
    void isolatePeaks(Belief& belief) const;
    void fill(Belief& belief) const;

    const Model& model_;
    std::size_t role_;
    Positions own_;
    Domain domain_;
    /// Where the state's own density needs a cut.
    Points cuts_;
    Samples grid_;
    /// For each role.
    std::vector<std::vector<Edge>> edges_;
    /// Whether a type's likelihood may be a peak that no node would find.
    bool peaked_ = false;
};

/// The tag of a panel that splitAt() has made.
inline constexpr std::size_t wasCut = 1;

/// The panels, split at the cuts.
Panels splitAt(const Panels& panels, Points cuts, double unit);

} // namespace riposte::numerical::integration
