#pragma once

#include "dynamics/search/search.h"

namespace riposte::numerical {

/// Each seat's best response. A seat keeps its strategy if that is unbounded, or with
/// `keepMixtures` if its types are listed.
inline Strategies responsesTo(const detail::Search& search, Strategies strategies,
                              bool keepMixtures = false) {
    const std::vector<ExpectedPayoff> payoffs = search.engine().facing(strategies);
    for (std::size_t seat = 0; seat < strategies.size(); ++seat) {
        if (keepMixtures && !search.engine().role(seat).listedTypes.empty())
            continue;
        if (Response response = payoffs[seat].respond(strategies[seat], search.stop());
            !response.unbounded)
            strategies[seat] = std::move(response.strategy);
    }
    return strategies;
}

} // namespace riposte::numerical
