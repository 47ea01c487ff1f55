#pragma once

#include <riposte/analysis/sweep.h>
#include <riposte/engine/engine.h>
#include <riposte/io/game_spec.h>
#include <riposte/io/input_error.h>

#include <map>
#include <string_view>

namespace riposte {

struct Parameter {
    std::string name;
    double value = 0;
    /// The ends of its slider, infinite where the spec gives none. The value may lie outside.
    Interval range;
    /// Whether a count of players depends on it, so that sliders and sweeps keep it whole.
    bool whole = false;
    bool operator==(const Parameter&) const = default;
};

/// Something that the reader of a result should know, such as that a curved seed was sampled.
struct Note {
    Field field;
    std::string text;
    /// Whether it says that a curve was sampled or a distribution binned.
    bool approximation = false;
    /// Whether it says that the game is probably not the one meant.
    bool warning = false;
    bool operator==(const Note&) const = default;
};

struct CompiledGame {
    Game game;
    /// One per player, covering its types and within its action bounds.
    Strategies seeds;
    /// In the spec's order, as are the measures.
    std::vector<Parameter> parameters;
    std::vector<Measure> measures;
    std::vector<Note> notes;
};

/// Values that replace those of the named parameters.
using Overrides = std::map<std::string, double>;

/// Works out every formula. It takes microseconds on a small game, and may run on any thread.
/// Throws InputError at the first fault, with the field at fault. It takes only two-player games in
/// the paper's class, and it bins a named prior.
CompiledGame compile(const GameSpec& spec, const Overrides& overrides = {});

/// Any game, ready to be solved.
struct PreparedGame {
    Engine engine;
    /// One per role, covering its positions and taking only actions that it can take.
    Strategies seeds;
    std::vector<Parameter> parameters;
    std::vector<Note> notes;
    /// Empty unless a seed was sampled from a curve. It gives all the seeds again, with `times` as
    /// many samples. It may throw InputError.
    std::function<Strategies(std::size_t times)> finerSeeds;
};

/// Works out every formula, and chooses the engine: the exact one if the game is in the paper's
/// class, and otherwise the numerical one. Throws InputError as compile() does.
PreparedGame prepare(const GameSpec& spec, const Overrides& overrides = {});

/// The parameters alone, which may be valid when the rest is not. Throws InputError.
std::vector<Parameter> compileParameters(const GameSpec& spec, const Overrides& overrides = {});

/// The value of a formula in the parameters. It is finite. Throws InputError.
double compileNumber(std::string_view formula, std::span<const Parameter> parameters = {});

/// A formula in t (or any other form of seed) as a strategy over `types`. It is exact if it is
/// piecewise linear, and otherwise sampled finely. Throws InputError.
Strategy compileStrategy(const SeedSpec& seed, Interval types,
                         std::span<const Parameter> parameters = {});

/// The same for any role, with only actions that it can take. Throws InputError.
Strategy compileRoleStrategy(const AnySeedSpec& seed, const Role& role,
                             std::span<const Parameter> parameters = {});

/// The game as a function of one parameter, for sweep(). Throws InputError if there is no such
/// parameter.
SweepSource sweepSource(GameSpec spec, const std::string& parameter, Overrides overrides = {});
/// The same through prepare(), for any game.
PreparedSource preparedSource(GameSpec spec, const std::string& parameter,
                              Overrides overrides = {});

} // namespace riposte
