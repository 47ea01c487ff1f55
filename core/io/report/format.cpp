#include <riposte/io/format.h>

#include "io/report/fraction.h"
#include "io/text/text.h"
#include "model/tolerance.h"

#include <array>
#include <charconv>
#include <cmath>

namespace riposte {
namespace {

/// 1e-09 as 1e-9, and 1e+20 as 1e20.
std::string withShortExponent(std::string text) {
    std::size_t at = text.find('e');
    if (at == text.npos)
        return text;
    at += text[at + 1] == '-' ? 2 : 1;
    return text.erase(at, text.find_first_not_of("+0", at) - at);
}

template <class... Format>
std::string charactersOf(double value, Format... format) {
    std::array<char, 64> buffer{};
    const char* end =
        std::to_chars(buffer.data(), buffer.data() + buffer.size(), value, format...).ptr;
    return withShortExponent({buffer.data(), static_cast<std::size_t>(end - buffer.data())});
}

/// Enough digits to tell types apart when they lie far from zero.
int digitsFor(Interval types) {
    const double distance = std::max(std::abs(types.lo), std::abs(types.hi)) / types.width();
    return 7 + (distance > 1 ? static_cast<int>(std::min(std::log10(distance), 9.0)) : 0);
}

/// The texts of a line's coefficients, without signs. One that is only rounding is empty.
struct LineParts {
    std::string slope;
    std::string intercept;
};

LineParts partsOf(const Piece& piece, int digits) {
    const double rise = std::abs(piece.slope) * std::max(std::abs(piece.from), std::abs(piece.to));
    const double level = std::abs(piece.intercept);
    LineParts parts;
    if (piece.slope != 0 && rise >= tolerance::arithmetic * level)
        parts.slope = readableNumber(std::abs(piece.slope), digits);
    if (parts.slope.empty() || level > tolerance::arithmetic * rise)
        parts.intercept = readableNumber(level, digits);
    return parts;
}

std::string signedSum(const Piece& piece, const LineParts& terms) {
    if (terms.slope.empty())
        return (piece.intercept < 0 ? "-" : "") + terms.intercept;
    std::string first = (piece.slope < 0 ? "-" : "") + terms.slope;
    if (terms.intercept.empty())
        return first;
    if (piece.slope < 0 && piece.intercept > 0)
        return terms.intercept + " - " + terms.slope;
    return first + (piece.intercept < 0 ? " - " : " + ") + terms.intercept;
}

std::string lineWithDigits(const Piece& piece, int digits) {
    LineParts parts = partsOf(piece, digits);
    if (parts.slope == "1" || parts.slope.starts_with("1/"))
        parts.slope[0] = 't';
    else if (!parts.slope.empty())
        parts.slope += " t";
    return signedSum(piece, parts);
}

std::string latexOf(const std::string& number) {
    if (number.starts_with('-'))
        return "-" + latexOf(number.substr(1));
    if (const std::size_t bar = number.find('/'); bar != number.npos)
        return "\\frac{" + number.substr(0, bar) + "}{" + number.substr(bar + 1) + "}";
    if (const std::size_t e = number.find('e'); e != number.npos)
        return number.substr(0, e) + " \\times 10^{" + number.substr(e + 1) + "}";
    return number;
}

std::string latexLine(const Piece& piece, int digits) {
    LineParts parts = partsOf(piece, digits);
    if (!parts.slope.empty())
        parts.slope = parts.slope == "1" ? "t" : latexOf(parts.slope) + " t";
    parts.intercept = latexOf(parts.intercept);
    return signedSum(piece, parts);
}

} // namespace

std::optional<io::Fraction> io::fractionNear(double value, double error, double maxDenominator) {
    // The convergents of the continued fraction.
    Fraction before{1, 0};
    Fraction next{std::floor(value), 1};
    for (double rest = value - next.numerator; next.denominator <= maxDenominator;) {
        if (std::abs(next.value() - value) <= error)
            return next;
        const double term = std::floor(1 / rest);
        rest = 1 / rest - term;
        before = {term * next.numerator + before.numerator,
                  term * next.denominator + before.denominator};
        std::swap(before, next);
    }
    return {};
}

std::string exactNumber(double value) {
    if (std::isnan(value))
        return "nan";
    if (value == 0)
        return "0";
    const bool plain = std::abs(value) >= 1e-5 && std::abs(value) < 1e15;
    return charactersOf(value, plain ? std::chars_format::fixed : std::chars_format::scientific);
}

std::string decimalNumber(double value, int digits) {
    return charactersOf(value + 0.0, std::chars_format::general, std::clamp(digits, 1, 17));
}

std::string readableNumber(double value, int digits) {
    if (!std::isfinite(value) || value == 0)
        return exactNumber(value);
    const double error = tolerance::rounding / 8 * std::abs(value);
    // Larger denominators would match one number in 100,000 by chance.
    const double maxDenominator = std::min(1e4, std::sqrt(1e-5 / error));
    if (const auto fraction = io::fractionNear(value, error, maxDenominator)) {
        const auto [p, q] = *fraction;
        const bool shortDecimal = q > 10 && std::fmod(q, 5) == 0 && std::fmod(1e4, q) == 0;
        if (q == 1 || shortDecimal)
            return exactNumber(p / q);
        return exactNumber(p) + "/" + exactNumber(q);
    }
    // "Just above 1/4" must not read as 0.25.
    const std::string text = decimalNumber(value, digits);
    const bool looksRound = digits >= 7 && text == decimalNumber(value, digits - 3);
    return looksRound ? decimalNumber(value, digits + 4) : text;
}

std::string readableEpsilon(double epsilon) {
    if (std::isinf(epsilon))
        return "∞";
    return epsilon == 0 ? "0" : decimalNumber(epsilon, std::abs(epsilon) < 1e-4 ? 2 : 3);
}

std::string lineText(const Piece& piece) {
    return lineWithDigits(piece, 7);
}

std::string strategySummary(const Strategy& strategy, std::size_t maxPieces) {
    const std::vector<Piece>& pieces = strategy.pieces;
    if (pieces.empty() || pieces.size() > maxPieces)
        return io::counted(pieces.size(), "piece");
    const int digits = digitsFor(strategy.types());
    std::string text;
    for (std::size_t i = 0; i + 1 < pieces.size(); ++i)
        text += lineWithDigits(pieces[i], digits) + " if t ≤ " +
                readableNumber(pieces[i].to, digits) + ", ";
    return text + (text.empty() ? "" : "else ") + lineWithDigits(pieces.back(), digits);
}

std::string strategyText(const Strategy& strategy, std::size_t maxPieces) {
    const std::vector<Piece>& pieces = strategy.pieces;
    if (pieces.size() <= 1)
        return pieces.empty() ? "" : "a(t) = " + strategySummary(strategy);
    const int digits = digitsFor(strategy.types());
    const std::size_t hidden =
        pieces.size() - std::min(pieces.size(), std::max<std::size_t>(maxPieces, 2));
    const std::size_t gap = (pieces.size() - hidden + 1) / 2;
    std::vector<std::pair<std::size_t, std::string>> shown;
    std::size_t width = 0;
    for (std::size_t i = 0; i < pieces.size(); i += i + 1 == gap ? hidden + 1 : 1) {
        shown.emplace_back(i, lineWithDigits(pieces[i], digits));
        width = std::max(width, shown.back().second.size());
    }
    std::string text;
    for (const auto& [i, line] : shown) {
        if (hidden > 0 && i == gap + hidden)
            text += "\n       … " + io::counted(hidden, "more piece") + " …";
        text.append(i == 0 ? "a(t) = " : "\n       ").append(line).append(width - line.size(), ' ');
        text += "   for " + readableNumber(pieces[i].from, digits) +
                (i == 0 ? " ≤ t ≤ " : " < t ≤ ") + readableNumber(pieces[i].to, digits);
    }
    return text;
}

std::string strategyLatex(const Strategy& strategy) {
    if (strategy.pieces.empty())
        return {};
    const int digits = digitsFor(strategy.types());
    if (strategy.pieces.size() == 1)
        return "a(t) = " + latexLine(strategy.pieces[0], digits);
    std::vector<std::string> rows;
    for (const Piece& piece : strategy.pieces)
        rows.push_back("  " + latexLine(piece, digits) + " & \\text{if } " +
                       latexOf(readableNumber(piece.from, digits)) +
                       (rows.empty() ? " \\le t \\le " : " < t \\le ") +
                       latexOf(readableNumber(piece.to, digits)));
    return "a(t) = \\begin{cases}\n" + io::joined(rows, " \\\\\n") + "\n\\end{cases}";
}

std::string strategiesCsv(const Game& game, const Strategies& strategies) {
    std::string text = "player,from,to,slope,intercept\n";
    for (std::size_t seat = 0; seat < strategies.size(); ++seat) {
        const std::string name = csvText(seatName(game, seat, strategies.size()));
        for (const Piece& piece : strategies[seat].pieces) {
            text += name;
            for (const double number : {piece.from, piece.to, piece.slope, piece.intercept})
                text.append(",").append(exactNumber(number));
            text += '\n';
        }
    }
    return text;
}

std::string seatName(const Game& game, std::size_t seat, std::size_t count) {
    const auto given = [&game](std::size_t index) {
        const std::string& name = game.player(index).name;
        return io::trimmed(name).empty() ? std::string("Player") : name;
    };
    const bool numbered = (count > 1 || !game.symmetric()) && given(0) == given(1);
    return given(seat) + (numbered ? " " + std::to_string(seat + 1) : "");
}

std::string csvText(std::string_view text) {
    const std::string_view start = io::trimmed(text).substr(0, 1);
    std::string cell = start.find_first_of("=+-@") == 0 ? "'" : "";
    for (const char c : text)
        cell.append(c == '"' ? 2 : 1, c);
    return cell.find_first_of(",;\"\t\r\n") == cell.npos ? cell : "\"" + cell + "\"";
}

} // namespace riposte
