#include "io/game_file/origin.h"
#include "io/game_file/toml_node.h"
#include "io/game_file/toml_scan.h"
#include "io/text/text.h"

#include <riposte/io/game_file.h>

namespace riposte {
namespace io {
namespace {

/// TOML cannot repeat a key, so a saved spec with a repeated name has tabs after it.
std::string nameOf(const TomlNode& entry) {
    return std::string(entry.key().substr(0, entry.key().find_last_not_of('\t') + 1));
}

std::string optionalText(const TomlNode& table, std::string_view key) {
    const std::optional<TomlNode> found = table.find(key);
    return found ? found->text() : std::string();
}

/// Paths name a list's rows only where formatGame() gives them lines of their own.
void collectAnchors(const TomlNode& node, const std::string& path, Anchors& anchors) {
    if (!path.empty() && !(node.key() == "player" && node.isList()))
        anchors.emplace(node.line(), path);
    if (node.isTable()) {
        for (const TomlNode& entry : node.entries())
            collectAnchors(entry, (path.empty() ? "" : path + ".") + std::string(entry.key()),
                           anchors);
    } else if (node.isList()) {
        std::size_t index = 0;
        for (const TomlNode& item : node.list())
            if (item.isTable() || item.isList())
                collectAnchors(item, path + "." + std::to_string(index++), anchors);
    }
}

class SpecReader {
public:
    explicit SpecReader(std::map<Field, std::size_t>& lines) : lines_(lines) {}

    GameSpec read(const TomlNode& root) {
        if (const auto format = root.find("format"))
            checkFormat(*format);
        root.allow(
            {"format", "title", "description", "parameters", "player", "measures", "reference"});
        GameSpec spec;
        spec.title = optionalText(root, "title");
        spec.description = optionalText(root, "description");
        if (const auto parameters = root.find("parameters"))
            for (const TomlNode& entry : parameters->entries()) {
                owner_ = spec.parameters.size();
                spec.parameters.push_back(parameter(entry));
            }
        for (const TomlNode& entry : players(root)) {
            owner_ = spec.players.size();
            spec.players.push_back(player(entry));
        }
        if (const auto measures = root.find("measures"))
            for (const TomlNode& entry : measures->entries()) {
                owner_ = spec.measures.size();
                spec.measures.push_back(measure(entry));
            }
        if (const auto found = root.find("reference"))
            spec.reference = reference(*found);
        return spec;
    }

private:
    static void checkFormat(const TomlNode& node) {
        const std::string format = node.formula();
        if (plainNumber(format).value_or(0) > 1)
            node.fail("this file is in format " + format +
                      ", which needs a newer Riposte; this one reads format 1");
        if (format != "1")
            node.fail("unknown format " + inQuotes(format) + "; write format = 1");
    }

    static std::vector<TomlNode> players(const TomlNode& root) {
        const std::optional<TomlNode> found = root.find("player");
        if (found && !found->isList())
            found->fail("a player starts with [[player]], in double brackets");
        std::vector<TomlNode> all = found ? found->list() : std::vector<TomlNode>();
        if (all.empty())
            root.fail("the game has no [[player]]");
        if (all.size() > 2)
            all[2].fail("a game has one [[player]] if it is symmetric, or two, but not three");
        return all;
    }

    void place(const TomlNode& node, Key key, std::size_t row = 0) {
        const Field field{key, owner_, row};
        const auto after = lines_.lower_bound(field);
        if (row > 0 && after != lines_.begin()) {
            const auto& [before, line] = *std::prev(after);
            if (before.key == key && before.owner == owner_ && line == node.line())
                return;
        }
        lines_.emplace_hint(after, field, node.line());
    }

    std::string formula(const TomlNode& node, Key key, std::size_t row = 0) {
        place(node, key, row);
        return node.formula();
    }

    std::string optional(const TomlNode& table, std::string_view name, Key key,
                         std::size_t row = 0) {
        const std::optional<TomlNode> found = table.find(name);
        place(found.value_or(table), key, row);
        return found ? found->formula() : std::string();
    }

    std::vector<std::string> formulas(const std::vector<TomlNode>& items, Key key) {
        std::vector<std::string> all;
        all.reserve(items.size());
        for (const TomlNode& item : items)
            all.push_back(formula(item, key, all.size()));
        return all;
    }

    ParameterSpec parameter(const TomlNode& entry) {
        place(entry, Key::ParameterName);
        if (!entry.isTable())
            return {nameOf(entry), formula(entry, Key::ParameterValue)};
        entry.allow({"value", "min", "max"});
        return {nameOf(entry), formula(entry.need("value"), Key::ParameterValue),
                optional(entry, "min", Key::ParameterMin),
                optional(entry, "max", Key::ParameterMax)};
    }

    PlayerSpec player(const TomlNode& node) {
        node.allow({"name", "types", "actions", "table", "cases", "seed"});
        place(node, Key::Player);
        PlayerSpec spec;
        spec.name = optionalText(node, "name");
        // A key typed below [player.table] belongs to it, which the table's own check reports.
        const std::optional<TomlNode> asTable = node.find("table");
        const std::optional<TomlNode> asCases = node.find("cases");
        if (asTable && asCases)
            asCases->fail("a player has \"table\" or \"cases\", not both");
        if (!asTable && !asCases)
            node.fail("the player needs a payoff, as a \"table\" or as \"cases\"");
        if (asTable)
            spec.payoff = table(*asTable);
        else
            spec.payoff = cases(*asCases, Key::When, Key::Payoff);
        spec.types = prior(node.need("types"));
        if (const auto actions = node.find("actions")) {
            const std::vector<TomlNode> ends = actions->tuple({"lo", "hi"});
            spec.actionLo = bound(ends[0], Key::ActionLo, "-inf");
            spec.actionHi = bound(ends[1], Key::ActionHi, "inf");
        }
        if (const auto found = node.find("seed"))
            spec.seed = seed(*found);
        return spec;
    }

    std::string bound(const TomlNode& node, Key key, std::string_view open) {
        const std::string text = formula(node, key);
        return text == open && !node.isText() ? std::string() : text;
    }

    std::pair<std::string, std::string> range(const TomlNode& node) {
        const std::vector<TomlNode> ends = node.tuple({"lo", "hi"});
        return {formula(ends[0], Key::TypesLo), formula(ends[1], Key::TypesHi)};
    }

    PriorSpec prior(const TomlNode& node) {
        node.allow({"uniform", "edges", "weights", "beta", "normal", "lognormal", "exponential",
                    "range", "bins"});
        place(node, Key::Types);
        if (const auto uniform = node.find("uniform")) {
            node.allow({"uniform"});
            const auto [lo, hi] = range(*uniform);
            return UniformSpec{lo, hi};
        }
        for (const TomlNode& entry : node.entries())
            if (!argumentNames(std::string(entry.key())).empty())
                return distribution(node, entry);
        if (!node.find("edges") && !node.find("weights"))
            node.fail("\"types\" needs uniform, edges and weights, beta, normal, lognormal or "
                      "exponential");
        node.allow({"edges", "weights"});
        BinsSpec bins{formulas(node.need("edges").list(), Key::Edge),
                      formulas(node.need("weights").list(), Key::Weight)};
        if (bins.edges.size() != bins.weights.size() + 1 || bins.weights.empty())
            node.need("weights").fail("wrong lengths: " + counted(bins.edges.size(), "edge") +
                                      " and " + counted(bins.weights.size(), "weight") +
                                      ", but each bin has one weight and lies between two edges");
        return bins;
    }

    DistributionSpec distribution(const TomlNode& node, const TomlNode& family) {
        node.allow({family.key(), "range", "bins"});
        DistributionSpec spec{std::string(family.key())};
        spec.arguments = formulas(family.tuple(argumentNames(spec.family)), Key::Argument);
        if (const auto found = node.find("range"))
            std::tie(spec.lo, spec.hi) = range(*found);
        else
            place(node, Key::TypesLo);
        spec.bins = optional(node, "bins", Key::Bins);
        return spec;
    }

    TableSpec table(const TomlNode& node) {
        for (const char* key : {"name", "types", "actions", "seed", "cases"})
            if (const auto misplaced = node.find(key))
                misplaced->fail("unknown key " + inQuotes(key) +
                                " in \"table\"; move it above [player.table]");
        node.allow({"alpha", "beta", "theta", "rho", "theta_other", "rho_other", "phi"});
        TableSpec spec;
        if (const auto beta = node.find("beta"))
            spec.beta = formulas(beta->list(), Key::Beta);
        if (node.find("alpha") || !spec.beta.empty())
            spec.alpha = formula(node.need("alpha"), Key::Alpha);
        spec.regions.resize(spec.beta.size() + 1, RegionSpec(spec.regions.front()));
        for (std::size_t column = 0; column < columnKeys.size(); ++column) {
            const std::optional<TomlNode> found = node.find(columnKeys[column]);
            if (!found)
                continue;
            std::vector<std::string> cells = formulas(found->list(), columnKey(column));
            if (cells.size() != spec.regions.size())
                found->fail(inQuotes(found->key()) + " has length " + grouped(cells.size()) +
                            ", but with " + counted(spec.beta.size(), "cut") +
                            " in \"beta\" it needs " + grouped(spec.regions.size()) + " entries");
            for (std::size_t row = 0; row < cells.size(); ++row)
                spec.regions[row][column] = std::move(cells[row]);
        }
        return spec;
    }

    /// A measure's cases may say "payoff" for "value", as a player's do.
    CasesSpec cases(const TomlNode& node, Key whenKey, Key valueKey) {
        CasesSpec all;
        for (const TomlNode& item : node.list()) {
            const char* name = valueKey == Key::Payoff || item.find("payoff") ? "payoff" : "value";
            item.allow({"when", name});
            all.push_back({optional(item, "when", whenKey, all.size()),
                           formula(item.need(name), valueKey, all.size())});
        }
        if (all.empty())
            node.fail(inQuotes(node.key()) + " needs at least one case");
        return all;
    }

    SeedSpec seed(const TomlNode& node) {
        if (node.isList()) {
            SeedPiecesSpec pieces;
            for (const TomlNode& item : node.list()) {
                item.allow({"upto", "action"});
                pieces.push_back({optional(item, "upto", Key::SeedType, pieces.size()),
                                  formula(item.need("action"), Key::SeedAction, pieces.size())});
            }
            place(node, Key::SeedType);
            return pieces;
        }
        if (!node.isTable())
            return formula(node, Key::SeedAction);
        node.allow({"points"});
        const std::vector<std::string> names{"t", "a"};
        SeedPointsSpec points;
        for (const TomlNode& item : node.need("points").list()) {
            const std::vector<TomlNode> point = item.tuple(names);
            points.push_back({formula(point[0], Key::SeedType, points.size()),
                              formula(point[1], Key::SeedAction, points.size())});
        }
        place(node, Key::SeedType);
        return points;
    }

    MeasureSpec measure(const TomlNode& entry) {
        place(entry, Key::MeasureName);
        if (entry.isList())
            return {nameOf(entry), cases(entry, Key::MeasureWhen, Key::MeasureValue)};
        return {nameOf(entry), {{"", formula(entry, Key::MeasureValue)}}};
    }

    static ReferenceSpec reference(const TomlNode& node) {
        node.allow({"group", "source", "answer", "equilibrium", "found_by", "measures"});
        ReferenceSpec spec{optionalText(node, "group"), optionalText(node, "source"),
                           optionalText(node, "answer")};
        spec.foundBy = optionalText(node, "found_by");
        std::map<Field, std::size_t> unused;
        if (const auto equilibrium = node.find("equilibrium"))
            for (const TomlNode& item : equilibrium->list())
                spec.equilibrium.push_back(SpecReader(unused).seed(item));
        if (const auto measures = node.find("measures"))
            for (const TomlNode& entry : measures->entries())
                spec.measures.emplace_back(entry.key(), entry.formula());
        return spec;
    }

    std::map<Field, std::size_t>& lines_;
    std::size_t owner_ = 0;
};

} // namespace

GameSpec readSpec(Origin::Text& text, Anchors* anchors) {
    const TomlDocument document(text.toml, text.fileName);
    GameSpec spec = SpecReader(text.lines).read(document.root());
    if (anchors != nullptr)
        collectAnchors(document.root(), "", *anchors);
    return spec;
}

} // namespace io

GameSpec parseGame(std::string_view bytes, const std::string& fileName) {
    const auto text = std::make_shared<Origin::Text>();
    text->fileName = fileName;
    text->toml = io::scanToml(io::decode(bytes, fileName), fileName);
    GameSpec spec = io::readSpec(*text);
    spec.origin.text = text;
    return spec;
}

GameSpec readGame(const std::filesystem::path& path) {
    return parseGame(readFile(path), path.string());
}

} // namespace riposte
