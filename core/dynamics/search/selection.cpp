// Action b weakly dominates action a for type t if
//
//     u(t, b, x) ≥ u(t, a, x) for all x, and u(t, b, x) > u(t, a, x) for some x,
//
// where x is the other players' types and actions. One x is enough to clear a of one b, and in most
// equilibria the first that is tried does, so the look is cheap unless it finds something.
#include "dynamics/search/selection.h"

#include "engine/implementation.h"
#include "model/tolerance.h"

#include <cmath>
#include <numeric>
#include <utility>

namespace riposte::detail {
namespace {

/// Continuous types are tried at this many quantiles, and a mixture over a range at this many
/// draws.
constexpr std::size_t triedQuantiles = 16;
constexpr std::size_t triedDraws = 4;
constexpr std::size_t mostTriedChoices = 64;
/// The steps in the grids of own actions and of rivals' actions. The second is finer, so that it
/// holds the rivals' actions that fall between two of the first.
constexpr std::size_t ownSteps = 32;
constexpr std::size_t rivalSteps = 256;
/// Plays drawn from the equilibrium, and from all actions.
constexpr std::size_t drawnPlays = 32;
/// A finite game is tried in every play if it has no more than this many.
constexpr double mostListedPlays = 4096;
/// Of the action scale: an action this near an undominated one is taken for their limit.
constexpr double nearLimit = 5e-3;
/// Of the action scale: how far away an action stands for one without bound.
constexpr double farAway = 1e6;
/// A chance below this may be what a barrier has left behind.
constexpr double leastChance = 1e-6;

/// Every player's position and action, role by role.
struct Table {
    std::vector<double> positions;
    std::vector<double> actions;
};

/// The seat of each player.
std::vector<std::size_t> seatsOfPlayers(const Engine& engine, std::size_t seats) {
    std::vector<std::size_t> result;
    for (std::size_t seat = 0; seat < seats; ++seat)
        result.insert(result.end(), seats > engine.roles().size() ? 1 : engine.role(seat).count,
                      seat);
    return result;
}

/// The role's bounds. In place of an infinite one: two action scales past every action in play.
Interval windowAround(const Role& role, const Strategies& strategies) {
    Interval played{infinity, -infinity};
    for (const Strategy& each : strategies) {
        const Interval actions = each.actions();
        played = {std::min(played.lo, role.actions.clamp(actions.lo)),
                  std::max(played.hi, role.actions.clamp(actions.hi))};
    }
    const double margin = 2 * role.scale.actions;
    return {std::isfinite(role.actions.lo) ? role.actions.lo : played.lo - margin,
            std::isfinite(role.actions.hi) ? role.actions.hi : played.hi + margin};
}

/// The action at a share of the way through the role's list, or else through the window.
double actionAtShare(const Role& role, Interval window, double share) {
    const std::vector<double>& listed = role.listedActions.values;
    if (listed.empty())
        return std::lerp(window.lo, window.hi, share);
    const auto index = static_cast<std::size_t>(share * static_cast<double>(listed.size()));
    return listed[std::min(index, listed.size() - 1)];
}

double allowedAction(const Role& role, double action) {
    const Listed& listed = role.listedActions;
    return listed.empty() ? role.actions.clamp(action) : listed.values[listed.nearest(action)];
}

double shareOf(std::size_t part, std::size_t whole) {
    return static_cast<double>(part) / static_cast<double>(whole);
}

double middleShare(std::size_t part, std::size_t whole) {
    return shareOf(2 * part + 1, 2 * whole);
}

/// The positions at which a strategy is tried, in order.
std::vector<double> triedPositions(const Role& role, const Strategy& strategy) {
    std::vector<double> all;
    for (std::size_t k = 0; role.listedTypes.empty() && k < triedQuantiles; ++k)
        all.push_back(role.prior.quantile(middleShare(k, triedQuantiles)));
    double from = 0;
    for (const Mixture& mixture : role.mixtures(strategy))
        for (const ActionShare& share : mixture.shares()) {
            const std::size_t draws = share.actions.width() > 0 ? triedDraws : 1;
            const double least = role.listedActions.empty() ? 0.01 : leastChance;
            for (std::size_t k = 0; k < draws; ++k)
                if (mixture.probability > 0 && share.probability > least)
                    all.push_back(from + share.probability * middleShare(k, draws));
            from += share.probability;
        }
    std::vector<double> tried;
    for (std::size_t k = 0; k < all.size(); k += 1 + (all.size() - 1) / mostTriedChoices)
        tried.push_back(all[k]);
    return tried;
}

/// An equilibrium, and the means to play the game out around it.
struct Around {
    const Engine& engine;
    const Profile& profile;
    std::unique_ptr<const Pointwise> play = engine.implementation().pointwise();
    std::vector<std::size_t> seats = seatsOfPlayers(engine, profile.strategies.size());
    std::vector<Interval> windows;

    Around(const Engine& game, const Profile& equilibrium) : engine(game), profile(equilibrium) {
        for (std::size_t seat = 0; seat < profile.strategies.size(); ++seat)
            windows.push_back(windowAround(engine.role(seat), profile.strategies));
    }

    [[nodiscard]] const Role& role(std::size_t player) const { return engine.role(seats[player]); }
    [[nodiscard]] std::size_t firstIn(std::size_t seat) const {
        return static_cast<std::size_t>(std::ranges::find(seats, seat) - seats.begin());
    }

    /// Draw number `index` of all types. They follow the equilibrium, or else take any action.
    [[nodiscard]] Table drawn(std::size_t index, bool follow) const {
        Table table;
        for (std::size_t player = 0; player < seats.size(); ++player) {
            const double position = role(player).prior.quantile(uniformDraw(index, 2 * player));
            table.positions.push_back(position);
            table.actions.push_back(follow ? profile.strategies[seats[player]].at(position)
                                           : actionAtShare(role(player), windows[seats[player]],
                                                           uniformDraw(index, 2 * player + 1)));
        }
        return table;
    }
};

/// Looks for the actions that dominate those of one seat.
class Dominator {
public:
    Dominator(const Around& around, std::size_t seat)
        : around_(around), seat_(seat), player_(around.firstIn(seat)),
          role_(around.engine.role(seat)), scale_(scaleAt(around.engine, around.profile, seat)) {
        for (std::size_t k = 0; k < drawnPlays; ++k)
            likely_.push_back(around.drawn(k, true));
    }

    struct Better {
        double action = 0;
        bool proved = false;
    };

    /// The nearest action found to dominate `action`, and those just either side of it too.
    std::optional<Better> betterThan(double position, double action) {
        std::vector<double> others{allowedAction(role_, role_.typeAt(position))};
        for (std::size_t k = 0; k <= ownSteps; ++k)
            others.push_back(actionAtShare(role_, around_.windows[seat_], shareOf(k, ownSteps)));
        const bool listed = !role_.listedActions.empty();
        // A sample of plays could miss the few that tell two close actions apart.
        const bool sampled = !listed && !around_.play->breaks(player_, action);
        const double gap = sampled ? around_.windows[seat_].width() / (2 * ownSteps) : 0;
        std::erase_if(others, [&](double other) { return std::abs(other - action) <= gap; });
        std::ranges::sort(others, {}, [action](double other) {
            return std::pair(std::abs(other - action), other);
        });
        others.erase(std::unique(others.begin(), others.end()), others.end());

        const auto nearestOver = [&](double worse) -> std::optional<Better> {
            for (const double other : others)
                if (const std::optional<Better> better = dominates(position, other, worse))
                    return better;
            return {};
        };
        const std::optional<Better> better = nearestOver(action);
        const double near = nearLimit * scale_.actions;
        for (const double side : {-near, near})
            if (better && !listed && !nearestOver(role_.actions.clamp(action + side)))
                return {};
        return better;
    }

private:
    /// Gets each table in turn, and returns whether to go on.
    using Visit = std::function<bool(Table&)>;

    std::optional<Better> dominates(double position, double better, double worse) {
        bool gains = false;
        const Visit holds = [&](Table& table) {
            const auto payoff = [&](double action) {
                table.positions[player_] = position;
                table.actions[player_] = action;
                return around_.play->payoff(player_, table.positions, table.actions);
            };
            const double high = payoff(better), low = payoff(worse);
            const double rounding =
                scale_.payoffRounding + tolerance::arithmetic * (std::abs(high) + std::abs(low));
            gains = gains || high - low > rounding + tolerance::search * scale_.payoffs;
            return high - low >= -rounding;
        };
        // The table that cleared the last action is the likeliest to clear this one.
        if (const auto clears = std::ranges::find_if_not(likely_, holds); clears != likely_.end()) {
            std::rotate(likely_.begin(), clears, clears + 1);
            return {};
        }
        const Visit remembering = [&](Table& table) {
            if (holds(table))
                return true;
            likely_.insert(likely_.begin(), table);
            return false;
        };
        const std::optional<std::vector<Choices>> all = decisiveChoices(better, worse);
        if (!(all ? everyTable(*all, remembering) : someTables(better, worse, remembering)) ||
            !gains)
            return {};
        if (all)
            return Better{better, around_.play->independent()};
        // The tables may have missed the few plays in which the equilibrium's action is better.
        if (!facing_)
            facing_ = around_.engine.facing(seat_, around_.profile.strategies);
        if (facing_->at(position, better) <
            facing_->at(position, worse) - tolerance::convergence * scale_.payoffs)
            return {};
        return Better{better, false};
    }

    struct Choices {
        std::vector<double> positions;
        std::vector<double> actions;
    };

    /// For each player, the types and actions whose combinations stand for all plays, if there are
    /// few enough. Where u is linear in a rival's type, the two ends do. Where it is piecewise
    /// linear in a rival's action, the ends of the pieces do.
    [[nodiscard]] std::optional<std::vector<Choices>> decisiveChoices(double better,
                                                                      double worse) const {
        std::optional<std::vector<double>> breaks = around_.play->breaks(player_, better);
        if (breaks)
            for (const double each : around_.play->breaks(player_, worse).value_or(*breaks))
                breaks->push_back(each);
        std::vector<Choices> all(around_.seats.size(), {{0}, {0}});
        double plays = 1;
        for (std::size_t player = 0; player < all.size(); ++player) {
            if (player == player_)
                continue;
            const Role& rival = around_.role(player);
            if (!breaks && (rival.listedTypes.empty() || rival.listedActions.empty()))
                return {};
            auto& [positions, actions] = all[player];
            positions.clear();
            if (rival.listedTypes.empty())
                positions = {rival.prior.support().lo, rival.prior.support().hi};
            for (std::size_t type = 0; type < rival.listedTypes.size(); ++type)
                if (rival.prior.masses()[type] > 0)
                    positions.push_back(rival.positionOf(rival.listedTypes.values[type]));
            actions = rival.listedActions.values;
            if (breaks && actions.empty())
                actions = endsOfPieces(rival, around_.windows[around_.seats[player]], *breaks);
            plays *= static_cast<double>(positions.size() * actions.size());
            if (plays > mostListedPlays)
                return {};
        }
        return all;
    }

    [[nodiscard]] std::vector<double> endsOfPieces(const Role& rival, Interval window,
                                                   const std::vector<double>& breaks) const {
        const double far = farAway * rival.scale.actions;
        const double step = std::max(tolerance::step * scale_.actions,
                                     tolerance::stepOverRounding * role_.scale.actionRounding);
        std::vector<double> ends{window.lo - far, window.hi + far};
        for (const double each : breaks)
            ends.insert(ends.end(), {each - step, each, each + step});
        for (double& end : ends)
            end = rival.actions.clamp(end);
        return ends;
    }

    static bool everyTable(const std::vector<Choices>& all, const Visit& visit) {
        Table table{std::vector<double>(all.size()), std::vector<double>(all.size())};
        for (std::size_t number = 0;; ++number) {
            std::size_t rest = number;
            const auto next = [&rest](const std::vector<double>& choices) {
                return choices[std::exchange(rest, rest / choices.size()) % choices.size()];
            };
            for (std::size_t player = 0; player < all.size(); ++player) {
                table.positions[player] = next(all[player].positions);
                table.actions[player] = next(all[player].actions);
            }
            if (rest > 0)
                return true;
            if (!visit(table))
                return false;
        }
    }

    /// Rivals who act at random, who all act alike, and who split between the two extremes as in a
    /// vote. Their types are all the lowest, all the middle, or all the highest.
    [[nodiscard]] bool someTables(double better, double worse, const Visit& visit) const {
        const std::size_t players = around_.seats.size();
        Table table;
        for (std::size_t k = 0; k < drawnPlays; ++k)
            if (table = around_.drawn(k, false); !visit(table))
                return false;
        const auto acting = [&](const auto& actionOf) {
            for (std::size_t player = 0; player < players; ++player)
                table.actions[player] = allowedAction(around_.role(player), actionOf(player));
            return visit(table);
        };
        const auto at = [this](std::size_t player, double share) {
            return actionAtShare(around_.role(player), around_.windows[around_.seats[player]],
                                 share);
        };
        for (const double rank : {0.5, leastChance, 1 - leastChance}) {
            for (std::size_t player = 0; player < players; ++player)
                table.positions[player] = around_.role(player).prior.quantile(rank);
            for (const double action : {better, worse, std::midpoint(better, worse)})
                if (!acting([action](std::size_t) { return action; }))
                    return false;
            for (std::size_t k = 0; k <= rivalSteps; ++k)
                if (!acting([&](std::size_t player) { return at(player, shareOf(k, rivalSteps)); }))
                    return false;
            for (std::size_t high = 1; high < players; ++high)
                if (!acting([&](std::size_t player) { return at(player, player < high ? 1 : 0); }))
                    return false;
        }
        return true;
    }

    const Around& around_;
    std::size_t seat_;
    std::size_t player_;
    const Role& role_;
    const Scale& scale_;
    std::vector<Table> likely_;
    std::optional<ExpectedPayoff> facing_;
};

/// The strategy with a single action for the types in a range.
Strategy withAction(const Strategy& strategy, Interval types, double action) {
    Strategy result;
    for (const Piece& piece : strategy.pieces)
        if (piece.from < types.lo)
            result.pieces.push_back(
                {piece.from, std::min(piece.to, types.lo), piece.slope, piece.intercept});
    result.pieces.push_back({types.lo, types.hi, 0, action});
    for (const Piece& piece : strategy.pieces)
        if (piece.to > types.hi)
            result.pieces.push_back(
                {std::max(piece.from, types.hi), piece.to, piece.slope, piece.intercept});
    return result;
}

/// Whether each seat's strategy is still best, and pays the same, against `changed`.
bool standsAgainst(const Engine& engine, const Profile& profile, const Strategies& changed) {
    for (std::size_t seat = 0; seat < changed.size(); ++seat) {
        const Regret regret = engine.facing(seat, changed).regret(profile.strategies[seat]);
        const double slack = tolerance::alike * scaleAt(engine, profile, seat).payoffs;
        if (!(regret.exAnte <= slack &&
              std::abs(regret.payoff - profile.expectedPayoffs[seat]) <= slack))
            return false;
    }
    return true;
}

/// Whether a payoff of zero is that of a price equal to cost: it stays zero if the first player
/// alone moves a little, and so loses, but not if all do.
bool tradesAtCost(const Around& around, const Table& table, double rounding) {
    for (const double way : {-tolerance::alike, tolerance::alike}) {
        std::vector<double> alone = table.actions, all = table.actions;
        for (std::size_t player = 0; player < all.size(); ++player)
            all[player] = allowedAction(around.role(player),
                                        all[player] + way * around.role(player).scale.actions);
        alone[0] = all[0];
        if (std::abs(around.play->payoff(0, table.positions, alone)) <= rounding &&
            std::abs(around.play->payoff(0, table.positions, all)) > rounding)
            return true;
    }
    return false;
}

/// With chance `share`, the action is spread evenly over the role's list or the window. Otherwise
/// it is that of `strategy`, whose types must then be listed.
Strategy trembling(const Role& role, const Strategy& strategy, Interval window, double share) {
    Strategy result;
    const auto spreadOver = [&](double from, double to) {
        const std::vector<double>& listed = role.listedActions.values;
        if (listed.empty())
            result.pieces.push_back(
                Strategy::through(std::vector<Knot>{{from, window.lo}, {to, window.hi}}).pieces[0]);
        for (std::size_t k = 0; k < listed.size(); ++k)
            result.pieces.push_back({std::lerp(from, to, shareOf(k, listed.size())),
                                     std::lerp(from, to, shareOf(k + 1, listed.size())), 0,
                                     listed[k]});
    };
    if (role.listedTypes.empty())
        spreadOver(role.prior.types().lo, role.prior.types().hi);
    double type = 0;
    for (const Mixture& mixture : role.mixtures(strategy)) {
        spreadOver(type, type + share);
        for (const ActionShare& each : mixture.shares())
            if (const double from = result.pieces.back().to,
                to = std::min(from + (1 - share) * each.probability, type + 1);
                to > from)
                result.pieces.push_back({from, to, 0, each.actions.lo});
        result.pieces.back().to = ++type;
    }
    return result;
}

Strategies trembling(const Engine& engine, const Strategies& strategies, double share) {
    Strategies result;
    for (std::size_t seat = 0; seat < strategies.size(); ++seat) {
        const Role& role = engine.role(seat);
        result.push_back(trembling(role, strategies[seat], windowAround(role, strategies), share));
    }
    return result;
}

} // namespace

Dominance dominanceIn(const Engine& engine, const Profile& equilibrium) {
    const Around around(engine, equilibrium);
    Dominance result;
    Strategies changed = equilibrium.strategies;
    for (std::size_t seat = 0; seat < changed.size(); ++seat) {
        const Role& role = engine.role(seat);
        const Strategy& strategy = equilibrium.strategies[seat];
        Dominator dominator(around, seat);
        const std::vector<double> positions = triedPositions(role, strategy);
        bool lastDominated = true;
        for (std::size_t k = 0; k < positions.size(); ++k) {
            const auto better = dominator.betterThan(positions[k], strategy.at(positions[k]));
            const bool adjoins = std::exchange(lastDominated, better.has_value());
            if (!better)
                continue;
            result.found = true;
            result.proved = result.proved || better->proved;
            result.matters = result.matters || !role.listedTypes.empty();
            if (result.matters && result.proved)
                return result;
            // Only the types between two that were found dominated, or beyond the last, give way.
            const Interval types{k == 0 ? strategy.types().lo : positions[k - (adjoins ? 1 : 0)],
                                 k + 1 == positions.size() ? strategy.types().hi : positions[k]};
            if (types.width() > 0)
                changed[seat] = withAction(changed[seat], types, better->action);
        }
    }
    result.matters = result.matters || (changed != equilibrium.strategies &&
                                        !standsAgainst(engine, equilibrium, changed));
    return result;
}

// An action is undominated if it is the only best response to some play. A mixture of best
// responses is undominated if the one rival already takes every action.
bool provedUndominated(const Engine& engine, const Profile& equilibrium) {
    const Strategies& strategies = equilibrium.strategies;
    const auto small = [](const Role& role) {
        return static_cast<double>(role.listedTypes.size() * role.listedActions.size()) <=
               mostListedPlays;
    };
    if (!engine.finite() || !std::ranges::all_of(engine.roles(), small))
        return false;
    const auto takesEveryAction = [&](std::size_t seat) {
        const Role& role = engine.role(seat);
        return std::ranges::all_of(role.mixtures(strategyOf(strategies, seat)), [&](auto& mixture) {
            return std::ranges::count_if(mixture.shares(), [](const ActionShare& share) {
                       return share.probability > tolerance::alike;
                   }) == std::ssize(role.listedActions.values);
        });
    };
    for (std::size_t seat = 0; seat < strategies.size(); ++seat) {
        const Role& role = engine.role(seat);
        const Scale& scale = scaleAt(engine, equilibrium, seat);
        if (engine.players() == 2 && takesEveryAction(seat + 1) &&
            equilibrium.regrets[seat] <= tolerance::convergence * scale.payoffs)
            continue;
        std::vector<Mixture> open = role.mixtures(strategies[seat]);
        std::erase_if(open, [](const Mixture& mixture) { return mixture.probability == 0; });
        if (std::ranges::any_of(open, &Mixture::mixed))
            return false;
        for (const double share : {0.0, 0.01, 1.0}) {
            if (open.empty())
                break;
            const ExpectedPayoff payoff =
                engine.facing(seat, share > 0 ? trembling(engine, strategies, share) : strategies);
            std::erase_if(open, [&](const Mixture& mixture) {
                const double position = role.positionOf(mixture.type);
                const double own = mixture.actions.at(0.5);
                const double bar = payoff.at(position, own) - tolerance::search * scale.payoffs;
                return std::ranges::all_of(role.listedActions.values, [&](double other) {
                    return other == own || payoff.at(position, other) < bar;
                });
            });
        }
        if (!open.empty())
            return false;
    }
    return true;
}

// Where the engine cannot read it from the payoffs' form: every payoff is zero in every play, and
// not because a price is just equal to a cost, while in some other play all would gain.
bool nothingHappens(const Engine& engine, const Profile& equilibrium) {
    if (engine.accuracy() == Accuracy::Exact)
        return engine.implementation().nothingHappens(equilibrium.strategies);
    const std::size_t seats = equilibrium.strategies.size();
    const auto rounding = [&](std::size_t seat) {
        return scaleAt(engine, equilibrium, seat).payoffRounding;
    };
    for (std::size_t seat = 0; seat < seats; ++seat)
        if (!(std::abs(equilibrium.expectedPayoffs[seat]) <= rounding(seat)))
            return false;
    const Around around(engine, equilibrium);
    const auto forAllSeats = [&](const Table& table, const auto& holds) {
        for (std::size_t seat = 0; seat < seats; ++seat)
            if (!holds(around.play->payoff(around.firstIn(seat), table.positions, table.actions),
                       rounding(seat)))
                return false;
        return true;
    };
    const auto isZero = [](double payoff, double zero) { return std::abs(payoff) <= zero; };
    for (std::size_t k = 0; k < drawnPlays; ++k)
        if (const Table table = around.drawn(k, true);
            !forAllSeats(table, isZero) || tradesAtCost(around, table, rounding(0)))
            return false;
    for (std::size_t k = 0; k < rivalSteps; ++k) {
        Table table = around.drawn(k, false);
        // Like players act alike, so that the first of them speaks for all.
        for (std::size_t player = 1; player < table.actions.size(); ++player)
            if (&around.role(player) == &around.role(player - 1))
                table.actions[player] = table.actions[player - 1];
        if (forAllSeats(table, [](double payoff, double zero) { return payoff > zero; }))
            return true;
    }
    return false;
}

bool mixes(const Engine& engine, const Strategies& strategies) {
    for (std::size_t seat = 0; seat < strategies.size(); ++seat)
        if (std::ranges::any_of(engine.role(seat).mixtures(strategies[seat]), &Mixture::mixed))
            return true;
    return false;
}

Strategies responsesToEvenPlay(const Engine& engine, Strategies strategies,
                               const std::stop_token& stop) {
    const Strategies even = trembling(engine, strategies, 1);
    for (std::size_t seat = 0; seat < strategies.size(); ++seat)
        if (Response response = engine.facing(seat, even).respond(strategies[seat], stop);
            !response.unbounded)
            strategies[seat] = std::move(response.strategy);
    return strategies;
}

} // namespace riposte::detail
