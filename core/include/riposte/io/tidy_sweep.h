#pragma once

#include <riposte/analysis/sweep.h>

namespace riposte {

/// Makes a sweep's rows and the formulas of their strategies one answer.
///
/// Indifferent types may act differently from row to row, while a formula gives them one action
/// throughout. A row in which they do takes the formula's actions, and is verified again. If it is
/// then no equilibrium, or one with other measures, it stays as it was and the formulas of the
/// strategies are dropped. Throws Cancelled, and then leaves every row whole.
void tidySweep(const PreparedSource& source, std::string_view parameter, std::span<SweepRow> rows,
               Recognition& formulas, const std::stop_token& stop = {});

} // namespace riposte
