#include <riposte/analysis/finite_game.h>

#include "analysis/spacing.h"
#include "engine/implementation.h"
#include "engine/pointwise.h"
#include "model/tolerance.h"
#include "text/text.h"

#include <riposte/analysis/sweep.h>

#include <cmath>
#include <numeric>
#include <stdexcept>

namespace riposte {
namespace {

Response responseOf(const Engine& engine, const Strategies& strategies, std::size_t seat) {
    return engine.facing(seat, strategies).respond(strategyOf(strategies, seat));
}

/// Each strategy's best response, or itself where there is none.
Strategies afterOneStep(const Engine& engine, const Strategies& seeds) {
    Strategies next = seeds;
    for (std::size_t seat = 0; seat < next.size(); ++seat)
        if (Response response = responseOf(engine, seeds, seat); !response.unbounded)
            next[seat] = std::move(response.strategy);
    return next;
}

/// `next` is the seeds after one step. It is filled in when it is first needed.
Interval finiteActions(const Engine& engine, const Strategies& seeds, Strategies& next,
                       std::size_t seat) {
    const Interval bounds = engine.role(seat).actions;
    if (std::isfinite(bounds.width()))
        return bounds;
    // Best responses often overshoot an equilibrium, so the seeds and two of them tend to bracket
    // it.
    if (next.empty())
        next = afterOneStep(engine, seeds);
    const Interval first =
        analysis::rangeOfPlay(engine.role(seat), strategyOf(seeds, seat), strategyOf(next, seat));
    // A numerical response to a numerical response can take minutes, and only a range is wanted.
    const Response second = engine.accuracy() == Accuracy::Exact
                                ? responseOf(engine, next, seat)
                                : Response{next[seat % next.size()]};
    const Interval later = second.unbounded ? first : second.strategy.actions();
    const Interval range{std::min(first.lo, later.lo), std::max(first.hi, later.hi)};
    // Out to round numbers, but not for the sake of a bid "just above" one.
    const analysis::RoundStep step(range.width() / 10);
    const double slack = 1000 * tolerance::step * range.width();
    return {std::isfinite(bounds.lo) ? bounds.lo : step.times(step.below(range.lo + slack)),
            std::isfinite(bounds.hi) ? bounds.hi : step.times(step.above(range.hi - slack))};
}

std::vector<TypeCell> typeCells(const Role& role, Interval range, std::size_t count) {
    std::vector<TypeCell> cells;
    for (const double type : role.listedTypes.values) {
        const double position = role.positionOf(type);
        cells.push_back({position, {std::floor(position), std::ceil(position)}});
    }
    if (!cells.empty())
        return cells;
    if (count == 1)
        return {{range.middle(), range}};
    const std::vector<double> types = evenlySpaced(range.lo, range.hi, count);
    const double step = types[1] - types[0];
    for (const double type : types)
        cells.push_back({type, {range.clamp(type - step / 2), range.clamp(type + step / 2)}});
    return cells;
}

/// Scaled to sum to one. Weights that are all zero become equal.
std::vector<double> normalised(std::vector<double> weights) {
    const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
    for (double& weight : weights)
        weight = total > 0 ? weight / total : 1 / static_cast<double>(weights.size());
    return weights;
}

std::vector<double> typeProbabilities(const Prior& prior, const std::vector<TypeCell>& cells) {
    std::vector<double> weights;
    weights.reserve(cells.size());
    for (const auto& [type, near] : cells)
        weights.push_back(
            prior.bins() == 1 ? 1 : (prior.cdf(near.hi) - prior.cdf(near.lo)) / near.width());
    return normalised(std::move(weights));
}

void checkSize(const Engine& engine, std::size_t types, std::size_t actions) {
    double plays = 1;
    for (const Role& role : engine.roles()) {
        const bool gridOfTypes = role.listedTypes.empty();
        const bool gridOfActions = role.listedActions.empty();
        if ((gridOfTypes && types < 1) || (gridOfActions && actions < 2))
            throw std::invalid_argument("a finite game needs at least one type and two actions");
        plays *=
            std::pow(static_cast<double>(gridOfTypes ? types : role.listedTypes.size()) *
                         static_cast<double>(gridOfActions ? actions : role.listedActions.size()),
                     static_cast<double>(role.count));
    }
    if (plays <= FiniteGame::maxPlays)
        return;
    const double each = std::pow(FiniteGame::maxPlays, 1 / static_cast<double>(engine.players()));
    throw std::invalid_argument("a finite game may have 4,000,000 plays, so with " +
                                std::to_string(engine.players()) +
                                " players each one's types times its actions must be at most " +
                                grouped(static_cast<std::size_t>(each)));
}

} // namespace

struct FiniteGame::Data {
    Engine engine;
    std::unique_ptr<const Pointwise> game = engine.implementation().pointwise();
    std::vector<FiniteSeat> seats;
    std::vector<std::vector<TypeCell>> cells;
    /// As Pointwise::chances gives them.
    std::vector<double> chances;

    [[nodiscard]] PlayOut among(std::span<const std::size_t> types) const {
        if (types.size() != seats.size())
            throw std::invalid_argument("a play needs a type for each player");
        std::vector<TypeCell> chosen;
        chosen.reserve(types.size());
        for (std::size_t i = 0; i < types.size(); ++i)
            chosen.push_back(cells[i].at(types[i]));
        return game->among(chosen);
    }
};

FiniteGame::FiniteGame(Engine engine, const Strategies& seeds, std::size_t types,
                       std::size_t actions) {
    checkSize(engine, types, actions);
    Data data{std::move(engine)};
    Strategies next;
    for (std::size_t index = 0; index < data.engine.roles().size(); ++index) {
        const Role& role = data.engine.role(index);
        const std::vector<TypeCell> cells =
            typeCells(role, analysis::gridTypes(data.engine, index), types);
        FiniteSeat seat{{}, typeProbabilities(role.prior, cells), role.listedActions.values, index};
        for (const TypeCell& cell : cells)
            seat.types.push_back(role.typeAt(cell.position));
        if (seat.actions.empty()) {
            const Interval range = finiteActions(data.engine, seeds, next, index);
            seat.actions = evenlySpaced(range.lo, range.hi, actions);
        }
        data.seats.insert(data.seats.end(), role.count, seat);
        data.cells.insert(data.cells.end(), role.count, cells);
    }
    data.chances = data.game->chances(data.cells);
    data_ = std::make_shared<const Data>(std::move(data));
}

const Engine& FiniteGame::engine() const {
    return data_->engine;
}

std::size_t FiniteGame::players() const {
    return data_->seats.size();
}

const FiniteSeat& FiniteGame::seat(std::size_t index) const {
    return data_->seats.at(index);
}

std::vector<double> FiniteGame::chancesAfter(std::span<const std::size_t> types) const {
    const FiniteSeat& next = seat(types.size());
    const std::vector<double>& all = data_->chances;
    if (all.empty())
        return next.probabilities;
    // The profiles that begin with given types are one block of the table.
    std::span<const double> block = all;
    for (std::size_t i = 0; i < types.size(); ++i) {
        const std::size_t size = block.size() / seat(i).types.size();
        if (types[i] >= seat(i).types.size())
            throw std::out_of_range("the finite game has no such type");
        block = block.subspan(types[i] * size, size);
    }
    std::vector<double> weights(next.types.size());
    for (std::size_t i = 0; i < block.size(); ++i)
        weights[i / (block.size() / weights.size())] += block[i];
    return normalised(std::move(weights));
}

std::vector<double> FiniteGame::payoffTable(std::span<const std::size_t> types) const {
    const PlayOut play = data_->among(types);
    const std::size_t count = players();
    std::size_t profiles = 1;
    for (const FiniteSeat& each : data_->seats)
        profiles *= each.actions.size();
    std::vector<double> table(profiles * count);
    std::vector<double> actions(count);
    for (std::size_t profile = 0; profile < profiles; ++profile) {
        for (std::size_t i = count, rest = profile; i-- > 0; rest /= seat(i).actions.size())
            actions[i] = seat(i).actions[rest % seat(i).actions.size()];
        play(actions, std::span(table).subspan(profile * count, count));
    }
    return table;
}

std::array<double, 2> FiniteGame::payoffs(std::array<std::size_t, 2> types,
                                          std::array<std::size_t, 2> actions) const {
    std::array<double, 2> result{};
    data_->among(types)(std::array{seat(0).actions.at(actions[0]), seat(1).actions.at(actions[1])},
                        result);
    return result;
}

} // namespace riposte
