// Strategies over a continuum of types as text. Those of listed types are in mixture_text.cpp.
#include <riposte/io/format.h>

#include "analysis/spacing.h"
#include "io/report/latex.h"
#include "io/report/mixture_text.h"
#include "model/tolerance.h"
#include "text/fraction.h"
#include "text/text.h"

#include <riposte/analysis/outline.h>
#include <riposte/engine/engine.h>

#include <cmath>

namespace riposte {
namespace {

/// Enough digits to tell types apart when they lie far from zero.
int digitsFor(Interval types) {
    const double distance = std::max(std::abs(types.lo), std::abs(types.hi)) / types.width();
    return 7 + (distance > 1 ? static_cast<int>(std::min(std::log10(distance), 9.0)) : 0);
}

/// How a strategy's pieces are written.
struct LineStyle {
    int digits = 7;
    /// Set where its actions have names.
    const Role* role = nullptr;
    /// A numerical search halves ranges, and so stops on fractions such as 341/512 that mean
    /// nothing.
    bool estimate = false;

    [[nodiscard]] std::string number(double value) const {
        constexpr double largestDenominator = 100;
        const bool simple = !estimate || fractionNear(value, tolerance::rounding * std::abs(value),
                                                      largestDenominator);
        return simple ? readableNumber(value, digits) : decimalNumber(value, digits);
    }
};

LineStyle styleOf(const Strategy& strategy) {
    return {strategy.pieces.empty() ? 0 : digitsFor(strategy.types())};
}

LineStyle styleOf(const Engine& engine, std::size_t seat, const Strategy& strategy) {
    const Role& role = engine.role(seat);
    return {styleOf(strategy).digits -
                (engine.accuracy() == Accuracy::Exact ? 0 : 7 - io::estimateDigits),
            role.listedActions.names.empty() ? nullptr : &role,
            engine.accuracy() == Accuracy::Numerical};
}

/// The texts of a line's coefficients, without signs. One that is only rounding is empty.
struct LineParts {
    std::string slope;
    std::string intercept;
};

LineParts partsOf(const Piece& piece, const LineStyle& style) {
    const double rise = std::abs(piece.slope) * std::max(std::abs(piece.from), std::abs(piece.to));
    const double level = std::abs(piece.intercept);
    LineParts parts;
    if (piece.slope != 0 && rise >= tolerance::arithmetic * level)
        parts.slope = style.number(std::abs(piece.slope));
    if (parts.slope.empty() || level > tolerance::arithmetic * rise)
        parts.intercept = style.number(level);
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

std::string styledLine(const Piece& piece, const LineStyle& style) {
    if (style.role != nullptr)
        return actionText(*style.role, piece.intercept);
    LineParts parts = partsOf(piece, style);
    if (parts.slope == "1" || parts.slope.starts_with("1/"))
        parts.slope[0] = 't';
    else if (!parts.slope.empty())
        parts.slope += " t";
    return signedSum(piece, parts);
}

std::string latexLine(const Piece& piece, const LineStyle& style) {
    if (style.role != nullptr)
        return io::latexText(actionText(*style.role, piece.intercept));
    LineParts parts = partsOf(piece, style);
    if (!parts.slope.empty())
        parts.slope = parts.slope == "1" ? "t" : io::latexNumber(parts.slope) + " t";
    parts.intercept = io::latexNumber(parts.intercept);
    return signedSum(piece, parts);
}

std::string piecesSummary(const Strategy& strategy, const LineStyle& style, std::size_t maxPieces) {
    const std::vector<Piece>& pieces = strategy.pieces;
    if (pieces.empty() || pieces.size() > maxPieces)
        return counted(pieces.size(), "piece");
    std::string text;
    for (std::size_t i = 0; i + 1 < pieces.size(); ++i)
        text += styledLine(pieces[i], style) + " if t ≤ " + style.number(pieces[i].to) + ", ";
    return text + (text.empty() ? "" : "else ") + styledLine(pieces.back(), style);
}

std::string piecesText(const Strategy& strategy, const LineStyle& style, std::size_t maxPieces) {
    const std::vector<Piece>& pieces = strategy.pieces;
    if (pieces.size() <= 1)
        return pieces.empty() ? "" : "a(t) = " + styledLine(pieces[0], style);
    const std::size_t hidden =
        pieces.size() - std::min(pieces.size(), std::max<std::size_t>(maxPieces, 2));
    const std::size_t gap = (pieces.size() - hidden + 1) / 2;
    std::vector<std::pair<std::size_t, std::string>> shown;
    std::size_t width = 0;
    for (std::size_t i = 0; i < pieces.size(); i += i + 1 == gap ? hidden + 1 : 1) {
        shown.emplace_back(i, styledLine(pieces[i], style));
        width = std::max(width, shown.back().second.size());
    }
    std::string text;
    for (const auto& [i, line] : shown) {
        if (hidden > 0 && i == gap + hidden)
            text += "\n       … " + counted(hidden, "more piece") + " …";
        text.append(i == 0 ? "a(t) = " : "\n       ").append(line).append(width - line.size(), ' ');
        text += "   for " + style.number(pieces[i].from) + (i == 0 ? " ≤ t ≤ " : " < t ≤ ") +
                style.number(pieces[i].to);
    }
    return text;
}

std::string piecesLatex(const Strategy& strategy, const LineStyle& style) {
    if (strategy.pieces.empty())
        return {};
    if (strategy.pieces.size() == 1)
        return "a(t) = " + latexLine(strategy.pieces[0], style);
    std::vector<std::string> rows;
    for (const Piece& piece : strategy.pieces)
        rows.push_back("  " + latexLine(piece, style) + " & \\text{if } " +
                       io::latexNumber(style.number(piece.from)) +
                       (rows.empty() ? " \\le t \\le " : " < t \\le ") +
                       io::latexNumber(style.number(piece.to)));
    return "a(t) = \\begin{cases}\n" + joined(rows, " \\\\\n") + "\n\\end{cases}";
}

bool byListedType(const Role& role, const Strategy& strategy) {
    return !role.listedTypes.empty() && !strategy.pieces.empty();
}

/// The pieces that end in the largest jumps within `types`, in order.
std::vector<const Piece*> largestJumps(const Strategy& strategy, Interval types, double least) {
    constexpr std::size_t most = 3;
    const auto height = [](const Piece* left) {
        return std::abs(left->at(left->to) - (left + 1)->at(left->to));
    };
    std::vector<const Piece*> found;
    for (std::size_t i = 0; i + 1 < strategy.pieces.size(); ++i)
        if (const Piece* left = &strategy.pieces[i];
            types.contains(left->to) && height(left) > least)
            found.push_back(left);
    std::stable_sort(found.begin(), found.end(),
                     [&](const Piece* x, const Piece* y) { return height(x) > height(y); });
    found.resize(std::min(found.size(), most));
    std::sort(found.begin(), found.end());
    return found;
}

/// Round types within the range, and its ends unless they only cut off a tail.
std::vector<double> roundTypes(const Role& role, Interval range, std::size_t count) {
    const analysis::RoundStep step(range.width() /
                                   static_cast<double>(std::max<std::size_t>(count, 2) - 1));
    const Interval all = role.prior.support();
    const double crowded = step.times(1) / 4;
    const Interval inner{range.lo + (range.lo == all.lo ? crowded : 0),
                         range.hi - (range.hi == all.hi ? crowded : 0)};
    std::vector<double> types;
    if (range.lo == all.lo)
        types.push_back(all.lo);
    const double first = step.above(inner.lo);
    for (std::size_t i = 0; i < 2 * count; ++i)
        if (const double type = step.times(first + static_cast<double>(i));
            type <= inner.hi && role.prior.masses()[role.prior.binOf(type)] > 0)
            types.push_back(type);
    if (range.hi == all.hi)
        types.push_back(all.hi);
    return types;
}

} // namespace

std::string lineText(const Piece& piece) {
    return styledLine(piece, {});
}

std::string strategySummary(const Strategy& strategy, std::size_t maxPieces) {
    return piecesSummary(strategy, styleOf(strategy), maxPieces);
}

std::string strategyText(const Strategy& strategy, std::size_t maxPieces) {
    return piecesText(strategy, styleOf(strategy), maxPieces);
}

std::string strategyLatex(const Strategy& strategy) {
    return piecesLatex(strategy, styleOf(strategy));
}

std::string strategySummary(const Engine& engine, std::size_t seat, const Strategy& strategy,
                            std::size_t maxPieces) {
    if (byListedType(engine.role(seat), strategy))
        return io::mixturesSummary(engine.role(seat), strategy, maxPieces);
    return piecesSummary(strategy, styleOf(engine, seat, strategy), maxPieces);
}

std::string strategyText(const Engine& engine, std::size_t seat, const Strategy& strategy,
                         std::size_t maxPieces) {
    if (byListedType(engine.role(seat), strategy))
        return io::mixturesText(engine.role(seat), strategy, maxPieces);
    return piecesText(strategy, styleOf(engine, seat, strategy), maxPieces);
}

std::string strategyLatex(const Engine& engine, std::size_t seat, const Strategy& strategy) {
    if (byListedType(engine.role(seat), strategy))
        return io::mixturesLatex(engine.role(seat), strategy);
    return piecesLatex(strategy, styleOf(engine, seat, strategy));
}

std::vector<std::vector<std::string>> strategyTable(const Role& role, const Strategy& strategy,
                                                    std::size_t rows) {
    std::vector<std::vector<std::string>> table{{typeHeading(role), actionHeading(role)}};
    if (strategy.pieces.empty())
        return table;
    if (!role.listedTypes.empty()) {
        // Only a few types leave room for their distributions. Each of them has a row of its own.
        constexpr std::size_t fewTypes = 4;
        const std::vector<Mixture> detailed = role.listedTypes.size() <= std::min(fewTypes, rows)
                                                  ? role.mixtures(strategy)
                                                  : std::vector<Mixture>();
        auto mixture = detailed.begin();
        for (auto& [type, actions] : io::mixtureRows(role, strategy, 2 * rows)) {
            table.push_back({std::move(type), std::move(actions)});
            if (mixture != detailed.end())
                for (std::string& chance : io::distributionRows(role, *mixture++))
                    table.push_back({"", std::move(chance)});
        }
        return table;
    }
    const Interval range = role.typicalTypes();
    const Interval taken = actionsOver(strategy, range);
    const double spread = taken.width() > 0 ? taken.width() : role.scale.actions;
    const int typeDigits = digitsFor(range) - 7 + io::estimateDigits;
    const auto add = [&](const std::string& side, double type, double action) {
        // The search holds actions to about 1e-4 of their range, and half a unit of that shows it.
        table.push_back({side + decimalNumber(type, typeDigits),
                         role.listedActions.empty()
                             ? supportedDecimal(action, tolerance::numericalAction * spread / 4)
                             : actionText(role, action)});
    };
    constexpr double visibleShare = 0.02;
    const std::vector<const Piece*> steps = largestJumps(strategy, range, visibleShare * spread);
    auto step = steps.begin();
    for (const double type : roundTypes(role, range, rows)) {
        bool shown = false;
        for (; step != steps.end() &&
               (*step)->to <= type + tolerance::numericalAction * range.width();
             ++step) {
            const double at = (*step)->to;
            add("up to ", at, (*step)->at(at));
            add("above ", at, (*step + 1)->at(at));
            shown = at >= type - tolerance::numericalAction * range.width();
        }
        if (!shown)
            add("", type, strategy.at(type));
    }
    return table;
}

} // namespace riposte
