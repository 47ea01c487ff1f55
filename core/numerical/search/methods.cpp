// The numerical engine's table of methods.
#include "numerical/search/methods.h"
#include "dynamics/search/iteration_search.h"
#include "numerical/numerical_engine.h"

#include "dynamics/search/method.h"
#include "numerical/search/curve/footing.h"

#include <cmath>

namespace riposte::numerical {
namespace {

using detail::Method;
using detail::Search;

/// Each costs a numerical best response.
constexpr std::size_t iterationSteps = 12;

/// Where the own action sets no price, as in a second-price auction, the type itself may be best.
/// So it may where rivals of one known type compete all gains away, as in Bertrand's game.
/// A listed type may be a mere label, with the value written in the payoff. It takes the action at
/// which winning just stops paying, if there is one.
void tryTruthful(Search& search, const TieGame& game) {
    Strategies truthful;
    for (std::size_t seat = 0; seat < game.seats(); ++seat) {
        const Role& role = game.role(seat);
        Strategy strategy = Strategy::linear(role.prior.types(), 1, 0);
        if (!role.listedTypes.empty())
            strategy.pieces.clear();
        for (const double type : role.listedTypes.values) {
            const double position = role.positionOf(type);
            const Axis::Seat& axis = game.axis().seats[seat];
            const double limit = game.undominated(seat, position).hi;
            const bool own =
                limit == axis.bounds.hi || std::abs(axis.action(limit) - type) <= game.axis().nudge;
            strategy.pieces.push_back(
                {position - 0.5, position + 0.5, 0, own ? type : axis.action(limit)});
        }
        truthful.push_back(role.nearestAllowed(strategy));
    }

    search.offer(search.certify(std::move(truthful)), "acting on the type itself");
}

/// What the table asks of a game.
struct Shape {
    /// Set if payoffs jump where players meet. Its methods keep their corrections in it.
    std::shared_ptr<TieGame> ties;
    /// Whether all seats want to get ahead. Where they want to meet, as in bargaining, equilibria
    /// abound and the path has many folds.
    bool race = false;
    bool priced = false;
    /// Whether every role has just one type.
    bool known = true;
    bool sureLosers = false;
    bool listedActions = false;
    std::optional<Footing> footing;

    Shape(const SharedModel& model, const Strategies& seeds)
        : ties(tiesOf(model, seeds)),
          listedActions(std::ranges::none_of(
              model->roles, [](const Role& role) { return role.listedActions.empty(); })) {
        if (!ties)
            return;
        race = ties->climbs(seeds.size() - 1);
        for (std::size_t seat = 0; seat < seeds.size(); ++seat) {
            priced = priced || ties->payoff(seat).priced();
            known = known && ties->role(seat).listedTypes.size() == 1;
            sureLosers = sureLosers || (race && ties->hasSureLosers(seat));
        }
        if (seeds.size() > 1)
            footing = footingOf(*ties);
    }
};

Method::Fit fitIf(bool applies, bool suits) {
    return !applies ? Method::Fit::None : suits ? Method::Fit::Suits : Method::Fit::Applies;
}

} // namespace

std::vector<Method> NumericalEngine::methods(const Strategies& seeds) const {
    using enum Method::Until;
    using Start = const Strategies&;
    const Shape game(atStake_, seeds);
    const std::size_t seats = seeds.size();
    const SharedModel& model = atStake_;
    // A race is built up from its weakest type, so it has one answer that no start would change.
    const auto unlessRace = [&game](Method::Run resume) {
        return game.race ? nullptr : std::move(resume);
    };
    return {
        {"truthful", fitIf(game.ties && (!game.priced || game.known), game.race), Satisfied,
         [game](Search& search, Start) { tryTruthful(search, *game.ties); }},
        {"cutoffs",
         fitIf(game.listedActions, true),
         Satisfied,
         {},
         [model](Search& search, Start start) {
             search.offer(withCutoffsSettled(search, model, start),
                          "cutoffs from a nearby profile");
         }},
        // The exact engine places the bids of sure losers better.
        {"bins", fitIf(model->butForPriors && seats == model->roles.size(), game.sureLosers), Found,
         [model](Search& search, Start start) { searchOnBins(search, model, start, {}); },
         unlessRace([model, seeds](Search& search, Start start) {
             searchOnBins(search, model, seeds, {start});
         })},
        {"first-order", fitIf(true, !game.ties && !game.listedActions), Found,
         [model](Search& search, Start start) { searchSmooth(search, model, start, Origin::Far); },
         unlessRace([model](Search& search, Start start) {
             searchSmooth(search, model, start, Origin::Near);
         })},
        {"iteration", fitIf(true, false), Found,
         [](Search& search, Start start) {
             searchByIteration(search, start, {.steps = iterationSteps});
         }},
        {"marching", fitIf(game.ties && seats == 1 && !game.listedActions, game.race), Satisfied,
         [game](Search& search, Start) { searchByMarching(search, *game.ties); }},
        {"moving-mesh", fitIf(game.footing.has_value(), game.race), Satisfied,
         [game](Search& search, Start) {
             searchAlongCurve(search, *game.ties, game.footing.value());
         }},
        {"axis", fitIf(game.ties != nullptr, game.race),
         game.footing || !game.race ? Found : Satisfied,
         [game](Search& search, Start) { searchOnAxis(search, *game.ties); }},
        {"monotone", fitIf(game.listedActions, true), Satisfied,
         [model, seats](Search& search, Start) { searchMonotone(search, model, seats); }},
        {"type-by-type", fitIf(game.listedActions, true), Satisfied,
         [model, seats](Search& search, Start) { searchTypeByType(search, model, seats); }},
        // Two players of one role may have equilibria in which they act differently.
        {"asymmetric", fitIf(seats == 1 && model->players() == 2, false), Satisfied,
         [this](Search& search, Start start) {
             const Strategies each{start[0], start[0]};
             runMethods(search, methods(each), each);
         }}};
}

} // namespace riposte::numerical
