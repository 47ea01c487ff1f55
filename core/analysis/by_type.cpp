#include <riposte/analysis/by_type.h>

#include "analysis/indifference.h"
#include "analysis/spacing.h"
#include "dynamics/deadline.h"
#include "engine/implementation.h"

#include <riposte/analysis/sweep.h>

#include <cmath>

namespace riposte {

std::vector<TypePayoff> payoffsByType(const Engine& engine, const Strategies& strategies,
                                      std::size_t seat, std::size_t count) {
    const Landscape landscape(engine, strategies, seat);
    const Role& role = engine.role(seat);
    const Strategy& strategy = strategyOf(strategies, seat);
    const Interval range = analysis::gridTypes(engine, seat);
    const bool listed = !role.listedTypes.empty();
    std::vector<TypePayoff> rows;
    for (const double type :
         listed ? analysis::listedPositions(role, count) : evenlySpaced(range.lo, range.hi, count))
        rows.push_back(
            {type, strategy.at(type), landscape.payoffAt(type), landscape.regretAt(type)});
    if (!listed)
        return rows;
    // A range of actions is sampled at draws this far apart at most.
    constexpr double drawStep = 1.0 / 64;
    for (TypePayoff& row : rows) {
        const Interval draws{std::floor(row.type), std::ceil(row.type)};
        row.payoff = 0;
        row.regret = 0;
        for (const Piece& piece : strategy.pieces) {
            const Interval part{draws.clamp(piece.from), draws.clamp(piece.to)};
            const int points =
                static_cast<int>(std::ceil(part.width() / (piece.slope == 0 ? 1 : drawStep)));
            for (int i = 0; i < points; ++i) {
                const double position = std::lerp(part.lo, part.hi, (i + 0.5) / points);
                row.payoff += landscape.payoffAt(position) * part.width() / points;
                row.regret += landscape.regretAt(position) * part.width() / points;
            }
        }
    }
    return rows;
}

std::vector<Indifference> indifference(const Engine& engine, const Strategies& strategies,
                                       std::size_t seat) {
    return analysis::indifferenceOf(engine.role(seat), strategyOf(strategies, seat),
                                    engine.facing(seat, strategies));
}

std::vector<Indifference> indifference(const Engine& engine, const Strategies& strategies,
                                       std::size_t seat, double seconds,
                                       const std::stop_token& stop) {
    const detail::Deadline deadline(seconds, stop);
    try {
        return indifference(detail::stoppable(engine, deadline.ended()), strategies, seat);
    } catch (const Cancelled&) {
        return {};
    }
}

} // namespace riposte
