#pragma once

#include <riposte/engine/role.h>
#include <riposte/io/game_spec.h>
#include <riposte/model/prior.h>
#include <riposte/model/strategy.h>

#include <optional>

// Conversions between the forms of a spec. They work on the text, so parameters stay parameters.
namespace riposte {

/// A region's payoff as a formula, such as "t/2 - (1-k)*a".
std::string regionFormula(const TableSpec& table, std::size_t region);

/// Where a region applies, for display: "a < a′", "a + a′ = v", "0 ≤ a − a′ ≤ 1" or "always".
std::string regionCondition(const TableSpec& table, std::size_t region);

/// The same payoff as cases.
CasesSpec toCases(const TableSpec& table);

/// The same payoff as a table, if it is linear and all its conditions cut one line a + α·a′ at
/// points whose order is known. That order is taken at the present values of `parameters`.
std::optional<TableSpec> toTable(const CasesSpec& cases,
                                 const std::vector<ParameterSpec>& parameters);

/// The matrix of player `role` as cases, if the actions of both players are listed one by one.
std::optional<CasesSpec> matrixToCases(const GameSpec& spec, std::size_t role);

/// A two-player game reworded for any number: `a > a'` becomes `rank = 1`, a fair tie is left to
/// the lottery, and any other a′ becomes the best rival action, or `sum(a')` where actions are not
/// ranked. Measures follow suit. With two players it is the same game. Empty if nothing needs
/// rewording, or if the game has no such wording.
std::optional<GameSpec> toRanks(const GameSpec& spec);

/// Whether parameter `index` may have this name: it is well formed, has no meaning of its own in
/// formulas, and is no other parameter's.
bool mayNameParameter(const GameSpec& spec, std::size_t index, const std::string& name);

/// Puts the name `to` wherever a formula, valid or not, has the name `from`. The parameters' own
/// names stay as they are.
void renameInFormulas(GameSpec& spec, const std::string& from, const std::string& to);

/// A seed that compiles to this very strategy, to the last bit.
SeedSpec toSeed(const Strategy& strategy);

/// The same for any role, which for listed types is an EachSpec. Named actions keep their names.
AnySeedSpec toRoleSeed(const Strategy& strategy, const Role& role);

/// Bins with the prior's edges, and its probabilities as the weights.
BinsSpec toBins(const Prior& prior);

} // namespace riposte
