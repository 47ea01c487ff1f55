#include "io/toml_node.h"

#include "io/text.h"

#include <riposte/io/format.h>

namespace riposte::io {

struct TomlAssertion : std::exception {};

constexpr void tomlAssert(bool holds) {
    if (!holds)
        throw TomlAssertion();
}

} // namespace riposte::io

// toml++ 3.3 meets some malformed keys with an assertion, which NDEBUG turns into an assumption.
// So it is compiled here, not linked, and its assertions stay on and throw.
#undef NDEBUG
#define TOML_ASSERT(expr) riposte::io::tomlAssert(static_cast<bool>(expr))
#define TOML_ENABLE_FORMATTERS 0
#define TOML_FLOAT_CHARCONV 1
#include <toml++/toml.h>

#include <algorithm>

namespace riposte::io {
namespace {

const toml::node& nodeOf(const void* node) {
    return *static_cast<const toml::node*>(node);
}

std::string_view lineAt(std::string_view text, std::size_t number) {
    for (; number > 1 && text.find('\n') != text.npos; --number)
        text.remove_prefix(text.find('\n') + 1);
    return text.substr(0, text.find('\n'));
}

/// What people who do not know TOML most often mean by a line that the parser refuses.
std::string adviceFor(std::string_view line, std::string_view description) {
    const std::size_t equals = line.find('=');
    if (equals == line.npos || description.find("redefine") != description.npos)
        return {};
    const std::string_view value = trimmed(line.substr(equals + 1, 1000));
    bool inString = false;
    int lists = 0;
    for (std::size_t i = 0; i < value.size() && (inString || value[i] != '#'); ++i) {
        const char c = value[i];
        inString = inString != (c == '"');
        if (inString)
            continue;
        lists += int{c == '['} - int{c == ']'};
        const bool afterDigit = i > 0 && isDigit(value[i - 1]);
        const bool beforeDigit = i + 1 < value.size() && isDigit(value[i + 1]);
        if (c == ',' && lists == 0 && afterDigit && beforeDigit)
            return "; write a decimal point, not a decimal comma";
        if (c == '.' && beforeDigit && !afterDigit)
            return "; write 0.5, not .5";
        if (c == '/' || c == '*' || c == '(' || c == '^' ||
            (i == 0 && c >= 'A' && c != '[' && c != '{'))
            return "; formulas and text go in quotes, as in \"1/2\"";
    }
    return {};
}

/// The first line on which the parser trips an assertion, found by halving.
std::size_t assertionLine(std::string_view text) {
    std::size_t good = 0;
    std::size_t bad = text.size();
    while (bad - good > 1) {
        const std::size_t middle = good + (bad - good) / 2;
        try {
            static_cast<void>(toml::parse(text.substr(0, text.find('\n', middle))));
            good = middle;
        } catch (const toml::parse_error&) {
            good = middle;
        } catch (const TomlAssertion&) {
            bad = middle;
        }
    }
    return 1 + static_cast<std::size_t>(std::count(text.begin(), text.begin() + bad, '\n'));
}

} // namespace

struct TomlDocument::Data {
    std::string fileName;
    toml::table root;
};

TomlDocument::TomlDocument(std::string_view text, const std::string& fileName) {
    try {
        data_ = std::make_shared<Data>(Data{fileName, toml::parse(text)});
    } catch (const toml::parse_error& error) {
        const std::size_t line = error.source().begin.line;
        std::string cause = decode(error.description(), fileName);
        cause[0] = lowerCase(cause)[0];
        throw InputError(cause + adviceFor(lineAt(text, line), cause), fileName, line);
    } catch (const TomlAssertion&) {
        throw InputError("this line is not valid TOML", fileName, assertionLine(text));
    }
}

TomlNode TomlDocument::root() const {
    return {static_cast<const toml::node*>(&data_->root), "", &data_->fileName};
}

std::size_t TomlNode::line() const {
    return std::max(nodeOf(node_).source().begin.line, 1U);
}

bool TomlNode::isTable() const {
    return nodeOf(node_).is_table();
}

bool TomlNode::isList() const {
    return nodeOf(node_).is_array();
}

bool TomlNode::isText() const {
    return nodeOf(node_).is_string();
}

void TomlNode::fail(const std::string& cause) const {
    throw InputError(cause, *fileName_, line());
}

void TomlNode::expected(const std::string& shape) const {
    fail("expected " + shape + " in " + inQuotes(key_));
}

std::string TomlNode::text() const {
    if (!isText())
        expected("text in quotes");
    return nodeOf(node_).as_string()->get();
}

std::string TomlNode::formula() const {
    if (const auto* whole = nodeOf(node_).as_integer())
        return std::to_string(whole->get());
    if (const auto* real = nodeOf(node_).as_floating_point())
        return exactNumber(real->get());
    if (!isText())
        expected("a number, or a formula in quotes,");
    return text();
}

std::vector<TomlNode> TomlNode::list() const {
    if (!isList())
        expected("a list in [ ]");
    std::vector<TomlNode> items;
    items.reserve(nodeOf(node_).as_array()->size());
    for (const toml::node& item : *nodeOf(node_).as_array())
        items.push_back({&item, key_, fileName_});
    return items;
}

std::vector<TomlNode> TomlNode::tuple(const std::vector<std::string>& names) const {
    if (!isList())
        expected("[" + joined(names, ", ") + "]");
    std::vector<TomlNode> items = list();
    if (items.size() != names.size())
        fail(inQuotes(key_) + " has a list of length " + grouped(items.size()) + ", but needs [" +
             joined(names, ", ") + "]");
    return items;
}

std::vector<TomlNode> TomlNode::entries() const {
    if (!isTable())
        expected("keys with values, as in { key = value },");
    std::vector<TomlNode> items;
    for (const auto& [key, value] : *nodeOf(node_).as_table())
        items.push_back({&value, key.str(), fileName_});
    std::stable_sort(items.begin(), items.end(), [](const TomlNode& x, const TomlNode& y) {
        return nodeOf(x.node_).source().begin < nodeOf(y.node_).source().begin;
    });
    return items;
}

std::optional<TomlNode> TomlNode::find(std::string_view key) const {
    const toml::table* table = nodeOf(node_).as_table();
    if (table == nullptr)
        return {};
    const auto found = table->find(key);
    if (found == table->end())
        return {};
    return TomlNode(&found->second, found->first.str(), fileName_);
}

TomlNode TomlNode::need(std::string_view key) const {
    const std::optional<TomlNode> found = find(key);
    if (!found)
        fail(inQuotes(key) + " is missing from " + inQuotes(key_));
    return *found;
}

void TomlNode::allow(std::initializer_list<std::string_view> keys) const {
    for (const TomlNode& entry : entries()) {
        if (std::find(keys.begin(), keys.end(), entry.key_) != keys.end())
            continue;
        const std::vector<std::string> known(keys.begin(), keys.end());
        const std::string hint = suggestion(entry.key_, known);
        entry.fail("unknown key " + inQuotes(entry.key_) +
                   (key_.empty() ? "" : " in " + inQuotes(key_)) +
                   (hint.empty() ? "; the keys here are " + joined(known, ", ") : hint));
    }
}

} // namespace riposte::io
