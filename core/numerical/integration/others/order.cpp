#include "numerical/integration/others/order.h"

#include <stdexcept>

namespace riposte::numerical::integration {
namespace {

Few<std::size_t, 4> playersOf(const std::vector<Conduct>& rivals) {
    Few<std::size_t, 4> players;
    for (const Conduct& rival : rivals)
        players.push_back(rival.count());
    return players;
}

} // namespace

OrderOthers::OrderOthers(const Plan& plan, std::vector<Conduct> conducts)
    : Others(plan, std::move(conducts)), counts(playersOf(rivals())), shape(plan.order) {
    for (const Conduct& rival : rivals())
        domain = {hull(domain.range, rival.actions()), hull(domain.core, rival.finiteActions()),
                  std::max(domain.unit, rival.unit()), std::max(domain.rounding, rival.rounding())};
    for (std::size_t i = 0; i < shape.slopes.size(); ++i) {
        std::optional<QueryCache<RunningIntegral>>& table = tables.emplace_back();
        const Variables used = variablesOf(shape.slopes[i]);
        if (shape.axes.size() == 1 && (plan.caseVariables[i] & othersBits) != 0 &&
            (used & ~(othersBits | bitOf(State))) == 0)
            table.emplace(anyDependsOnState(rivals()) ? bitOf(State) : used & bitOf(State),
                          [](const RunningIntegral& each) {
                              return each.heights.size() * 2 * sizeof(Estimate);
                          });
    }
}

void OrderOthers::appendJumps(const Values& values, const Conduct& rival, Points& positions) const {
    Points levels;
    if (!shape.classes.empty())
        levels.push_back(values[Action]);
    for (const Axis& axis : shape.axes)
        for (const Switch& each : plan().switches)
            if (each.uses(bitOf(axis.variable)) && !each.uses(bitOf(State)))
                each.appendRoots(values, axis.variable, domain, levels);
    for (const double level : levels)
        for (const Run& run : rival.runs()) {
            const Interval found = rival.locate(run, level);
            positions.insert(positions.end(), {found.lo, found.hi});
        }
    const auto usesOthers = [](Variables used) { return (used & othersBits) != 0; };
    if (std::any_of(plan().caseVariables.begin(), plan().caseVariables.end(), usesOthers))
        Others::appendJumps(values, rival, positions);
}

const Stops& OrderOthers::stops() const {
    return stops_.get([this] {
        Points heights, sharp;
        Interval reach{infinity, -infinity};
        for (const Conduct& rival : rivals()) {
            const std::vector<Line>& lines = rival.lines();
            for (std::size_t i = 0; i < lines.size(); ++i)
                if (lines[i].flat() || (i > 0 && lines[i].first != lines[i - 1].last))
                    sharp.insert(sharp.end(), {shape.sign * lines[i].first,
                                               shape.sign * lines[i > 0 ? i - 1 : 0].last});
            for (const Arc& arc : rival.arcs())
                for (const double action : {arc.chord.first, arc.chord.last})
                    if (std::isfinite(action))
                        heights.push_back(shape.sign * action);
            const Interval likely = rival.likelyPositions();
            for (const Run& run : rival.runs())
                for (const double end : {likely.lo, likely.hi}) {
                    const double height =
                        shape.sign * rival.actionAt(run, run.positions.clamp(end));
                    reach = hull(reach, {height, height});
                }
        }
        sortApart(heights, domain.rounding);
        sharp.push_back(shape.sign * domain.core.middle());
        sortApart(sharp, domain.rounding);
        return Stops{heights, sharp, reach};
    });
}

std::unique_ptr<Others> othersInOrder(const Plan& plan, std::vector<Conduct> rivals) {
    if (const Few<std::size_t> used = plan.statistics();
        !used.empty() && !plan.statistic(used[0]).ofActions)
        for (Conduct& rival : rivals) {
            const Statistic& statistic = plan.statistic(used[0]);
            std::optional<Conduct> mapped =
                rival.through(statistic.term, {}, plan.units[used[0]], plan.roundings[used[0]]);
            if (!mapped)
                throw std::range_error(statistic.text +
                                       " is not a real number under these strategies");
            rival = std::move(*mapped);
        }
    return std::make_unique<OrderOthers>(plan, std::move(rivals));
}

} // namespace riposte::numerical::integration
