#pragma once

#include "plot/drawing/figure.h"
#include "sweep/sweep_results.h"

namespace riposte::app {

/// The strategies at an even selection of the values, coloured by value, and at `chosen`.
Figure familyFigure(const SweepResults& results, std::optional<std::size_t> chosen = {});

/// One quantity against the parameter. The line joins only the rows that met their ε; the others
/// are crosses.
Figure quantityFigure(const SweepResults& results, const Quantity& quantity, Goal goal,
                      std::optional<std::size_t> chosen = {});

/// Fades the figure, and says that its game is no longer the one being edited.
void markOutOfDate(Figure& figure);

} // namespace riposte::app
