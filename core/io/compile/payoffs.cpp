#include "io/compile/payoffs.h"

#include "io/formula/polynomial.h"
#include "model/tolerance.h"
#include "text/text.h"

#include <riposte/io/format.h>
#include <riposte/model/limits.h>

#include <cmath>

namespace riposte::io {
namespace {

Payoff exactPayoff(const Site& site, const TableSpec& typed) {
    if (typed.regions.size() != typed.beta.size() + 1)
        site.fail(Key::Player, 0, "a table needs one more region than it has cuts");
    if (typed.regions.size() > limits::cases)
        site.fail(Key::Beta, limits::cases - 1,
                  pastLimit("each region is a case, and the table", limits::cases, "case"));
    const double alpha = site.number(typed.alpha, Key::Alpha);
    std::vector<double> beta;
    for (std::size_t i = 0; i < typed.beta.size(); ++i) {
        const double cut = site.number(typed.beta[i], Key::Beta, i);
        // "0.1 + 0.2" and "0.3" are one cut.
        if (i > 0 && beta.back() - cut > tolerance::arithmetic * std::abs(cut))
            site.fail(Key::Beta, i,
                      "the cuts are out of order: " + readableNumber(cut) + " comes after " +
                          readableNumber(beta.back()));
        beta.push_back(i > 0 ? std::max(cut, beta.back()) : cut);
    }
    std::vector<LinearTerms> regions;
    for (std::size_t i = 0; i < typed.regions.size(); ++i) {
        const auto cell = [&](std::size_t column) {
            return site.number(typed.regions[i][column], columnKey(column), i);
        };
        regions.push_back({cell(0), cell(1), cell(2), cell(3), cell(4)});
    }
    return Payoff::fromTable(alpha, beta, regions);
}

Payoff exactPayoff(const Site& site, const CasesSpec& typed) {
    const std::vector<MeasureCase> cases = compileCases(site, typed, payoffKeys);
    Payoff result{{}, cases.front().quadratic};
    for (const MeasureCase& each : cases) {
        result.cases.push_back({{}, each.linear});
        for (const auto& [terms, relation] : each.when)
            result.cases.back().when.push_back({terms.rho, terms.rhoOther, terms.phi, relation});
    }
    return result;
}

void requireSharedProducts(const Site& site, const MeasureCase& first, std::size_t firstRow,
                           const MeasureCase& next, std::size_t row) {
    const std::string product = differingProduct(first.quadratic, next.quadratic);
    if (!product.empty())
        site.outside(
            Key::Payoff, next.quadratic == QuadraticTerms() ? firstRow : row,
            "the term in " + product +
                " is outside the class: terms of degree two must be the same in every case");
}

/// A measure may compare types, and a payoff may not.
void requireComparedActions(const Site& site, const MeasureCase& next, std::size_t row,
                            std::size_t typedConditions) {
    for (std::size_t i = 0; i < next.when.size(); ++i)
        if (next.when[i].terms.theta != 0 || next.when[i].terms.thetaOther != 0)
            site.outside(
                i < typedConditions ? Key::When : Key::Payoff, row,
                "comparing types is outside the class: a payoff's conditions (and its abs, min "
                "and max) may compare only the actions a and a'");
}

/// With `reachableOnly`, the value of a case that cannot apply is not worked out.
MeasureCases expandCases(const Site& site, const CasesSpec& typed, CaseKeys keys,
                         bool reachableOnly) {
    checkCaseCount(site, typed, keys);
    const auto always = [](const MeasureCase& each) { return each.when.empty(); };
    MeasureCases cases;
    std::size_t comparisons = 0;
    std::size_t firstRow = 0;
    for (std::size_t row = 0; row < typed.size(); ++row) {
        const std::vector<Conjunction> regions = site.at(keys.when, row, [&] {
            return expandCondition(conditionOf(typed, row, site.scope), site.scope);
        });
        if (reachableOnly && (regions.empty() || std::ranges::any_of(cases, always)))
            continue;
        const MeasureCases values = site.at(keys.value, row, [&] {
            return expandValue(parseFormula(typed[row].value, site.scope), site.scope);
        });
        firstRow = cases.empty() ? row : firstRow;
        for (const Conjunction& region : regions)
            for (MeasureCase next : values) {
                next.when.insert(next.when.begin(), region.begin(), region.end());
                if (keys.value == Key::Payoff)
                    requireComparedActions(site, next, row, region.size());
                if (keys.value == Key::Payoff && !cases.empty())
                    requireSharedProducts(site, cases.front(), firstRow, next, row);
                comparisons += next.when.size();
                site.at(region.empty() ? keys.value : keys.when, row,
                        [&] { checkComparisons(comparisons); });
                cases.push_back(std::move(next));
                if (cases.size() > limits::cases)
                    site.fail(keys.value, row,
                              pastLimit("with abs, min and max written out, this", limits::cases,
                                        "case"));
            }
    }
    // A condition on parameters alone may always hold, which makes its case the last.
    cases.erase(std::ranges::find_if(cases, always) + 1, cases.end());
    return cases;
}

void checkExpansion(const Site& site, const MeasureCases& cases, CaseKeys keys) {
    std::size_t comparisons = 0;
    for (const MeasureCase& each : cases)
        comparisons += each.when.size();
    // A measure is averaged once, where a payoff is used at every step.
    if (keys.value == Key::Payoff
            ? cases.size() > limits::cases || comparisons > limits::comparisons
            : cases.size() > mostExpandedCases)
        site.outside(
            keys.value, 0,
            "with ranks and totals written out, this has too many cases for the exact method");
}

} // namespace

void checkCaseCount(const Site& site, const CasesSpec& typed, CaseKeys keys) {
    if (typed.empty() || typed.size() > limits::cases)
        site.fail(keys.value, std::min(typed.size(), limits::cases),
                  typed.empty() ? "at least one case is needed"
                                : pastLimit("this", limits::cases, "case"));
}

Condition conditionOf(const CasesSpec& typed, std::size_t row, const Scope& scope) {
    const bool last = row + 1 == typed.size();
    if (trimmed(typed[row].when).empty() != last)
        throw InputError(last ? "the last case takes whatever is left, so it has no \"when\""
                              : "every case but the last needs a \"when\"");
    return last ? Condition(1) : parseCondition(typed[row].when, scope);
}

void checkComparisons(std::size_t count) {
    if (count > limits::comparisons)
        throw InputError(pastLimit("this", limits::comparisons, "comparison"));
}

MeasureCases compileCases(const Site& site, const CasesSpec& typed, CaseKeys keys, bool total) {
    const auto ranked = [](const CaseSpec& each) {
        return mentions(each.when, "rank") || mentions(each.value, "rank");
    };
    MeasureCases cases;
    if (site.scope.contains("rank") || std::ranges::none_of(typed, ranked)) {
        cases = expandCases(site, typed, keys, false);
    } else {
        const auto atRank = [&](double rank) {
            Scope scope = site.scope;
            scope["rank"] = rank;
            return expandCases({site.spec, scope, site.owner, site.notes}, typed, keys, true);
        };
        const MeasureCases first = atRank(1);
        const MeasureCases second = atRank(2);
        if (keys.value == Key::Payoff)
            requireSharedProducts(site, first.front(), 0, second.front(), typed.size() - 1);
        cases = casesByRank(first, second);
        checkExpansion(site, cases, keys);
    }
    if (total) {
        cases = totalOfBothSides(cases);
        checkExpansion(site, cases, keys);
    }
    return cases;
}

Payoff compilePayoff(const Site& site, const AnyPayoffSpec& typed) {
    const auto* table = std::get_if<TableSpec>(&typed);
    return table != nullptr ? exactPayoff(site, *table)
                            : exactPayoff(site, std::get<CasesSpec>(typed));
}

} // namespace riposte::io
