#pragma once

#include <riposte/engine/engine.h>

namespace riposte::detail {

/// The largest of the seats' distances.
double distanceBetween(const Engine& engine, const Strategies& first, const Strategies& second);

std::size_t piecesIn(const Strategies& strategies);

} // namespace riposte::detail
