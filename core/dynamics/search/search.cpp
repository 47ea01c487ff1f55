#include "dynamics/search/search.h"

#include "dynamics/seats.h"
#include "model/tolerance.h"

#include <riposte/model/scale.h>

#include <cmath>

namespace riposte::detail {
namespace {

/// Whether nothing happens: in next to every play, the same case applies to each player and no
/// action enters its payoff.
bool nothingHappens(const Game& game, const Strategies& strategies) {
    constexpr int samples = 256;
    for (std::size_t seat = 0; seat < strategies.size(); ++seat) {
        const Payoff& payoff = game.player(seat).payoff;
        const double rounding = scaleOf(game, seat).actionRounding;
        const auto actionsOf = [&](std::size_t whose) {
            std::vector<double> actions(samples);
            double rank = -0.5;
            for (double& action : actions)
                action = strategyOf(strategies, whose)
                             .at(game.player(whose).prior.quantile(++rank / samples));
            return actions;
        };
        const std::vector<double> own = actionsOf(seat), other = actionsOf(seat + 1);
        const LinearTerms& usual = payoff.match(own[0], other[0], rounding).terms;
        const bool priced = usual.rho != 0 || payoff.shared.ta != 0 || payoff.shared.aa != 0;
        if (usual.rhoOther != 0)
            return false;
        for (const double action : own) {
            if (priced && std::abs(action) > rounding)
                return false;
            for (const double otherAction : other)
                if (payoff.match(action, otherAction, rounding).terms != usual)
                    return false;
        }
    }
    return true;
}

} // namespace

Search::Search(const Game& game, const SolveOptions& options,
               std::function<void(const Candidate&)> onImprovement, std::stop_token stop)
    : game_(game), all_(options.all),
      payoffScale_(std::min(scaleOf(game, 0).payoffs, scaleOf(game, 1).payoffs)),
      target_(options.epsilon.value_or(
          std::max(tolerance::search * payoffScale_, defaultTolerance(game)))),
      aim_(options.epsilon ? target_ : tolerance::aim * target_), timeLimit_(options.timeLimit),
      onImprovement_(std::move(onImprovement)), stop_(std::move(stop)) {}

void Search::check() const {
    const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - started_;
    if (stop_.stop_requested() || spent.count() > timeLimit_)
        throw Cancelled();
}

Profile Search::certify(Strategies strategies) const {
    check();
    return evaluate(game_, std::move(strategies), stop_);
}

int Search::Equilibrium::rank(const Game& game) const {
    return (idle ? 2 : 0) + (candidate.profile.strategies.size() > game.players.size() ? 1 : 0);
}

// Indifferent types can act in countless ways that change nothing, so actions cannot tell
// equilibria apart. Two are alike if they pay the same and either's strategies serve in the other.
bool Search::alike(const Profile& x, const Profile& y) const {
    const double slack =
        std::max(tolerance::alike * payoffScale_, 4 * std::max(x.epsilon, y.epsilon));
    const auto alikeWhenSeated = [&](std::size_t turn) {
        for (std::size_t seat = 0; seat < 2; ++seat) {
            const double payoff = x.expectedPayoffs[seat % x.strategies.size()];
            if (std::abs(payoff - y.expectedPayoffs[(seat + turn) % y.strategies.size()]) > slack)
                return false;
        }
        for (std::size_t seat = 0; seat < 2; ++seat)
            if (ExpectedPayoff(game_, seat, opponentOf(x.strategies, seat))
                    .regret(strategyOf(y.strategies, seat + turn), stop_)
                    .exAnte > slack)
                return false;
        return true;
    };
    return alikeWhenSeated(0) || (game_.symmetric() && alikeWhenSeated(1));
}

bool Search::neater(const Profile& x, const Profile& y) const {
    const auto key = [this](const Profile& profile) {
        return std::tuple(profile.strategies.size(), std::max(profile.epsilon, aim_),
                          profile.epsilon > defaultTolerance(game_), piecesIn(profile.strategies),
                          profile.epsilon);
    };
    return key(x) < key(y);
}

void Search::offer(Profile profile, std::string_view method) {
    Candidate candidate{std::move(profile), std::string(method)};
    bool improved = false;
    if (candidate.profile.epsilon > target_) {
        if (!nearest_.profile.strategies.empty() &&
            candidate.profile.epsilon >= nearest_.profile.epsilon)
            return;
        nearest_ = std::move(candidate);
        improved = equilibria_.empty();
    } else {
        const bool idle = nothingHappens(game_, candidate.profile.strategies);
        Equilibrium found{std::move(candidate), idle};
        auto place = std::find_if(equilibria_.begin(), equilibria_.end(), [&](Equilibrium& old) {
            return old.idle == idle &&
                   (idle || alike(old.candidate.profile, found.candidate.profile));
        });
        if (place != equilibria_.end()) {
            if (!neater(found.candidate.profile, place->candidate.profile))
                return;
            const bool sameRank = place->rank(game_) == found.rank(game_);
            place = equilibria_.erase(place);
            place = sameRank ? place : equilibria_.end();
        }
        while (place != equilibria_.begin() && (place - 1)->rank(game_) > found.rank(game_))
            --place;
        improved = place == equilibria_.begin();
        equilibria_.insert(place, std::move(found));
        // Some games have a continuum.
        constexpr std::size_t mostListed = 24;
        equilibria_.resize(std::min(equilibria_.size(), mostListed));
    }
    if (improved && onImprovement_)
        onImprovement_(best());
}

bool Search::hasPreferred() const {
    return !equilibria_.empty() && equilibria_.front().rank(game_) == 0;
}

const Candidate& Search::best() const {
    return equilibria_.empty() ? nearest_ : equilibria_.front().candidate;
}

Solution Search::finish(bool interrupted) const {
    Solution solution{.target = target_, .best = best()};
    for (const Equilibrium& each : equilibria_)
        if (all_ || solution.equilibria.empty())
            solution.equilibria.push_back(each.candidate);
    if (interrupted && stop_.stop_requested())
        solution.outcome = Outcome::Cancelled;
    else if (!equilibria_.empty())
        solution.outcome = Outcome::Converged;
    else if (!interrupted && std::isinf(best().profile.epsilon))
        solution.outcome = Outcome::Unbounded;
    else
        solution.limit = interrupted ? LimitKind::Time : LimitKind::Methods;
    return solution;
}

} // namespace riposte::detail
