#include <riposte/design/formats.h>

#include "design/bidders.h"
#include "design/reserve_search.h"
#include "numerics/parallel.h"

#include <riposte/io/compile.h>
#include <riposte/io/format.h>

#include <algorithm>
#include <cmath>

namespace riposte {
namespace design {
namespace {

/// Reserves tried over the whole range, and rounds of three near the best, where no closed form
/// says which is best.
constexpr std::size_t scannedReserves = 10;
constexpr int refiningRounds = 3;
constexpr std::size_t curveSteps = 4096;
/// Those whose value is just the reserve may as well stay out. So where many have one value, the
/// reserve goes this share of it lower.
constexpr double underAtom = 1e-4;

struct FormatTask {
    std::size_t format = 0;
    double reserve = 0;
};

class FormatComparer {
public:
    FormatComparer(Bidders bidders, const FormatOptions& options,
                   const std::function<void(const FormatComparison&)>& onProgress,
                   std::stop_token stop)
        : bidders_(std::move(bidders)), options_(options), onProgress_(onProgress),
          stop_(std::move(stop)), welfare_(greatestWelfare(bidders_.market)),
          cutoff_(SecondPriceCurve(bidders_.market, curveSteps).bestReserve()) {
        for (const ValueCurve& curve : bidders_.market)
            if (std::ranges::binary_search(curve.atoms(underAtom), cutoff_)) {
                cutoff_ *= 1 - underAtom;
                atAtom_ = true;
            }
        // The curves need not follow a thin tail.
        constexpr double bulk = 0.99;
        constexpr double beyondBest = 1.25;
        double highest = 0;
        for (const ValueCurve& curve : bidders_.market) {
            cutoffs_ = {std::min(cutoffs_.lo, std::max(0.0, curve.quantile(0))),
                        std::max(cutoffs_.hi, curve.quantile(bulk))};
            highest = std::max(highest, curve.quantile(1));
        }
        cutoffs_.hi = std::max(cutoffs_.hi, beyondBest * cutoff_);
        cutoffs_.hi = highest <= beyondBest * cutoffs_.hi ? highest : cutoffs_.hi;
        result_ = {.form = bidders_.form,
                   .buyerValue = bidders_.buyerValue,
                   .reserves = options.tender ? Interval{flipped(cutoffs_.hi), flipped(0)}
                                              : Interval{0, cutoffs_.hi},
                   .optimum = optimalRevenue(bidders_.market),
                   .formats = {{PaymentRule::FirstPrice},
                               {PaymentRule::SecondPrice},
                               {PaymentRule::AllPay}},
                   .warnings = bidders_.warnings};
        // Bids stop at 0, so those who would pay less need a bid that is sure to lose.
        constexpr double negligible = 1e-7;
        const auto reachesBelowZero = [](const ValueCurve& curve) {
            return curve.below(0) > negligible;
        };
        if (!options.tender && std::ranges::any_of(bidders_.market, reachesBelowZero))
            result_.leastBid = compileNumber(decimalNumber(10 * negligible * cutoffs_.hi, 1));
    }

    FormatComparison run() && {
        try {
            solveAll(firstTasks());
            solveAll(curveTasks());
            for (int round = 0; round < refiningRounds; ++round)
                solveAll(refiningTasks());
            for (FormatResult& format : result_.formats)
                settleBest(format);
            result_.band = samplingBand(bidders_, result_.reserves, stop_);
        } catch (const Cancelled&) {
            result_.cancelled = true;
        }
        return std::move(result_);
    }

private:
    /// A reserve as it is in the sale that mirrors a tender, and back.
    [[nodiscard]] double flipped(double reserve) const {
        return options_.tender ? bidders_.buyerValue - reserve : reserve;
    }

    [[nodiscard]] double reserveAt(PaymentRule rule, double cutoff) const {
        return rule == PaymentRule::AllPay && !options_.tender
                   ? allPayReserve(bidders_.market, cutoff)
                   : flipped(cutoff);
    }

    /// By revenue equivalence, like bidders should face the same cutoff in every format.
    [[nodiscard]] bool bestIsKnown(const FormatResult& format) const {
        return format.rule == PaymentRule::SecondPrice || bidders_.market.size() == 1;
    }

    [[nodiscard]] FormatPoint solvePoint(PaymentRule rule, double reserve) const {
        FormatPoint point{.reserve = reserve};
        try {
            const PreparedGame game = prepare(result_.game(rule, reserve));
            const Solution solution =
                solve(game.engine, game.seeds,
                      {.timeLimit = options_.timeLimit, .recognise = false}, {}, stop_);
            if (stop_.stop_requested())
                throw Cancelled();
            point.epsilon = solution.best.profile.epsilon;
            if (solution.outcome == Outcome::Converged &&
                std::isinf(solution.best.payoffErrors.front()))
                point.failure = "time ran out before the revenue's error was known";
            else if (solution.outcome == Outcome::Converged)
                readMeasures(solution.best, point);
            else if (solution.objection)
                point.failure = "what seemed to be an equilibrium failed when it was played out";
            else
                point.failure = "no equilibrium was found, and the best ε was " +
                                readableEpsilon(point.epsilon);
        } catch (const InputError& error) {
            point.failure = error.cause();
        } catch (const std::runtime_error& error) {
            point.failure = error.what();
        }
        return point;
    }

    void readMeasures(const Candidate& found, FormatPoint& point) const {
        const auto measure = [&found](std::size_t i) {
            return Bounded{found.measures.at(i), found.measureErrors.at(i)};
        };
        // In a tender: cost, surplus, the winner's cost, and the chance of an award.
        const auto gainOf = [&](std::size_t i) {
            if (!options_.tender)
                return measure(i);
            const double worth = bidders_.buyerValue;
            return Bounded{worth * measure(3).value - measure(i).value,
                           std::abs(worth) * measure(3).error + measure(i).error};
        };
        point.revenue = gainOf(0);
        point.surplus = measure(1);
        if (point.reserve < result_.leastBid) {
            point.revenue.error += 2 * result_.leastBid;
            point.surplus.error += 2 * result_.leastBid;
        }
        const double share = gainOf(2).value / welfare_.value;
        point.efficiency = {std::min(1.0, share),
                            (gainOf(2).error + std::abs(share) * welfare_.error) / welfare_.value};
    }

    void solveAll(const std::vector<FormatTask>& tasks) {
        std::vector<FormatTask> fresh;
        for (const FormatTask& task : tasks) {
            const auto same = [&task](const FormatTask& each) {
                return each.format == task.format && each.reserve == task.reserve;
            };
            if (pointAt(result_.formats[task.format], task.reserve) == nullptr &&
                std::ranges::none_of(fresh, same))
                fresh.push_back(task);
        }
        result_.planned += fresh.size();
        std::vector<FormatPoint> points(fresh.size());
        const auto work = [&](std::size_t i) {
            if (stop_.stop_requested())
                throw Cancelled();
            points[i] = solvePoint(static_cast<PaymentRule>(fresh[i].format), fresh[i].reserve);
        };
        numerics::inParallel(fresh.size(), 0, work, [&](std::size_t i) {
            FormatResult& format = result_.formats[fresh[i].format];
            format.points.insert(std::ranges::upper_bound(format.points, points[i].reserve, {},
                                                          &FormatPoint::reserve),
                                 points[i]);
            if (points[i].reserve == flipped(0))
                format.unreserved = points[i];
            if (bestIsKnown(format) && points[i].reserve == reserveAt(format.rule, cutoff_))
                format.best = points[i];
            ++result_.done;
            if (onProgress_)
                onProgress_(result_);
        });
    }

    static const FormatPoint* pointAt(const FormatResult& format, double reserve) {
        const auto found = std::ranges::find(format.points, reserve, &FormatPoint::reserve);
        return found == format.points.end() ? nullptr : &*found;
    }

    [[nodiscard]] std::vector<FormatTask> firstTasks() const {
        std::vector<FormatTask> tasks;
        for (const double cutoff : {0.0, cutoff_})
            for (std::size_t i = 0; i < result_.formats.size(); ++i)
                tasks.push_back({i, reserveAt(result_.formats[i].rule, cutoff)});
        return tasks;
    }

    [[nodiscard]] std::vector<FormatTask> curveTasks() const {
        std::vector<FormatTask> tasks;
        for (std::size_t i = 0; i < result_.formats.size(); ++i) {
            const FormatResult& format = result_.formats[i];
            // More games of a kind that the engine cannot solve would only take time.
            if (std::ranges::none_of(format.points, &FormatPoint::solved))
                continue;
            const std::size_t count =
                std::max(options_.points, bestIsKnown(format) ? 0 : scannedReserves);
            // A least bid that shuts out only the weakest few is too small to see, or to matter.
            const double unseen = 1e-4 * cutoffs_.hi;
            for (std::size_t k = 0; k < count; ++k) {
                const double step = cutoffs_.width() / static_cast<double>(count);
                const double cutoff = cutoffs_.lo + step * static_cast<double>(k);
                const double reserve = reserveAt(format.rule, cutoff);
                const double height = std::abs(reserve - flipped(0));
                if (height > unseen)
                    tasks.push_back({i, roundedTo(reserve, std::min(step, height) / 20)});
            }
            // Revenue jumps where the reserve passes a value that many have.
            for (const ValueCurve& curve : bidders_.market)
                for (const double atom : curve.atoms(1.0 / scannedReserves))
                    if (!bestIsKnown(format))
                        tasks.push_back({i, reserveAt(format.rule, atom * (1 - underAtom))});
        }
        return tasks;
    }

    [[nodiscard]] std::vector<FormatTask> refiningTasks() const {
        std::vector<FormatTask> tasks;
        for (std::size_t i = 0; i < result_.formats.size(); ++i)
            if (!bestIsKnown(result_.formats[i]))
                for (const double reserve : reservesNearBest(result_.formats[i]))
                    tasks.push_back({i, reserve});
        return tasks;
    }

    void settleBest(FormatResult& format) {
        const FormatPoint* highest = highestOf(format);
        // The search may have found another equilibrium than the one that the closed form assumes.
        const bool beaten =
            highest != nullptr && format.best && format.best->solved() &&
            highest->revenue.value - format.best->revenue.value >
                highest->revenue.error + format.best->revenue.error + 2 * underAtom * cutoff_;
        if (beaten)
            result_.warnings.push_back("The " + nameOf(format.rule) +
                                       " equilibrium at a reserve of " +
                                       decimalNumber(format.best->reserve, 4) +
                                       " earns less than another would there, so its best reserve "
                                       "is only the best of those solved.");
        if (highest != nullptr && (beaten || !bestIsKnown(format))) {
            adoptBest(format, *highest, result_.reserves);
        } else if (format.best) {
            // The cutoff was rounded to seven digits, and a smooth prior's bins blur it further.
            const bool smooth = std::ranges::any_of(bidders_.market, &ValueCurve::approximate);
            const double blur = (atAtom_ ? underAtom : smooth ? 3e-4 : 1e-6) * cutoff_;
            format.reserveError =
                std::abs(reserveAt(format.rule, cutoff_ - blur) - format.best->reserve);
            format.best->revenue.error += atAtom_ ? 2 * blur : 0;
        }
        const auto failed = std::ranges::count(format.points, false, &FormatPoint::solved);
        if (failed > 0) {
            const FormatPoint& first =
                *std::ranges::find(format.points, false, &FormatPoint::solved);
            result_.warnings.push_back(
                "Of " + std::to_string(format.points.size()) + " " + nameOf(format.rule) +
                " games, " + std::to_string(failed) + " could not be solved. At a reserve of " +
                decimalNumber(first.reserve, 4) + ", " + first.failure + "." +
                (bestIsKnown(format) || highest == nullptr
                     ? ""
                     : " Its best reserve is the best of the rest."));
        }
    }

    Bidders bidders_;
    const FormatOptions& options_;
    const std::function<void(const FormatComparison&)>& onProgress_;
    std::stop_token stop_;
    Bounded welfare_;
    /// The best reserve at second price, and the range of those worth trying, in a sale's terms.
    double cutoff_;
    Interval cutoffs_{infinity, 0};
    bool atAtom_ = false;
    FormatComparison result_;
};

} // namespace
} // namespace design

GameSpec FormatComparison::game(PaymentRule rule, double reserve) const {
    AuctionForm auction = form;
    auction.rule = rule;
    reserve = form.tender ? reserve : std::max(reserve, leastBid);
    if (form.tender || reserve > 0)
        auction.reserve = exactNumber(reserve);
    return auctionGame(auction);
}

FormatComparison compareFormats(const GameSpec& game, const FormatOptions& options,
                                const std::function<void(const FormatComparison&)>& onProgress,
                                const std::stop_token& stop) {
    return design::FormatComparer(design::biddersOf(described(game), options), options, onProgress,
                                  stop)
        .run();
}

} // namespace riposte
