#include "io/compile/site.h"
#include "io/formula/polynomial.h"
#include "io/text/text.h"
#include "model/tolerance.h"

#include <riposte/io/format.h>
#include <riposte/model/limits.h>

#include <cmath>

namespace riposte::io {
namespace {

Payoff payoffOf(const Site& site, const TableSpec& typed) {
    if (typed.regions.size() != typed.beta.size() + 1)
        site.fail(Key::Player, 0, "a table needs one more region than it has cuts");
    if (typed.regions.size() > limits::cases)
        site.fail(Key::Beta, limits::cases - 1,
                  "each region is a case, and the table is past the limit of " +
                      counted(limits::cases, "case"));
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

Payoff payoffOf(const Site& site, const CasesSpec& typed) {
    const std::vector<MeasureCase> cases = compileCases(site, typed, Key::When, Key::Payoff);
    Payoff result{{}, cases.front().quadratic};
    for (const MeasureCase& each : cases) {
        result.cases.push_back({{}, each.linear});
        for (const auto& [terms, relation] : each.when)
            result.cases.back().when.push_back({terms.rho, terms.rhoOther, terms.phi, relation});
    }
    return result;
}

/// What a payoff forbids and a measure allows.
void checkPayoffClass(const Site& site, const MeasureCase& next,
                      const std::vector<MeasureCase>& earlier, std::size_t row,
                      std::size_t typedConditions) {
    for (std::size_t i = 0; i < next.when.size(); ++i)
        if (next.when[i].terms.theta != 0 || next.when[i].terms.thetaOther != 0)
            site.fail(
                i < typedConditions ? Key::When : Key::Payoff, row,
                "comparing types is outside the class: a payoff's conditions (and its abs, min "
                "and max) may compare only the actions a and a'");
    if (earlier.empty())
        return;
    const std::string product = differingProduct(earlier.front().quadratic, next.quadratic);
    if (!product.empty())
        site.fail(Key::Payoff, row,
                  "the term in " + product +
                      " is outside the class: terms of degree two must be the same in every case");
}

void checkComparisons(std::size_t count) {
    if (count > limits::comparisons)
        throw InputError("this is past the limit of " + counted(limits::comparisons, "comparison"));
}

std::vector<Conjunction> regionsOf(const Site& site, const CasesSpec& typed, Field field) {
    return atField(site.spec, field, [&] {
        const std::string& when = typed[field.row].when;
        const bool last = field.row + 1 == typed.size();
        if (trimmed(when).empty() != last)
            throw InputError(last ? "the last case takes whatever is left, so it has no \"when\""
                                  : "every case but the last needs a \"when\"");
        const auto comparisons = last ? std::vector<FormulaComparison>() : parseCondition(when);
        checkComparisons(comparisons.size());
        return expandCondition(comparisons, site.scope);
    });
}

} // namespace

std::vector<MeasureCase> compileCases(const Site& site, const CasesSpec& typed, Key whenKey,
                                      Key valueKey) {
    const std::string tooMany = "this is past the limit of " + counted(limits::cases, "case");
    if (typed.empty() || typed.size() > limits::cases)
        site.fail(valueKey, std::min(typed.size(), limits::cases),
                  typed.empty() ? "at least one case is needed" : tooMany);
    std::vector<MeasureCase> cases;
    std::size_t comparisons = 0;
    for (std::size_t row = 0; row < typed.size(); ++row) {
        const std::vector<Conjunction> regions = regionsOf(site, typed, {whenKey, site.owner, row});
        const std::vector<MeasureCase> values = site.at(
            valueKey, row, [&] { return expandValue(parseFormula(typed[row].value), site.scope); });
        for (const Conjunction& region : regions)
            for (MeasureCase next : values) {
                next.when.insert(next.when.begin(), region.begin(), region.end());
                if (valueKey == Key::Payoff)
                    checkPayoffClass(site, next, cases, row, region.size());
                comparisons += next.when.size();
                site.at(region.empty() ? valueKey : whenKey, row,
                        [&] { checkComparisons(comparisons); });
                cases.push_back(std::move(next));
                if (cases.size() > limits::cases)
                    site.fail(valueKey, row, "with abs, min and max written out, " + tooMany);
            }
    }
    // A condition on parameters alone may always hold, which makes its case the last.
    const auto always = [](const MeasureCase& each) { return each.when.empty(); };
    cases.erase(std::find_if(cases.begin(), cases.end(), always) + 1, cases.end());
    return cases;
}

Payoff compilePayoff(const Site& site, const PayoffSpec& typed) {
    return std::visit([&site](const auto& form) { return payoffOf(site, form); }, typed);
}

} // namespace riposte::io
