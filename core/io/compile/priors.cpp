#include "io/compile/priors.h"

#include "io/formula/to_expression.h"
#include "numerical/model/distributions.h"
#include "text/text.h"

#include <riposte/analysis/distribution.h>
#include <riposte/io/format.h>
#include <riposte/model/limits.h>

#include <cmath>
#include <numeric>

namespace riposte {
namespace io {
namespace {

using numerical::Expression;

/// Compiles one prior, whose numbers may be formulas of the state if it is a player's.
class PriorCompiler {
public:
    explicit PriorCompiler(const Site& site) : site_(site) {
        if (site.spec.state && site.owner != stateOwner)
            state_ = site.spec.state->name;
    }

    [[nodiscard]] Prior histogram(const UniformSpec& typed, NamedPriors /*named*/) const {
        const Interval types = finiteRange(typed.lo, typed.hi);
        return Prior::uniform(types.lo, types.hi);
    }

    [[nodiscard]] Prior histogram(const BinsSpec& typed, NamedPriors /*named*/) const {
        checkBins(static_cast<double>(typed.weights.size()), Key::Types);
        std::vector<double> edges(typed.edges.size());
        for (std::size_t i = 0; i < edges.size(); ++i) {
            edges[i] = site_.number(typed.edges[i], Key::Edge, i);
            if (i > 0)
                checkRising(edges[i - 1], edges[i], Key::Edge, i);
        }
        return priorOf(std::move(edges), weightsOf(typed.weights));
    }

    [[nodiscard]] Prior histogram(const DistributionSpec& typed, NamedPriors named) const {
        const detail::FamilyFormulas& family = familyOf(typed);
        const bool ranged = !trimmed(typed.lo).empty() || !trimmed(typed.hi).empty();
        const Interval range = rangeOf(typed).at(0);
        if (!trimmed(typed.bins).empty())
            return binnedPrior(typed, site_.number(typed.bins, Key::Bins));
        if (named == NamedPriors::True) {
            if (typed.family == "beta" && std::isfinite(range.width()) &&
                std::ranges::all_of(argumentsOf(typed),
                                    [](const Expression& each) { return each.constant() == 1.0; }))
                return Prior::uniform(range.lo, range.hi);
            refuseForm("a smooth prior");
        }
        if (family.relativeMass == nullptr)
            refuseForm("a " + typed.family + " prior without bins");
        if (!std::isfinite(range.width()))
            site_.outside(Key::TypesLo, 0,
                          typed.family + " needs a " + (ranged ? "finite " : "") +
                              "range = [lo, hi] to be truncated to");
        return binnedPrior(typed, defaultBins);
    }

    /// A straight cdf from 0 to 1, or a level pdf, is a uniform prior.
    [[nodiscard]] Prior histogram(const CurveSpec& typed, NamedPriors /*named*/) const {
        const Expression curve = curveOf(typed);
        const Interval range = rangeOf(typed.lo, typed.hi).at(0);
        const auto near = [&curve](double type, double value) {
            return std::abs(curve.at(numerical::valuesWith(0, type)) - value) < 1e-14;
        };
        const bool level = typed.density ? curve.constant().value_or(0) > 0
                                         : curve.affineIn({numerical::Type}) && near(range.lo, 0) &&
                                               near(range.hi, 1);
        if (!level || !std::isfinite(range.width()))
            refuseForm("a smooth prior");
        return Prior::uniform(range.lo, range.hi);
    }

    template <class Form>
    [[nodiscard]] Prior histogram(const Form& /*typed*/, NamedPriors /*named*/) const {
        refuseForm("a player with listed types, or none,");
    }

    [[nodiscard]] CompiledTypes types(const UniformSpec& typed) const {
        if (!varies(typed.lo) && !varies(typed.hi))
            return ofHistogram(histogram(typed, NamedPriors::True));
        return {numerical::conditionalHistogram(
            {entry(typed.lo, Key::TypesLo), entry(typed.hi, Key::TypesHi)}, {Expression(1)})};
    }

    [[nodiscard]] CompiledTypes types(const BinsSpec& typed) const {
        if (!anyVaries(typed.edges) && !anyVaries(typed.weights))
            return ofHistogram(histogram(typed, NamedPriors::True));
        if (typed.edges.size() != typed.weights.size() + 1 || typed.weights.empty())
            site_.fail(Key::Types, 0, "a prior needs one more edge than it has weights");
        return {numerical::conditionalHistogram(entries(typed.edges, Key::Edge),
                                                entries(typed.weights, Key::Weight))};
    }

    [[nodiscard]] CompiledTypes types(const DistributionSpec& typed) const {
        if (trimmed(typed.bins).empty())
            return ofDistribution(trueDistribution(typed), Key::Types);
        if (anyVaries(typed.arguments) || varies(typed.lo) || varies(typed.hi))
            site_.fail(Key::Bins, 0,
                       "a prior that uses the state cannot be binned; leave this out");
        return ofHistogram(histogram(typed, NamedPriors::True));
    }

    [[nodiscard]] CompiledTypes types(const CurveSpec& typed) const {
        const Expression curve = curveOf(typed);
        const numerical::RangeExpressions range = rangeOf(typed.lo, typed.hi);
        const auto make = [&] { return numerical::curveDistribution(curve, typed.density, range); };
        return ofDistribution(site_.at(Key::TypeFormula, 0, make), Key::TypeFormula);
    }

    [[nodiscard]] CompiledTypes types(const KnownTypeSpec& typed) const {
        const std::string text(trimmed(typed.value));
        if (site_.owner == stateOwner)
            site_.fail(Key::Types, 0, "the state needs a prior; a fixed number is a parameter");
        if (!state_.empty() && text == state_)
            return {.seesState = true};
        if (varies(text))
            site_.fail(Key::TypeFormula, 0,
                       "a player who sees the state has types = " + inQuotes(state_) +
                           "; put any formula of it in the payoff");
        if (const std::string word(leadingName(text));
            !site_.scope.contains(word) && (word == "uniform" || !argumentNames(word).empty()))
            site_.fail(Key::TypeFormula, 0,
                       "a distribution is written as in types = { uniform = [0, 1] }");
        return ofHistogram(Prior(), {{text.empty() ? 0 : site_.number(text, Key::TypeFormula)}});
    }

    [[nodiscard]] CompiledTypes types(const ListedSpec& typed) const {
        if (anyVaries(typed.values))
            site_.fail(Key::ListedType, 0,
                       "listed values cannot depend on the state, but their weights can");
        Listed listed = compileListed(site_, typed, Key::ListedType);
        if (!typed.weights.empty() && typed.weights.size() != listed.size())
            site_.fail(Key::Weight, 0,
                       "wrong lengths: " + counted(listed.size(), "value") + " and " +
                           counted(typed.weights.size(), "weight"));
        const auto sorted = [&listed]<class Weights>(const Weights& weights) {
            Weights all(listed.size(), typename Weights::value_type(1));
            for (std::size_t i = 0; i < weights.size(); ++i)
                all[sortedIndex(listed, i)] = weights[i];
            return all;
        };
        std::vector<double> edges(listed.size() + 1);
        std::iota(edges.begin(), edges.end(), 0);
        if (!anyVaries(typed.weights))
            return ofHistogram(priorOf(std::move(edges), sorted(weightsOf(typed.weights))), listed);
        return {numerical::conditionalHistogram(std::vector<Expression>(edges.begin(), edges.end()),
                                                sorted(entries(typed.weights, Key::Weight))),
                listed};
    }

private:
    [[noreturn]] void refuseForm(const std::string& what) const {
        site_.outside(Key::Types, 0, what + " is outside the class of the exact method");
    }

    static CompiledTypes ofHistogram(Prior prior, Listed listed = {}) {
        return {numerical::histogramDistribution(prior), std::move(listed), std::move(prior)};
    }

    [[nodiscard]] CompiledTypes ofDistribution(const numerical::SharedDistribution& distribution,
                                               Key key) const {
        if (distribution->dependsOnState())
            return {distribution};
        return {distribution, {}, site_.at(key, 0, [&] { return closeHistogram(*distribution); })};
    }

    [[nodiscard]] bool varies(const std::string& text) const {
        return !state_.empty() && mentions(text, state_);
    }

    [[nodiscard]] bool anyVaries(const std::vector<std::string>& texts) const {
        return std::ranges::any_of(texts, [this](const std::string& text) { return varies(text); });
    }

    [[nodiscard]] Expression entry(const std::string& text, Key key, std::size_t row = 0) const {
        if (!varies(text))
            return Expression(site_.number(text, key, row));
        return site_.at(key, row, [&] {
            return expressionOf(parseFormula(text, site_.scope),
                                {site_.scope, {{state_, numerical::State}}});
        });
    }

    [[nodiscard]] std::vector<Expression> entries(const std::vector<std::string>& texts,
                                                  Key key) const {
        std::vector<Expression> all;
        all.reserve(texts.size());
        for (const std::string& text : texts)
            all.push_back(entry(text, key, all.size()));
        return all;
    }

    [[nodiscard]] Expression curveOf(const CurveSpec& typed) const {
        Vocabulary words{site_.scope, {{"t", numerical::Type}}};
        if (site_.spec.state)
            words.variables.emplace_back(site_.spec.state->name,
                                         state_.empty() ? numerical::Type : numerical::State);
        return site_.at(Key::TypeFormula, 0, [&] {
            return expressionOf(parseFormula(typed.formula, site_.scope), words);
        });
    }

    void checkRising(double lo, double hi, Key key, std::size_t row) const {
        if (lo == hi && key == Key::TypesHi && site_.owner != stateOwner)
            site_.fail(
                key, row,
                "the range is a single point; a type that everyone knows is written types = " +
                    exactNumber(lo));
        if (!(lo < hi))
            site_.fail(key, row,
                       "out of order: " + readableNumber(hi) + " is not above " +
                           readableNumber(lo));
        if (hi - lo < 1 / limits::magnitude)
            site_.fail(key, row,
                       "the width is below the limit of " + exactNumber(1 / limits::magnitude));
    }

    [[nodiscard]] Interval finiteRange(const std::string& lo, const std::string& hi) const {
        const Interval types{site_.number(lo, Key::TypesLo), site_.number(hi, Key::TypesHi)};
        checkRising(types.lo, types.hi, Key::TypesHi, 0);
        return types;
    }

    /// An end that is left out is infinite.
    [[nodiscard]] numerical::RangeExpressions rangeOf(const std::string& lo,
                                                      const std::string& hi) const {
        const auto end = [this](const std::string& text, Key key, double open) {
            if (varies(text))
                return entry(text, key);
            return Expression(site_.at(key, 0, [&] {
                const double value =
                    trimmed(text).empty() ? open : evaluateNumber(text, site_.scope, true);
                return std::isinf(value) ? value : checkedSize(value);
            }));
        };
        numerical::RangeExpressions range{end(lo, Key::TypesLo, -infinity),
                                          end(hi, Key::TypesHi, infinity)};
        if (!range.usesState())
            checkRising(range.at(0).lo, range.at(0).hi, Key::TypesHi, 0);
        return range;
    }

    [[nodiscard]] numerical::RangeExpressions rangeOf(const DistributionSpec& typed) const {
        if (familyOf(typed).stretched && trimmed(typed.lo).empty() && trimmed(typed.hi).empty())
            return rangeOf("0", "1");
        return rangeOf(typed.lo, typed.hi);
    }

    [[nodiscard]] std::vector<double> weightsOf(const std::vector<std::string>& typed) const {
        std::vector<double> weights(typed.size());
        for (std::size_t i = 0; i < weights.size(); ++i) {
            weights[i] = site_.number(typed[i], Key::Weight, i);
            if (weights[i] < 0)
                site_.fail(Key::Weight, i, "a weight cannot be negative");
        }
        return weights;
    }

    [[nodiscard]] Prior priorOf(std::vector<double> edges, std::vector<double> weights) const {
        return site_.at(Key::Types, 0, [&] { return Prior(std::move(edges), std::move(weights)); });
    }

    void checkBins(double bins, Key key) const {
        if (bins > limits::bins)
            site_.fail(key, 0, pastLimit("the prior", limits::bins, "bin"));
    }

    [[nodiscard]] const detail::FamilyFormulas& familyOf(const DistributionSpec& typed) const {
        if (typed.arguments.empty() || typed.arguments.size() != argumentNames(typed.family).size())
            site_.fail(Key::Types, 0, "there is no such distribution with these arguments");
        return *detail::familyNamed(typed.family);
    }

    [[nodiscard]] std::vector<Expression> argumentsOf(const DistributionSpec& typed) const {
        return entries(typed.arguments, Key::Argument);
    }

    [[nodiscard]] numerical::SharedDistribution
    trueDistribution(const DistributionSpec& typed) const {
        const detail::FamilyFormulas& family = familyOf(typed);
        const std::vector<Expression> arguments = argumentsOf(typed);
        const numerical::RangeExpressions range = rangeOf(typed);
        return site_.at(Key::Types, 0, [&] { return namedDistribution(family, arguments, range); });
    }

    [[nodiscard]] Prior binnedPrior(const DistributionSpec& typed, double bins) const {
        checkBins(bins, Key::Bins);
        if (bins < 1 || bins != std::floor(bins))
            site_.fail(Key::Bins, 0, "this must be a whole number, 1 or more");
        const auto count = static_cast<std::size_t>(bins);
        const detail::FamilyFormulas& family = familyOf(typed);
        const auto smooth = family.relativeMass != nullptr ? nullptr : trueDistribution(typed);
        const Interval range = smooth ? smooth->support(0) : rangeOf(typed).at(0);
        if (!std::isfinite(range.width()))
            site_.fail(Key::TypesLo, 0,
                       typed.family + " needs a range = [lo, hi] to be cut into bins");
        const std::vector<Expression> arguments = argumentsOf(typed);
        BinnedPrior result = site_.at(Key::Types, 0, [&] {
            return smooth ? evenBins(*smooth, count)
                          : binned({static_cast<Family>(&family - detail::familyFormulas().data()),
                                    arguments.front().at({}), arguments.back().at({}), range},
                                   count);
        });
        site_.note(Key::Types,
                   typed.family + " prior is held in " + counted(result.prior.bins(), "bin") +
                       ", with a binning error of " + readableEpsilon(result.error) +
                       " in its distribution function. ε is that of the binned game.",
                   true);
        return std::move(result.prior);
    }

    const Site& site_;
    /// Empty unless the prior may use the state.
    std::string state_;
};

} // namespace

Prior compilePrior(const Site& site, NamedPriors named) {
    return std::visit([&](const auto& form) { return PriorCompiler(site).histogram(form, named); },
                      site.spec.players[site.owner].types);
}

CompiledTypes compileTypes(const Site& site) {
    const auto compile = [&site](const auto& form) { return PriorCompiler(site).types(form); };
    return std::visit(compile, *priorOwnedBy(site.spec, site.owner));
}

} // namespace io

std::vector<std::string> familyNames() {
    std::vector<std::string> names;
    for (const detail::FamilyFormulas& family : detail::familyFormulas())
        names.emplace_back(family.name);
    return names;
}

std::vector<std::string> argumentNames(const std::string& family) {
    const detail::FamilyFormulas* found = detail::familyNamed(family);
    if (found == nullptr)
        return {};
    return {found->arguments.begin(), std::ranges::find(found->arguments, std::string_view())};
}

} // namespace riposte
