#pragma once

#include <riposte/io/compile.h>

// A game as it was typed, for the library's own code and the window's. The members mean what they
// do in GameSpec, but each part is in one member, whatever its form. GameSpec cannot be so, because
// a released variant may not gain alternatives.
namespace riposte {

struct PlayerDescription {
    std::string name;
    AnyPriorSpec types;
    std::string actionLo;
    std::string actionHi;
    AnyPayoffSpec payoff;
    AnySeedSpec seed = std::string("t");
    std::string count;
    std::string actionStep;
    ListedSpec listedActions;
    std::string typeLabel;
    std::string actionLabel;

    /// Null unless the payoff is one.
    [[nodiscard]] const MatrixSpec* matrix() const { return std::get_if<MatrixSpec>(&payoff); }
    bool operator==(const PlayerDescription&) const = default;
};

struct ReferenceDescription {
    std::string group;
    std::string source;
    std::string answer;
    std::vector<AnySeedSpec> equilibrium;
    std::string foundBy;
    std::vector<std::pair<std::string, std::string>> measures;
    bool operator==(const ReferenceDescription&) const = default;
};

struct Description {
    std::string title;
    std::string description;
    std::vector<ParameterSpec> parameters;
    std::vector<PlayerDescription> players;
    std::vector<MeasureSpec> measures;
    ReferenceDescription reference;
    Origin origin;
    std::optional<StateSpec> state;
    std::optional<JointSpec> joint;
    bool operator==(const Description&) const = default;
};

/// From the released form, and back.
Description described(const GameSpec& spec);
GameSpec specOf(Description game);

/// The prior of a player or of the state, or null if the game has no such owner.
template <class ConstOrNot>
auto* priorOwnedBy(ConstOrNot& spec, std::size_t owner) {
    if (owner == stateOwner)
        return spec.state ? &spec.state->prior : nullptr;
    return owner < spec.players.size() ? &spec.players[owner].types : nullptr;
}

/// A payoff's cases, or its table's regions as cases. A matrix has none.
CasesSpec casesOf(const AnyPayoffSpec& payoff);

/// The formula of the highest type. Empty if there is none.
std::string highestType(const AnyPriorSpec& prior);

// The installed headers describe these, under their namesakes that take a GameSpec.
CompiledGame compile(const Description& spec, const Overrides& overrides = {});
PreparedGame prepare(const Description& spec, const Overrides& overrides = {});
std::vector<Parameter> compileParameters(const Description& spec, const Overrides& overrides = {});
std::string formatGame(const Description& spec);
std::optional<CasesSpec> matrixToCases(const Description& spec, std::size_t role);
std::optional<Description> toRanks(const Description& spec);
bool mayNameParameter(const Description& spec, std::size_t index, const std::string& name);
void renameInFormulas(Description& spec, const std::string& from, const std::string& to);

} // namespace riposte
