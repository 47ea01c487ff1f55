#pragma once

#include <riposte/dynamics/solve.h>
#include <riposte/io/templates.h>

// Which auction earns most from a game's bidders. Only their counts and priors are taken from the
// game. They are risk-neutral, with independent private values, and a seller who keeps the item
// gets nothing.
//
// In a tender the types are costs and a reserve is a ceiling. The *revenue* is then what the buyer
// saves: the good's worth to the buyer where it is bought, less all that the buyer pays.
namespace riposte {

struct FormatOptions {
    bool tender = false;
    /// In a tender, the good's worth to the buyer. By default it is the highest cost.
    std::optional<double> buyerValue;
    /// So many reserves are solved for each format's curve, beyond those that finding the best
    /// takes.
    std::size_t points = 0;
    /// For each game, in seconds.
    double timeLimit = SolveOptions().timeLimit;
};

/// One format at one reserve, in equilibrium.
struct FormatPoint {
    /// With none it is 0, or in a tender the buyer's value.
    double reserve = 0;
    /// If not empty, why there is no equilibrium to report, and the numbers mean nothing.
    std::string failure;
    Bounded revenue;
    /// The gains of all the bidders together.
    Bounded surplus;
    /// The gains from trade, as a share of the most there could be.
    Bounded efficiency;
    double epsilon = 0;

    [[nodiscard]] bool solved() const { return failure.empty(); }
};

struct FormatResult {
    PaymentRule rule = PaymentRule::FirstPrice;
    /// By rising reserve.
    std::vector<FormatPoint> points;
    /// These two are among the points, and are unset until they have been tried.
    std::optional<FormatPoint> unreserved;
    std::optional<FormatPoint> best;
    /// How far the best reserve may lie from that of `best`.
    double reserveError = 0;
};

/// What other samples of the same size would have given at second price: the middle 90% of a
/// bootstrap. With like bidders, first price has the same revenue at every reserve.
struct SamplingBand {
    /// The size of the smallest sample, and the number of its kind that were drawn.
    std::size_t observations = 0;
    std::size_t resamples = 0;
    std::vector<double> reserves;
    std::vector<Interval> revenue;
    Interval bestReserve;
    /// What the reserve that is best for the prior as it stands adds to the revenue.
    Interval gain;
};

struct FormatComparison {
    /// The bidders, with like roles joined.
    AuctionForm form;
    /// 0 in a sale.
    double buyerValue = 0;
    /// The reserves of interest, from 0 or up to the buyer's value.
    Interval reserves;
    /// Set where some value is below 0: the least bid that counts when there is no reserve.
    double leastBid = 0;
    /// The most that any mechanism earns (Myerson's, with ironing).
    Bounded optimum;
    /// First price, second price and all-pay.
    std::vector<FormatResult> formats;
    /// Set if some prior was made from data.
    std::optional<SamplingBand> band;
    std::vector<std::string> warnings;
    /// Games solved or tried, and how many are planned so far.
    std::size_t done = 0;
    std::size_t planned = 0;
    bool cancelled = false;

    /// The ordinary game behind a point. Throws InputError.
    [[nodiscard]] GameSpec game(PaymentRule rule, double reserve) const;
};

/// Solves each format with no reserve and with its best one, on all cores. `onProgress` is called
/// on the calling thread after each game. Once `stop` is set it returns what is finished. Throws
/// InputError, with the reason, if the game has no such bidders.
FormatComparison compareFormats(const GameSpec& game, const FormatOptions& options = {},
                                const std::function<void(const FormatComparison&)>& onProgress = {},
                                const std::stop_token& stop = {});

/// "first-price", "second-price" or "all-pay".
std::string nameOf(PaymentRule rule);

/// For people: a row of headings, two rows for each format, and one for the optimum.
std::vector<std::vector<std::string>> formatsTable(const FormatComparison& comparison);
/// Sentences on who the bidders are, which format does best, and the sampling noise.
std::vector<std::string> formatsSummary(const FormatComparison& comparison);
/// Every point of every format, to the last bit.
std::string formatsCsv(const FormatComparison& comparison);

} // namespace riposte
