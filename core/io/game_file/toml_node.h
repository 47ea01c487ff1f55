#pragma once

#include <riposte/io/input_error.h>

#include <initializer_list>
#include <memory>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

namespace riposte::io {

/// A value in a TOML document, which keeps toml++ to one source file. A value of the wrong shape
/// throws InputError with its key and line. It must not outlive its TomlDocument.
class TomlNode {
public:
    [[nodiscard]] std::string_view key() const { return key_; }
    [[nodiscard]] std::size_t line() const;
    [[nodiscard]] bool isTable() const;
    [[nodiscard]] bool isList() const;
    [[nodiscard]] bool isText() const;

    [[nodiscard]] std::string text() const;
    [[nodiscard]] bool flag() const;
    /// Text as it is, or a number as the text that reads back as the same double.
    [[nodiscard]] std::string formula() const;
    [[nodiscard]] std::vector<TomlNode> list() const;
    /// A list of one entry for each of `names`, which describe them in the error.
    [[nodiscard]] std::vector<TomlNode> tuple(const std::vector<std::string>& names) const;
    /// A table's values, in the order of the file.
    [[nodiscard]] std::vector<TomlNode> entries() const;
    [[nodiscard]] std::optional<TomlNode> find(std::string_view key) const;
    [[nodiscard]] TomlNode need(std::string_view key) const;
    /// Refuses a table with any other key, and suggests the nearest.
    void allow(std::span<const std::string_view> keys) const;
    void allow(std::initializer_list<std::string_view> keys) const { allow(std::span(keys)); }

    [[noreturn]] void fail(const std::string& cause) const;

private:
    friend class TomlDocument;
    TomlNode(const void* node, std::string_view key, const std::string* fileName)
        : node_(node), key_(key), fileName_(fileName) {}

    [[noreturn]] void expected(const std::string& shape) const;

    const void* node_;
    std::string_view key_;
    const std::string* fileName_;
};

class TomlDocument {
public:
    /// Throws InputError. The text must have passed scanToml().
    TomlDocument(std::string_view text, const std::string& fileName);
    [[nodiscard]] TomlNode root() const;

private:
    struct Data;
    std::shared_ptr<Data> data_;
};

} // namespace riposte::io
