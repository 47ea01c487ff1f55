#pragma once

#include <riposte/io/game_spec.h>
#include <riposte/model/prior.h>

#include <QString>

// What a prior becomes when the user chooses another form for it.
namespace riposte::app {

/// "Normal" for "normal".
QString familyTitle(const std::string& family);

/// A distribution of this family that spreads over about these types.
DistributionSpec typicalDistribution(const std::string& family, Interval types);

/// The prior on a few equal bins over `types`, without what lies outside.
Prior coarsened(const Prior& prior, Interval types);

} // namespace riposte::app
