#include "io/game_file/origin.h"
#include "io/game_file/toml_scan.h"
#include "io/text/text.h"

#include <riposte/io/format.h>
#include <riposte/io/game_file.h>

#include <set>

namespace riposte {
namespace io {
namespace {

std::string tomlString(std::string_view text, bool multiline = false) {
    std::string out = multiline ? "\"\"\"\n" : "\"";
    for (const char c : text) {
        const auto code = static_cast<unsigned char>(c);
        if (c == '"' || c == '\\')
            out.append(1, '\\').append(1, c);
        else if (c == '\n')
            out += multiline ? "\n" : "\\n";
        else if (code < 0x20 || code == 0x7F)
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
    const auto bare = [](char c) {
        return isDigit(c) || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_' ||
               c == '-';
    };
    return !name.empty() && std::all_of(name.begin(), name.end(), bare) ? name : tomlString(name);
}

/// Bare if it reads back as the same text, and otherwise in quotes.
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

/// `, key = value`, or nothing if the value is not given.
std::string tomlOption(const std::string& key, const std::string& formula) {
    return formula.empty() ? "" : ", " + key + " = " + tomlFormula(formula);
}

std::string tomlRow(const std::string& firstKey, const std::string& first,
                    const std::string& secondKey, const std::string& second) {
    return "{ " + (first.empty() ? "" : firstKey + " = " + tomlFormula(first) + ", ") + secondKey +
           " = " + tomlFormula(second) + " }";
}

std::string tomlPrior(const PriorSpec& prior) {
    if (const auto* uniform = std::get_if<UniformSpec>(&prior))
        return "{ uniform = " + tomlList({uniform->lo, uniform->hi}) + " }";
    if (const auto* bins = std::get_if<BinsSpec>(&prior))
        return "{ edges = " + tomlList(bins->edges) + ", weights = " + tomlList(bins->weights) +
               " }";
    const auto& named = std::get<DistributionSpec>(prior);
    const bool ranged = !named.lo.empty() || !named.hi.empty();
    return "{ " + tomlKey(named.family) + " = " + tomlList(named.arguments) +
           (ranged ? ", range = " + tomlList({named.lo, named.hi}) : "") +
           tomlOption("bins", named.bins) + " }";
}

/// A value with the rows, if any, that go on lines of their own between its opening and closing.
struct TomlValue {
    std::string open;
    std::vector<std::string> rows;
    std::string close;
    std::string rowPath;
};

TomlValue tomlSeed(const SeedSpec& seed) {
    if (const auto* formula = std::get_if<std::string>(&seed))
        return {tomlString(*formula)};
    if (const auto* pieces = std::get_if<SeedPiecesSpec>(&seed)) {
        TomlValue value{"[", {}, "]"};
        for (const SeedPieceSpec& piece : *pieces)
            value.rows.push_back(tomlRow("upto", piece.upto, "action", piece.action));
        return value;
    }
    TomlValue value{"{ points = [", {}, "] }", ".points"};
    for (const SeedPointSpec& point : std::get<SeedPointsSpec>(seed))
        value.rows.push_back(tomlList({point.type, point.action}));
    return value;
}

TomlValue tomlCases(const CasesSpec& cases, const std::string& valueKey) {
    TomlValue value{"[", {}, "]"};
    for (const CaseSpec& each : cases)
        value.rows.push_back(tomlRow("when", each.when, valueKey, each.value));
    return value;
}

class SpecWriter {
public:
    /// A comment belongs to the entry that it follows on its line, or else to the next entry.
    SpecWriter(std::vector<Comment> comments, const Anchors& anchors) {
        for (Comment& comment : comments) {
            auto anchor = anchors.upper_bound(comment.line);
            const bool atTop = anchor == anchors.begin();
            if (comment.trailing && !atTop)
                --anchor;
            const std::string path = atTop                     ? "format"
                                     : anchor == anchors.end() ? ""
                                                               : anchor->second;
            comments_[path].push_back(std::move(comment));
        }
    }

    std::string write(const GameSpec& spec) {
        entry("", "format", {"1"});
        textEntry("", "title", spec.title);
        textEntry("", "description", spec.description);
        if (!spec.parameters.empty())
            header("parameters", "[parameters]");
        std::set<std::string> used;
        for (const auto& [name, value, min, max] : spec.parameters) {
            const std::string range = tomlOption("min", min) + tomlOption("max", max);
            entry("parameters.", unique(name, used),
                  {range.empty() ? tomlFormula(value)
                                 : "{ value = " + tomlFormula(value) + range + " }"});
        }
        for (std::size_t i = 0; i < spec.players.size(); ++i)
            player("player." + std::to_string(i), spec.players[i]);
        if (!spec.measures.empty())
            header("measures", "[measures]");
        used.clear();
        for (const auto& [name, cases, total] : spec.measures)
            entry("measures.", unique(name, used),
                  cases.size() == 1 && cases[0].when.empty() ? TomlValue{tomlString(cases[0].value)}
                                                             : tomlCases(cases, "value"));
        if (spec.reference != ReferenceSpec())
            reference(spec.reference);
        out_ += comments_.empty() ? "" : "\n";
        for (const Comment& comment : takeComments("", true))
            out_ += comment.text + "\n";
        return std::move(out_);
    }

private:
    static std::string unique(std::string name, std::set<std::string>& used) {
        while (!used.insert(name).second)
            name += '\t';
        return name;
    }

    /// The comments at `path`, and if asked at the paths within it, in the order of their file.
    std::vector<Comment> takeComments(const std::string& path, bool within) {
        std::vector<Comment> taken;
        for (auto at = comments_.lower_bound(path);
             at != comments_.end() && at->first.starts_with(path);) {
            const bool here = at->first.size() == path.size();
            if (!here && !within)
                break;
            if (here || path.empty() || at->first[path.size()] == '.') {
                taken.insert(taken.end(), at->second.begin(), at->second.end());
                at = comments_.erase(at);
            } else {
                ++at;
            }
        }
        std::sort(taken.begin(), taken.end(),
                  [](const Comment& x, const Comment& y) { return x.line < y.line; });
        return taken;
    }

    void line(const std::string& path, bool within, const std::string& text,
              const std::string& indent = {}) {
        std::vector<Comment> comments = takeComments(path, within);
        std::string trailing;
        if (!comments.empty() && comments.back().trailing) {
            trailing = "  " + comments.back().text;
            comments.pop_back();
        }
        for (const Comment& comment : comments)
            out_ += indent + comment.text + "\n";
        out_ += indent + text + trailing + "\n";
    }

    void header(const std::string& path, const std::string& text) {
        out_ += "\n";
        line(path, false, text);
    }

    void entry(const std::string& parent, const std::string& key, const TomlValue& value) {
        const std::string path = parent + key;
        line(path, value.close.empty(), tomlKey(key) + " = " + value.open);
        for (std::size_t i = 0; i < value.rows.size(); ++i)
            line(path + value.rowPath + "." + std::to_string(i), true, value.rows[i] + ",", "  ");
        if (!value.close.empty())
            line(path, true, value.close);
    }

    void textEntry(const std::string& parent, const std::string& key, const std::string& text) {
        if (!text.empty())
            entry(parent, key, {tomlText(text)});
    }

    void player(const std::string& path, const PlayerSpec& spec) {
        const std::string parent = path + ".";
        header(path, "[[player]]");
        textEntry(parent, "name", spec.name);
        entry(parent, "types", {tomlPrior(spec.types)});
        if (!spec.actionLo.empty() || !spec.actionHi.empty())
            entry(parent, "actions",
                  {"[" + (spec.actionLo.empty() ? "-inf" : tomlFormula(spec.actionLo)) + ", " +
                   (spec.actionHi.empty() ? "inf" : tomlFormula(spec.actionHi)) + "]"});
        entry(parent, "seed", tomlSeed(spec.seed));
        if (const auto* cases = std::get_if<CasesSpec>(&spec.payoff))
            entry(parent, "cases", tomlCases(*cases, "payoff"));
        else
            table(parent + "table", std::get<TableSpec>(spec.payoff));
    }

    void table(const std::string& path, const TableSpec& spec) {
        const std::string parent = path + ".";
        header(path, "[player.table]");
        entry(parent, "alpha", {tomlFormula(spec.alpha)});
        entry(parent, "beta", {tomlList(spec.beta)});
        for (std::size_t column = 0; column < columnKeys.size(); ++column) {
            std::vector<std::string> cells;
            for (const RegionSpec& region : spec.regions)
                cells.push_back(region[column]);
            if (cells != std::vector<std::string>(cells.size(), "0") ||
                comments_.contains(parent + columnKeys[column]))
                entry(parent, columnKeys[column], {tomlList(cells)});
        }
    }

    void reference(const ReferenceSpec& spec) {
        const std::string parent = "reference.";
        header("reference", "[reference]");
        textEntry(parent, "group", spec.group);
        textEntry(parent, "source", spec.source);
        textEntry(parent, "answer", spec.answer);
        TomlValue equilibrium{"[", {}, "]"};
        for (const SeedSpec& seed : spec.equilibrium) {
            const TomlValue value = tomlSeed(seed);
            equilibrium.rows.push_back(value.open + joined(value.rows, ", ") + value.close);
        }
        if (!spec.equilibrium.empty())
            entry(parent, "equilibrium", equilibrium);
        textEntry(parent, "found_by", spec.foundBy);
        std::vector<std::string> measures;
        measures.reserve(spec.measures.size());
        for (const auto& [name, value] : spec.measures)
            measures.push_back(tomlKey(name) + " = " + tomlFormula(value));
        if (!measures.empty())
            entry(parent, "measures", {"{ " + joined(measures, ", ") + " }"});
    }

    std::map<std::string, std::vector<Comment>> comments_;
    std::string out_;
};

} // namespace
} // namespace io

std::string formatGame(const GameSpec& spec) {
    std::vector<io::Comment> comments;
    io::Anchors anchors;
    if (spec.origin.text) {
        Origin::Text original{spec.origin.text->fileName};
        original.toml = io::scanToml(spec.origin.text->toml, original.fileName, &comments);
        if (io::readSpec(original, comments.empty() ? nullptr : &anchors) == spec)
            return original.toml;
    }
    return io::SpecWriter(std::move(comments), anchors).write(spec);
}

void writeGame(const GameSpec& spec, const std::filesystem::path& path) {
    writeFile(path, formatGame(spec));
}

} // namespace riposte
