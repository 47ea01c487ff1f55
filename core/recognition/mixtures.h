#pragma once

#include "recognition/piecewise.h"

namespace riposte::recognition {

/// The pieces of a listed type's formula, each with its part of the distribution of actions.
///
/// The guess gives the action as a rising function of a uniform draw, which is the inverse of the
/// distribution function F. So a level piece is an action with a chance of its own, and a rising
/// one is inverted, by recognising the draw as a function of the action. If some part has no
/// formula, no piece gets one.
///
/// `values` are those of the parameter that the guess holds for, or a single one if `parameter` is
/// empty. Throws Cancelled.
std::vector<FormulaPiece> writtenAsMixture(const Piecewise& guess, const Role& role,
                                           std::string_view parameter,
                                           std::span<const double> values,
                                           const std::stop_token& stop);

} // namespace riposte::recognition
