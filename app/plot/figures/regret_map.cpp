#include "plot/figures/regret_map.h"

#include <riposte/analysis/landscape.h>

#include <QObject>

namespace riposte::app {

std::shared_ptr<const HeatMap> regretMap(const Scene& scene, Interval actions) {
    constexpr int columns = 200;
    constexpr int rows = 200;
    try {
        const Landscape landscape(*scene.game, scene.onShow()->profile.strategies,
                                  scene.pickOrMedian().seat);
        RegretGrid grid = landscape.regretGrid(actions, columns, rows);
        return std::make_shared<HeatMap>(
            HeatMap{grid.types, grid.actions, columns, rows, std::move(grid.values)});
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
