#pragma once

#include "io/game_file/origin.h"
#include "io/game_file/toml_node.h"

namespace riposte::io {

/// The text at this key, or nothing if the table lacks it.
std::string optionalText(const TomlNode& table, std::string_view key);

/// Reads formulas, priors and actions, and records the line of each for errors that come later.
class FieldReader {
public:
    explicit FieldReader(std::map<Field, std::size_t>& lines) : lines_(lines) {}

    /// The owner of the fields that are read next.
    std::size_t owner = 0;

    void place(const TomlNode& node, Key key, std::size_t row = 0);
    std::string formula(const TomlNode& node, Key key, std::size_t row = 0);
    std::string optional(const TomlNode& table, std::string_view name, Key key,
                         std::size_t row = 0);
    std::vector<std::string> formulas(const std::vector<TomlNode>& items, Key key);
    void actions(const TomlNode& node, PlayerDescription& spec);
    AnyPriorSpec prior(const TomlNode& node);

private:
    ListedSpec listed(const TomlNode& node, Key key);
    std::string bound(const TomlNode& node, Key key, std::string_view open);
    std::pair<std::string, std::string> range(const TomlNode& node);
    DistributionSpec distribution(const TomlNode& node, const TomlNode& family);

    std::map<Field, std::size_t>& lines_;
};

} // namespace riposte::io
