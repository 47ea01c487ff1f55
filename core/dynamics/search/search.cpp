#include "dynamics/search/search.h"

#include "dynamics/search/errors.h"
#include "dynamics/search/selection.h"
#include "dynamics/seats.h"
#include "engine/implementation.h"
#include "model/tolerance.h"

#include <cmath>
#include <stdexcept>

namespace riposte::detail {
namespace {

/// Some games have a continuum of equilibria.
constexpr std::size_t mostListed = 24;
/// Two profiles that are each within ε of one equilibrium can lose this many ε against each other.
constexpr double epsilonsApart = 4;

/// A strategy for each of `seats` seats, starting from seat `first`.
Strategies seated(const Strategies& strategies, std::size_t seats, std::size_t first = 0) {
    Strategies result;
    result.reserve(seats);
    for (std::size_t seat = 0; seat < seats; ++seat)
        result.push_back(strategyOf(strategies, first + seat));
    return result;
}

/// Whether the actions agree at evenly spaced quantiles, which is cheap to tell.
bool actAlike(const Role& role, const Strategy& x, const Strategy& y) {
    constexpr int quantiles = 64;
    for (int k = 0; k < quantiles; ++k) {
        const double type = role.prior.quantile((k + 0.5) / quantiles);
        if (std::abs(x.at(type) - y.at(type)) > tolerance::alike * role.scale.actions)
            return false;
    }
    return true;
}

} // namespace

double relativeRegret(const Engine& engine, const Profile& profile) {
    double largest = 0;
    for (std::size_t seat = 0; seat < profile.regrets.size(); ++seat)
        largest = std::max(largest, profile.regrets[seat] / scaleAt(engine, profile, seat).payoffs);
    return largest;
}

bool solvedToRounding(const Engine& engine, const Profile& profile) {
    for (std::size_t seat = 0; seat < profile.regrets.size(); ++seat) {
        const Scale& scale = scaleAt(engine, profile, seat);
        if (profile.regrets[seat] >
            std::max(tolerance::convergence * scale.payoffs, scale.payoffRounding))
            return false;
    }
    return true;
}

Profile uncertified(Strategies strategies, double epsilon, Accuracy accuracy) {
    const std::size_t seats = strategies.size();
    return {.strategies = std::move(strategies),
            .epsilon = epsilon,
            .epsilonExAnte = epsilon,
            .expectedPayoffs =
                std::vector<double>(seats, std::isfinite(epsilon) ? 0 : std::nan("")),
            .accuracy = accuracy,
            .epsilonError = infinity,
            .regrets = std::vector<double>(seats, epsilon),
            .integrationErrors = std::vector<double>(seats, infinity)};
}

Search::Search(const Engine& engine, const SolveOptions& options,
               std::function<void(const Candidate&)> onImprovement, std::stop_token stop)
    : deadline_(options.timeLimit, std::move(stop)), engine_(stoppable(engine, ended_)),
      closingEngine_(stoppable(engine, closed())), all_(options.all), epsilon_(options.epsilon),
      aimShare_(options.epsilon ? 1 : tolerance::aim), timeLimit_(options.timeLimit),
      onImprovement_(std::move(onImprovement)) {}

double Search::target(std::size_t seat, const Profile& profile) const {
    const Scale& scale = scaleAt(engine_, profile, seat);
    return epsilon_.value_or(std::max(tolerance::search * scale.payoffs, scale.payoffRounding));
}

double Search::relativeAim() const {
    double least = infinity;
    for (std::size_t seat = 0; seat < engine_.roles().size(); ++seat)
        least = std::min(least, aim(seat) / engine_.role(seat).scale.payoffs);
    return least;
}

double Search::excess(const Profile& profile) const {
    if (!std::isfinite(profile.epsilon) || profile.objection)
        return infinity;
    double largest = 0;
    for (std::size_t seat = 0; seat < profile.regrets.size(); ++seat) {
        // A target of zero must still tell a small regret from a large one.
        constexpr double leastTarget = 1e-200;
        largest =
            std::max(largest, profile.regrets[seat] / std::max(target(seat, profile), leastTarget));
    }
    return largest;
}

void Search::check() const {
    // A search with nothing to show stops a little early, which leaves time for the seeds' ε.
    constexpr double lastShare = 0.1;
    const double reserve = best().profile.strategies.empty() ? lastShare * timeLimit_ : 0;
    if (deadline_.cancelled() || secondsLeft() < reserve)
        throw Cancelled();
}

Profile Search::certify(Strategies strategies) const {
    check();
    for (std::size_t seat = 0; seat < strategies.size(); ++seat)
        strategies[seat] = engine_.role(seat).nearestAllowed(strategies[seat]);
    return engine_.evaluate(std::move(strategies), ended_);
}

void Search::attempt(const std::function<void()>& method) const {
    try {
        method();
    } catch (const std::range_error&) {
        check();
    }
}

double Search::shortfall(const Profile& profile, const Evidence& evidence) const {
    if (epsilon_ || engine_.measureNames().empty())
        return 0;
    const Candidate judged = withErrors(
        engine_, {profile}, engine_.measures(profile.strategies, ended_), evidence, ended_);
    double largest = 0;
    // A measure that cannot be told from zero has no relative error to lower.
    for (std::size_t i = 0; i < judged.measures.size(); ++i)
        if (const double size = std::abs(judged.measures[i]); size > judged.measureErrors[i])
            largest = std::max(largest, judged.measureErrors[i] / (tolerance::measure * size));
    return largest;
}

Search::Drawbacks Search::drawbacksOf(const Equilibrium& equilibrium) const {
    const auto& [candidate, evidence, requested, measures] = equilibrium;
    const Strategies& strategies = candidate.profile.strategies;
    // The exact search is quick, so it looks for trade even from a start that has none.
    const bool mayIdle = requested && engine_.accuracy() == Accuracy::Numerical;
    return {.dominated = candidate.restsOnDominated && !requested,
            .idle = candidate.nothingHappens && !mayIdle,
            .asymmetric = strategies.size() > engine_.roles().size(),
            .unrequested = !requested,
            .mixed = mixes(engine_, strategies)};
}

bool Search::prefers(const Equilibrium& x, const Equilibrium& y) const {
    if (const Drawbacks first = drawbacksOf(x), second = drawbacksOf(y); first != second)
        return first < second;
    const Profile &better = x.candidate.profile, &worse = y.candidate.profile;
    bool gains = false;
    for (std::size_t seat = 0; seat < better.expectedPayoffs.size(); ++seat) {
        const double gain = better.expectedPayoffs[seat] - worse.expectedPayoffs[seat];
        const double slack = tolerance::alike * scaleAt(engine_, better, seat).payoffs;
        if (gain < -slack)
            return false;
        gains = gains || gain > slack;
    }
    return gains;
}

// Accuracy comes first. The number of pieces decides only among profiles solved to rounding.
bool Search::supersedes(const Equilibrium& x, const Equilibrium& y) const {
    const auto key = [this](const Equilibrium& each) {
        const Profile& profile = each.candidate.profile;
        const bool rough = !solvedToRounding(engine_, profile);
        return std::tuple(profile.strategies.size(), rough, rough && each.evidence.rougher.empty(),
                          rough ? excess(profile) : 0, piecesIn(profile.strategies),
                          profile.epsilon);
    };
    return key(x) < key(y);
}

bool Search::keep(Equilibrium found) {
    Candidate& candidate = found.candidate;
    Profile& profile = candidate.profile;
    candidate.nothingHappens = nothingHappens(closingEngine_, profile);
    auto place = std::find_if(equilibria_.begin(), equilibria_.end(), [&](const Equilibrium& old) {
        return old.candidate.nothingHappens == candidate.nothingHappens &&
               (candidate.nothingHappens ||
                sameEquilibrium(engine_, old.candidate.profile, profile, ended_));
    });
    const bool known = place != equilibria_.end();
    const bool wasDominated = known && drawbacksOf(*place).dominated;
    if (known && !wasDominated && !supersedes(found, *place))
        return false;

    const Dominance dominance = dominanceIn(closingEngine_, profile);
    candidate.restsOnDominated = dominance.matters;
    profile.undominated = dominance.proved ? std::optional(false) : std::nullopt;
    found.requested = found.requested || (known && place->requested);
    // Of two forms of one equilibrium, that without dominated actions stays, however rough it is.
    if (known &&
        (drawbacksOf(found).dominated == wasDominated ? !supersedes(found, *place) : !wasDominated))
        return false;
    found.measures = takeSecondOpinion(
        closingEngine_, profile, epsilon_ ? TargetSetBy::User : TargetSetBy::Engine, closed());
    if (profile.objection)
        return keepAsNearest({std::move(profile), std::move(candidate.method)});
    if (known) {
        const bool samePlace = drawbacksOf(*place) == drawbacksOf(found);
        place = equilibria_.erase(place);
        place = samePlace ? place : equilibria_.end();
    }
    place = std::find_if(equilibria_.begin(), place,
                         [&](const Equilibrium& old) { return prefers(found, old); });
    const bool first = place == equilibria_.begin();
    equilibria_.insert(place, std::move(found));
    equilibria_.resize(std::min(equilibria_.size(), mostListed));
    return first;
}

bool Search::keepAsNearest(Candidate candidate) {
    const Profile &profile = candidate.profile, &old = nearest_.profile;
    if (!objection_)
        objection_ = profile.objection;
    if (!old.strategies.empty() &&
        !(profile.epsilon + profile.epsilonError < old.epsilon + old.epsilonError))
        return false;
    nearest_ = std::move(candidate);
    return equilibria_.empty();
}

void Search::offer(Profile profile, std::string_view method, Evidence evidence) {
    Candidate candidate{std::move(profile), std::string(method)};
    const bool improved = meetsTarget(candidate.profile)
                              ? keep({std::move(candidate), std::move(evidence), requested_})
                              : keepAsNearest(std::move(candidate));
    if (improved && onImprovement_)
        onImprovement_(best());
}

void Search::preview(Strategies strategies, double epsilon, std::string_view method) const {
    if (!onImprovement_ || hasPreferred())
        return;
    onImprovement_(
        {uncertified(std::move(strategies), epsilon, Accuracy::Numerical), std::string(method)});
}

bool Search::hasPreferred() const {
    if (equilibria_.empty())
        return false;
    const Drawbacks best = drawbacksOf(equilibria_.front());
    return !best.dominated && !best.idle && !best.asymmetric;
}

// The exact engine's table has scattered starts, which lead past an idle equilibrium.
bool Search::needsFreshStart() const {
    return !hasPreferred() && std::ranges::any_of(equilibria_, [this](const Equilibrium& each) {
        const Drawbacks drawbacks = drawbacksOf(each);
        return drawbacks.dominated || (drawbacks.idle && engine_.accuracy() == Accuracy::Numerical);
    });
}

bool Search::hasAccurate() const {
    return hasPreferred() && (!equilibria_.front().evidence.rougher.empty() ||
                              solvedToRounding(engine_, best().profile));
}

const Candidate& Search::best() const {
    return equilibria_.empty() ? nearest_ : equilibria_.front().candidate;
}

// One number must stand for all the seats' targets: the loosest if all are met, and otherwise the
// strictest that is missed.
double Search::reportedTarget(const Profile& profile) const {
    double loosest = 0, missed = infinity;
    for (std::size_t seat = 0; seat < profile.regrets.size(); ++seat) {
        const double allowed = target(seat, profile);
        loosest = std::max(loosest, allowed);
        if (profile.regrets[seat] + profile.epsilonError > allowed)
            missed = std::min(missed, allowed);
    }
    return meetsTarget(profile) ? loosest : std::min(loosest, missed);
}

Candidate Search::finished(const Equilibrium& equilibrium) const {
    const Profile& profile = equilibrium.candidate.profile;
    std::vector<Bounded> measures(engine_.measureNames().size(), {std::nan(""), infinity});
    try {
        // A profile that missed has had no second opinion, whose measures serve if time runs out.
        Profile copy = profile;
        const std::optional<std::vector<Bounded>> known =
            equilibrium.measures
                ? equilibrium.measures
                : takeSecondOpinion(closingEngine_, copy, TargetSetBy::User, closed());
        measures = known ? *known : closingEngine_.measures(profile.strategies, closed());
        if (meetsTarget(profile)) {
            Candidate candidate = equilibrium.candidate;
            if (!profile.undominated && provedUndominated(closingEngine_, profile)) {
                candidate.profile.undominated = true;
                candidate.restsOnDominated = false;
            }
            return withErrors(closingEngine_, std::move(candidate), measures, equilibrium.evidence,
                              closed());
        }
    } catch (const Cancelled&) {
        // The errors stay unknown.
    }
    return withUnknownErrors(equilibrium.candidate, measures);
}

Solution Search::finish(bool interrupted) const {
    Solution solution{.target = reportedTarget(best().profile), .objection = objection_};
    for (const Equilibrium& each : equilibria_)
        if (all_ || solution.equilibria.empty())
            solution.equilibria.push_back(finished(each));
    solution.best = equilibria_.empty() ? finished({nearest_}) : solution.equilibria.front();

    if (deadline_.cancelled() && (interrupted || closed().stop_requested()))
        solution.outcome = Outcome::Cancelled;
    else if (!equilibria_.empty())
        solution.outcome = Outcome::Converged;
    else if (!interrupted && !objection_ && std::isinf(best().profile.epsilon))
        solution.outcome = Outcome::Unbounded;
    else
        solution.limit = interrupted ? LimitKind::Time : LimitKind::Methods;
    return solution;
}

} // namespace riposte::detail

bool riposte::sameEquilibrium(const Engine& engine, const Profile& x, const Profile& y,
                              const std::stop_token& stop) {
    using namespace detail;
    const std::size_t seats = std::max(x.strategies.size(), y.strategies.size());
    const double share = std::max({tolerance::alike, epsilonsApart * relativeRegret(engine, x),
                                   epsilonsApart * relativeRegret(engine, y)});
    const auto slack = [&](std::size_t seat) { return share * scaleAt(engine, x, seat).payoffs; };
    const auto alikeFrom = [&](std::size_t first) {
        for (std::size_t seat = 0; seat < seats; ++seat)
            if (std::abs(x.expectedPayoffs[seat % x.strategies.size()] -
                         y.expectedPayoffs[(first + seat) % y.strategies.size()]) > slack(seat))
                return false;
        const Strategies xs = seated(x.strategies, seats), ys = seated(y.strategies, seats, first);
        for (std::size_t seat = 0; seat < seats; ++seat)
            if (!actAlike(engine.role(seat), xs[seat], ys[seat]) &&
                engine.facing(seat, xs).regret(ys[seat], stop).exAnte > slack(seat))
                return false;
        return true;
    };
    // Two players of one role may also have changed seats.
    return alikeFrom(0) || (seats > engine.roles().size() && alikeFrom(1));
}
