#pragma once

#include <vector>

// Throughout, t and a are a player's own type and action, and t′ and a′ the other player's.
namespace riposte {

enum class Relation { Less, LessEqual, Equal, GreaterEqual, Greater };

/// Whether `relation` holds for a left side whose sign (−1, 0 or 1) is `sign`.
bool holds(Relation relation, int sign);

/// own·a + other·a′ + constant, compared with zero.
struct Comparison {
    double own = 0;
    double other = 0;
    double constant = 0;
    Relation relation = Relation::Equal;

    /// The sign of the left side. Actions within `rounding` of making it zero make it zero.
    [[nodiscard]] int sign(double action, double otherAction, double rounding) const;
    bool operator==(const Comparison&) const = default;
};

/// θ·t + ρ·a + θ′·t′ + ρ′·a′ + φ.
struct LinearTerms {
    double theta = 0;
    double rho = 0;
    double thetaOther = 0;
    double rhoOther = 0;
    double phi = 0;
    bool operator==(const LinearTerms&) const = default;
};

/// The coefficients of the ten products. In the names, u stands for t′ and b for a′.
struct QuadraticTerms {
    double tt = 0, ta = 0, tu = 0, tb = 0;
    double aa = 0, au = 0, ab = 0;
    double uu = 0, ub = 0;
    double bb = 0;
    bool operator==(const QuadraticTerms&) const = default;
};

struct Case {
    /// All must hold. Empty in the last case.
    std::vector<Comparison> when;
    LinearTerms terms;
    bool operator==(const Case&) const = default;
};

/// One play of the game, from one player's side.
struct Play {
    double type = 0;
    double action = 0;
    double otherType = 0;
    double otherAction = 0;
};

/// The sum of both kinds of term at `play`.
double valueOf(const LinearTerms& linear, const QuadraticTerms& quadratic, const Play& play);

/// The linear terms of the first case that matches, plus the quadratic terms that all share.
struct Payoff {
    std::vector<Case> cases;
    QuadraticTerms shared;

    /// Equation 1 as cases. The line of a + α·a′ is cut at `beta` into `regions`, of which the
    /// first, third, ... are open and the others closed. Throws std::invalid_argument unless the
    /// cuts are in order and one fewer than the regions.
    static Payoff fromTable(double alpha, const std::vector<double>& beta,
                            const std::vector<LinearTerms>& regions);

    /// The first case that matches. Actions within `rounding` of meeting an equality meet it.
    [[nodiscard]] const Case& match(double action, double otherAction, double rounding = 0) const;
    [[nodiscard]] double at(const Play& play, double rounding = 0) const;
    bool operator==(const Payoff&) const = default;
};

} // namespace riposte
