#include <riposte/io/compile.h>

#include "io/origin.h"
#include "io/parameters.h"
#include "io/polynomial.h"
#include "io/seed.h"
#include "io/text.h"
#include "model/tolerance.h"

#include <riposte/analysis/distribution.h>
#include <riposte/io/format.h>
#include <riposte/model/limits.h>

#include <cmath>

namespace riposte {
namespace io {
namespace {

struct FamilyEntry {
    std::string_view name;
    Family family;
    std::array<std::string_view, 2> arguments;
};

constexpr std::array<FamilyEntry, 4> families{{{"beta", Family::Beta, {"p", "q"}},
                                               {"normal", Family::Normal, {"mean", "sd"}},
                                               {"lognormal", Family::Lognormal, {"mu", "sigma"}},
                                               {"exponential", Family::Exponential, {"rate"}}}};

const FamilyEntry* findFamily(std::string_view name) {
    for (const FamilyEntry& entry : families)
        if (entry.name == name)
            return &entry;
    return nullptr;
}

/// Compiles the entries of one player or measure.
class Compiler {
public:
    Compiler(const GameSpec& spec, const Scope& scope, std::size_t owner, std::vector<Note>& notes)
        : spec_(spec), scope_(scope), owner_(owner), notes_(notes) {}

    Player player() {
        const PlayerSpec& typed = spec_.players[owner_];
        return {typed.name,
                std::visit([this](const auto& form) { return prior(form); }, typed.types),
                actions(typed),
                std::visit([this](const auto& form) { return payoff(form); }, typed.payoff)};
    }

    Strategy seed(const Player& player) {
        Seed built;
        try {
            built = buildSeed(spec_.players[owner_].seed, player.prior.types(), scope_);
        } catch (const InputError& error) {
            fail(error.field().key, error.field().row, error.cause());
        }
        if (built.samplingError)
            note(Key::SeedAction, "seed is curved, so it was sampled on " +
                                      counted(built.strategy.pieces.size(), "piece") +
                                      ", which stray from it by about " +
                                      readableEpsilon(*built.samplingError) +
                                      ". Results and ε are those of the sampled seed.");
        const Interval taken = built.strategy.actions();
        const double excess = std::max(player.actions.lo - taken.lo, taken.hi - player.actions.hi);
        if (excess > tolerance::rounding * std::max(std::abs(taken.lo), std::abs(taken.hi)))
            note(Key::SeedAction, "seed leaves the action bounds, so it was clamped to them.");
        return excess > 0 ? clamped(built.strategy, player.actions) : std::move(built.strategy);
    }

    [[nodiscard]] Measure measure() const {
        const MeasureSpec& typed = spec_.measures[owner_];
        if (trimmed(typed.name).empty())
            fail(Key::MeasureName, 0, "a measure needs a name");
        for (std::size_t i = 0; i < owner_; ++i)
            if (spec_.measures[i].name == typed.name)
                fail(Key::MeasureName, 0, "two measures have this name");
        return {typed.name, expand(typed.cases, Key::MeasureWhen, Key::MeasureValue)};
    }

private:
    [[noreturn]] void fail(Key key, std::size_t row, const std::string& cause) const {
        failAt(spec_, {key, owner_, row}, cause);
    }

    void note(Key key, const std::string& text) {
        const std::string whose = spec_.players.size() == 1 ? "The "
                                  : owner_ == 0             ? "The first player's "
                                                            : "The second player's ";
        notes_.push_back({{key, owner_}, whose + text});
    }

    [[nodiscard]] double number(const std::string& text, Key key, std::size_t row = 0) const {
        return atField(spec_, {key, owner_, row},
                       [&] { return checkedSize(evaluateNumber(text, scope_)); });
    }

    void checkRising(double lo, double hi, Key key, std::size_t row) const {
        if (!(lo < hi))
            fail(key, row,
                 "out of order: " + readableNumber(hi) + " is not above " + readableNumber(lo));
        if (hi - lo < 1 / limits::magnitude)
            fail(key, row, "the width is below the limit of " + exactNumber(1 / limits::magnitude));
    }

    [[nodiscard]] Interval range(const std::string& lo, const std::string& hi) const {
        const Interval types{number(lo, Key::TypesLo), number(hi, Key::TypesHi)};
        checkRising(types.lo, types.hi, Key::TypesHi, 0);
        return types;
    }

    [[nodiscard]] Prior prior(const UniformSpec& typed) const {
        const Interval types = range(typed.lo, typed.hi);
        return Prior::uniform(types.lo, types.hi);
    }

    [[nodiscard]] Prior prior(const BinsSpec& typed) const {
        if (typed.weights.size() > limits::bins)
            fail(Key::Types, 0, "the prior is past the limit of " + counted(limits::bins, "bin"));
        std::vector<double> edges(typed.edges.size());
        std::vector<double> weights(typed.weights.size());
        for (std::size_t i = 0; i < edges.size(); ++i) {
            edges[i] = number(typed.edges[i], Key::Edge, i);
            if (i > 0)
                checkRising(edges[i - 1], edges[i], Key::Edge, i);
        }
        for (std::size_t i = 0; i < weights.size(); ++i) {
            weights[i] = number(typed.weights[i], Key::Weight, i);
            if (weights[i] < 0)
                fail(Key::Weight, i, "a weight cannot be negative");
        }
        try {
            return {std::move(edges), std::move(weights)};
        } catch (const std::invalid_argument& error) {
            fail(Key::Types, 0, error.what());
        }
    }

    Prior prior(const DistributionSpec& typed) {
        const FamilyEntry* entry = findFamily(typed.family);
        if (entry == nullptr || typed.arguments.size() != argumentNames(typed.family).size())
            fail(Key::Types, 0, "there is no such distribution with these arguments");
        Distribution distribution{entry->family, number(typed.arguments[0], Key::Argument)};
        if (typed.arguments.size() > 1)
            distribution.second = number(typed.arguments[1], Key::Argument, 1);
        if (!trimmed(typed.lo).empty() || !trimmed(typed.hi).empty())
            distribution.range = range(typed.lo, typed.hi);
        else if (entry->family != Family::Beta)
            fail(Key::TypesLo, 0, typed.family + " needs a range = [lo, hi] to be truncated to");
        const double bins =
            trimmed(typed.bins).empty() ? defaultBins : number(typed.bins, Key::Bins);
        if (bins > limits::bins)
            fail(Key::Bins, 0, "the prior is past the limit of " + counted(limits::bins, "bin"));
        if (bins < 1 || bins != std::floor(bins))
            fail(Key::Bins, 0, "this must be a whole number, 1 or more");
        try {
            BinnedPrior result = binned(distribution, static_cast<std::size_t>(bins));
            note(Key::Types, typed.family + " prior is held in " +
                                 counted(result.prior.bins(), "bin") +
                                 ", with a binning error of " + readableEpsilon(result.error) +
                                 " in its distribution function. ε is that of the binned game.");
            return std::move(result.prior);
        } catch (const std::invalid_argument& error) {
            fail(Key::Types, 0, error.what());
        }
    }

    [[nodiscard]] Interval actions(const PlayerSpec& typed) const {
        const auto bound = [&](const std::string& text, Key key, double open) {
            return atField(spec_, {key, owner_}, [&] {
                const double value =
                    trimmed(text).empty() ? open : evaluateNumber(text, scope_, true);
                if (value == -open)
                    throw InputError("the bounds leave no action: the order is [lo, hi]");
                return value == open ? value : checkedSize(value);
            });
        };
        const Interval bounds{bound(typed.actionLo, Key::ActionLo, -infinity),
                              bound(typed.actionHi, Key::ActionHi, infinity)};
        if (bounds.lo > bounds.hi)
            fail(Key::ActionHi, 0,
                 "out of order: the upper bound " + readableNumber(bounds.hi) +
                     " is below the lower, " + readableNumber(bounds.lo));
        return bounds;
    }

    [[nodiscard]] Payoff payoff(const TableSpec& typed) const {
        if (typed.regions.size() != typed.beta.size() + 1)
            fail(Key::Player, 0, "a table needs one more region than it has cuts");
        if (typed.regions.size() > limits::cases)
            fail(Key::Beta, limits::cases - 1,
                 "each region is a case, and the table is past the limit of " +
                     counted(limits::cases, "case"));
        const double alpha = number(typed.alpha, Key::Alpha);
        std::vector<double> beta;
        for (std::size_t i = 0; i < typed.beta.size(); ++i) {
            const double cut = number(typed.beta[i], Key::Beta, i);
            // "0.1 + 0.2" and "0.3" are one cut.
            if (i > 0 && beta.back() - cut > tolerance::arithmetic * std::abs(cut))
                fail(Key::Beta, i,
                     "the cuts are out of order: " + readableNumber(cut) + " comes after " +
                         readableNumber(beta.back()));
            beta.push_back(i > 0 ? std::max(cut, beta.back()) : cut);
        }
        std::vector<LinearTerms> regions;
        for (std::size_t i = 0; i < typed.regions.size(); ++i) {
            const auto cell = [&](std::size_t column) {
                return number(typed.regions[i][column], columnKey(column), i);
            };
            regions.push_back({cell(0), cell(1), cell(2), cell(3), cell(4)});
        }
        return Payoff::fromTable(alpha, beta, regions);
    }

    [[nodiscard]] Payoff payoff(const CasesSpec& typed) const {
        const std::vector<MeasureCase> cases = expand(typed, Key::When, Key::Payoff);
        Payoff result{{}, cases.front().quadratic};
        for (const MeasureCase& each : cases) {
            result.cases.push_back({{}, each.linear});
            for (const auto& [terms, relation] : each.when)
                result.cases.back().when.push_back(
                    {terms.rho, terms.rhoOther, terms.phi, relation});
        }
        return result;
    }

    /// What a payoff forbids and a measure allows.
    void checkPayoffClass(const MeasureCase& next, const std::vector<MeasureCase>& earlier,
                          std::size_t row, std::size_t typedConditions) const {
        for (std::size_t i = 0; i < next.when.size(); ++i)
            if (next.when[i].terms.theta != 0 || next.when[i].terms.thetaOther != 0)
                fail(
                    i < typedConditions ? Key::When : Key::Payoff, row,
                    "comparing types is outside the class: a payoff's conditions (and its abs, min "
                    "and max) may compare only the actions a and a'");
        if (earlier.empty())
            return;
        const std::string product = differingProduct(earlier.front().quadratic, next.quadratic);
        if (!product.empty())
            fail(Key::Payoff, row,
                 "the term in " + product +
                     " is outside the class: terms of degree two must be the same in every case");
    }

    [[nodiscard]] std::vector<Conjunction> condition(const CasesSpec& typed, Field field) const {
        return atField(spec_, field, [&] {
            const std::string& when = typed[field.row].when;
            const bool last = field.row + 1 == typed.size();
            if (trimmed(when).empty() != last)
                throw InputError(last
                                     ? "the last case takes whatever is left, so it has no \"when\""
                                     : "every case but the last needs a \"when\"");
            const auto comparisons = last ? std::vector<FormulaComparison>() : parseCondition(when);
            checkComparisons(comparisons.size());
            return expandCondition(comparisons, scope_);
        });
    }

    static void checkComparisons(std::size_t count) {
        if (count > limits::comparisons)
            throw InputError("this is past the limit of " +
                             counted(limits::comparisons, "comparison"));
    }

    [[nodiscard]] std::vector<MeasureCase> expand(const CasesSpec& typed, Key whenKey,
                                                  Key valueKey) const {
        const std::string tooMany = "this is past the limit of " + counted(limits::cases, "case");
        if (typed.empty() || typed.size() > limits::cases)
            fail(valueKey, std::min(typed.size(), limits::cases),
                 typed.empty() ? "at least one case is needed" : tooMany);
        std::vector<MeasureCase> cases;
        std::size_t comparisons = 0;
        for (std::size_t row = 0; row < typed.size(); ++row) {
            const std::vector<Conjunction> regions = condition(typed, {whenKey, owner_, row});
            const std::vector<MeasureCase> values = atField(spec_, {valueKey, owner_, row}, [&] {
                return expandValue(parseFormula(typed[row].value), scope_);
            });
            for (const Conjunction& region : regions)
                for (MeasureCase next : values) {
                    next.when.insert(next.when.begin(), region.begin(), region.end());
                    if (valueKey == Key::Payoff)
                        checkPayoffClass(next, cases, row, region.size());
                    comparisons += next.when.size();
                    atField(spec_, {region.empty() ? valueKey : whenKey, owner_, row},
                            [&] { checkComparisons(comparisons); });
                    cases.push_back(std::move(next));
                    if (cases.size() > limits::cases)
                        fail(valueKey, row, "with abs, min and max written out, " + tooMany);
                }
        }
        // A condition on parameters alone may always hold, which makes its case the last.
        const auto always = [](const MeasureCase& each) { return each.when.empty(); };
        cases.erase(std::find_if(cases.begin(), cases.end(), always) + 1, cases.end());
        return cases;
    }

    const GameSpec& spec_;
    const Scope& scope_;
    std::size_t owner_;
    std::vector<Note>& notes_;
};

} // namespace
} // namespace io

std::vector<std::string> argumentNames(const std::string& family) {
    std::vector<std::string> names;
    if (const io::FamilyEntry* entry = io::findFamily(family))
        for (const std::string_view name : entry->arguments)
            if (!name.empty())
                names.emplace_back(name);
    return names;
}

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
        io::Compiler compiler(spec, scope, i, result.notes);
        result.game.players.push_back(compiler.player());
        result.seeds.push_back(compiler.seed(result.game.players.back()));
    }
    for (std::size_t i = 0; i < spec.measures.size(); ++i)
        result.measures.push_back(io::Compiler(spec, scope, i, result.notes).measure());
    return result;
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
