#include "session/results.h"

namespace riposte::app {

SharedStep withResponses(const Game& game, Profile profile) {
    auto step = std::make_shared<Step>(Step{.profile = std::move(profile)});
    for (std::size_t seat = 0; seat < step->profile.strategies.size(); ++seat)
        step->responses.push_back(bestResponse(game, step->profile.strategies, seat));
    return step;
}

} // namespace riposte::app
