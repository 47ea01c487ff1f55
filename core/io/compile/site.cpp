#include "io/compile/site.h"

#include "io/compile/parameters.h"
#include "text/text.h"

#include <riposte/io/format.h>
#include <riposte/model/limits.h>

#include <cmath>

namespace riposte::io {
namespace {

void checkParts(const Description& spec) {
    if (spec.players.empty())
        failAt(spec, {}, "the game has no player");
    if (spec.players.size() > limits::roles)
        failAt(spec, {Key::Player, limits::roles}, pastLimit("the game", limits::roles, "role"));
    if (spec.measures.size() > limits::measures)
        failAt(spec, {Key::MeasureName, limits::measures},
               pastLimit("the game", limits::measures, "measure"));
    for (std::size_t i = 0; i < spec.measures.size(); ++i) {
        if (trimmed(spec.measures[i].name).empty())
            failAt(spec, {Key::MeasureName, i}, "a measure needs a name");
        for (std::size_t j = 0; j < i; ++j)
            if (spec.measures[j].name == spec.measures[i].name)
                failAt(spec, {Key::MeasureName, i}, "two measures have this name");
    }
}

std::size_t countOf(const Site& site, std::size_t earlier) {
    const std::string& text = site.spec.players[site.owner].count;
    const double usual = site.spec.players.size() == 1 ? 2 : 1;
    const double count = trimmed(text).empty() ? usual : site.number(text, Key::Count);
    const double whole = std::round(count);
    if (whole < 1 || std::abs(count - whole) > 1e-9)
        site.fail(Key::Count, 0,
                  "this must be a whole number, 1 or more, but it is " + decimalNumber(count, 12));
    if (whole + static_cast<double>(earlier) > limits::players)
        site.fail(Key::Count, 0, pastLimit("the game", limits::players, "player"));
    if (whole < usual)
        site.fail(Key::Count, 0, "a game needs at least two players");
    return static_cast<std::size_t>(whole);
}

/// Gathers the names of listed types and actions, each with its place in its list.
void addListedNames(const Site& site, const ListedSpec* listed, Key key, Scope& names) {
    if (listed != nullptr && listed->size() > limits::listed)
        site.fail(key, limits::listed,
                  "the list is past the limit of " + grouped(limits::listed) + " entries");
    for (std::size_t i = 0; listed != nullptr && i < listed->names.size(); ++i) {
        const std::string& name = listed->names[i];
        if (trimmed(name).empty())
            site.fail(key, i, "a name is needed here");
        if (plainNumber(name))
            site.fail(key, i, "a name stands for its place in the list; numbers go in \"values\"");
        // A name that is not one word is only a label.
        if (leadingName(name) == name)
            site.at(key, i, [&] { checkParameterName(name); });
        if (site.scope.contains(name))
            site.fail(key, i, inQuotes(name) + " is already a parameter, or the state");
        const double place = names.emplace(name, i).first->second;
        if (place != static_cast<double>(i))
            site.fail(key, i,
                      "a name stands for its place in its list, but " + inQuotes(name) +
                          " has two: " + readableNumber(place) + " and " + std::to_string(i));
    }
}

} // namespace

std::string Site::whose() const {
    if (owner == stateOwner)
        return "The state's";
    if (spec.players.size() == 1)
        return "The";
    if (spec.players.size() == 2)
        return owner == 0 ? "The first player's" : "The second player's";
    return "Role " + std::to_string(owner + 1) + "'s";
}

Setting::Setting(const Description& game, const Overrides& overrides) : spec(game) {
    checkParts(spec);
    parameters = compileParameters(spec, overrides);
    scope = scopeOf(parameters);
    for (std::size_t i = 0; i < parameters.size(); ++i)
        if (const Parameter& each = parameters[i]; !each.range.contains(each.value))
            notes.push_back({{Key::ParameterValue, i},
                             each.name + " = " + readableNumber(each.value) +
                                 " lies outside the parameter's min and max."});
    Scope names;
    if (spec.state) {
        const std::string& name = spec.state->name;
        if (name.empty())
            failAt(spec, {Key::StateName}, "the state needs a name");
        atField(spec, {Key::StateName}, [&] { checkParameterName(name); });
        if (!scope.emplace(name, std::nan("")).second)
            failAt(spec, {Key::StateName}, inQuotes(name) + " is already a parameter");
        addListedNames(site(stateOwner), std::get_if<ListedSpec>(&spec.state->prior),
                       Key::ListedType, names);
    }
    for (std::size_t i = 0; i < spec.players.size(); ++i) {
        const PlayerDescription& player = spec.players[i];
        counts.push_back(countOf(site(i), players));
        players += counts.back();
        addListedNames(site(i), std::get_if<ListedSpec>(&player.types), Key::ListedType, names);
        addListedNames(site(i), &player.listedActions, Key::ListedAction, names);
    }
    scope.merge(names);
    scope.emplace("players", players);
}

} // namespace riposte::io
