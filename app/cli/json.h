#pragma once

#include <functional>
#include <string>

namespace riposte::cli {

/// Writes one JSON object to standard output as it goes. A history may hold millions of pieces,
/// which as a document in memory would take gigabytes.
class Json {
public:
    /// Writes the object whose members `members` adds, and ends the line.
    static void print(const std::function<void(Json&)>& members);

    /// Names the next value.
    Json& operator[](std::string_view key);

    void text(std::string_view value);
    /// To the last bit, or null if it is not finite.
    void number(double value);
    void boolean(bool value);
    void null();
    void object(const std::function<void()>& members);
    void list(std::size_t size, const std::function<void(std::size_t)>& item);

    template <class Items, class Write>
    void each(const Items& items, const Write& write) {
        list(items.size(), [&](std::size_t i) { write(items[i]); });
    }

private:
    Json() = default;
    void put(std::string_view token);

    std::string buffer_;
    bool needsComma_ = false;
};

} // namespace riposte::cli
