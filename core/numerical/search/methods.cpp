// The order in which the numerical engine tries its methods.
#include "numerical/numerical_engine.h"
#include "numerical/search/listed/listed_search.h"
#include "numerical/search/smooth_search.h"
#include "numerical/search/ties/tie_search.h"

namespace riposte::numerical {
namespace {

using SharedModel = std::shared_ptr<const Model>;

/// Each round takes its jumps from the best response to the last.
constexpr int smoothRounds = 4;

Strategies responsesTo(const detail::Search& search, Strategies strategies) {
    const std::vector<ExpectedPayoff> payoffs = search.engine().facing(strategies);
    for (std::size_t seat = 0; seat < strategies.size(); ++seat)
        if (Response response = payoffs[seat].respond(strategies[seat], search.stop());
            !response.unbounded)
            strategies[seat] = std::move(response.strategy);
    return strategies;
}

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

void searchTies(detail::Search& search, const SharedModel& model, const Strategies& seeds) {
    std::optional<Axis> axis = axisOf(*model, seeds);
    if (!axis)
        return;
    if (!TieGame(model, *axis).climbs(0))
        axis = axis->reversed();
    TieGame game(model, *axis);
    search.attempt([&] { tryTruthful(search, game, seeds); });
    if (game.seats() == 1 && game.role(0).listedActions.empty())
        search.attempt([&] { searchByMarching(search, game); });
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
    search.attempt([&] { searchTies(search, model, seeds); });
    if (std::all_of(model->roles.begin(), model->roles.end(),
                    [](const Role& role) { return !role.listedActions.empty(); })) {
        search.attempt([&] { searchMonotone(search, model, seeds.size()); });
        search.attempt([&] { searchTypeByType(search, model, seeds.size()); });
    }
    if (getenv("RONLY"))
        throw Cancelled(); // TRACE
    if (!search.hasPreferred())
        searchSmoothly(search, model, seeds);
}

} // namespace

void NumericalEngine::search(detail::Search& search, const Strategies& seeds,
                             const std::vector<Strategies>& /*starts*/) const {
    searchSeats(search, model_, seeds);
    // Two players of one role may have equilibria in which they act differently.
    if (seeds.size() == 1 && model_->players() == 2 && !search.satisfied())
        searchSeats(search, model_, {seeds[0], seeds[0]});
}

} // namespace riposte::numerical
