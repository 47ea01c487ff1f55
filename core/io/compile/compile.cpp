#include <riposte/io/compile.h>

#include "io/compile/parameters.h"
#include "io/compile/seed.h"
#include "io/compile/site.h"
#include "io/text/text.h"
#include "model/tolerance.h"

#include <riposte/io/format.h>
#include <riposte/model/limits.h>

#include <cmath>

namespace riposte {
namespace io {
namespace {

Interval actionBounds(const Site& site, const PlayerSpec& typed) {
    const auto bound = [&](const std::string& text, Key key, double open) {
        return site.at(key, 0, [&] {
            const double value =
                trimmed(text).empty() ? open : evaluateNumber(text, site.scope, true);
            if (value == -open)
                throw InputError("the bounds leave no action: the order is [lo, hi]");
            return value == open ? value : checkedSize(value);
        });
    };
    const Interval bounds{bound(typed.actionLo, Key::ActionLo, -infinity),
                          bound(typed.actionHi, Key::ActionHi, infinity)};
    if (bounds.lo > bounds.hi)
        site.fail(Key::ActionHi, 0,
                  "out of order: the upper bound " + readableNumber(bounds.hi) +
                      " is below the lower, " + readableNumber(bounds.lo));
    return bounds;
}

Strategy compileSeed(const Site& site, const Player& player) {
    Seed built;
    try {
        built = buildSeed(site.spec.players[site.owner].seed, player.prior.types(), site.scope);
    } catch (const InputError& error) {
        site.fail(error.field().key, error.field().row, error.cause());
    }
    if (built.samplingError)
        site.note(Key::SeedAction,
                  "seed is curved, so it was sampled on " +
                      counted(built.strategy.pieces.size(), "piece") +
                      ", which stray from it by about " + readableEpsilon(*built.samplingError) +
                      ". Results and ε are those of the sampled seed.",
                  true);
    const Interval taken = built.strategy.actions();
    const double excess = std::max(player.actions.lo - taken.lo, taken.hi - player.actions.hi);
    if (excess > tolerance::rounding * std::max(std::abs(taken.lo), std::abs(taken.hi)))
        site.note(Key::SeedAction, "seed leaves the action bounds, so it was clamped to them.",
                  false);
    return excess > 0 ? clamped(built.strategy, player.actions) : std::move(built.strategy);
}

Measure compileMeasure(const Site& site) {
    const MeasureSpec& typed = site.spec.measures[site.owner];
    if (trimmed(typed.name).empty())
        site.fail(Key::MeasureName, 0, "a measure needs a name");
    for (std::size_t i = 0; i < site.owner; ++i)
        if (site.spec.measures[i].name == typed.name)
            site.fail(Key::MeasureName, 0, "two measures have this name");
    return {typed.name, compileCases(site, typed.cases, Key::MeasureWhen, Key::MeasureValue)};
}

} // namespace
} // namespace io

CompiledGame compile(const GameSpec& spec, const Overrides& overrides) {
    if (spec.players.empty() || spec.players.size() > 2)
        io::failAt(spec, {}, "a game has one player's role, or two");
    if (spec.measures.size() > limits::measures)
        io::failAt(spec, {Key::MeasureName, limits::measures},
                   "the game is past the limit of " + io::counted(limits::measures, "measure"));
    CompiledGame result;
    result.parameters = compileParameters(spec, overrides);
    for (std::size_t i = 0; i < result.parameters.size(); ++i)
        if (const Parameter& each = result.parameters[i]; !each.range.contains(each.value))
            result.notes.push_back({{Key::ParameterValue, i},
                                    each.name + " = " + readableNumber(each.value) +
                                        " lies outside the parameter's min and max."});
    const io::Scope scope = io::scopeOf(result.parameters);
    for (std::size_t i = 0; i < spec.players.size(); ++i) {
        const io::Site site{spec, scope, i, result.notes};
        const PlayerSpec& typed = spec.players[i];
        result.game.players.push_back({typed.name, io::compilePrior(site, typed.types),
                                       io::actionBounds(site, typed),
                                       io::compilePayoff(site, typed.payoff)});
        result.seeds.push_back(io::compileSeed(site, result.game.players.back()));
    }
    for (std::size_t i = 0; i < spec.measures.size(); ++i)
        result.measures.push_back(io::compileMeasure({spec, scope, i, result.notes}));
    return result;
}

PreparedGame prepare(const GameSpec& spec, const Overrides& overrides) {
    CompiledGame compiled = compile(spec, overrides);
    return {Engine(std::move(compiled.game), std::move(compiled.measures)),
            std::move(compiled.seeds), std::move(compiled.parameters), std::move(compiled.notes)};
}

double compileNumber(std::string_view formula, std::span<const Parameter> parameters) {
    return io::evaluateNumber(formula, io::scopeOf(parameters));
}

Strategy compileStrategy(const SeedSpec& seed, Interval types,
                         std::span<const Parameter> parameters) {
    if (!(types.width() > 0) || !std::isfinite(types.width()))
        throw InputError("a strategy needs a finite range of types");
    return io::buildSeed(seed, types, io::scopeOf(parameters)).strategy;
}

SweepSource sweepSource(GameSpec spec, const std::string& parameter, Overrides overrides) {
    io::requireParameter(spec, parameter);
    return [spec = std::move(spec), parameter, overrides = std::move(overrides)](double value) {
        Overrides all = overrides;
        all[parameter] = value;
        CompiledGame compiled = compile(spec, all);
        return SweepPoint{std::move(compiled.game), std::move(compiled.seeds),
                          std::move(compiled.measures)};
    };
}

} // namespace riposte
