#pragma once

#include "dynamics/search/levels.h"
#include "numerical/model/model.h"

namespace riposte::numerical {

/// For Refinable::certify. Where the strategies miss the target, it tries giving their best actions
/// to the types in tails too thin for a mesh to place. They are too rare to matter to anyone else,
/// but they count in ε. Keeps a reference to the search.
std::function<Profile(Strategies, detail::Level)> mendingTails(const detail::Search& search,
                                                               std::shared_ptr<const Model> model);

} // namespace riposte::numerical
