#include "plot/figures/regret_map.h"

#include "plot/figures/layout.h"

#include <QObject>

namespace riposte::app {
namespace {

constexpr int mapCells = 200;
/// Along each side, where every cell costs an integral.
constexpr std::size_t numericalCells = 64;

/// The cell that holds `value`, of `cells` even ones over `range`.
std::size_t cellOf(double value, Interval range, std::size_t cells) {
    const auto count = static_cast<double>(cells);
    const double cell = range.width() > 0 ? (value - range.lo) / range.width() * count : 0;
    return static_cast<std::size_t>(std::clamp(cell, 0.0, count - 1));
}

/// Listed types and actions each get a patch around their place, with nothing in between.
HeatMap inPatches(const RegretGrid& grid, const Layout& layout, const Role& role, std::size_t seat,
                  Interval heights) {
    HeatMap map{layout.span(seat, grid.types), heights, 2 * mapCells, mapCells};
    map.values.reserve(static_cast<std::size_t>(map.columns) * mapCells);
    for (int row = 0; row < map.rows; ++row) {
        const double y = std::lerp(heights.lo, heights.hi, (row + 0.5) / map.rows);
        const double action = layout.actionAt(seat, y);
        const bool open = role.listedActions.empty() ||
                          std::abs(layout.y(seat, action) - y) <= 0.48 * layout.actionPitch(seat);
        for (int column = 0; column < map.columns; ++column) {
            const double x = std::lerp(map.x.lo, map.x.hi, (column + 0.5) / map.columns);
            const double position = layout.positionAt(seat, x);
            const bool taken =
                role.listedTypes.empty() || layout.span(seat, {position, position}).contains(x);
            map.values.push_back(open && taken ? grid.at(cellOf(position, grid.types, grid.columns),
                                                         cellOf(action, grid.actions, grid.rows))
                                               : std::nan(""));
        }
    }
    return map;
}

} // namespace

std::shared_ptr<const HeatMap> regretMap(const Scene& scene, Interval heights) {
    const std::size_t seat = scene.pickOrMedian().seat;
    const Role& role = scene.role(seat);
    const Engine& engine = scene.game->engine;
    const Layout layout(scene);
    const std::size_t cells = engine.accuracy() == Accuracy::Exact ? mapCells : numericalCells;
    const std::size_t columns =
        role.listedTypes.empty() ? cells : std::min(cells, role.listedTypes.size());
    try {
        const Landscape landscape(engine, scene.onShow()->profile.strategies, seat);
        RegretGrid grid =
            landscape.over(framedTypes(role))
                .regretGrid({layout.actionAt(seat, heights.lo), layout.actionAt(seat, heights.hi)},
                            columns, cells);
        if (!role.listedTypes.empty() || !role.listedActions.empty())
            return std::make_shared<HeatMap>(inPatches(grid, layout, role, seat, heights));
        return std::make_shared<HeatMap>(HeatMap{grid.types, grid.actions,
                                                 static_cast<int>(columns), static_cast<int>(cells),
                                                 std::move(grid.values)});
    } catch (const std::range_error&) {
        return nullptr;
    }
}

void addRegretMap(Figure& figure, const Scene& scene, std::shared_ptr<const HeatMap> map) {
    if (!map)
        return;
    Interval range{0, 0};
    for (const double value : map->values)
        extend(range, value);
    figure.key = {scene.label(scene.pickOrMedian().seat, QObject::tr("Regret")),
                  {0, range.hi > 1e-200 ? range.hi : 1}};
    figure.heatMap = std::move(map);
}

} // namespace riposte::app
