#pragma once

#include <riposte/model/game.h>
#include <riposte/text/numbers.h>

#include <string>
#include <string_view>

// Strategies as text. Nothing here depends on the locale.
namespace riposte {

class Engine;
struct Mixture;
struct Role;

/// "t/2", "2/3 t + 1/4" or "3/4". It is a valid formula.
std::string lineText(const Piece& piece);

/// On one line: "t/2", "3/4 if t ≤ 3/4, else 1.552786", or "512 pieces" if past `maxPieces`.
std::string strategySummary(const Strategy& strategy, std::size_t maxPieces = 3);

/// "a(t) = t/2", or a line for each piece with its types. The middle ones past `maxPieces` are
/// left out, and a line says so.
std::string strategyText(const Strategy& strategy,
                         std::size_t maxPieces = std::numeric_limits<std::size_t>::max());

/// "a(t) = ..." for LaTeX's mathematics mode, with a `cases` environment if there are pieces.
std::string strategyLatex(const Strategy& strategy);

/// The columns player, from, to, slope and intercept, to the last bit.
std::string strategiesCsv(const Game& game, const Strategies& strategies);

/// Whose is strategy `seat` of `count`: "Seller", or "Bidder 2" where both seats play one role.
std::string seatName(const Game& game, std::size_t seat, std::size_t count);

// The same five for any game. Named types and actions are given by name, listed types one by one,
// and a numerical engine's strategies to five digits.

/// Also "fold if t ≤ 1/3, else bet", "1 → expand, 4 → hold", or "9 types, of which 2 mix".
std::string strategySummary(const Engine& engine, std::size_t seat, const Strategy& strategy,
                            std::size_t maxPieces = 3);
std::string strategyText(const Engine& engine, std::size_t seat, const Strategy& strategy,
                         std::size_t maxPieces = std::numeric_limits<std::size_t>::max());
std::string strategyLatex(const Engine& engine, std::size_t seat, const Strategy& strategy);
/// Where some role has listed types or named actions, there are also the columns type and action.
/// In the rows of a listed type, from and to are draws on [0, 1].
std::string strategiesCsv(const Engine& engine, const Strategies& strategies);
std::string seatName(const Engine& engine, std::size_t seat, std::size_t count);

/// The type at a position, and an action: its name if it has one, and otherwise its number.
std::string typeText(const Role& role, double position, int digits = 7);
std::string actionText(const Role& role, double action, int digits = 7);

/// The role's labels, or else "type" and "action".
std::string typeHeading(const Role& role);
std::string actionHeading(const Role& role);

/// "hold", "2 (chance 5/11) or 3 (chance 6/11)", or "evenly from 0 to 1000".
std::string mixtureText(const Role& role, const Mixture& mixture);

/// A short table of types and their actions, under a row of headings from the role's labels. It has
/// about `rows` round types and both sides of the largest jumps, or the listed types.
std::vector<std::vector<std::string>> strategyTable(const Role& role, const Strategy& strategy,
                                                    std::size_t rows = 11);

/// Text as one CSV cell, which a spreadsheet will not run as a formula.
std::string csvText(std::string_view text);

} // namespace riposte
