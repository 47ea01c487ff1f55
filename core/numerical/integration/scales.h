#pragma once

#include "numerical/model/model.h"

namespace riposte::numerical::integration {

/// A guess at a role's natural units, from its payoff at a few plays. They follow a change of
/// units, and ignore a shift of origin, thin tails, penalties, and terms that no action of its own
/// changes.
Scale scaleOf(const Model& model, std::size_t role);

} // namespace riposte::numerical::integration
