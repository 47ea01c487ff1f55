#pragma once

#include "referee/exact_game.h"

namespace riposte::referee {

/// A distance within this factor of the rounding may fairly be read as zero or not.
inline constexpr double borderlineFactor = 8;

/// One seat's scales as docs/method.md defines them, and the rounding that is promised in terms of
/// them, before the factor of any units. Every allowance comes from here, so a solver that inflated
/// its own scales would gain nothing by it.
struct Yardstick {
    double actions = 1;
    double actionRounding = 0;
    double typeRounding = 0;
};

Yardstick yardstickOf(const ExactGame& game, std::size_t seat, const Units& units = {});

} // namespace riposte::referee
