#include <riposte/analysis/sweep.h>

#include "recognition/confirmed.h"

#include <cmath>

namespace riposte {
namespace {

/// They refer to the rows.
std::vector<SweptEquilibrium> equilibriaAmong(std::span<const SweepRow> rows) {
    std::vector<SweptEquilibrium> equilibria;
    for (const SweepRow& row : rows) {
        if (!row.met())
            continue;
        SweptEquilibrium& added =
            equilibria.emplace_back(SweptEquilibrium{row.value, &row.profile});
        for (std::size_t i = 0; i < row.measures.size(); ++i)
            added.measures.push_back(measureOf(row, i).value_or(Bounded{}));
    }
    return equilibria;
}

bool hasGameAt(const PreparedSource& source, double value) {
    try {
        static_cast<void>(source(value));
        return true;
    } catch (const std::exception&) {
        return false;
    }
}

/// A value in each gap. It is off centre and not round, where a false formula might be right by
/// symmetry, unless the parameter takes only whole values. Another lies just inside each end of the
/// range: if the last row alone is past a kink, a formula can reach it by a kink of its own.
std::vector<double> valuesBetween(const PreparedSource& source,
                                  std::span<const SweptEquilibrium> equilibria) {
    constexpr double offCentre = 0.4472135955, nearEnd = 0.0113;
    std::vector<double> ends, values;
    for (const SweptEquilibrium& each : equilibria)
        ends.push_back(each.value);
    std::sort(ends.begin(), ends.end());
    const auto addInGap = [&](std::size_t i, double share) {
        double value = std::lerp(ends[i - 1], ends[i], share);
        if (ends[i] == std::round(ends[i]) && !hasGameAt(source, value))
            value = std::round(value);
        if (value > ends[i - 1] && value < ends[i])
            values.push_back(value);
    };
    addInGap(1, nearEnd);
    for (std::size_t i = 1; i < ends.size(); ++i)
        addInGap(i, offCentre);
    addInGap(ends.size() - 1, 1 - nearEnd);
    return values;
}

} // namespace

Recognition sweepFormulas(const PreparedSource& source, std::string_view parameter,
                          std::span<const SweepRow> rows, const SweepOptions& options,
                          const std::stop_token& stop) {
    const std::vector<SweptEquilibrium> equilibria = equilibriaAmong(rows);
    std::vector<SweepRow> between;
    const auto fresh = [&]() -> std::optional<std::vector<SweptEquilibrium>> {
        between = sweep(source, valuesBetween(source, equilibria), options, {}, stop);
        if (stop.stop_requested())
            throw Cancelled();
        const auto missed = [](const SweepRow& row) { return !row.met() && row.error.empty(); };
        return std::ranges::any_of(between, missed) ? std::nullopt
                                                    : std::optional(equilibriaAmong(between));
    };
    return recognition::recogniseBetween(
        parameter, equilibria, [&source](double value) { return source(value).engine; }, fresh,
        stop);
}

Recognition sweepFormulas(const PreparedSource& source, std::string_view parameter,
                          std::span<const SweepRow> rows, const std::stop_token& stop) {
    return sweepFormulas(source, parameter, rows, SweepOptions{}, stop);
}

} // namespace riposte
