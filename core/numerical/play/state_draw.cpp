#include "numerical/play/state_draw.h"

#include <cmath>
#include <stdexcept>

namespace riposte::numerical {
namespace {

/// Each cell of a belief then holds far less probability than a sample can resolve.
constexpr std::size_t beliefCells = 4096;
/// Each zoom spends all the cells on the states that the last one found possible.
constexpr int beliefZooms = 2;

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

StateDraw::StateDraw(const Model& model, std::size_t role, double position)
    : state_(model.state.value()) {
    const RoleModel& part = model.parts[role];
    if (part.seesState)
        seen_ = position;
    if (part.seesState || !part.types->dependsOnState())
        return;
    cells_ = stateCells(state_, beliefCells);
    // A type at the very end of the range may fit one state alone, which no cell's middle is. It
    // takes the beliefs of the nearest type that some cell allows.
    const double median = model.roles[role].prior.quantile(0.5);
    double believer = position;
    for (int halvings = 14; !weigh(*part.types, believer) && halvings >= 0; --halvings)
        believer = std::lerp(position, median, std::exp2(-halvings));
    for (int zoom = 0; zoom < beliefZooms && state_.listed.empty() && cumulative_.back() > 0;
         ++zoom) {
        const auto first =
            std::upper_bound(cumulative_.begin(), cumulative_.end(), 0.0) - cumulative_.begin();
        const auto last =
            std::lower_bound(cumulative_.begin(), cumulative_.end(), cumulative_.back()) -
            cumulative_.begin();
        const auto beside = [this](std::ptrdiff_t index) {
            return cells_[static_cast<std::size_t>(
                              std::clamp<std::ptrdiff_t>(index, 0, std::ssize(cells_) - 1))]
                .probability;
        };
        if (2 * (last - first) > std::ssize(cells_))
            break;
        cells_ = stateCells(state_, beliefCells, {beside(first - 1).lo, beside(last + 1).hi});
        weigh(*part.types, believer);
    }
    if (!(cumulative_.back() > 0))
        throw std::range_error("the signals are too sharp to draw the state from");
}

bool StateDraw::weigh(const TypeDistribution& types, double position) {
    cumulative_.clear();
    double total = 0;
    for (const StateCell& cell : cells_) {
        const double density = types.density(position, state_.valueAt(cell.position));
        total += std::isfinite(density) ? density * cell.probability.width() : 0;
        cumulative_.push_back(total);
    }
    return total > 0;
}

double StateDraw::at(double draw) const {
    if (seen_)
        return *seen_;
    if (cells_.empty())
        return state_.distribution->quantile(draw, 0);
    const double target = draw * cumulative_.back();
    const auto index = static_cast<std::size_t>(
        std::lower_bound(cumulative_.begin(), cumulative_.end() - 1, target) - cumulative_.begin());
    if (!state_.listed.empty())
        return cells_[index].position;
    const double below = index == 0 ? 0 : cumulative_[index - 1];
    const Interval cell = cells_[index].probability;
    return state_.distribution->quantile(
        std::lerp(cell.lo, cell.hi, (target - below) / (cumulative_[index] - below)), 0);
}

} // namespace riposte::numerical
