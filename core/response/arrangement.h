#pragma once

#include <riposte/model/game.h>

namespace riposte::detail {

/// The line a′ = slope·a + intercept, on which some comparison is an equality.
struct Boundary {
    double slope = 0;
    double intercept = 0;

    [[nodiscard]] double at(double action) const { return slope * action + intercept; }
    /// To rounding.
    [[nodiscard]] bool parallelTo(const Boundary& other) const;
};

/// What the payoff gains over the band above a boundary when a′ is below it, and when a′ is on it.
struct Cut {
    std::size_t boundary = 0;
    LinearTerms below;
    LinearTerms on;
};

/// The payoff as a function of a′, for one action or a range of them. Boundaries across which
/// nothing changes are left out.
struct Section {
    LinearTerms top;
    std::vector<Cut> cuts;
};

/// How a payoff's conditions divide the (a, a′) plane.
class Arrangement {
public:
    /// Keeps a reference to the payoff.
    Arrangement(const Payoff& payoff, Interval actions, double rounding, double otherRounding = 0);

    [[nodiscard]] const std::vector<Boundary>& boundaries() const { return boundaries_; }
    /// In order: the finite bounds, the feasible action nearest to zero, and the feasible actions
    /// where boundaries cross or a condition on a alone changes.
    [[nodiscard]] const std::vector<double>& corners() const { return corners_; }
    /// The section at one corner.
    [[nodiscard]] Section at(std::size_t corner) const;
    /// The section between corner − 1 and corner.
    [[nodiscard]] Section before(std::size_t corner) const;

private:
    void findCorners(Interval actions);
    [[nodiscard]] double roundingAt(double action) const;
    [[nodiscard]] Section sectionAt(double action, double slack) const;

    const Payoff& payoff_;
    double rounding_;
    std::vector<Boundary> boundaries_;
    /// For each comparison of each case, in order, its boundary. Unused if it does not test a′.
    std::vector<std::size_t> boundaryOf_;
    std::vector<double> corners_;
};

} // namespace riposte::detail
