#include "document/lists.h"

#include "document/fields.h"
#include "document/names.h"

#include <riposte/io/compile.h>
#include <riposte/io/format.h>
#include <riposte/io/spec_edit.h>
#include <riposte/model/limits.h>

#include <cmath>

namespace riposte::app {

namespace {

/// Enough for any number that was typed, and few enough to hide the rounding of a sum.
constexpr int listedDigits = 12;

std::vector<std::string> steppedActions(const Description& spec, const PlayerDescription& player) {
    std::vector<std::string> words;
    try {
        const std::vector<Parameter> parameters = compileParameters(spec);
        const double lo = compileNumber(player.actionLo, parameters);
        const double step = compileNumber(player.actionStep, parameters);
        const double steps = (compileNumber(player.actionHi, parameters) - lo) / step + 1e-9;
        for (int i = 0; step > 0 && i <= steps && steps < limits::listed; ++i)
            words.push_back(decimalNumber(lo + i * step, listedDigits));
    } catch (const InputError&) {
        words.clear();
    }
    return words;
}

/// A value between this one and the next, or else as far past the last as that is from the one
/// before it.
std::string valueAfter(const std::vector<std::string>& values, std::size_t row) {
    if (row + 1 < values.size())
        return halfway(values[row], values[row + 1]);
    const auto last = plainNumber(values[row]);
    const auto before = row > 0 ? plainNumber(values[row - 1]) : std::nullopt;
    return last ? readableNumber(before ? 2 * *last - *before : *last + 1, listedDigits)
                : values[row] + " + 1";
}

void addListed(const Description& spec, ListedSpec& list, std::size_t row, const char* stem) {
    if (list.names.empty())
        insertAt(list.values, row + 1, valueAfter(list.values, row));
    else
        insertAt(list.names, row + 1, unusedNames(spec, stem, 1).front());
    if (!list.weights.empty())
        insertAt(list.weights, row + 1, list.weights[std::min(row, list.weights.size() - 1)]);
}

void removeListed(ListedSpec& list, std::size_t row) {
    eraseNear(list.values, row);
    eraseNear(list.names, row);
    eraseNear(list.weights, row);
}

/// Calls `change` on each list that has an item for each of a role's actions.
template <class Change>
void alongActions(Description& spec, std::size_t role, const Change& change) {
    if (auto* own = payoffAs<MatrixSpec>(spec, role))
        change(own->rows);
    if (auto* others = payoffAs<MatrixSpec>(spec, opponentOf(spec, role)))
        std::ranges::for_each(others->rows, change);
}

/// The same for its types.
template <class Change>
void alongTypes(Description& spec, std::size_t owner, const Change& change) {
    if (auto* each = seedAs<EachSpec>(spec, owner))
        change(each->types);
    auto* joint = jointAs<MatrixSpec>(spec);
    if (joint && owner == 0)
        change(joint->rows);
    if (joint && owner == opponentOf(spec, 0))
        std::ranges::for_each(joint->rows, change);
}

auto repeatingItem(std::size_t row) {
    return [row](auto& list) {
        if (row < list.size())
            insertAt(list, row + 1, list[row]);
    };
}

auto erasingItem(std::size_t row) {
    return [row](auto& list) {
        if (row < list.size() && list.size() > 1)
            eraseNear(list, row);
    };
}

} // namespace

std::optional<double> plainNumber(const std::string& text) {
    try {
        return compileNumber(text);
    } catch (const InputError&) {
        return std::nullopt;
    }
}

std::string halfway(const std::string& first, const std::string& second) {
    const auto lo = plainNumber(first);
    const auto hi = plainNumber(second);
    if (lo && hi)
        return exactNumber(Interval{*lo, *hi}.middle());
    return first == second ? first : "((" + first + ") + (" + second + "))/2";
}

std::size_t opponentOf(const Description& spec, std::size_t role) {
    return spec.players.size() > 1 && role == 0 ? 1 : 0;
}

std::vector<std::string> actionWords(const Description& spec, std::size_t role) {
    if (role >= spec.players.size())
        return {};
    const PlayerDescription& player = spec.players[role];
    const ListedSpec& list = player.listedActions;
    if (list.empty() && !player.actionStep.empty())
        return steppedActions(spec, player);
    return list.names.empty() ? list.values : list.names;
}

std::vector<std::string> typeWords(const Description& spec, std::size_t role) {
    if (const auto* list = priorAs<ListedSpec>(spec, role))
        return list->names.empty() ? list->values : list->names;
    const auto* known = priorAs<KnownTypeSpec>(spec, role);
    if (!known)
        return {};
    // A player who sees a listed state has a type for each of its values.
    if (spec.state && known->value == spec.state->name && role != stateOwner)
        return typeWords(spec, stateOwner);
    return {known->value};
}

void addAction(Description& spec, std::size_t role, std::size_t row) {
    addListed(spec, spec.players[role].listedActions, row, "action");
    alongActions(spec, role, repeatingItem(row));
}

void removeAction(Description& spec, std::size_t role, std::size_t row) {
    removeListed(spec.players[role].listedActions, row);
    alongActions(spec, role, erasingItem(row));
}

void addType(Description& spec, std::size_t owner, std::size_t row) {
    addListed(spec, *priorAs<ListedSpec>(spec, owner), row, owner == stateOwner ? "state" : "type");
    alongTypes(spec, owner, repeatingItem(row));
}

void removeType(Description& spec, std::size_t owner, std::size_t row) {
    removeListed(*priorAs<ListedSpec>(spec, owner), row);
    alongTypes(spec, owner, erasingItem(row));
}

void dropNames(Description& spec, ListedSpec& list) {
    for (const std::string& name : std::exchange(list.names, {})) {
        const std::string place = std::to_string(list.values.size());
        // Without brackets, 2up would become 20.
        if (mayNameParameter(spec, spec.parameters.size(), name))
            renameInFormulas(spec, name, "(" + place + ")");
        list.values.push_back(place);
    }
}

void resizeMatrix(MatrixSpec& matrix, std::size_t rows, std::size_t columns,
                  const std::string& padding) {
    matrix.rows.resize(rows);
    for (std::vector<std::string>& row : matrix.rows)
        row.resize(columns, padding);
}

} // namespace riposte::app
