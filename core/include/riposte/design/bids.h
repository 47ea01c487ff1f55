#pragma once

#include <riposte/model/prior.h>

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

// Values from bids. The bidders are alike and risk-neutral, with independent private values, and
// know how many they are. In a tender, read "costs" for values, and the lowest bid wins.
namespace riposte {

enum class BidFormat { FirstPrice, Tender, SecondPrice };

/// "first-price", "tender" or "second-price", and back.
std::string nameOf(BidFormat format);
std::optional<BidFormat> bidFormatNamed(std::string_view name);

/// How some bids came about.
struct Bidding {
    BidFormat format = BidFormat::FirstPrice;
    /// In each sale.
    std::size_t bidders = 2;
    /// Whether only the price of each sale is seen. At second price that is the second bid.
    bool winningOnly = false;
};

/// One quantile of the bids.
struct FitPoint {
    double share = 0;
    double observed = 0;
    /// In the equilibrium of the recovered game.
    double predicted = 0;
};

struct RecoveredValues {
    Prior prior;
    /// The bids that were used, and the mean number of bidders in their sales.
    std::size_t bids = 0;
    double bidders = 0;
    /// At 1%, 2%, ..., 99%.
    std::vector<FitPoint> fit;
    /// The widest gap between the distribution functions of observed and predicted bids.
    double misfit = 0;
    /// One line.
    std::string assumptions;
    /// A sentence for each way in which the data speak against the assumptions, or are too few.
    std::vector<std::string> warnings;
};

/// The values that make the bids an equilibrium. At quantile q of first-price bids among n,
/// v = b(q) + q·b′(q)/(n − 1) (Guerre, Perrigne and Vuong), which isotonic regression makes rise.
///
/// `sales` is empty, or gives each bid's sale as a number from 0. Then each sale has as many
/// bidders as bids, unless every sale has one price. It takes linear time and memory, but for one
/// sort. Throws std::invalid_argument if the bids cannot show any values.
RecoveredValues recoverValues(const std::vector<double>& bids, const Bidding& bidding,
                              const std::vector<std::size_t>& sales = {});

/// Independent bids, or prices, from the equilibrium of bidders with these values.
std::vector<double> drawBids(const Prior& values, const Bidding& bidding, std::size_t count,
                             std::uint64_t randomSeed);

} // namespace riposte
