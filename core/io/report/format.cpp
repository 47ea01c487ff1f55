#include <riposte/io/format.h>

#include "text/text.h"

#include <riposte/engine/engine.h>

namespace riposte {

std::string typeText(const Role& role, double position, int digits) {
    const Listed& listed = role.listedTypes;
    const double type = role.typeAt(position);
    if (!listed.names.empty())
        return listed.names[listed.nearest(type)];
    return listed.empty() ? readableNumber(type, digits) : readableNumber(type);
}

std::string actionText(const Role& role, double action, int digits) {
    const Listed& listed = role.listedActions;
    if (!listed.names.empty())
        return listed.names[listed.nearest(action)];
    return listed.empty() ? readableNumber(action, digits) : decimalNumber(action, 10);
}

std::string typeHeading(const Role& role) {
    return role.typeLabel.empty() ? "type" : role.typeLabel;
}

std::string actionHeading(const Role& role) {
    return role.actionLabel.empty() ? "action" : role.actionLabel;
}

std::string seatName(const Engine& engine, std::size_t seat, std::size_t count) {
    const auto given = [&engine](std::size_t index) {
        const std::string& name = engine.role(index).name;
        return trimmed(name).empty() ? std::string("Player") : name;
    };
    const std::size_t seats =
        engine.players() == 2 ? std::max(count, engine.roles().size()) : engine.roles().size();
    std::size_t namesakes = 0;
    for (std::size_t each = 0; each < seats; ++each)
        namesakes += given(each) == given(seat) ? 1 : 0;
    return given(seat) + (namesakes > 1 ? " " + std::to_string(seat + 1) : "");
}

std::string csvText(std::string_view text) {
    const std::string_view start = trimmed(text).substr(0, 1);
    std::string cell = start.find_first_of("=+-@") == 0 ? "'" : "";
    for (const char c : text)
        cell.append(c == '"' ? 2 : 1, c);
    return cell.find_first_of(",;\"\t\r\n") == cell.npos ? cell : "\"" + cell + "\"";
}

} // namespace riposte
