#include "numerical/play/state_draw.h"

#include <cmath>
#include <stdexcept>

namespace riposte::numerical {
namespace {

/// The prior is followed exactly within a cell, so only the likelihood's variation across 1/4096 of
/// it is lost.
constexpr std::size_t beliefCells = 4096;
/// Each zoom spends all the cells on the range in which the last found a positive likelihood.
constexpr int beliefZooms = 2;

/// The first cell by whose end the running sum, which starts from 0, reaches `target`.
std::size_t cellReaching(const std::vector<double>& cumulative, double target) {
    const auto first = cumulative.begin() + 1;
    return static_cast<std::size_t>(std::lower_bound(first, cumulative.end() - 1, target) - first);
}

} // namespace

std::vector<StateCell> stateCells(const StateModel& state, std::size_t count,
                                  Interval probability) {
    std::vector<StateCell> cells;
    cells.reserve(state.listed.empty() ? count : state.listed.size());
    for (std::size_t i = 0; i < state.listed.size(); ++i) {
        const auto start = static_cast<double>(i);
        cells.push_back({{state.distribution->cdf(start, 0), state.distribution->cdf(start + 1, 0)},
                         start + 0.5});
    }
    const auto edge = [&](std::size_t i) {
        return std::lerp(probability.lo, probability.hi,
                         static_cast<double>(i) / static_cast<double>(count));
    };
    for (std::size_t i = 0; state.listed.empty() && i < count; ++i) {
        const Interval cell{edge(i), edge(i + 1)};
        cells.push_back({cell, state.distribution->quantile(cell.middle(), 0)});
    }
    return cells;
}

StateDraw stateDrawFor(const Model& model, std::size_t role, std::optional<double> position) {
    if (!model.state)
        return {};
    const StateModel& state = *model.state;
    const RoleModel& part = model.parts[role];
    if (position && part.seesState)
        return [seen = *position](double /*draw*/) { return seen; };
    if (!position || !part.types->dependsOnState())
        return [&state](double draw) { return state.distribution->quantile(draw, 0); };

    std::vector<StateCell> cells = stateCells(state, beliefCells);
    std::vector<double> cumulative;
    const auto weigh = [&](double type) {
        cumulative.assign(1, 0);
        for (const StateCell& cell : cells) {
            const double density = part.types->density(type, state.valueAt(cell.position));
            cumulative.push_back(cumulative.back() +
                                 (std::isfinite(density) ? density * cell.probability.width() : 0));
        }
        return cumulative.back() > 0;
    };
    // A type at an end of its support may be possible in one state alone, which is no cell's
    // middle. It is moved towards the median, by 2^−14 of the way and then by doubling, until a
    // cell allows it.
    const double median = model.roles[role].prior.quantile(0.5);
    double believer = *position;
    for (int halvings = 14; !weigh(believer) && halvings >= 0; --halvings)
        believer = std::lerp(*position, median, std::exp2(-halvings));
    for (int zoom = 0; zoom < beliefZooms && state.listed.empty() && cumulative.back() > 0;
         ++zoom) {
        const std::size_t first =
                              cellReaching(cumulative, std::numeric_limits<double>::denorm_min()),
                          last = cellReaching(cumulative, cumulative.back());
        if (2 * (last - first) > cells.size())
            break;
        cells = stateCells(state, beliefCells,
                           {cells[first > 0 ? first - 1 : 0].probability.lo,
                            cells[std::min(last + 1, cells.size() - 1)].probability.hi});
        weigh(believer);
    }
    if (!(cumulative.back() > 0))
        throw std::range_error("the signals are too sharp to draw the state from");
    return [&state, cells = std::move(cells), cumulative = std::move(cumulative)](double draw) {
        const double target = draw * cumulative.back();
        const std::size_t i = cellReaching(cumulative, target);
        const double share = (target - cumulative[i]) / (cumulative[i + 1] - cumulative[i]);
        const auto& [quantiles, middle] = cells[i];
        return state.listed.empty()
                   ? state.distribution->quantile(std::lerp(quantiles.lo, quantiles.hi, share), 0)
                   : middle;
    };
}

} // namespace riposte::numerical
