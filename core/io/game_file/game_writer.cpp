#include "io/compile/format_version.h"
#include "io/game_file/origin.h"
#include "io/game_file/toml_scan.h"
#include "io/game_file/toml_text.h"
#include "text/text.h"

#include <set>

namespace riposte {
namespace io {
namespace {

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

    std::string write(const Description& spec) {
        formatTwo_ = needsFormatTwo(spec);
        entry("", "format", {formatTwo_ ? "2" : "1"});
        textEntry("", "title", spec.title);
        textEntry("", "description", spec.description);
        if (spec.joint) {
            const auto* formula = std::get_if<std::string>(&*spec.joint);
            entry("", "joint",
                  formula != nullptr ? TomlValue{tomlString(*formula)}
                                     : tomlMatrix(std::get<MatrixSpec>(*spec.joint)));
        }
        if (!spec.parameters.empty())
            header("parameters", "[parameters]");
        std::set<std::string> used;
        for (const auto& [name, value, min, max] : spec.parameters) {
            const std::string ranged = tomlTable({{"value", tomlFormula(value)},
                                                  {"min", formulaIfGiven(min)},
                                                  {"max", formulaIfGiven(max)}});
            entry("parameters.", unique(name, used),
                  {min.empty() && max.empty() ? tomlFormula(value) : ranged});
        }
        if (spec.state) {
            header("state", "[state]");
            entry("state.", spec.state->name, {tomlAnyPrior(spec.state->prior)});
        }
        for (std::size_t i = 0; i < spec.players.size(); ++i)
            player("player." + std::to_string(i), spec.players[i]);
        if (!spec.measures.empty())
            header("measures", "[measures]");
        used.clear();
        for (const MeasureSpec& measure : spec.measures)
            entry("measures.", unique(measure.name, used), tomlMeasure(measure));
        if (spec.reference != ReferenceDescription())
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

    void player(const std::string& path, const PlayerDescription& spec) {
        const std::string parent = path + ".";
        header(path, "[[player]]");
        textEntry(parent, "name", spec.name);
        if (!spec.count.empty())
            entry(parent, "count", {tomlFormula(spec.count)});
        if (!spec.typeLabel.empty() || !spec.actionLabel.empty())
            entry(parent, "labels",
                  {tomlTable({{"type", textIfGiven(spec.typeLabel)},
                              {"action", textIfGiven(spec.actionLabel)}})});
        if (spec.types != AnyPriorSpec(KnownTypeSpec()))
            entry(parent, "types", {tomlAnyPrior(spec.types)});
        if (const std::string actions = tomlActions(spec); !actions.empty())
            entry(parent, "actions", {actions});
        if (!formatTwo_ || spec.seed != PlayerDescription().seed ||
            comments_.contains(parent + "seed"))
            entry(parent, "seed", tomlAnySeed(spec.seed));
        const auto* cases = std::get_if<CasesSpec>(&spec.payoff);
        if (const MatrixSpec* matrix = spec.matrix())
            entry(parent, "matrix", tomlMatrix(*matrix));
        else if (cases == nullptr)
            table(parent + "table", std::get<TableSpec>(spec.payoff));
        else if (formatTwo_ && isPlain(*cases))
            line(parent + "cases", true, "payoff = " + tomlString(cases->front().value));
        else
            entry(parent, "cases", tomlCases(*cases, "payoff"));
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

    void reference(const ReferenceDescription& spec) {
        const std::string parent = "reference.";
        header("reference", "[reference]");
        textEntry(parent, "group", spec.group);
        textEntry(parent, "source", spec.source);
        textEntry(parent, "answer", spec.answer);
        TomlValue equilibrium{"[", {}, "]"};
        for (const AnySeedSpec& seed : spec.equilibrium)
            equilibrium.rows.push_back(onOneLine(tomlAnySeed(seed)));
        if (!equilibrium.rows.empty())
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
    bool formatTwo_ = false;
    std::string out_;
};

} // namespace
} // namespace io

std::string formatGame(const Description& spec) {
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

} // namespace riposte
