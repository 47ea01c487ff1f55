#include <riposte/io/compile.h>

#include "exact/exact_engine.h"
#include "io/compile/actions.h"
#include "io/compile/advice.h"
#include "io/compile/compile_model.h"
#include "io/compile/parameters.h"
#include "io/compile/payoffs.h"
#include "io/compile/priors.h"
#include "io/compile/seed.h"
#include "model/tolerance.h"
#include "numerical/numerical_engine.h"
#include "text/text.h"

#include <riposte/io/format.h>

#include <cmath>

namespace riposte {
namespace io {
namespace {

struct ExactGame {
    Game game;
    std::vector<Measure> measures;
};

void requirePaperForm(Setting& setting) {
    const Description& spec = setting.spec;
    const auto refuse = [&spec](Field field, const std::string& what) {
        throw OutsideClass(errorAt(spec, field, what + " outside the class of the exact method"));
    };
    if (setting.players > 2)
        refuse(spec.players.size() > 2 ? Field{Key::Player, 2}
                                       : Field{Key::Count, setting.counts[0] > 1 ? 0U : 1U},
               "three or more players are");
    if (spec.state || spec.joint)
        refuse({spec.state ? Key::StateName : Key::Joint}, "a state or correlated types are");
    for (std::size_t i = 0; i < spec.players.size(); ++i) {
        const PlayerDescription& player = spec.players[i];
        if (!player.listedActions.empty() || !trimmed(player.actionStep).empty() ||
            player.matrix() != nullptr)
            refuse({Key::ActionLo, i}, "listed actions are");
    }
}

/// This is the test of the paper's class: two players with independent histogram priors and a
/// continuum of actions, whose payoffs are linear between linear cuts in the actions, apart from
/// products that all cases share. Any other game is an OutsideClass.
ExactGame compileExact(Setting& setting, NamedPriors named) {
    requirePaperForm(setting);
    const Description& spec = setting.spec;
    ExactGame result;
    for (std::size_t i = 0; i < spec.players.size(); ++i) {
        const Site site = setting.site(i);
        result.game.players.push_back({spec.players[i].name, compilePrior(site, named),
                                       actionBounds(site),
                                       compilePayoff(site, spec.players[i].payoff)});
    }
    for (std::size_t i = 0; i < spec.measures.size(); ++i) {
        const MeasureSpec& typed = spec.measures[i];
        result.measures.push_back(
            {typed.name, compileCases(setting.site(i), typed.cases, measureKeys, typed.total)});
    }
    return result;
}

Strategy compileSeed(const Site& site, const Role& role, Sampling sampling) {
    const AnySeedSpec& typed = site.spec.players[site.owner].seed;
    Seed built;
    try {
        built = buildRoleSeed(typed, role, site.scope, sampling);
    } catch (const InputError& error) {
        site.fail(error.field().key, error.field().row, error.cause());
    }
    if (!role.listedActions.empty()) {
        // The default seed is meant to be rounded.
        Role lenient = role;
        lenient.scale.actionRounding = tolerance::step * role.actions.width();
        if (typed != PlayerDescription().seed && !lenient.allows(built.strategy))
            site.note(Key::SeedAction, "seed was moved to the nearest listed actions.", false);
        return role.nearestAllowed(built.strategy);
    }
    if (built.samplingError)
        site.note(Key::SeedAction,
                  "seed is curved, so it was sampled on " +
                      counted(built.strategy.pieces.size(), "piece") +
                      ", which stray from it by about " + readableEpsilon(*built.samplingError) +
                      ". Results and ε are those of the sampled seed.",
                  true);
    const Interval taken = built.strategy.actions();
    const double excess = std::max(role.actions.lo - taken.lo, taken.hi - role.actions.hi);
    if (excess > tolerance::rounding * std::max(std::abs(taken.lo), std::abs(taken.hi)))
        site.note(Key::SeedAction, "seed leaves the action bounds, so it was clamped to them.",
                  false);
    return excess > 0 ? clamped(built.strategy, role.actions) : std::move(built.strategy);
}

Strategies compileSeeds(Setting& setting, const Engine& engine, std::size_t times) {
    Strategies seeds;
    for (const Role& role : engine.roles()) {
        const bool even = engine.accuracy() == Accuracy::Exact && role.prior.bins() == 1;
        seeds.push_back(
            compileSeed(setting.site(seeds.size()), role, {even ? nullptr : &role.prior, times}));
    }
    return seeds;
}

/// The same game with finer bins in each named prior that has them, or coarser if they are many.
std::optional<Description> rebinnedSpec(const Setting& setting) {
    constexpr double ratio = 4;
    constexpr double manyBins = 1024;
    constexpr double fewestFiner = 256;
    std::optional<Description> other;
    for (std::size_t i = 0; i <= setting.spec.players.size(); ++i) {
        const std::size_t owner = i < setting.spec.players.size() ? i : stateOwner;
        const auto* named = std::get_if<DistributionSpec>(priorOwnedBy(setting.spec, owner));
        if (named == nullptr || trimmed(named->bins).empty())
            continue;
        if (!other)
            other = setting.spec;
        const double bins = evaluateNumber(named->bins, setting.scope);
        std::get<DistributionSpec>(*priorOwnedBy(*other, owner)).bins = exactNumber(
            bins > manyBins ? std::floor(bins / ratio) : std::max(ratio * bins, fewestFiner));
    }
    return other;
}

PreparedGame prepared(Setting& setting, const Overrides& overrides, const Engine& engine) {
    const std::size_t earlierNotes = setting.notes.size();
    PreparedGame game{engine, compileSeeds(setting, engine, 1), setting.parameters};
    if (std::ranges::any_of(std::span(setting.notes).subspan(earlierNotes), &Note::approximation))
        game.finerSeeds = [spec = setting.spec, overrides, engine](std::size_t times) {
            Setting again(spec, overrides);
            return compileSeeds(again, engine, times);
        };
    if (std::optional<Description> other = rebinnedSpec(setting))
        game.engine = engine.withRebinned(
            [spec = std::move(*other), overrides] { return prepare(spec, overrides).engine; });
    if (std::ranges::all_of(setting.spec.players, [](const PlayerDescription& player) {
            return player.seed == PlayerDescription().seed;
        }))
        game.engine = game.engine.withDefaultSeeds(game.seeds);
    addAdvice(setting, engine.roles());
    game.notes = std::move(setting.notes);
    return game;
}

Engine exactEngine(const Description& spec, ExactGame exact) {
    detail::ExactEngine::Labels labels;
    for (const PlayerDescription& player : spec.players)
        labels.emplace_back(player.typeLabel, player.actionLabel);
    return Engine(std::make_shared<const detail::ExactEngine>(std::move(exact.game),
                                                              std::move(exact.measures), labels));
}

std::optional<Game> gameButForPriors(const Setting& setting, const numerical::Model& model) {
    const auto listed = [](const Role& role) { return !role.listedTypes.empty(); };
    if (model.players() != 2 || std::ranges::any_of(model.roles, listed))
        return {};
    Description spec = setting.spec;
    spec.measures.clear();
    for (PlayerDescription& player : spec.players)
        player.types = UniformSpec{};
    Overrides values;
    for (const Parameter& parameter : setting.parameters)
        values[parameter.name] = parameter.value;
    try {
        Setting plain(spec, values);
        return compileExact(plain, NamedPriors::True).game;
    } catch (const InputError&) {
        return {};
    }
}

Engine numericalEngine(Setting& setting) {
    numerical::Model model = compileModel(setting);
    model.butForPriors = gameButForPriors(setting, model);
    try {
        return engineFor(model);
    } catch (const numerical::Unintegrable& refusal) {
        const std::size_t i = refusal.index;
        const numerical::Rule& rule =
            refusal.ofMeasure ? model.measures[i].rule : model.parts[i].payoff;
        // The rule's first case need not be the file's.
        setting.site(i).fail(refusal.ofMeasure ? Key::MeasureValue : Key::Payoff,
                             rule.cases.at(0).typedRow, refusal.what());
    }
}

Engine chosenEngine(Setting& setting) {
    const std::size_t earlierNotes = setting.notes.size();
    try {
        return exactEngine(setting.spec, compileExact(setting, NamedPriors::True));
    } catch (const OutsideClass& reason) {
        setting.notes.resize(earlierNotes);
        const Field field = reason.field();
        if (field.key == Key::MeasureWhen || field.key == Key::MeasureValue)
            setting.notes.push_back(
                {field, "The measure " + inQuotes(setting.spec.measures[field.owner].name) +
                            " has no closed form, so the game is solved numerically. Without it "
                            "the method would be exact."});
    }
    return numericalEngine(setting);
}

} // namespace

PreparedGame prepareNumerically(const Description& spec, const Overrides& overrides) {
    Setting setting(spec, overrides);
    return prepared(setting, overrides, numericalEngine(setting));
}

} // namespace io

CompiledGame compile(const Description& spec, const Overrides& overrides) {
    io::Setting setting(spec, overrides);
    io::ExactGame exact = io::compileExact(setting, io::NamedPriors::Binned);
    Strategies seeds;
    for (const Player& player : exact.game.players)
        seeds.push_back(io::compileSeed(setting.site(seeds.size()),
                                        {.prior = player.prior, .actions = player.actions}, {}));
    return {std::move(exact.game), std::move(seeds), std::move(setting.parameters),
            std::move(exact.measures), std::move(setting.notes)};
}

PreparedGame prepare(const Description& spec, const Overrides& overrides) {
    io::Setting setting(spec, overrides);
    return io::prepared(setting, overrides, io::chosenEngine(setting));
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

Strategy compileRoleStrategy(const AnySeedSpec& seed, const Role& role,
                             std::span<const Parameter> parameters) {
    io::Scope scope = io::scopeOf(parameters);
    for (const Listed* listed : {&role.listedTypes, &role.listedActions})
        for (std::size_t i = 0; i < listed->names.size(); ++i)
            scope.emplace(listed->names[i], i);
    return role.nearestAllowed(io::buildRoleSeed(seed, role, scope, {&role.prior}).strategy);
}

} // namespace riposte
