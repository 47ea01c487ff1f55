#include "numerical/search/ties/refinement.h"

#include "model/tolerance.h"

#include <numeric>

// Mesh adaptation for a TieGrid. The scheme's error goes as the square of the mesh size h, and the
// thresholds follow it.
namespace riposte::numerical {
namespace {

/// Times h² of the window: a narrower cell is not split for its probability alone.
constexpr double widthPerSize = 0.25;
/// Times h²: the probability allowed in the cell where a seat's actions start or stop. The edge's
/// place within that cell is unknown, which is an error of the first order.
constexpr double edgePerSize = 0.03;
/// Densities in this ratio mark such an edge.
constexpr double edgeContrast = 2.5;
/// Ranks are stretched by this times a logarithm towards both ends, down to this rank.
constexpr double tailStretch = 0.1;
constexpr double tailRank = 1e-3;
/// Slots with small stakes get less of the barrier only once it is below this.
constexpr double barrierToWeigh = 1e-4;
/// In nudges of the axis.
constexpr double narrowestCell = 100;
/// The most parts that a cell is cut into at once, and the most that neighbours' widths may differ.
constexpr double mostParts = 4;
constexpr double mostWidthRatio = 4.5;
/// The most that a part's density is guessed to differ from its cell's.
constexpr double mostDensityRatio = 8;

/// The window has margins, so this leaves the actions played about the 16 cells that show their
/// shape.
constexpr int firstCells = 48;
/// The barrier's weight on a single place and on a cell beyond the window, which has 1 in all.
constexpr double outerWeight = 1e-3;
/// Of the window.
constexpr double finestCorner = 1e-6;
/// The grid reaches at least this many windows to either side, where the bounds allow.
constexpr double outerReach = 32;

/// Whether moving between two places changes the payoffs of even the highest types by so much that
/// nothing further out can matter, or that exponential utility would overflow there.
bool ruinous(const TieGame& game, double from, double to) {
    // In payoff scales: the change for every seat, and that for any one.
    constexpr Interval ruin{100, 1e8};
    Interval change{infinity, 0};
    for (std::size_t seat = 0; seat < game.seats(); ++seat) {
        double least = infinity;
        for (const double position : {game.ranking(seat).first(), game.ranking(seat).last()}) {
            const Value near = game.valueAmid(seat, position, from, from);
            const Value far = game.valueAmid(seat, position, to, to);
            least = std::min(least,
                             (std::abs(far.base - near.base) + std::abs(far.stake - near.stake)) /
                                 (game.role(seat).scale.payoffs + std::max(near.stake, 0.0)));
        }
        change = {std::min(change.lo, least), std::max(change.hi, least)};
    }
    return change.lo > ruin.lo || change.hi > ruin.hi;
}

/// Whole numbers of parts, raised wherever a cell would be left far wider than its neighbour.
std::vector<int> graded(const Axis& axis, const std::vector<AxisSlot>& slots,
                        const std::vector<double>& wanted) {
    std::vector<double> parts(slots.size());
    for (std::size_t k = 0; k < slots.size(); ++k) {
        const double room = std::floor(slots[k].places.width() / (narrowestCell * axis.nudge));
        parts[k] = std::clamp(std::min(std::ceil(wanted[k]), room), 1.0, mostParts);
    }
    const auto follow = [&](std::size_t k, std::size_t neighbour) {
        if (const double width = slots[neighbour].places.width() / parts[neighbour];
            parts[neighbour] > 1)
            parts[k] = std::clamp(std::ceil(slots[k].places.width() / (mostWidthRatio * width)),
                                  parts[k], mostParts);
    };
    for (std::size_t k = 1; k < slots.size(); ++k)
        follow(k, k - 1);
    for (std::size_t k = slots.size() - 1; k > 0; --k)
        follow(k - 1, k);
    return {parts.begin(), parts.end()};
}

/// The parts' shares of a cell's mass, if its logarithmic density leans towards its neighbours'.
std::vector<double> sharesOf(const TieGrid& grid, const detail::GridPlay& play, std::size_t seat,
                             std::size_t slot, int parts) {
    const auto logDensity = [&](std::size_t k) {
        return std::log(play[seat].mass[k - grid.firstSlot(seat)] / grid.slots()[k].places.width());
    };
    const auto slopeTo = [&](std::size_t k) -> std::optional<double> {
        if (parts == 1 || !grid.plays(seat, k) || grid.slots()[k].places.width() == 0)
            return {};
        const Interval here = grid.slots()[slot].places;
        return (logDensity(k) - logDensity(slot)) * here.width() /
               (grid.slots()[k].places.middle() - here.middle());
    };
    const std::optional<double> before = slopeTo(slot - 1), after = slopeTo(slot + 1);
    std::vector<double> shares;
    for (int part = 0; part < parts; ++part) {
        const double offset = (part + 0.5) / parts - 0.5;
        const double slope =
            offset < 0 ? before.value_or(after.value_or(0)) : after.value_or(before.value_or(0));
        shares.push_back(
            std::clamp(std::exp(slope * offset), 1 / mostDensityRatio, mostDensityRatio));
    }
    const double total = std::accumulate(shares.begin(), shares.end(), 0.0);
    for (double& share : shares)
        share /= total;
    return shares;
}

Mesh split(const TieGrid& grid, const std::vector<AxisSlot>& slots, const detail::GridPlay& play,
           const std::vector<int>& parts) {
    Mesh mesh{{}, detail::GridPlay(play.size())};
    for (std::size_t k = 0; k < slots.size(); ++k) {
        const auto [places, weight, stake] = slots[k];
        for (int part = 0; part < parts[k]; ++part)
            mesh.slots.push_back({{std::lerp(places.lo, places.hi, 1.0 * part / parts[k]),
                                   std::lerp(places.lo, places.hi, (part + 1.0) / parts[k])},
                                  weight / parts[k],
                                  stake});
        const double reweighed = std::pow(stake / grid.slots()[k].stake, 2);
        for (std::size_t seat = 0; seat < play.size(); ++seat) {
            if (!grid.plays(seat, k))
                continue;
            const double mass = play[seat].mass[k - grid.firstSlot(seat)];
            const double regret = play[seat].regret[k - grid.firstSlot(seat)];
            const bool used = mass > regret;
            for (const double share : sharesOf(grid, play, seat, k, parts[k])) {
                mesh.play[seat].mass.push_back(mass * share * (used ? 1 : reweighed));
                mesh.play[seat].regret.push_back(regret / (share * parts[k]) *
                                                 (used ? reweighed : 1));
            }
        }
    }
    return mesh;
}

} // namespace

std::vector<AxisSlot> firstSlots(const TieGame& game, const std::vector<Group>& groups,
                                 bool fineCorners) {
    const Axis& axis = game.axis();
    std::vector<AxisSlot> slots;
    if (!game.role(0).listedActions.empty()) {
        for (const double corner : axis.corners)
            slots.push_back({{corner, corner}, 1 / static_cast<double>(axis.corners.size())});
        return slots;
    }
    const double width = axis.window.width();
    Interval any{infinity, -infinity};
    for (const Group& group : groups)
        any = {std::min(any.lo, group.bounds.lo), std::max(any.hi, group.bounds.hi)};
    double reach = outerReach * width;
    for (std::size_t seat = 0; seat < game.seats(); ++seat) {
        const Role& role = game.role(seat);
        reach = std::max(reach, 2 * width * role.prior.types().width() / role.scale.types);
    }
    std::vector<double> corners = axis.corners;
    const auto nearCorner = [&corners](double place, double distance) {
        return std::any_of(corners.begin(), corners.end(),
                           [&](double corner) { return std::abs(place - corner) < distance; });
    };
    for (const Group& group : groups)
        for (const double end : {group.bounds.lo, group.bounds.hi})
            if (std::isfinite(end) && !nearCorner(end, 4 * axis.nudge))
                corners.push_back(end);
    std::vector<double> nodes;
    for (int k = 0; k <= firstCells; ++k)
        nodes.push_back(std::lerp(axis.window.lo, axis.window.hi, 1.0 * k / firstCells));
    for (const double side : {-1.0, 1.0}) {
        const double edge = side < 0 ? axis.window.lo : axis.window.hi;
        for (double distance = width / firstCells; distance < 4 * reach; distance *= 3) {
            nodes.push_back(edge + side * distance);
            if (ruinous(game, edge, nodes.back()))
                break;
        }
    }
    std::erase_if(nodes, [&](double node) {
        return !any.contains(node) || nearCorner(node, width / (4 * firstCells));
    });
    for (const double corner : corners)
        for (double distance = width / (8 * firstCells);
             fineCorners && distance > finestCorner * width; distance /= mostParts)
            for (const double node : {corner - distance, corner + distance})
                if (any.contains(node) && !nearCorner(node, distance * 0.99))
                    nodes.push_back(node);
    std::copy_if(corners.begin(), corners.end(), std::back_inserter(nodes), [&](double corner) {
        return std::abs(any.clamp(corner) - corner) < 4 * axis.nudge;
    });
    std::sort(nodes.begin(), nodes.end());

    for (std::size_t k = 0; k < nodes.size(); ++k) {
        if (const Interval cell{nodes[k - std::min<std::size_t>(k, 1)], nodes[k]}; k > 0)
            slots.push_back(
                {cell, axis.window.contains(cell.middle()) ? cell.width() / width : outerWeight});
        if (nearCorner(nodes[k], axis.nudge))
            slots.push_back({{nodes[k], nodes[k]}, outerWeight});
    }
    return slots;
}

double stretched(double rank) {
    return rank + tailStretch * std::log((rank + tailRank) / (1 - rank + tailRank));
}

Mesh evenedOut(const TieGame& game, const TieGrid& grid, const detail::PathPoint& point,
               detail::Level level) {
    const double size = level.size;
    const auto checks = grid.check(point.play);
    std::vector<AxisSlot> slots = grid.slots();
    std::vector<double> wanted(slots.size(), 1);
    const double narrowest = widthPerSize * size * size * game.axis().window.width();
    for (AxisSlot& slot : slots)
        slot.stake = std::min(std::sqrt(point.barrier / barrierToWeigh), 1.0);
    for (std::size_t seat = 0; seat < grid.seats(); ++seat) {
        const std::vector<double> ranks = grid.ranksOf(point.play, seat);
        for (std::size_t k = 0; k < slots.size(); ++k) {
            slots[k].stake = std::clamp(checks[seat][k].chance, slots[k].stake, 1.0);
            if (!checks[seat][k].idle)
                wanted[k] = std::max(
                    wanted[k], std::min((stretched(ranks[k + 1]) - stretched(ranks[k])) / size,
                                        slots[k].places.width() / narrowest));
        }
    }
    return split(grid, slots, point.play, graded(game.axis(), slots, wanted));
}

std::optional<Mesh> withSharpCells(const TieGame& game, const TieGrid& grid,
                                   const detail::PathPoint& point, detail::Level level) {
    const double size = level.size;
    const auto checks = grid.check(point.play);
    const std::vector<AxisSlot>& slots = grid.slots();
    const double edgeMass = edgePerSize * size * size;
    std::vector<double> wanted(slots.size(), 1);
    for (std::size_t seat = 0; seat < grid.seats(); ++seat) {
        const auto& [masses, regrets] = point.play[seat];
        const std::size_t first = grid.firstSlot(seat);
        const auto counts = [&](std::size_t k) {
            return grid.plays(seat, k) && slots[k].places.width() > 0 && !checks[seat][k].idle;
        };
        const auto density = [&, &masses = masses](std::size_t k) {
            return masses[k - first] / slots[k].places.width();
        };
        for (std::size_t k = first; grid.plays(seat, k); ++k) {
            if (!counts(k))
                continue;
            const CellCheck& cell = checks[seat][k];
            // Far above a small regret, an error is of the first order.
            const double excess = std::max(cell.regret, cell.crowding) / level.allowance();
            if (regrets[k - first] < std::min(masses[k - first], 3 * cell.regret))
                wanted[k] = std::max(wanted[k], excess > 4 ? mostParts : std::sqrt(excess));
            if (cell.hidden > regrets[k - first] + 4 * level.allowance())
                wanted[k] = mostParts;
            for (const std::size_t neighbour : {k - 1, k + 1})
                if (counts(neighbour) && density(k) > edgeContrast * density(neighbour) &&
                    masses[k - first] * std::min(cell.chance, 1.0) > edgeMass &&
                    slots[k].places.width() >
                        level.allowance() * game.role(grid.seatOf(seat)).scale.actions)
                    wanted[k] = wanted[neighbour] = mostParts;
        }
    }
    const std::vector<int> parts = graded(game.axis(), slots, wanted);
    if (*std::max_element(parts.begin(), parts.end()) == 1)
        return {};
    return split(grid, slots, point.play, parts);
}

} // namespace riposte::numerical
