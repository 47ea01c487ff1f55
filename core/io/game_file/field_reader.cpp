#include "io/game_file/field_reader.h"

#include "text/text.h"

namespace riposte::io {

std::string optionalText(const TomlNode& table, std::string_view key) {
    const std::optional<TomlNode> found = table.find(key);
    return found ? found->text() : std::string();
}

void FieldReader::place(const TomlNode& node, Key key, std::size_t row) {
    const Field field{key, owner, row};
    const auto after = lines_.lower_bound(field);
    if (row > 0 && after != lines_.begin()) {
        const auto& [before, line] = *std::prev(after);
        if (before.key == key && before.owner == owner && line == node.line())
            return;
    }
    lines_.emplace_hint(after, field, node.line());
}

std::string FieldReader::formula(const TomlNode& node, Key key, std::size_t row) {
    place(node, key, row);
    return node.formula();
}

std::string FieldReader::optional(const TomlNode& table, std::string_view name, Key key,
                                  std::size_t row) {
    const std::optional<TomlNode> found = table.find(name);
    place(found.value_or(table), key, row);
    return found ? found->formula() : std::string();
}

std::vector<std::string> FieldReader::formulas(const std::vector<TomlNode>& items, Key key) {
    std::vector<std::string> all;
    all.reserve(items.size());
    for (const TomlNode& item : items)
        all.push_back(formula(item, key, all.size()));
    return all;
}

void FieldReader::actions(const TomlNode& node, PlayerDescription& spec) {
    std::optional<TomlNode> ends = node;
    if (node.isTable()) {
        node.allow({"values", "names", "range", "step"});
        if (node.find("values") || node.find("names")) {
            node.allow({"values", "names"});
            place(node, Key::ActionLo);
            spec.listedActions = listed(node, Key::ListedAction);
            if (spec.listedActions.empty())
                node.fail("the list of actions is empty");
            return;
        }
        ends = node.need("range");
        spec.actionStep = optional(node, "step", Key::ActionStep);
    } else if (node.isList() && node.list().size() != 2) {
        node.fail("\"actions\" has a list of length " + grouped(node.list().size()) +
                  ", but bounds are [lo, hi]; listed actions are written actions = { values = "
                  "[0, 1, 2] } or { names = [\"in\", \"out\"] }");
    }
    const std::vector<TomlNode> pair = ends->tuple({"lo", "hi"});
    spec.actionLo = bound(pair[0], Key::ActionLo, "-inf");
    spec.actionHi = bound(pair[1], Key::ActionHi, "inf");
}

ListedSpec FieldReader::listed(const TomlNode& node, Key key) {
    ListedSpec spec;
    const std::optional<TomlNode> names = node.find("names");
    if (names && node.find("values"))
        names->fail("a list has \"values\" or \"names\", not both");
    if (names) {
        for (const TomlNode& item : names->list()) {
            place(item, key, spec.names.size());
            spec.names.push_back(item.text());
        }
    } else {
        spec.values = formulas(node.need("values").list(), key);
    }
    place(node, key);
    if (const auto weights = node.find("weights"))
        spec.weights = formulas(weights->list(), Key::Weight);
    return spec;
}

std::string FieldReader::bound(const TomlNode& node, Key key, std::string_view open) {
    const std::string text = formula(node, key);
    return text == open && !node.isText() ? std::string() : text;
}

std::pair<std::string, std::string> FieldReader::range(const TomlNode& node) {
    const std::vector<TomlNode> ends = node.tuple({"lo", "hi"});
    return {formula(ends[0], Key::TypesLo), formula(ends[1], Key::TypesHi)};
}

AnyPriorSpec FieldReader::prior(const TomlNode& node) {
    place(node, Key::Types);
    if (node.isList())
        node.fail("a range of types is written types = { uniform = [0, 1] }, and a list of them "
                  "types = { values = [1, 4] }");
    if (!node.isTable())
        return KnownTypeSpec{formula(node, Key::TypeFormula)};
    std::vector<std::string> keys = familyNames();
    keys.insert(keys.begin(), {"uniform", "edges", "weights", "values", "names", "cdf", "pdf"});
    keys.insert(keys.end(), {"range", "bins", "sample"});
    node.allow(std::vector<std::string_view>(keys.begin(), keys.end()));
    if (node.find("values") || node.find("names")) {
        node.allow({"values", "names", "weights"});
        return listed(node, Key::ListedType);
    }
    for (const char* key : {"cdf", "pdf"})
        if (const auto curve = node.find(key)) {
            node.allow({key, "range"});
            const auto [lo, hi] = range(node.need("range"));
            return CurveSpec{curve->key() == "pdf", formula(*curve, Key::TypeFormula), lo, hi};
        }
    if (const auto uniform = node.find("uniform")) {
        node.allow({"uniform"});
        const auto [lo, hi] = range(*uniform);
        return UniformSpec{lo, hi};
    }
    for (const TomlNode& entry : node.entries())
        if (!argumentNames(std::string(entry.key())).empty())
            return distribution(node, entry);
    if (!node.find("edges") && !node.find("weights"))
        node.fail(inQuotes(node.key()) +
                  " needs uniform, values, names, edges and weights, cdf, "
                  "pdf, " +
                  joined(familyNames(), ", "));
    node.allow({"edges", "weights", "sample"});
    BinsSpec bins{formulas(node.need("edges").list(), Key::Edge),
                  formulas(node.need("weights").list(), Key::Weight)};
    if (bins.edges.size() != bins.weights.size() + 1 || bins.weights.empty())
        node.need("weights").fail("wrong lengths: " + counted(bins.edges.size(), "edge") + " and " +
                                  counted(bins.weights.size(), "weight") +
                                  ", but each bin has one weight and lies between two edges");
    if (const auto sample = node.find("sample")) {
        sample->allow({"size", "bids", "bidders", "winning_only"});
        const auto number = [&sample](const char* key) {
            const std::optional<TomlNode> found = sample->find(key);
            return found ? found->formula() : std::string();
        };
        const std::optional<TomlNode> winning = sample->find("winning_only");
        bins.sample = {number("size"), optionalText(*sample, "bids"), number("bidders"),
                       winning && winning->flag()};
    }
    return bins;
}

DistributionSpec FieldReader::distribution(const TomlNode& node, const TomlNode& family) {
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

} // namespace riposte::io
