#include "json.h"

#include <riposte/io/format.h>

#include <nlohmann/json.hpp>

#include <iostream>

namespace riposte::cli {

void Json::print(const std::function<void(Json&)>& members) {
    Json json;
    json.object([&] { members(json); });
    std::cout << json.buffer_ << '\n';
}

void Json::put(std::string_view token) {
    if (buffer_.size() > std::size_t{1} << 20U) {
        std::cout << buffer_;
        buffer_.clear();
    }
    buffer_.append(needsComma_ ? ", " : "").append(token);
    needsComma_ = true;
}

Json& Json::operator[](std::string_view key) {
    text(key);
    buffer_ += ": ";
    needsComma_ = false;
    return *this;
}

void Json::text(std::string_view value) {
    if (std::all_of(value.begin(), value.end(), [](char c) { return c >= '_' && c <= 'z'; }))
        put("\"" + std::string(value) + "\"");
    else
        put(nlohmann::json(value).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace));
}

void Json::number(double value) {
    put(std::isfinite(value) ? exactNumber(value) : "null");
}

void Json::boolean(bool value) {
    put(value ? "true" : "false");
}

void Json::null() {
    put("null");
}

void Json::object(const std::function<void()>& members) {
    put("{");
    needsComma_ = false;
    members();
    buffer_ += '}';
    needsComma_ = true;
}

void Json::list(std::size_t size, const std::function<void(std::size_t)>& item) {
    put("[");
    needsComma_ = false;
    for (std::size_t i = 0; i < size; ++i)
        item(i);
    buffer_ += ']';
    needsComma_ = true;
}

} // namespace riposte::cli
