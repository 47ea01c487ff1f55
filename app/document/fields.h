#pragma once

#include "io/description.h"

// The parts of a spec by address, without copying them.
namespace riposte::app {

/// The rows of Key::Player.
enum PlayerWord : std::size_t { RoleName, TypeLabel, ActionLabel };

/// The text at an address, or null if the spec has no such entry.
const std::string* textAt(const Description& spec, Field field);
/// The same, to be written. It first spells out equal weights, or makes a formula of a listed
/// type's seed.
std::string* textAt(Description& spec, Field field);

enum class Section { Parameters, Players, Correlation, Measures };
Section sectionOf(Field field);

/// A pointer that is as const as `Spec`.
template <class Form, class Spec>
using PartOf = std::conditional_t<std::is_const_v<Spec>, const Form*, Form*>;

/// The prior of a player or of the state, if it has this form. Otherwise null.
template <class Form, class Spec>
PartOf<Form, Spec> priorAs(Spec& spec, std::size_t owner) {
    return std::get_if<Form>(priorOwnedBy(spec, owner));
}

/// The same for a player's payoff.
template <class Form, class Spec>
PartOf<Form, Spec> payoffAs(Spec& spec, std::size_t role) {
    return role < spec.players.size() ? std::get_if<Form>(&spec.players[role].payoff) : nullptr;
}

/// The same for a player's seed.
template <class Form, class Spec>
PartOf<Form, Spec> seedAs(Spec& spec, std::size_t role) {
    return role < spec.players.size() ? std::get_if<Form>(&spec.players[role].seed) : nullptr;
}

/// The same for the joint weight.
template <class Form, class Spec>
PartOf<Form, Spec> jointAs(Spec& spec) {
    return spec.joint ? std::get_if<Form>(&*spec.joint) : nullptr;
}

/// Replaces the prior of a player or of the state, if the spec has that owner.
void setPrior(Description& spec, std::size_t owner, AnyPriorSpec prior);

} // namespace riposte::app
