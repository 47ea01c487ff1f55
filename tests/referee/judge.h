#pragma once

#include "referee/oracle.h"

#include <riposte/response/best_response.h>

#include <set>

namespace riposte::referee {

/// What the solver was given and what it answered, for one seat in one set of units.
struct Submission {
    Units units;
    Game game;
    std::size_t seat = 0;
    Strategies strategies;
    bool mixed = false;
    ExpectedPayoff payoff;
    Response response;

    static Submission of(const ExactGame& game, std::size_t seat, const Units& units);
};

struct Leniency {
    /// Whether the game's numbers were nudged off simple fractions.
    bool nudged = false;
    /// How far the actions of the game that is judged may lie from those that the solver took.
    double actions = 0;
};

struct Findings {
    std::vector<std::string> mismatches;
    std::set<std::string> features;
};

/// Holds a submission to the oracle of the same seat, in the oracle's units.
void judge(const ExactPlayer& player, const Oracle& oracle, const Submission& submission,
           const Leniency& leniency, Findings& findings);

/// Holds a submission in other units to the choices of the one in the original units.
void compareUnits(const Submission& original, const Submission& other, Findings& findings);

} // namespace riposte::referee
