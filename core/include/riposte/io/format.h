#pragma once

#include <riposte/model/game.h>

#include <string>
#include <string_view>

// Numbers and strategies as text. Nothing here depends on the locale.
namespace riposte {

/// The shortest text that reads back as the same double: "0.1", "1e-9", "inf".
std::string exactNumber(double value);

/// For people: a fraction where the number is one to rounding ("2/3"), else `digits` digits.
std::string readableNumber(double value, int digits = 7);

/// Rounded to `digits` digits, for a column of numbers.
std::string decimalNumber(double value, int digits = 7);

/// An ε for people: "0", "0.0154", "2.4e-7" or "∞".
std::string readableEpsilon(double epsilon);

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

/// Text as one CSV cell, which a spreadsheet will not run as a formula.
std::string csvText(std::string_view text);

} // namespace riposte
