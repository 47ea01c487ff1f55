#include <riposte/io/spec_edit.h>

#include "io/compile/parameters.h"
#include "io/compile/priors.h"
#include "io/formula/coefficient.h"
#include "text/text.h"

#include <riposte/io/format.h>
#include <riposte/model/limits.h>

namespace riposte {
namespace {

std::string typeset(std::string_view formula) {
    std::string text;
    for (const char c : formula)
        text += c == '-' ? "−" : c == '\'' ? "′" : c == '*' ? "·" : std::string(1, c);
    return text;
}

std::string cutLine(const TableSpec& table) {
    return io::linearText({"0", "1", "0", table.alpha, "0"});
}

/// a − a′ < 0 reads better as a < a′.
std::string cutComparison(const TableSpec& table, std::size_t cut, const std::string& relation) {
    const std::string line = cutLine(table);
    if (line.starts_with("a - ") && plainNumber(trimmed(table.beta[cut])) == 0.0)
        return "a " + relation + " " + line.substr(4);
    return line + " " + relation + " " + table.beta[cut];
}

bool isTie(const TableSpec& table, std::size_t region) {
    return region % 2 == 1 && region < table.beta.size() &&
           trimmed(table.beta[region - 1]) == trimmed(table.beta[region]);
}

/// Lays the conditions of cases along one line a + α·a′. Throws InputError if they do not fit.
class CutLine {
public:
    CutLine(const CasesSpec& cases, const io::Scope& scope) : tests_(cases.size()) {
        for (std::size_t i = 0; i < cases.size(); ++i) {
            // A cell holds only numbers, and so neither the rank nor the state.
            const io::Formula value = io::parseFormula(cases[i].value, scope);
            for (const io::Token& token : value)
                if (token.op == io::Op::Name && !io::variableOf(token.name))
                    io::lookUp(scope, token.name);
            values_.push_back(value);
            if (i + 1 == cases.size())
                break;
            const io::Condition condition = io::parseCondition(cases[i].when, scope);
            if (condition.size() > 1)
                throw InputError("a region has no alternatives");
            for (const auto& [difference, relation] : condition[0])
                tests_[i].push_back(add(io::coefficientsOf(difference), relation, scope));
        }
    }

    /// The open and closed regions between doubled cuts, each with the case that applies there.
    [[nodiscard]] TableSpec table() const {
        TableSpec result{alpha_.value_or("0"), {}, {}};
        std::vector<std::size_t> owners;
        for (const auto& [value, text] : cuts_) {
            result.beta.insert(result.beta.end(), 2, text);
            owners.insert(owners.end(), {caseAt(value, true), caseAt(value, false)});
        }
        owners.push_back(caseAt(infinity, true));
        // Two cuts go at a time, or the last alone, so that open regions stay open.
        for (std::size_t i = owners.size() - 1; i >= 2; --i)
            if (i < owners.size() && owners[i] == owners[i - 1] && owners[i] == owners[i - 2]) {
                const auto first = static_cast<std::ptrdiff_t>(i) - 2;
                owners.erase(owners.begin() + first, owners.begin() + first + 2);
                result.beta.erase(result.beta.begin() + first, result.beta.begin() + first + 2);
            }
        if (owners.size() > 1 && owners.back() == owners[owners.size() - 2]) {
            owners.pop_back();
            result.beta.pop_back();
        }
        for (const std::size_t owner : owners)
            result.regions.push_back(io::coefficientsOf(values_[owner]));
        return result;
    }

private:
    /// sign·(a + α·a′ − cut), compared with zero.
    struct Test {
        double cut = 0;
        int sign = 1;
        Relation relation = Relation::Equal;
    };

    Test add(const RegionSpec& terms, Relation relation, const io::Scope& scope) {
        const auto& [theta, own, thetaOther, other, constant] = terms;
        const std::string alpha = io::combineText(io::Op::Over, other, own);
        const std::string cut =
            io::combineText(io::Op::Over, io::combineText(io::Op::Subtract, "0", constant), own);
        const double weight = io::evaluateNumber(own, scope);
        const double value = io::evaluateNumber(cut, scope);
        // Cuts that differ as formulas but not in value have no known order.
        if (theta != "0" || thetaOther != "0" || weight == 0 || alpha_.value_or(alpha) != alpha ||
            cuts_.emplace(value, cut).first->second != cut)
            throw InputError("the conditions do not cut one line");
        alpha_ = alpha;
        return {value, weight > 0 ? 1 : -1, relation};
    }

    /// The first case that holds at `point`, or just below it.
    [[nodiscard]] std::size_t caseAt(double point, bool justBelow) const {
        const auto met = [&](const Test& test) {
            const int side = point > test.cut ? 1 : point < test.cut || justBelow ? -1 : 0;
            return holds(test.relation, test.sign * side);
        };
        std::size_t index = 0;
        while (!std::all_of(tests_[index].begin(), tests_[index].end(), met))
            ++index;
        return index;
    }

    std::vector<std::vector<Test>> tests_;
    std::vector<io::Formula> values_;
    std::optional<std::string> alpha_;
    std::map<double, std::string> cuts_;
};

std::string exactLine(const Piece& piece) {
    if (piece.slope == 0)
        return exactNumber(piece.intercept);
    std::string readable = lineText(piece);
    if (readable.size() < 24) {
        const Piece back = compileStrategy(readable, {0, 1}).pieces.front();
        if (back.slope == piece.slope && back.intercept == piece.intercept)
            return readable;
    }
    return exactNumber(piece.slope) + "*t " + (piece.intercept < 0 ? "- " : "+ ") +
           exactNumber(std::abs(piece.intercept));
}

/// The pieces as a formula or a list, with each action worded by `line`.
template <class Seed, class Line>
Seed seedOfLines(const Strategy& strategy, const Line& line) {
    if (strategy.pieces.size() == 1)
        return line(strategy.pieces.front());
    SeedPiecesSpec pieces;
    pieces.reserve(strategy.pieces.size());
    for (const Piece& piece : strategy.pieces)
        pieces.push_back(
            {&piece == &strategy.pieces.back() ? "" : exactNumber(piece.to), line(piece)});
    return pieces;
}

/// A listed entry as a formula: its name if that is one word, and otherwise its value.
std::string listedText(const ListedSpec& listed, std::size_t place) {
    if (listed.names.empty())
        return listed.values[place];
    const std::string& name = listed.names[place];
    return io::leadingName(name) == name ? name : std::to_string(place);
}

} // namespace

std::string regionFormula(const TableSpec& table, std::size_t region) {
    return typeset(io::linearText(table.regions.at(region)));
}

std::string regionCondition(const TableSpec& table, std::size_t region) {
    const bool closed = region % 2 == 1;
    const std::string below = closed ? "≤" : "<";
    if (table.beta.empty())
        return "always";
    if (region >= table.beta.size())
        return typeset(cutComparison(table, table.beta.size() - 1, closed ? "≥" : ">"));
    if (region == 0 || isTie(table, region))
        return typeset(cutComparison(table, region, closed ? "=" : "<"));
    return typeset(
        joined({table.beta[region - 1], below, cutLine(table), below, table.beta[region]}, " "));
}

CasesSpec toCases(const TableSpec& table) {
    CasesSpec cases;
    for (std::size_t i = 0; i < table.regions.size(); ++i) {
        const std::string relation = isTie(table, i) ? "=" : i % 2 == 1 ? "<=" : "<";
        cases.push_back({i < table.beta.size() ? cutComparison(table, i, relation) : "",
                         io::linearText(table.regions[i])});
    }
    return cases;
}

CasesSpec casesOf(const AnyPayoffSpec& payoff) {
    if (const auto* table = std::get_if<TableSpec>(&payoff))
        return toCases(*table);
    const auto* cases = std::get_if<CasesSpec>(&payoff);
    return cases != nullptr ? *cases : CasesSpec();
}

std::optional<TableSpec> toTable(const CasesSpec& cases,
                                 const std::vector<ParameterSpec>& parameters) {
    if (cases.empty() || !trimmed(cases.back().when).empty())
        return {};
    try {
        Description spec;
        spec.parameters = parameters;
        TableSpec table = CutLine(cases, io::scopeOf(compileParameters(spec))).table();
        return table.regions.size() <= limits::cases ? std::optional(std::move(table))
                                                     : std::nullopt;
    } catch (const InputError&) {
        return {};
    }
}

std::optional<CasesSpec> matrixToCases(const Description& spec, std::size_t role) {
    const MatrixSpec* matrix = spec.players.at(role).matrix();
    const ListedSpec& own = spec.players[role].listedActions;
    const ListedSpec& other = spec.players[(role + 1) % spec.players.size()].listedActions;
    if (matrix == nullptr || own.empty() || other.empty() || matrix->rows.size() != own.size() ||
        own.size() * other.size() > limits::cases)
        return {};
    CasesSpec cases;
    for (std::size_t i = 0; i < own.size(); ++i) {
        if (matrix->rows[i].size() != other.size())
            return {};
        // The last row and the last column take whatever is left.
        for (std::size_t j = 0; j < other.size(); ++j) {
            std::vector<std::string> tests;
            if (i + 1 < own.size())
                tests.push_back("a = " + listedText(own, i));
            if (j + 1 < other.size())
                tests.push_back("a' = " + listedText(other, j));
            cases.push_back({joined(tests, " and "), matrix->rows[i][j]});
        }
    }
    return cases;
}

SeedSpec toSeed(const Strategy& strategy) {
    return seedOfLines<SeedSpec>(strategy, exactLine);
}

AnySeedSpec toRoleSeed(const Strategy& strategy, const Role& role) {
    const auto line = [&role](const Piece& piece) {
        const Listed& actions = role.listedActions;
        if (!actions.names.empty() && piece.slope == 0)
            return listedText({{}, actions.names}, actions.nearest(piece.intercept));
        if (role.listedTypes.empty() || piece.slope == 0)
            return exactLine(piece);
        return exactNumber(piece.slope) + "*draw " + (piece.intercept < 0 ? "- " : "+ ") +
               exactNumber(std::abs(piece.intercept));
    };
    if (role.listedTypes.empty())
        return seedOfLines<AnySeedSpec>(strategy, line);
    const std::vector<Mixture> mixtures = role.mixtures(strategy);
    if (mixtures.size() == 1)
        return seedOfLines<AnySeedSpec>(mixtures[0].actions, line);
    EachSpec each;
    each.types.reserve(mixtures.size());
    for (std::size_t place = 0; place < mixtures.size(); ++place)
        each.types.push_back(seedOfLines<SeedSpec>(
            mixtures[io::sortedIndex(role.listedTypes, place)].actions, line));
    return each;
}

BinsSpec toBins(const Prior& prior) {
    BinsSpec bins;
    for (const double edge : prior.edges())
        bins.edges.push_back(exactNumber(edge));
    for (const double mass : prior.masses())
        bins.weights.push_back(exactNumber(mass));
    return bins;
}

} // namespace riposte
