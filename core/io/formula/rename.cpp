#include <riposte/io/spec_edit.h>

#include "io/formula/each_formula.h"
#include "io/formula/formula.h"
#include "text/text.h"

#include <riposte/io/input_error.h>

namespace riposte {
namespace {

/// Changes one name, and leaves the rest of the formula as it was typed.
void renameIn(std::string& formula, std::string_view from, std::string_view to) {
    if (formula.find(from) == std::string::npos)
        return;
    std::string renamed;
    for (std::string_view rest = formula; !rest.empty();) {
        const std::string_view token = io::leadingToken(rest);
        rest.remove_prefix(token.size());
        // 2k must not become the number 2e3.
        if (token == from && !renamed.empty() && (to.starts_with('e') || to.starts_with('E')) &&
            (isDigit(renamed.back()) || renamed.back() == '.'))
            renamed += ' ';
        renamed += token == from ? to : token;
    }
    formula = std::move(renamed);
}

} // namespace

bool mayNameParameter(const GameSpec& spec, std::size_t index, const std::string& name) {
    for (std::size_t i = 0; i < spec.parameters.size(); ++i)
        if (i != index && spec.parameters[i].name == name)
            return false;
    const auto lists = [&name](const ListedSpec* listed) {
        return listed != nullptr && std::ranges::find(listed->names, name) != listed->names.end();
    };
    for (const PlayerSpec& player : spec.players)
        if (lists(&player.listedActions) ||
            (player.widerTypes && lists(std::get_if<ListedSpec>(&*player.widerTypes))))
            return false;
    if (spec.state &&
        (spec.state->name == name || lists(std::get_if<ListedSpec>(&spec.state->prior))))
        return false;
    try {
        io::checkParameterName(name);
    } catch (const InputError&) {
        return false;
    }
    return true;
}

void renameInFormulas(GameSpec& spec, const std::string& from, const std::string& to) {
    io::EachFormula([&](std::string& formula) {
        renameIn(formula, from, to);
    }).all(spec.parameters, spec.players, spec.measures, spec.state, spec.joint, spec.reference);
}

} // namespace riposte
