#pragma once

#include <riposte/io/tables.h>

namespace riposte::io {

/// sweepCsv(), with or without the columns of errors.
std::string sweepLines(const std::string& parameter, const Engine& engine,
                       std::span<const SweepRow> rows, bool withErrors);

/// writeEfg(), with the players' names from `named`.
void writeNamed(std::ostream& out, const FiniteGame& finite, const Engine& named,
                const std::string& title);

} // namespace riposte::io
