#pragma once

#include <riposte/io/game_spec.h>
#include <riposte/recognition/recognition.h>

namespace riposte {

/// A recognised strategy as a seed, for setSeed().
AnySeedSpec formulaSeed(const StrategyFormula& formula);

} // namespace riposte
