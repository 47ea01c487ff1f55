#pragma once

#include "referee/oracle.h"
#include "referee/submission.h"
#include "referee/yardstick.h"

#include <set>

namespace riposte::referee {

struct Leniency {
    /// Whether the game's numbers were nudged off simple fractions.
    bool nudged = false;
    /// Whether some distance in it is so near the solver's rounding that it may be read either way.
    bool borderline = false;
    /// The largest nudge that the game being judged leaves out.
    double ignored = 0;
    /// How far the actions of the game that is judged may lie from those that the solver took.
    double actions = 0;
};

struct Findings {
    std::vector<std::string> mismatches;
    std::set<std::string> features;
};

/// Holds a submission to the oracle of the same seat, in the oracle's units.
void judge(const ExactPlayer& player, const Oracle& oracle, const Submission& submission,
           const Yardstick& yardstick, const Leniency& leniency, Findings& findings);

/// Solves a game of one or two roles, and holds the ε and payoffs of what is returned to the
/// oracle.
void judgeSolution(const ExactGame& game, Findings& findings);

/// Holds a submission in other units to the choices of the one in the original units.
void compareUnits(const Submission& original, const Submission& other, Findings& findings);

} // namespace riposte::referee
