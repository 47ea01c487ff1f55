#pragma once

#include "json.h"

#include <riposte/dynamics/solve.h>

namespace riposte::cli {

/// "exact" or "numerical".
std::string_view nameOf(Accuracy accuracy);

/// Adds the members "type" and "action" to the object that is open, with any names beside them.
void addType(Json& json, const Role& role, double position);
void addAction(Json& json, const Role& role, double action);

/// Adds the members of strategy `seat` of `count` to the object that is open.
void addStrategy(Json& json, const Engine& engine, const Strategy& strategy, std::size_t seat,
                 std::size_t count);

/// As a seed: [{upto, action}], or {each: [...]} for several listed types.
void writeFormula(Json& json, const StrategyFormula& formula);

/// Adds "measure_formulas", if any measure was recognised.
void addMeasureFormulas(Json& json, const Engine& engine, const Recognition& formulas);

/// The profile with its measures, and with whatever it has of errors, formulas and a method.
void writeProfile(Json& json, const Engine& engine, const Candidate& result);

} // namespace riposte::cli
