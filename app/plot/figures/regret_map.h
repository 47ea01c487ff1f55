#pragma once

#include "plot/drawing/figure.h"
#include "session/scene.h"

namespace riposte::app {

/// The picked seat's regret over its types and these heights of the figure. It costs a best
/// response, and may run on any thread. The scene must have something on show. Null if the payoffs
/// overflow.
std::shared_ptr<const HeatMap> regretMap(const Scene& scene, Interval heights);

/// Puts a regretMap of the scene behind the figure, with its key.
void addRegretMap(Figure& figure, const Scene& scene, std::shared_ptr<const HeatMap> map);

} // namespace riposte::app
