#include <riposte/analysis/sweep.h>

#include "model/tolerance.h"

#include <cmath>

namespace riposte {
namespace {

using Reading = std::optional<Bounded> (*)(const SweepRow&, std::size_t);

Bounded withError(const std::vector<double>& values, const std::vector<double>& errors,
                  std::size_t index) {
    return {values[index], index < errors.size() ? errors[index] : 0};
}

std::optional<std::size_t> extremeRow(std::span<const SweepRow> rows, Reading read,
                                      std::size_t index, Goal goal) {
    const double sign = goal == Goal::Highest ? 1 : -1;
    std::optional<std::size_t> best;
    double record = -infinity;
    for (std::size_t i = 0; i < rows.size(); ++i)
        if (const std::optional<Bounded> each = read(rows[i], index);
            each && rows[i].met() && sign * each->value > record) {
            record = sign * each->value;
            best = i;
        }
    return best;
}

Trend trendOf(std::span<const SweepRow> rows, Reading read, std::size_t index) {
    // The values that every row allows, and the row that allows the fewest.
    Interval common;
    Bounded surest{0, infinity};
    double largestError = 0;
    std::size_t counted = 0;
    for (const SweepRow& row : rows) {
        const std::optional<Bounded> each = read(row, index);
        if (!each || !row.met() || !std::isfinite(each->value))
            continue;
        // An error that is not known must not excuse every difference.
        const double error = std::isfinite(each->error) ? each->error : 0;
        const double reach = error + tolerance::rounding * std::abs(each->value);
        common = {std::max(common.lo, each->value - reach),
                  std::min(common.hi, each->value + reach)};
        if (error < surest.error)
            surest = {each->value, error};
        largestError = std::max(largestError, error);
        ++counted;
    }
    if (counted > 1 && common.width() >= 0)
        return {.level = Bounded{common.clamp(surest.value), largestError}};
    return {extremeRow(rows, read, index, Goal::Highest),
            extremeRow(rows, read, index, Goal::Lowest)};
}

} // namespace

std::optional<Bounded> measureOf(const SweepRow& row, std::size_t measure) {
    if (measure >= row.measures.size())
        return {};
    return withError(row.measures, row.measureErrors, measure);
}

std::optional<Bounded> payoffOf(const SweepRow& row, std::size_t seat) {
    const std::vector<double>& payoffs = row.profile.expectedPayoffs;
    if (payoffs.empty())
        return {};
    return withError(payoffs, row.payoffErrors, seat % payoffs.size());
}

std::optional<std::size_t> bestRow(std::span<const SweepRow> rows, std::size_t measure, Goal goal) {
    return extremeRow(rows, measureOf, measure, goal);
}

Trend measureTrend(std::span<const SweepRow> rows, std::size_t measure) {
    return trendOf(rows, measureOf, measure);
}

Trend payoffTrend(std::span<const SweepRow> rows, std::size_t seat) {
    return trendOf(rows, payoffOf, seat);
}

} // namespace riposte
