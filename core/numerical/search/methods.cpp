// The order in which the numerical engine tries its methods.
#include "dynamics/search/iteration_search.h"
#include "numerical/numerical_engine.h"
#include "numerical/search/binned_search.h"
#include "numerical/search/curve/curve_search.h"
#include "numerical/search/listed/listed_search.h"
#include "numerical/search/responses.h"
#include "numerical/search/smooth_search.h"

#include "numerical/search/ties/tie_search.h"

namespace riposte::numerical {
namespace {

using SharedModel = std::shared_ptr<const Model>;

/// Each round takes its jumps from the best response to the last.
constexpr int smoothRounds = 3;
/// Each costs a numerical best response.
constexpr std::size_t iterationSteps = 12;

/// Where the own action sets no price, as in a second-price auction, the type itself may be best.
void tryTruthful(detail::Search& search, const TieGame& game, const Strategies& seeds) {
    Strategies truthful;
    for (std::size_t seat = 0; seat < seeds.size(); ++seat) {
        if (game.payoff(seat).priced())
            return;
        const Role& role = game.role(seat);
        Strategy strategy = Strategy::linear(role.prior.types(), 1, 0);
        if (!role.listedTypes.empty())
            strategy.pieces.clear();
        for (const double type : role.listedTypes.values)
            strategy.pieces.push_back(
                {role.positionOf(type) - 0.5, role.positionOf(type) + 0.5, 0, type});
        truthful.push_back(role.nearestAllowed(strategy));
    }
    if (truthful != seeds)
        search.offer(search.certify(std::move(truthful)), "acting on the type itself");
}

void searchTies(detail::Search& search, TieGame& game, const Strategies& seeds) {
    search.attempt([&] { tryTruthful(search, game, seeds); });
    if (game.seats() == 1 && game.role(0).listedActions.empty())
        search.attempt([&] { searchByMarching(search, game); });
    bool found = false;
    if (game.seats() > 1)
        search.attempt([&] { found = searchAlongCurve(search, game); });
    if (!found)
        search.attempt([&] { searchByPath(search, game); });
}

void searchSmoothly(detail::Search& search, const SharedModel& model, Strategies start) {
    for (int round = 0; round < smoothRounds; ++round)
        search.attempt([&] {
            if (round > 0)
                start = responsesTo(search, std::move(start));
            if (std::optional<Strategies> settled = searchSmooth(search, model, start))
                start = std::move(*settled);
        });
}

void searchSeats(detail::Search& search, const SharedModel& model, const Strategies& seeds) {
    // These run only while nothing has been found, even if every equilibrium is wanted.
    const auto fallBackOn = [&search](const std::function<void()>& method) {
        if (!search.hasPreferred())
            search.attempt(method);
    };
    std::optional<TieGame> ties;
    findTies(model, seeds, ties);
    // Where the seats want to meet, as in bargaining, equilibria abound and the path is knotted.
    const bool race = ties && ties->climbs(seeds.size() - 1);
    // The exact engine places the bids of sure losers better.
    const bool binsFirst =
        race && seeds.size() == 2 && (ties->hasSureLosers(0) || ties->hasSureLosers(1));
    if (binsFirst)
        fallBackOn([&] { searchOnBins(search, model, seeds); });
    if (race)
        searchTies(search, *ties, seeds);
    if (std::ranges::all_of(model->roles,
                            [](const Role& role) { return !role.listedActions.empty(); })) {
        search.attempt([&] { searchMonotone(search, model, seeds.size()); });
        search.attempt([&] { searchTypeByType(search, model, seeds.size()); });
    }
    if (!ties)
        fallBackOn([&] { searchSmoothly(search, model, seeds); });
    if (seeds.size() == model->roles.size() && !binsFirst)
        fallBackOn([&] { searchOnBins(search, model, seeds); });
    if (ties)
        fallBackOn([&] { searchSmoothly(search, model, seeds); });
    fallBackOn([&] { detail::searchByIteration(search, seeds, {.steps = iterationSteps}); });
    if (ties && !race)
        fallBackOn([&] { searchTies(search, *ties, seeds); });
}

} // namespace

void NumericalEngine::search(detail::Search& search, const Strategies& seeds,
                             const std::vector<Strategies>& /*starts*/) const {
    searchSeats(search, atStake_, seeds);
    // Two players of one role may have equilibria in which they act differently.
    if (seeds.size() == 1 && model_->players() == 2 && !search.satisfied())
        searchSeats(search, atStake_, {seeds[0], seeds[0]});
}

} // namespace riposte::numerical
