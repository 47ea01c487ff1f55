#include "document/names.h"

#include "document/fields.h"

#include <riposte/io/spec_edit.h>

#include <algorithm>
#include <set>
#include <utility>

namespace riposte::app {

namespace {

using Names = std::vector<std::pair<Field, std::string>>;

Names namesIn(const Description& spec) {
    Names names;
    const auto addList = [&names](const ListedSpec* list, Key key, std::size_t owner) {
        for (std::size_t row = 0; list && row < list->names.size(); ++row)
            names.emplace_back(Field{key, owner, row}, list->names[row]);
    };
    for (std::size_t i = 0; i < spec.parameters.size(); ++i)
        names.emplace_back(Field{Key::ParameterName, i}, spec.parameters[i].name);
    for (std::size_t role = 0; role < spec.players.size(); ++role) {
        addList(priorAs<ListedSpec>(spec, role), Key::ListedType, role);
        addList(&spec.players[role].listedActions, Key::ListedAction, role);
    }
    if (spec.state)
        names.emplace_back(Field{Key::StateName}, spec.state->name);
    addList(priorAs<ListedSpec>(spec, stateOwner), Key::ListedType, stateOwner);
    return names;
}

bool holdsName(const Description& spec, Field field) {
    if (field.key == Key::ListedType || field.key == Key::ListedAction)
        return std::ranges::count(namesIn(spec), field, &Names::value_type::first) > 0;
    return textAt(spec, field) && (field.key == Key::ParameterName || field.key == Key::StateName);
}

/// Whether the name is well formed, and would mean this field and nothing else.
bool isFreeFor(const Description& spec, Field field, const std::string& name) {
    return mayNameParameter(Description(), 0, name) &&
           std::ranges::none_of(namesIn(spec), [&](const auto& other) {
               return other.first != field && other.second == name;
           });
}

std::set<std::string> takenNames(const Description& spec) {
    std::set<std::string> taken;
    for (auto& entry : namesIn(spec))
        taken.insert(std::move(entry.second));
    return taken;
}

} // namespace

std::string unusedName(const Description& spec, const std::string& stem) {
    const std::set<std::string> taken = takenNames(spec);
    std::string name = stem;
    for (int number = 2; taken.contains(name); ++number)
        name = stem + std::to_string(number);
    return name;
}

std::vector<std::string> unusedNames(const Description& spec, const std::string& stem,
                                     std::size_t count) {
    const std::set<std::string> taken = takenNames(spec);
    std::vector<std::string> names;
    for (int number = 1; names.size() < count; ++number) {
        if (std::string name = stem + std::to_string(number); !taken.contains(name))
            names.push_back(std::move(name));
    }
    return names;
}

void FieldWriter::write(Description& spec, Field field, const std::string& typed) {
    if (!holdsName(spec, field)) {
        if (std::string* text = textAt(spec, field))
            *text = typed;
        return;
    }
    const std::string present = *textAt(spec, field);
    if (std::exchange(field_, field) != field) {
        before_.reset();
        inFormulas_.clear();
    }
    if (!before_ || spec != renamed(present)) {
        before_ = spec;
        if (isFreeFor(spec, field, present))
            inFormulas_ = present;
    }
    spec = renamed(typed);
}

Description FieldWriter::renamed(const std::string& name) const {
    Description spec = *before_;
    if (isFreeFor(spec, field_, name) && isFreeFor(spec, field_, inFormulas_))
        renameInFormulas(spec, inFormulas_, name);
    *textAt(spec, field_) = name;
    return spec;
}

} // namespace riposte::app
