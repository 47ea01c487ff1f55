
#include "io/formula/each_formula.h"
#include "io/formula/formula.h"

namespace riposte {

bool mayNameParameter(const Description& spec, std::size_t index, const std::string& name) {
    for (std::size_t i = 0; i < spec.parameters.size(); ++i)
        if (i != index && spec.parameters[i].name == name)
            return false;
    const auto lists = [&name](const ListedSpec* listed) {
        return listed != nullptr && std::ranges::find(listed->names, name) != listed->names.end();
    };
    for (const PlayerDescription& player : spec.players)
        if (lists(&player.listedActions) || lists(std::get_if<ListedSpec>(&player.types)))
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

void renameInFormulas(Description& spec, const std::string& from, const std::string& to) {
    io::EachFormula([&](std::string& formula) {
        io::renameIn(formula, from, to);
    }).all(spec.parameters, spec.players, spec.measures, spec.state, spec.joint, spec.reference);
}

} // namespace riposte
