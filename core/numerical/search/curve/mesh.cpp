#include "numerical/search/curve/mesh.h"

#include "numerical/search/ties/cell.h"
#include "numerical/search/ties/refinement.h"
#include "numerics/parallel.h"

#include <numeric>

namespace riposte::numerical {
namespace {

/// The barrier's weight on the sliver.
constexpr double sliverShare = 1e-9;
/// A length of a seat's TypeLine counts as this much probability.
constexpr double perLength = 0.5;
/// An arch of regret is worst near the quarters of a cell, and may be this much the higher there.
constexpr double archShare = 0.5;
constexpr double mostCellParts = 4;
/// In nudges of the axis: a narrower cell is an atom.
constexpr double atomWidth = 100;

} // namespace

CurveMesh firstMesh(const TieGame& game, const Footing& footing, Beginning beginning,
                    double barrier) {
    const auto [outShare, cells] = beginning;
    CurveMesh mesh{{outShare, sliverShare}, {footing.out}};
    mesh.shares.resize(Curve::firstCell + cells,
                       (1 - outShare - sliverShare) / static_cast<double>(cells));
    mesh.places.resize(mesh.shares.size(), footing.start);
    mesh.play.assign(game.seats(), {mesh.shares, std::vector(mesh.shares.size(), barrier)});
    return mesh;
}

std::vector<double> regretsInCells(const TieGame& game, const Footing& footing,
                                   std::span<const CurveNode> nodes, double allowed) {
    std::vector<std::optional<Cell>> cells(nodes.size());
    for (std::size_t k = Curve::firstCell; k < nodes.size(); ++k)
        if (const Interval places{nodes[k - 1].place, nodes[k].place};
            places.lo >= footing.start && places.width() > atomWidth * game.axis().nudge)
            cells[k].emplace(game, places, nodes[k - 1].cuts, nodes[k].cuts);
    std::vector<std::vector<double>> bySeat(game.seats(), std::vector<double>(nodes.size()));
    numerics::inParallel(game.seats(), 0, [&](std::size_t seat) {
        for (std::size_t k = 0; k < nodes.size(); ++k)
            if (const std::optional<Cell>& cell = cells[k];
                cell && nodes[k].regrets[seat] < allowed) {
                const CellCheck check = cell->check(seat);
                bySeat[seat][k] = std::max(check.regret, archShare * check.arch) / allowed;
            }
    });
    std::vector<double> regrets(nodes.size());
    for (const std::vector<double>& each : bySeat)
        for (std::size_t k = 0; k < nodes.size(); ++k)
            regrets[k] = std::max(regrets[k], each[k]);
    return regrets;
}

std::vector<double> evenParts(std::span<const CurveNode> nodes, const detail::GridPlay& play,
                              std::span<const double> regrets, double size) {
    std::vector<double> parts(nodes.size(), 1);
    for (std::size_t k = Curve::firstCell; k < nodes.size(); ++k) {
        double mean = 0;
        for (std::size_t seat = 0; seat < play.size(); ++seat)
            mean += (perLength * play[seat].mass[k] + stretched(nodes[k].cuts[seat].rank) -
                     stretched(nodes[k - 1].cuts[seat].rank)) /
                    static_cast<double>(play.size());
        parts[k] = std::clamp(std::max(std::sqrt(regrets[k]), mean / size), 1.0, mostCellParts);
    }
    return parts;
}

// Far above what is allowed, a regret is of the first order in the cell's width.
std::vector<double> sharpParts(std::span<const double> regrets) {
    std::vector<double> parts;
    parts.reserve(regrets.size());
    for (const double regret : regrets)
        parts.push_back(regret < 1.5 ? 1 : regret < 4 ? 2 : mostCellParts);
    return parts;
}

CurveMesh cutInto(std::span<const double> parts, const Curve& curve,
                  std::span<const CurveNode> nodes, const detail::PathPoint& point) {
    const std::vector<double>& old = curve.shares();
    CurveMesh mesh{{old[0], old[1]}, {nodes[0].place, nodes[1].place}};
    for (const auto& [masses, regrets] : point.play)
        mesh.play.push_back({{masses[0], masses[1]}, {regrets[0], regrets[1]}});
    const double total = std::accumulate(parts.begin() + Curve::firstCell, parts.end(), 0.0);
    // Of a part: less than this is what rounding leaves, and gets no cell.
    constexpr double crumb = 1e-6;
    double room = 0;
    for (std::size_t k = Curve::firstCell; k < old.size(); ++k)
        for (double left = parts[k]; left > crumb;) {
            if (room < crumb) {
                room = total / std::round(total);
                mesh.shares.push_back(0);
                mesh.places.push_back(0);
                for (detail::SlotPlay& seat : mesh.play)
                    seat.mass.push_back(0);
            }
            const double taken = std::min(left, room);
            left -= taken;
            room -= taken;
            mesh.shares.back() += old[k] * taken / parts[k];
            mesh.places.back() = std::lerp(nodes[k].place, nodes[k - 1].place, left / parts[k]);
            for (std::size_t seat = 0; seat < mesh.play.size(); ++seat)
                mesh.play[seat].mass.back() += point.play[seat].mass[k] * taken / parts[k];
        }
    for (auto& [masses, regrets] : mesh.play)
        for (std::size_t k = Curve::firstCell; k < masses.size(); ++k)
            regrets.push_back(point.barrier * mesh.shares[k] / masses[k]);
    return mesh;
}

Strategies strategiesThrough(const TieGame& game, const Footing& footing,
                             std::span<const CurveNode> nodes, double regret) {
    Strategies strategies;
    for (std::size_t seat = 0; seat < game.seats(); ++seat) {
        const double first = game.ranking(seat).first();
        std::vector<Knot> knots;
        // Those who cannot win anyway offer what a prize is worth to them.
        if (nodes[0].regrets[seat] <= regret)
            for (const double position : {first, nodes[0].cuts[seat].position})
                knots.push_back(
                    {position, footing.raised
                                   ? mostWorthPaying(game.payoff(seat), position, nodes[0].cuts,
                                                     {footing.out, footing.start}, footing.start)
                                   : footing.out});
        double reached = footing.start;
        for (std::size_t k = Curve::firstCell; k < nodes.size(); ++k) {
            const double from = std::exchange(reached, std::max(reached, nodes[k].place));
            if (nodes[k].regrets[seat] > regret)
                continue;
            // The types of the slots passed over go to those on either side.
            if (!knots.empty())
                knots.back().type = (knots.back().type + nodes[k - 1].cuts[seat].position) / 2;
            knots.push_back({knots.empty() ? first : knots.back().type, from});
            knots.push_back({nodes[k].cuts[seat].position, reached});
        }
        if (knots.empty())
            knots.push_back({first, footing.out});
        knots.back().type = game.ranking(seat).last();
        strategies.push_back(game.strategyThrough(seat, std::move(knots)));
    }
    return strategies;
}

} // namespace riposte::numerical
