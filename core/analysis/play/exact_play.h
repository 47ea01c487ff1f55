#pragma once

#include "engine/pointwise.h"

namespace riposte::analysis {

/// A game of the paper's class, played out.
std::unique_ptr<const Pointwise> pointwise(const Game& game, const std::vector<Role>& roles);

} // namespace riposte::analysis
