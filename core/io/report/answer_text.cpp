#include <riposte/io/answer_text.h>

#include "io/report/latex.h"
#include "io/report/mixture_text.h"
#include "io/report/profile_text.h"
#include "text/text.h"

#include <riposte/io/format.h>

namespace riposte {
namespace {

/// A longer list of types, or of values of a parameter, is thinned out.
constexpr std::size_t mostRowsCopied = 24;

std::string tabbedTable(const io::Table& table) {
    std::vector<std::string> lines;
    lines.reserve(table.size());
    for (const std::vector<std::string>& row : table)
        lines.push_back(joined(row, "\t"));
    return joined(lines, "\n");
}

bool needsTable(const Engine& engine, std::size_t seat, const Strategy& strategy) {
    const Role& role = engine.role(seat);
    if (strategy.pieces.empty() || piecesAreLegible(engine, seat, strategy))
        return false;
    return role.listedTypes.empty() || role.listedTypes.size() > mostRowsCopied ||
           !io::hasFewChances(role, strategy);
}

std::string namedLatex(const Engine& engine, std::size_t seat, std::size_t seats,
                       const std::string& latex) {
    return seats == 1 ? latex
                      : io::latexText(seatName(engine, seat, seats) + ":") + "\\quad " + latex;
}

/// The first column has the parameter, at evenly spread points with both ends.
std::string sweptTable(std::string_view parameter, const SweptQuantity& quantity) {
    io::Table table{{recognition::latexName(parameter), io::latexText(quantity.name)}};
    const std::size_t count = quantity.points.size();
    const std::size_t stride = (count + mostRowsCopied - 1) / mostRowsCopied;
    for (std::size_t i = 0; i < count; ++i)
        if (const auto& [value, number] = quantity.points[i]; i % stride == 0 || i + 1 == count)
            table.push_back({io::latexNumber(decimalNumber(value)),
                             io::latexNumber(supportedDecimal(number.value, number.error))});
    return io::latexArray(table);
}

} // namespace

bool piecesAreLegible(const Engine& engine, std::size_t seat, const Strategy& strategy) {
    constexpr std::size_t mostPieces = 6;
    const Role& role = engine.role(seat);
    return strategy.pieces.size() <= mostPieces && role.listedTypes.empty() &&
           (engine.accuracy() == Accuracy::Exact || !role.listedActions.empty());
}

std::string shortText(const Engine& engine, std::size_t seat, const Strategy& strategy) {
    return needsTable(engine, seat, strategy)
               ? tabbedTable(strategyTable(engine.role(seat), strategy))
               : strategyText(engine, seat, strategy);
}

std::string shortLatex(const Engine& engine, std::size_t seat, const Strategy& strategy) {
    return needsTable(engine, seat, strategy)
               ? io::latexTable(strategyTable(engine.role(seat), strategy))
               : strategyLatex(engine, seat, strategy);
}

std::string formulaEquation(const Role& role, const StrategyFormula& formula) {
    std::string text = formulaText(formula);
    if (role.listedTypes.size() > 1 || !role.listedActions.names.empty() ||
        text.starts_with("F(a)"))
        return text;
    return (role.listedTypes.empty() ? "a(t) = " : "a = ") + text;
}

AnswerText answerText(const Engine& engine, const Candidate& candidate) {
    const Strategies& strategies = candidate.profile.strategies;
    const std::size_t seats = strategies.size();
    const bool recognised = leadsWithFormula(engine, candidate);
    const Strategies near = recognised ? strategies : io::headlineStrategies(engine, strategies);
    AnswerText answer{.formulas = std::vector<std::string>(seats)};
    std::vector<std::string> texts(seats);
    std::vector<std::string> latex(seats);
    for (std::size_t seat = 0; seat < seats; ++seat) {
        const Role& role = engine.role(seat);
        std::string& formula = answer.formulas[seat];
        if (recognised) {
            formula = formulaEquation(role, candidate.formulas.strategies[seat]);
            latex[seat] = formulaLatex(candidate.formulas.strategies[seat]);
        } else if (role.listedTypes.empty() && near[seat].pieces.size() <= io::piecesInLine) {
            formula = io::strategyPhrase(engine, seat, strategies[seat], near[seat]);
            latex[seat] = strategyLatex(engine, seat, near[seat]);
            if (formula.starts_with("a(t) ≈") || formula.ends_with("(rounded)")) {
                latex[seat].replace(latex[seat].find('='), 1, "\\approx");
                answer.rounded = engine.accuracy() == Accuracy::Exact;
            }
        } else {
            latex[seat] = shortLatex(engine, seat, strategies[seat]);
        }
        texts[seat] = formula.empty() ? shortText(engine, seat, strategies[seat]) : formula;
        if (seats > 1)
            texts[seat].insert(0, seatName(engine, seat, seats) + (formula.empty() ? ":\n" : ": "));
        latex[seat] = namedLatex(engine, seat, seats, latex[seat]);
    }
    answer.text = joined(texts, "\n");
    answer.latex = recognition::latexLines(latex);
    return answer;
}

std::string sweepLatex(const Engine& engine, std::string_view parameter,
                       const SweptQuantity& quantity, const Recognition& formulas) {
    std::vector<std::string> lines;
    if (!quantity.formula.empty())
        lines.push_back(io::latexText(quantity.name) + " = " + quantity.formula.latex);
    else if (!quantity.points.empty())
        lines.push_back(sweptTable(parameter, quantity));
    const std::size_t seats = formulas.strategies.size();
    for (std::size_t seat = 0; seat < seats; ++seat)
        lines.push_back(namedLatex(engine, seat, seats, formulaLatex(formulas.strategies[seat])));
    return recognition::latexLines(lines);
}

std::string greekLetters(std::string_view formula) {
    constexpr std::string_view inNames =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_0123456789";
    std::string shown;
    while (!formula.empty()) {
        // A name starts with a letter, so the 2 of "2rho" stands alone.
        const std::size_t length =
            isDigit(formula.front())
                ? 1
                : std::clamp<std::size_t>(formula.find_first_not_of(inNames), 1, formula.size());
        shown += recognition::shownName(formula.substr(0, length));
        formula.remove_prefix(length);
    }
    return shown;
}

} // namespace riposte
