#pragma once

#include "referee/exact_game.h"

#include <riposte/response/best_response.h>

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

} // namespace riposte::referee
