#pragma once

#include <limits>

/// The tolerances that several parts of the core share, each as a multiple of the quantity that its
/// comment names. The scales are those of riposte::Scale.
namespace riposte::tolerance {

/// Of the probability: the tail that does not set the scales, if it is much longer than the rest.
/// It is about 1e-3, but no round number, so that it does not fall on the edge of a typed bin.
inline constexpr double tail = 0.00093;
/// Of the width of the types without those tails: a support wider than this has a long tail.
inline constexpr double longTail = 4;
/// Of the probability: the part of an unbounded tail that strategies do not cover.
inline constexpr double uncoveredTail = 1e-9;
/// Of the other cases' stakes: a loss this large is a penalty, and does not set the scales.
inline constexpr double penalty = 1e4;
/// Of the payoff scale: where payoffs round by more than this, no regret is said to be less than
/// that rounding. Past `coarsest`, the game is refused.
inline constexpr double coarse = 1e-5;
inline constexpr double coarsest = 1e-3;
/// Of a number's own size: the error that a short chain of arithmetic leaves in it.
inline constexpr double arithmetic = 16 * std::numeric_limits<double>::epsilon();
/// Of the type or action scale: points this close are one point.
inline constexpr double rounding = 1e-12;
/// Of the type scale: the most that noise in large payoffs may add to that.
inline constexpr double blurredTypes = 1e-9;
/// Of the payoff scale: payoffs this close are tied.
inline constexpr double tie = 1e-14;
/// Of the action scale: how far "just above" is.
inline constexpr double step = 1e-9;
/// Of the action rounding: the least that step may be, far from the origin.
inline constexpr double stepOverRounding = 16;
/// Of the action scale: an action this near a stationary one is that action.
inline constexpr double stationary = 1e-10;
/// Of the payoff and action scales: the default ε and step distance that count as zero.
inline constexpr double convergence = 1e-9;
/// Of the payoff and action scales: the same for iteration, where best responses are numerical.
inline constexpr double numericalRegret = 1e-6;
inline constexpr double numericalAction = 1e-4;
/// Of the payoff scale: a smaller jump in a payoff is drawn and worded as none.
inline constexpr double visibleJump = 1e-6;
/// Of the probability: a long tail this thin is left out of tables and grids of types.
inline constexpr double rareTypes = 0.005;
/// Of the step: the furthest that one round of outbidding moves a strategy.
inline constexpr double creep = 4;
/// Of the ε two steps before: a strategy that stands still with an ε above this has stalled.
inline constexpr double progress = 0.99;
/// Of the longest step in a cycle: how nearly it must close.
inline constexpr double repeat = 1e-3;
/// Of the payoff scale: the default target of the equilibrium search.
inline constexpr double search = 1e-6;
/// Of that default target: the ε that the search aims for, which leaves a margin.
inline constexpr double aim = 0.2;
/// Of a measure's own size: the error that the search aims for by default.
inline constexpr double measure = 1e-5;
/// Of the payoff scale: the least regret that a grid of actions is refined to.
inline constexpr double finestGrid = 1e-10;
/// Of the type and action scales: the step of a finite difference.
inline constexpr double difference = 1e-7;
/// Of the payoff scale: equilibria whose payoffs are this close may be the same one.
inline constexpr double alike = 1e-3;

} // namespace riposte::tolerance
