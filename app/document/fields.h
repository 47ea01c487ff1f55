#pragma once

#include <riposte/io/game_spec.h>
#include <riposte/io/input_error.h>

// The parts of a spec by address, without copying them.
namespace riposte::app {

/// The rows of Key::Player.
enum PlayerWord : std::size_t { RoleName, TypeLabel, ActionLabel };

/// The text at an address, or null if the spec has no such entry.
const std::string* textAt(const GameSpec& spec, Field field);
/// The same, to be written. It first spells out equal weights, or makes a formula of a listed
/// type's seed.
std::string* textAt(GameSpec& spec, Field field);

enum class Section { Parameters, Players, Correlation, Measures };
Section sectionOf(Field field);

/// A pointer that is as const as `Spec`.
template <class Form, class Spec>
using PartOf = std::conditional_t<std::is_const_v<Spec>, const Form*, Form*>;

/// The prior of a player or of the state, if it has this form. Otherwise null.
template <class Form, class Spec>
PartOf<Form, Spec> priorAs(Spec& spec, std::size_t owner) {
    if (owner == stateOwner)
        return spec.state ? std::get_if<Form>(&spec.state->prior) : nullptr;
    if (owner >= spec.players.size())
        return nullptr;
    auto& player = spec.players[owner];
    if (player.widerTypes)
        return std::get_if<Form>(&*player.widerTypes);
    if constexpr (std::is_constructible_v<PriorSpec, Form>)
        return std::get_if<Form>(&player.types);
    return nullptr;
}

/// The same for a player's payoff.
template <class Form, class Spec>
PartOf<Form, Spec> payoffAs(Spec& spec, std::size_t role) {
    if (role >= spec.players.size())
        return nullptr;
    auto& player = spec.players[role];
    if constexpr (std::is_same_v<Form, MatrixSpec>)
        return player.matrix ? &*player.matrix : nullptr;
    else
        return player.matrix ? nullptr : std::get_if<Form>(&player.payoff);
}

/// The same for a player's seed.
template <class Form, class Spec>
PartOf<Form, Spec> seedAs(Spec& spec, std::size_t role) {
    if (role >= spec.players.size())
        return nullptr;
    auto& player = spec.players[role];
    if constexpr (std::is_same_v<Form, EachSpec>)
        return player.seedEach ? &*player.seedEach : nullptr;
    else
        return player.seedEach ? nullptr : std::get_if<Form>(&player.seed);
}

/// The same for the joint weight.
template <class Form, class Spec>
PartOf<Form, Spec> jointAs(Spec& spec) {
    return spec.joint ? std::get_if<Form>(&*spec.joint) : nullptr;
}

/// Replaces the prior of a player or of the state, if the spec has that owner.
void setPrior(GameSpec& spec, std::size_t owner, AnyPriorSpec prior);

} // namespace riposte::app
