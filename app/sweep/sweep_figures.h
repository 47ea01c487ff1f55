#pragma once

#include "plot/drawing/figure.h"
#include "sweep/sweep_results.h"

namespace riposte::app {

/// The strategies at an even selection of the values, coloured by value, and at `chosen`.
Figure familyFigure(const SweepResults& results, std::optional<std::size_t> chosen = {});

/// The row whose strategy passes nearest to a point of a familyFigure.
std::optional<std::size_t> rowNear(const SweepResults& results, QPointF point);

/// One quantity against the parameter. The line joins only the rows that met their ε; the others
/// are crosses. A quantity that is level within its errors is drawn flat, and has no best value.
Figure quantityFigure(const SweepResults& results, const Quantity& quantity, Goal goal,
                      std::optional<std::size_t> chosen = {});

KeptSweep keptSweep(const SweepResults& results, const Quantity& quantity);

/// Adds kept curves to a quantityFigure or to an empty figure, and widens its axes to hold them.
/// Those of the other `quantities` on offer are left for their own figures.
void addKeptSweeps(Figure& figure, std::span<const KeptSweep> kept,
                   std::span<const Quantity> quantities);

/// Fades the figure, and says that its game is no longer the one being edited.
void markOutOfDate(Figure& figure);

} // namespace riposte::app
