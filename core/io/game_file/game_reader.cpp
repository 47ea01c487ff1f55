#include "io/game_file/field_reader.h"
#include "io/game_file/toml_scan.h"
#include "io/text/encoding.h"
#include "text/text.h"

#include <riposte/io/game_file.h>
#include <riposte/model/limits.h>

namespace riposte {
namespace io {
namespace {

/// TOML cannot repeat a key, so a saved spec with a repeated name has tabs after it.
std::string nameOf(const TomlNode& entry) {
    return std::string(entry.key().substr(0, entry.key().find_last_not_of('\t') + 1));
}

/// A player's `payoff` may be saved as `cases`, and the other way round, so the two share a path.
std::string pathOf(const std::string& parent, std::string_view key) {
    const bool ofPlayer = parent.starts_with("player.") && std::ranges::count(parent, '.') == 1;
    return (parent.empty() ? "" : parent + ".") +
           std::string(ofPlayer && key == "payoff" ? "cases" : key);
}

/// Keys that people try for the number of players.
void refuseCountKeys(const TomlNode& table, bool topLevel) {
    for (const char* key : {"players", "bidders", "n", "N", "number", "count"})
        if (const auto found = table.find(key);
            found && !found->isList() && !found->isTable() && (topLevel || found->key() != "count"))
            found->fail("the number of players is written count = " +
                        (found->isText() ? inQuotes(found->text()) : found->formula()) +
                        " under [[player]]");
}

/// A key of the whole game that is typed below a [header] belongs to that table.
void refuseLateJoint(const TomlNode& table) {
    if (const auto found = table.find("joint"))
        found->fail("move \"joint\" to the top of the file, above the first [header]");
}

/// Paths name a list's rows only where formatGame() gives them lines of their own.
void collectAnchors(const TomlNode& node, const std::string& path, Anchors& anchors) {
    if (!path.empty() && !(node.key() == "player" && node.isList()))
        anchors.emplace(node.line(), path);
    if (node.isTable()) {
        for (const TomlNode& entry : node.entries())
            collectAnchors(entry, pathOf(path, entry.key()), anchors);
    } else if (node.isList()) {
        std::size_t index = 0;
        for (const TomlNode& item : node.list())
            if (item.isTable() || item.isList() || node.key() == "each" ||
                node.key() == "equilibrium")
                collectAnchors(item, path + "." + std::to_string(index++), anchors);
    }
}

class SpecReader : FieldReader {
public:
    explicit SpecReader(std::map<Field, std::size_t>& lines) : FieldReader(lines) {}

    Description read(const TomlNode& root) {
        if (const auto format = root.find("format"))
            checkFormat(*format);
        refuseCountKeys(root, true);
        root.allow({"format", "title", "description", "parameters", "state", "joint", "player",
                    "measures", "reference"});
        Description spec;
        spec.title = optionalText(root, "title");
        spec.description = optionalText(root, "description");
        if (const auto parameters = root.find("parameters"))
            for (const TomlNode& entry : parameters->entries()) {
                owner = spec.parameters.size();
                spec.parameters.push_back(parameter(entry));
            }
        if (const auto found = root.find("state"))
            spec.state = state(*found);
        owner = 0;
        if (const auto found = root.find("joint"))
            spec.joint = found->isList() ? JointSpec(matrix(*found, Key::Joint))
                                         : JointSpec(formula(*found, Key::Joint));
        for (const TomlNode& entry : players(root)) {
            owner = spec.players.size();
            spec.players.push_back(player(entry));
        }
        if (const auto measures = root.find("measures"))
            for (const TomlNode& entry : measures->entries()) {
                owner = spec.measures.size();
                spec.measures.push_back(measure(entry));
            }
        if (const auto found = root.find("reference"))
            spec.reference = reference(*found);
        return spec;
    }

private:
    static void checkFormat(const TomlNode& node) {
        const std::string format = node.formula();
        if (plainNumber(format).value_or(0) > 2)
            node.fail("this file is in format " + format +
                      ", which needs a newer Riposte; this one reads formats 1 and 2");
        if (format != "1" && format != "2")
            node.fail("unknown format " + inQuotes(format) + "; write format = 2");
    }

    static std::vector<TomlNode> players(const TomlNode& root) {
        const std::optional<TomlNode> found = root.find("player");
        if (found && !found->isList())
            found->fail("a player starts with [[player]], in double brackets");
        std::vector<TomlNode> all = found ? found->list() : std::vector<TomlNode>();
        if (all.empty())
            root.fail("the game has no [[player]]");
        if (all.size() > limits::roles)
            all[limits::roles].fail(pastLimit("the game", limits::roles, "role"));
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

    StateSpec state(const TomlNode& node) {
        const std::vector<TomlNode> entries = node.entries();
        if (entries.size() > 1)
            refuseLateJoint(node);
        if (entries.size() != 1 || !entries[0].isTable())
            (entries.empty() ? node : entries.back())
                .fail("the state is one name with its prior, as in v = { uniform = [0, 1] }");
        owner = 0;
        place(entries[0], Key::StateName);
        owner = stateOwner;
        return {std::string(entries[0].key()), prior(entries[0])};
    }

    PlayerDescription player(const TomlNode& node) {
        refuseCountKeys(node, false);
        refuseLateJoint(node);
        node.allow({"name", "count", "labels", "types", "actions", "payoff", "table", "cases",
                    "matrix", "seed"});
        place(node, Key::Player);
        PlayerDescription spec;
        spec.name = optionalText(node, "name");
        spec.count = optional(node, "count", Key::Count);
        if (const auto labels = node.find("labels")) {
            labels->allow({"type", "action"});
            spec.typeLabel = optionalText(*labels, "type");
            spec.actionLabel = optionalText(*labels, "action");
        }
        // A key typed below [player.table] belongs to it, which the table's own check reports.
        spec.payoff = payoff(node);
        const std::optional<TomlNode> types = node.find("types");
        spec.types = types ? prior(*types) : KnownTypeSpec();
        if (const auto found = node.find("actions"))
            actions(*found, spec);
        if (const auto found = node.find("seed"))
            spec.seed = anySeed(*found);
        return spec;
    }

    AnyPayoffSpec payoff(const TomlNode& player) {
        std::optional<TomlNode> found;
        for (const char* key : {"payoff", "table", "cases", "matrix"})
            if (const auto next = player.find(key)) {
                if (found)
                    next->fail("a player has " + inQuotes(found->key()) + " or " + inQuotes(key) +
                               ", not both");
                found = next;
            }
        if (!found)
            player.fail("the player needs a \"payoff\", or \"cases\", a \"matrix\" or a \"table\"");
        if (found->key() == "table")
            return table(*found);
        if (found->key() == "cases")
            return cases(*found, Key::When, Key::Payoff);
        if (found->key() == "matrix")
            return matrix(*found, Key::MatrixEntry);
        if (found->isList())
            found->fail("\"payoff\" is one formula; a list is written cases = [{ when = ..., "
                        "payoff = ... }, ...] or matrix = [[...], ...]");
        return CasesSpec{{"", formula(*found, Key::Payoff)}};
    }

    MatrixSpec matrix(const TomlNode& node, Key key) {
        MatrixSpec spec;
        std::size_t entries = 0;
        for (const TomlNode& row : node.list()) {
            place(row, key, entries);
            spec.rows.emplace_back();
            for (const TomlNode& cell : row.list()) {
                if (cell.isList() && key == Key::MatrixEntry)
                    cell.fail("an entry is this player's own payoff; the other's goes in a "
                              "\"matrix\" under its own [[player]]");
                spec.rows.back().push_back(formula(cell, key, entries++));
            }
        }
        place(node, key);
        return spec;
    }

    TableSpec table(const TomlNode& node) {
        for (const char* key : {"name", "count", "labels", "types", "actions", "seed", "cases"})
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

    AnySeedSpec anySeed(const TomlNode& node) {
        const std::optional<TomlNode> each = node.find("each");
        if (!each)
            return std::visit(
                [](auto&& form) { return AnySeedSpec(std::forward<decltype(form)>(form)); },
                seed(node));
        node.allow({"each"});
        place(node, Key::SeedAction);
        EachSpec spec;
        std::map<Field, std::size_t> unused;
        for (const TomlNode& item : each->list()) {
            place(item, Key::SeedEach, spec.types.size());
            spec.types.push_back(SpecReader(unused).seed(item));
        }
        return spec;
    }

    SeedSpec seed(const TomlNode& node) {
        if (node.isList()) {
            SeedPiecesSpec pieces;
            for (const TomlNode& item : node.list()) {
                if (!item.isTable())
                    item.fail(
                        "a piece is written { upto = 0.5, action = \"t\" }, and an action for "
                        "each listed type seed = { each = [0, 1] }");
                item.allow({"upto", "action"});
                pieces.push_back({optional(item, "upto", Key::SeedType, pieces.size()),
                                  formula(item.need("action"), Key::SeedAction, pieces.size())});
            }
            place(node, Key::SeedType);
            return pieces;
        }
        if (!node.isTable())
            return formula(node, Key::SeedAction);
        node.allow({"points", "each"});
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
        if (entry.isTable())
            entry.allow({"total"});
        const TomlNode body = entry.isTable() ? entry.need("total") : entry;
        return {nameOf(entry),
                body.isList() ? cases(body, Key::MeasureWhen, Key::MeasureValue)
                              : CasesSpec{{"", formula(body, Key::MeasureValue)}},
                entry.isTable()};
    }

    static ReferenceDescription reference(const TomlNode& node) {
        node.allow({"group", "source", "answer", "equilibrium", "found_by", "measures"});
        ReferenceDescription spec{optionalText(node, "group"), optionalText(node, "source"),
                                  optionalText(node, "answer")};
        spec.foundBy = optionalText(node, "found_by");
        std::map<Field, std::size_t> unused;
        if (const auto equilibrium = node.find("equilibrium"))
            for (const TomlNode& item : equilibrium->list())
                spec.equilibrium.push_back(SpecReader(unused).anySeed(item));
        if (const auto measures = node.find("measures"))
            for (const TomlNode& entry : measures->entries())
                spec.measures.emplace_back(entry.key(), entry.formula());
        return spec;
    }
};

} // namespace

Description readSpec(Origin::Text& text, Anchors* anchors) {
    const TomlDocument document(text.toml, text.fileName);
    Description spec = SpecReader(text.lines).read(document.root());
    if (anchors != nullptr)
        collectAnchors(document.root(), "", *anchors);
    return spec;
}

} // namespace io

GameSpec parseGame(std::string_view bytes, const std::string& fileName) {
    const auto text = std::make_shared<Origin::Text>();
    text->fileName = fileName;
    io::DecodedText decoded = io::decodeText(bytes, fileName);
    text->toml = io::scanToml(decoded.text, fileName);
    text->encodingGuess = std::move(decoded.guess);
    Description spec = io::readSpec(*text);
    spec.origin.text = text;
    return specOf(std::move(spec));
}

GameSpec readGame(const std::filesystem::path& path) {
    return parseGame(readFile(path), path.string());
}

} // namespace riposte
