// GameSpec, and the functions that take one. Only this file knows which of a spec's members stand
// in place of which.

#include "io/compile/parameters.h"
#include "io/formula/each_formula.h"

#include <riposte/io/game_file.h>
#include <riposte/io/spec_edit.h>

#include <algorithm>

namespace riposte {
namespace {

template <class Wide, class Narrow>
Wide widened(const Narrow& narrow) {
    return std::visit([](const auto& form) { return Wide(form); }, narrow);
}

/// Moves the form into `narrow` if it can hold it. Otherwise it leaves both alone.
template <class Narrow, class Wide>
bool moveIfHeld(Wide& wide, Narrow& narrow) {
    return std::visit(
        [&narrow]<class Form>(Form& form) {
            if constexpr (std::is_constructible_v<Narrow, Form>)
                narrow = std::move(form);
            return std::is_constructible_v<Narrow, Form>;
        },
        wide);
}

/// What `build` makes of the game, as a function of one parameter.
template <class Build>
auto sourceOf(Description game, const std::string& parameter, Overrides overrides, Build build) {
    io::requireParameter(game, parameter);
    return
        [game = std::move(game), parameter, overrides = std::move(overrides), build](double value) {
            Overrides all = overrides;
            all[parameter] = value;
            return build(game, all);
        };
}

} // namespace

AnyPriorSpec typesOf(const PlayerSpec& player) {
    return player.widerTypes ? *player.widerTypes : widened<AnyPriorSpec>(player.types);
}

AnyPayoffSpec payoffOf(const PlayerSpec& player) {
    return player.matrix ? *player.matrix : widened<AnyPayoffSpec>(player.payoff);
}

AnySeedSpec seedOf(const PlayerSpec& player) {
    return player.seedEach ? *player.seedEach : widened<AnySeedSpec>(player.seed);
}

std::vector<AnySeedSpec> equilibriumOf(const ReferenceSpec& reference) {
    std::vector<AnySeedSpec> all = reference.widerEquilibrium;
    if (all.empty())
        std::ranges::transform(reference.equilibrium, std::back_inserter(all),
                               widened<AnySeedSpec, SeedSpec>);
    return all;
}

void setTypes(PlayerSpec& player, AnyPriorSpec types) {
    player.types = {};
    player.widerTypes.reset();
    if (!moveIfHeld(types, player.types))
        player.widerTypes = std::move(types);
}

void setPayoff(PlayerSpec& player, AnyPayoffSpec payoff) {
    player.payoff = {};
    player.matrix.reset();
    if (!moveIfHeld(payoff, player.payoff))
        player.matrix = std::get<MatrixSpec>(std::move(payoff));
}

void setSeed(PlayerSpec& player, AnySeedSpec seed) {
    player.seed = PlayerSpec().seed;
    player.seedEach.reset();
    if (!moveIfHeld(seed, player.seed))
        player.seedEach = std::get<EachSpec>(std::move(seed));
}

void setEquilibrium(ReferenceSpec& reference, std::vector<AnySeedSpec> equilibrium) {
    reference.equilibrium.clear();
    reference.widerEquilibrium.clear();
    const auto byType = [](const AnySeedSpec& seed) {
        return std::holds_alternative<EachSpec>(seed);
    };
    if (std::ranges::any_of(equilibrium, byType))
        reference.widerEquilibrium = std::move(equilibrium);
    else
        for (AnySeedSpec& seed : equilibrium)
            moveIfHeld(seed, reference.equilibrium.emplace_back());
}

Description described(const GameSpec& spec) {
    const ReferenceSpec& known = spec.reference;
    Description game{spec.title, spec.description, spec.parameters, {}, spec.measures};
    for (const PlayerSpec& each : spec.players)
        game.players.push_back({each.name, typesOf(each), each.actionLo, each.actionHi,
                                payoffOf(each), seedOf(each), each.count, each.actionStep,
                                each.listedActions, each.typeLabel, each.actionLabel});
    game.reference = {known.group,          known.source,  known.answer,
                      equilibriumOf(known), known.foundBy, known.measures};
    std::tie(game.origin, game.state, game.joint) = std::tie(spec.origin, spec.state, spec.joint);
    return game;
}

GameSpec specOf(Description game) {
    ReferenceDescription& known = game.reference;
    GameSpec spec{game.title, game.description, game.parameters, {}, game.measures};
    for (PlayerDescription& each : game.players) {
        spec.players.push_back({each.name,
                                {},
                                each.actionLo,
                                each.actionHi,
                                {},
                                {},
                                each.count,
                                each.actionStep,
                                each.listedActions,
                                each.typeLabel,
                                each.actionLabel});
        setTypes(spec.players.back(), std::move(each.types));
        setPayoff(spec.players.back(), std::move(each.payoff));
        setSeed(spec.players.back(), std::move(each.seed));
    }
    spec.reference = {known.group, known.source, known.answer, {}, known.foundBy, known.measures};
    setEquilibrium(spec.reference, std::move(known.equilibrium));
    std::tie(spec.origin, spec.state, spec.joint) = std::tie(game.origin, game.state, game.joint);
    return spec;
}

CompiledGame compile(const GameSpec& spec, const Overrides& overrides) {
    return compile(described(spec), overrides);
}

PreparedGame prepare(const GameSpec& spec, const Overrides& overrides) {
    return prepare(described(spec), overrides);
}

std::vector<Parameter> compileParameters(const GameSpec& spec, const Overrides& overrides) {
    return compileParameters(described(spec), overrides);
}

// NOLINTBEGIN(performance-unnecessary-value-param): the signatures are released.
SweepSource sweepSource(GameSpec spec, const std::string& parameter, Overrides overrides) {
    const auto build = [](const Description& game, const Overrides& all) {
        CompiledGame point = compile(game, all);
        return SweepPoint{std::move(point.game), std::move(point.seeds), std::move(point.measures)};
    };
    return sourceOf(described(spec), parameter, std::move(overrides), build);
}

PreparedSource preparedSource(GameSpec spec, const std::string& parameter, Overrides overrides) {
    const auto build = [](const Description& game, const Overrides& all) {
        PreparedGame point = prepare(game, all);
        return PreparedPoint{std::move(point.engine), std::move(point.seeds)};
    };
    return sourceOf(described(spec), parameter, std::move(overrides), build);
}
// NOLINTEND(performance-unnecessary-value-param)

std::string formatGame(const GameSpec& spec) {
    return formatGame(described(spec));
}

void writeGame(const GameSpec& spec, const std::filesystem::path& path) {
    writeFile(path, formatGame(spec));
}

std::optional<CasesSpec> matrixToCases(const GameSpec& spec, std::size_t role) {
    return matrixToCases(described(spec), role);
}

std::optional<GameSpec> toRanks(const GameSpec& spec) {
    std::optional<Description> reworded = toRanks(described(spec));
    return reworded ? std::optional(specOf(std::move(*reworded))) : std::nullopt;
}

bool mayNameParameter(const GameSpec& spec, std::size_t index, const std::string& name) {
    return mayNameParameter(described(spec), index, name);
}

// It works in place, since a caller may hold references into the spec.
void renameInFormulas(GameSpec& spec, const std::string& from, const std::string& to) {
    const io::EachFormula rename([&](std::string& formula) { io::renameIn(formula, from, to); });
    ReferenceSpec& known = spec.reference;
    rename.all(spec.parameters, spec.measures, spec.state, spec.joint, known.equilibrium,
               known.widerEquilibrium, known.measures);
    for (PlayerSpec& each : spec.players)
        rename.all(each.types, each.actionLo, each.actionHi, each.payoff, each.seed, each.count,
                   each.actionStep, each.listedActions, each.widerTypes, each.matrix,
                   each.seedEach);
}

} // namespace riposte
