#pragma once

#include "referee/exact_game.h"

namespace riposte::referee {

/// c0 + c1·x + c2·x².
struct Parabola {
    Rational c0, c1, c2;

    [[nodiscard]] Rational at(const Rational& x) const { return c0 + x * (c1 + x * c2); }
    /// Where on [lo, hi] it is highest.
    [[nodiscard]] Rational peak(const Rational& lo, const Rational& hi) const;
    [[nodiscard]] Rational integral(const Rational& lo, const Rational& hi) const;
    Parabola operator-(const Parabola& other) const {
        return {c0 - other.c0, c1 - other.c1, c2 - other.c2};
    }
};

struct ExactRegret {
    Rational worst, exAnte, payoff;
};

/// How much of a strategy that was computed in doubles to put down to rounding.
struct Blur {
    /// Ranges of types this narrow are not held against it.
    Rational types;
    /// A piece that rises by no more than this is an atom.
    Rational actions;
    /// An atom this near a breakpoint is on it.
    Rational reach;
};

/// One seat's expected payoff by brute force, in rationals. It integrates the cases over the
/// other's types for each action that it is asked about, fits the polynomials between breakpoints
/// to such values, and compares every candidate with every other.
class Oracle {
public:
    /// Keeps references to both players.
    Oracle(const ExactPlayer& own, const ExactPlayer& other);

    /// EU(·, action), as a polynomial in the type.
    [[nodiscard]] Parabola payoffOf(const Rational& action) const;
    /// The supremum over actions, or over those that attain their value, leaving aside an unbounded
    /// direction.
    [[nodiscard]] Rational best(const Rational& type, bool attainedOnly = false) const;
    /// The rate at which the payoff grows as the action runs off downwards (−1) or upwards (1).
    /// It is −1 if that way is barred or concave, and 1 if it is convex.
    [[nodiscard]] Rational escape(int direction, const Rational& type) const;
    /// Over the types of positive density, leaving aside an unbounded direction.
    [[nodiscard]] ExactRegret regret(const ExactStrategy& strategy, const Blur& blur = {}) const;

    [[nodiscard]] const std::vector<Rational>& breakpoints() const { return breakpoints_; }
    /// About the most that EU(t, a) changes for each unit that either player's action moves, away
    /// from jumps, for any type and any a within `reach` of `action`.
    [[nodiscard]] double steepness(double action = 0, double reach = infinity) const;

private:
    struct Segment {
        Rational from, to, density, slope, intercept;
    };
    /// EU = tt·t² + t·g(a) + h(a), between two breakpoints.
    struct Stretch {
        Parabola g, h;
    };
    struct Candidate {
        Parabola value;
        /// The types for which it is feasible.
        Rational lo, hi;
        bool attained = true;
    };
    struct Span {
        Rational lo, hi;
        const Candidate* best = nullptr;
    };

    void addSegments(const ExactPlayer& other, const ExactStrategy& strategy,
                     const Rational& weight);
    void findBreakpoints();
    void fitStretch(std::size_t index);
    void addCandidates(std::size_t stretch);
    void cover(const Rational& lo, const Rational& hi, std::vector<const Candidate*> rivals);
    [[nodiscard]] bool feasible(std::size_t stretch) const;
    [[nodiscard]] const ExactTerms& termsAt(const Rational& action, const Rational& other) const;
    [[nodiscard]] Parabola along(std::size_t stretch, const Rational& slope,
                                 const Rational& intercept) const;
    [[nodiscard]] Parabola alongPiece(const ExactPiece& piece, const Rational& type,
                                      const Blur& blur) const;

    const ExactPlayer& own_;
    std::vector<Segment> segments_;
    /// The means of t′, a′, and of the products that hold neither t nor a.
    Rational meanType_, meanAction_, meanProducts_;
    std::vector<Rational> breakpoints_;
    /// Stretch i lies below breakpoint i.
    std::vector<Stretch> stretches_;
    std::vector<Candidate> candidates_;
    std::vector<Span> envelope_;
};

} // namespace riposte::referee
