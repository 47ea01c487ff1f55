#include "io/game_file/toml_text.h"

#include "text/text.h"

#include <riposte/io/format.h>

#include <algorithm>

namespace riposte::io {
namespace {

std::string tomlRow(const std::string& firstKey, const std::string& first,
                    const std::string& secondKey, const std::string& second) {
    return "{ " + (first.empty() ? "" : firstKey + " = " + tomlFormula(first) + ", ") + secondKey +
           " = " + tomlFormula(second) + " }";
}

std::string tomlNames(const std::vector<std::string>& names) {
    std::vector<std::string> quoted;
    quoted.reserve(names.size());
    for (const std::string& name : names)
        quoted.push_back(tomlString(name));
    return "[" + joined(quoted, ", ") + "]";
}

std::string tomlPrior(const UniformSpec& prior) {
    return tomlTable({{"uniform", tomlList({prior.lo, prior.hi})}});
}

std::string tomlPrior(const BinsSpec& prior) {
    const SampleSpec& sample = prior.sample;
    const std::string counted = tomlTable({{"size", formulaIfGiven(sample.size)},
                                           {"bids", textIfGiven(sample.bids)},
                                           {"bidders", formulaIfGiven(sample.bidders)},
                                           {"winning_only", sample.winningOnly ? "true" : ""}});
    return tomlTable({{"edges", tomlList(prior.edges)},
                      {"weights", tomlList(prior.weights)},
                      {"sample", sample == SampleSpec() ? "" : counted}});
}

std::string tomlPrior(const DistributionSpec& prior) {
    const bool ranged = !prior.lo.empty() || !prior.hi.empty();
    return tomlTable({{prior.family, tomlList(prior.arguments)},
                      {"range", ranged ? tomlList({prior.lo, prior.hi}) : ""},
                      {"bins", formulaIfGiven(prior.bins)}});
}

std::string tomlPrior(const KnownTypeSpec& prior) {
    return tomlFormula(prior.value);
}

std::string tomlPrior(const ListedSpec& prior) {
    return tomlTable({prior.names.empty() ? std::pair{"values", tomlList(prior.values)}
                                          : std::pair{"names", tomlNames(prior.names)},
                      {"weights", prior.weights.empty() ? "" : tomlList(prior.weights)}});
}

std::string tomlPrior(const CurveSpec& prior) {
    return tomlTable({{prior.density ? "pdf" : "cdf", tomlString(prior.formula)},
                      {"range", tomlList({prior.lo, prior.hi})}});
}

TomlValue tomlSeed(const std::string& formula) {
    return {tomlString(formula)};
}

TomlValue tomlSeed(const SeedPiecesSpec& pieces) {
    TomlValue value{"[", {}, "]"};
    for (const SeedPieceSpec& piece : pieces)
        value.rows.push_back(tomlRow("upto", piece.upto, "action", piece.action));
    return value;
}

TomlValue tomlSeed(const SeedPointsSpec& points) {
    TomlValue value{"{ points = [", {}, "] }", ".points"};
    for (const SeedPointSpec& point : points)
        value.rows.push_back(tomlList({point.type, point.action}));
    return value;
}

TomlValue tomlSeed(const EachSpec& each) {
    TomlValue value{"{ each = [", {}, "] }", ".each"};
    for (const SeedSpec& seed : each.types)
        value.rows.push_back(
            onOneLine(std::visit([](const auto& form) { return tomlSeed(form); }, seed)));
    return value;
}

} // namespace

std::string tomlString(std::string_view text, bool multiline) {
    std::string out = multiline ? "\"\"\"\n" : "\"";
    for (const char c : text) {
        const auto code = static_cast<unsigned char>(c);
        if (c == '"' || c == '\\')
            out.append(1, '\\').append(1, c);
        else if ((code < 0x20 || code == 0x7F) && !(c == '\n' && multiline))
            out.append("\\u00")
                .append(1, "01234567"[code / 16])
                .append(1, "0123456789ABCDEF"[code % 16]);
        else
            out += c;
    }
    return out + (multiline ? "\"\"\"" : "\"");
}

std::string tomlText(std::string_view text) {
    return tomlString(text, text.find('\n') != text.npos);
}

std::string tomlKey(const std::string& name) {
    const auto bare = [](char c) { return isDigit(c) || isAsciiLetter(c) || c == '_' || c == '-'; };
    return !name.empty() && std::all_of(name.begin(), name.end(), bare) ? name : tomlString(name);
}

std::string tomlFormula(const std::string& text) {
    const std::optional<double> number = plainNumber(text);
    return number && exactNumber(*number) == text ? text : tomlString(text);
}

std::string tomlList(const std::vector<std::string>& formulas) {
    constexpr std::size_t perLine = 8;
    const bool wrap = formulas.size() > perLine;
    std::string out = "[";
    for (std::size_t i = 0; i < formulas.size(); ++i)
        out.append(i == 0 ? "" : ",")
            .append(wrap && i % perLine == 0 ? "\n  "
                    : i == 0                 ? ""
                                             : " ")
            .append(tomlFormula(formulas[i]));
    return out + (wrap ? ",\n]" : "]");
}

std::string tomlTable(std::initializer_list<std::pair<std::string, std::string>> entries) {
    std::vector<std::string> parts;
    for (const auto& [key, value] : entries)
        if (!value.empty())
            parts.push_back(tomlKey(key) + " = " + value);
    return "{ " + joined(parts, ", ") + " }";
}

std::string formulaIfGiven(const std::string& text) {
    return text.empty() ? text : tomlFormula(text);
}

std::string textIfGiven(const std::string& text) {
    return text.empty() ? text : tomlString(text);
}

std::string tomlAnyPrior(const AnyPriorSpec& prior) {
    return std::visit([](const auto& form) { return tomlPrior(form); }, prior);
}

std::string tomlActions(const PlayerDescription& spec) {
    if (!spec.listedActions.empty())
        return tomlPrior(ListedSpec{spec.listedActions.values, spec.listedActions.names});
    const std::string bounds = "[" + (spec.actionLo.empty() ? "-inf" : tomlFormula(spec.actionLo)) +
                               ", " + (spec.actionHi.empty() ? "inf" : tomlFormula(spec.actionHi)) +
                               "]";
    if (!spec.actionStep.empty())
        return tomlTable({{"range", bounds}, {"step", tomlFormula(spec.actionStep)}});
    return spec.actionLo.empty() && spec.actionHi.empty() ? "" : bounds;
}

std::string onOneLine(const TomlValue& value) {
    return value.open + joined(value.rows, ", ") + value.close;
}

TomlValue tomlAnySeed(const AnySeedSpec& seed) {
    return std::visit([](const auto& form) { return tomlSeed(form); }, seed);
}

TomlValue tomlMatrix(const MatrixSpec& matrix) {
    TomlValue value{"[", {}, "]"};
    for (const std::vector<std::string>& row : matrix.rows)
        value.rows.push_back(tomlList(row));
    return value;
}

bool isPlain(const CasesSpec& cases) {
    return cases.size() == 1 && cases[0].when.empty();
}

TomlValue tomlCases(const CasesSpec& cases, const std::string& valueKey) {
    TomlValue value{"[", {}, "]"};
    for (const CaseSpec& each : cases)
        value.rows.push_back(tomlRow("when", each.when, valueKey, each.value));
    return value;
}

TomlValue tomlMeasure(const MeasureSpec& measure) {
    TomlValue value = isPlain(measure.cases) ? TomlValue{tomlString(measure.cases[0].value)}
                                             : tomlCases(measure.cases, "value");
    if (measure.total) {
        value.open.insert(0, "{ total = ");
        (value.close.empty() ? value.open : value.close) += " }";
        value.rowPath = ".total";
    }
    return value;
}

} // namespace riposte::io
