#pragma once

#include "design/market.h"
#include "io/description.h"

namespace riposte::design {

/// A game's bidders, taken out of its rules.
struct Bidders {
    AuctionForm form;
    /// One curve for each of the form's bidders.
    Market market;
    double buyerValue = 0;
    std::vector<std::string> warnings;
};

/// Throws InputError if the game has no bidders with independent private values.
Bidders biddersOf(const Description& game, const FormatOptions& options);

/// Empty if no prior comes from data. Throws Cancelled.
std::optional<SamplingBand> samplingBand(const Bidders& bidders, Interval reserves,
                                         const std::stop_token& stop);

} // namespace riposte::design
