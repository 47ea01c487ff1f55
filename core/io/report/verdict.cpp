#include <riposte/io/verdict.h>

#include "io/report/fraction.h"
#include "io/text/text.h"
#include "model/tolerance.h"

#include <riposte/io/format.h>
#include <riposte/model/scale.h>

#include <cmath>

namespace riposte {
namespace {

std::string sentences(std::vector<std::string> parts) {
    std::erase(parts, "");
    return io::joined(parts, " ");
}

/// Iteration stops near its answer, and outbidding creeps away from where it began.
double rounded(double value, double unit) {
    const double error = 16 * tolerance::convergence * std::min(unit, 1.0);
    const auto fraction = io::fractionNear(value, error, 100);
    return fraction ? fraction->value() : value;
}

std::string typesText(const Game& game, std::size_t seat, Interval types) {
    const Interval all = game.player(seat).prior.types();
    if (const Interval near{rounded(types.lo, all.width()), rounded(types.hi, all.width())};
        near.width() > 0)
        types = near;
    if (types == all ||
        types == Interval{rounded(all.lo, all.width()), rounded(all.hi, all.width())})
        return "every type";
    return "each type from " + readableNumber(types.lo) + " to " + readableNumber(types.hi);
}

/// A round action past the player's types and its other bound.
double suggestedBound(const Game& game, std::size_t seat, Side direction) {
    const Player& player = game.player(seat);
    const double sign = direction == Side::Above ? 1 : -1;
    const double unit = scaleOf(game, seat).actions;
    const double end = sign > 0 ? player.prior.types().hi : -player.prior.types().lo;
    const double other = sign > 0 ? player.actions.lo : -player.actions.hi;
    const double step = std::pow(10.0, std::floor(std::log10(unit)));
    return sign * std::ceil(std::max(end, other + unit) / step) * step;
}

/// 0.666666667 t is shown as about 2/3 t, without any piece that rounds away.
std::string actionText(const Game& game, std::size_t seat, const Strategy& strategy) {
    const std::string exact = strategySummary(strategy);
    if (strategy.pieces.empty() || strategy.pieces.size() > 3)
        return "in " + exact;
    const Scale scale = scaleOf(game, seat);
    Strategy near;
    for (const Piece& piece : strategy.pieces)
        near.pieces.push_back({rounded(piece.from, scale.types), rounded(piece.to, scale.types),
                               rounded(piece.slope, scale.actions / scale.types),
                               rounded(piece.intercept, scale.actions)});
    std::erase_if(near.pieces, [](const Piece& piece) { return piece.to <= piece.from; });
    const std::string text = near.pieces.empty() ? exact : strategySummary(near);
    return (text == exact ? "= " : "≈ ") + text;
}

std::string explainStep(const Game& game, const Step& step, bool unbounded) {
    std::vector<std::string> parts;
    for (std::size_t seat = 0; seat < step.responses.size(); ++seat)
        if (step.responses[seat].unbounded.has_value() == unbounded)
            parts.push_back(explainResponse(game, seat, step.responses[seat]));
    if (parts.size() == 2 && parts[0] == parts[1])
        parts.pop_back();
    return sentences(parts);
}

std::string gainText(const Game& game, double epsilon) {
    return std::isinf(epsilon)
               ? "Some type can gain without limit by deviating."
               : "Some type can still gain " + epsilonText(game, epsilon) + " by deviating.";
}

Verdict cycleVerdict(const Game& game, const Iteration& iteration) {
    const std::string headline = "Cycle of period " + std::to_string(iteration.period) +
                                 " from step " + std::to_string(iteration.cycleStart) + ": ";
    const std::vector<Profile>& found = iteration.equilibria;
    if (found.empty())
        return {
            headline + "no equilibrium in it",
            "The best responses go round without settling. An equilibrium search may find one."};
    std::vector<std::string> parts{
        game.symmetric() ? "The cycle's two strategies are best responses to each other."
                         : "Each role's strategy pairs with the other role's from the other step."};
    for (const Profile& profile : found)
        parts.push_back(profileSummary(game, profile.strategies) +
                        "; ε = " + epsilonText(game, profile.epsilon) + ".");
    const std::string what = found.size() > 1   ? "two equilibria"
                             : game.symmetric() ? "an asymmetric equilibrium"
                                                : "an equilibrium";
    return {headline + what, sentences(parts), true};
}

} // namespace

std::string epsilonText(const Game& game, double epsilon) {
    const double rounding =
        std::max(scaleOf(game, 0).payoffRounding, scaleOf(game, 1).payoffRounding);
    return readableEpsilon(epsilon <= rounding ? 0 : epsilon);
}

std::string profileSummary(const Game& game, const Strategies& strategies) {
    std::vector<std::string> parts;
    for (std::size_t seat = 0; seat < strategies.size(); ++seat)
        parts.push_back((strategies.size() > 1 ? seatName(game, seat, 2) + ": " : "") + "a(t) " +
                        actionText(game, seat, strategies[seat]));
    return io::joined(parts, "; ");
}

std::string explainResponse(const Game& game, std::size_t seat, const Response& response) {
    const std::string whose = game.symmetric() ? "" : " of " + seatName(game, seat, 2);
    if (response.unbounded) {
        const auto [types, direction] = *response.unbounded;
        const bool up = direction == Side::Above;
        return "The payoff" + whose + " is unbounded: " + typesText(game, seat, types) +
               " gains without end as its action " + (up ? "rises" : "falls") +
               ". Give the actions " + (up ? "an upper" : "a lower") + " bound, such as " +
               readableNumber(suggestedBound(game, seat, direction)) + ".";
    }
    if (response.unattained.empty())
        return {};
    // Outbidding leaves slivers of types behind it, which say nothing beside a real range.
    std::vector<Unattained> ranges = response.unattained;
    const double sliver = tolerance::search * scaleOf(game, seat).types;
    std::erase_if(ranges, [&](const Unattained& range) { return range.types.width() < sliver; });
    if (ranges.empty())
        ranges = response.unattained;
    constexpr std::size_t listed = 2;
    std::vector<std::string> parts;
    for (std::size_t i = 0; i < std::min(listed, ranges.size()); ++i) {
        const auto [types, limit, side] = ranges[i];
        parts.push_back(typesText(game, seat, types) + " wants to be just " +
                        (side == Side::Above ? "above " : "below ") + readableNumber(limit));
    }
    if (ranges.size() > listed)
        parts.push_back("and likewise in " + io::counted(ranges.size() - listed, "more range"));
    return "No best action" + whose + " exists: " + io::joined(parts, "; ") +
           ". The response takes a tiny step to that side.";
}

Verdict verdictOf(const Game& game, const Iteration& iteration) {
    if (iteration.history.empty())
        return {"Cancelled before the first step"};
    const Step& last = iteration.history.back();
    const std::string step = "step " + std::to_string(iteration.iterations());
    const std::string epsilon = "ε = " + epsilonText(game, last.profile.epsilon);
    const std::string search = "An equilibrium search may succeed where iteration does not.";
    switch (iteration.outcome) {
    case Outcome::Converged:
        return {"Converged at " + step + ": " + profileSummary(game, last.profile.strategies) +
                    ", " + epsilon,
                epsilon == "ε = 0" ? "This is an equilibrium: no type can gain by deviating."
                                   : "This is an equilibrium within tolerance: no type can gain "
                                     "more than ε by deviating.",
                true};
    case Outcome::Cycle:
        return cycleVerdict(game, iteration);
    case Outcome::Stalled: {
        const std::string why = explainStep(game, last, false);
        return {"Stalled at " + step + ": not an equilibrium, " + epsilon,
                sentences({why.empty()
                               ? "The strategies have all but stopped moving."
                               : "The players only edge past each other, as in an outbidding war.",
                           gainText(game, last.profile.epsilon), why, search})};
    }
    case Outcome::Unbounded:
        return {"No best response at " + step + ": the payoff is unbounded",
                explainStep(game, last, true)};
    case Outcome::Cancelled:
        return {"Cancelled at " + step + ", " + epsilon};
    case Outcome::Limit:
        break;
    }
    const std::string reason =
        iteration.limit == LimitKind::Pieces
            ? "The strategies split into more and more pieces, and reached the limit."
        : iteration.limit == LimitKind::Range ? "The actions grow without end."
        : iteration.limit == LimitKind::Time  ? "Time ran out."
                                              : "That is the limit of steps.";
    return {"Not converged by " + step + ": " + epsilon,
            sentences({reason, gainText(game, last.profile.epsilon), search})};
}

Verdict verdictOf(const Game& game, const Solution& solution) {
    const Profile& best = solution.best.profile;
    const std::string epsilon = "ε = " + epsilonText(game, best.epsilon);
    const std::size_t count = solution.equilibria.size();
    if (solution.outcome == Outcome::Converged) {
        const bool asymmetric = game.symmetric() && best.strategies.size() > 1;
        return {(asymmetric ? "Asymmetric equilibrium found: " : "Equilibrium found: ") +
                    profileSummary(game, best.strategies) + ", " + epsilon,
                sentences({epsilon == "ε = 0" ? "No type can gain by deviating."
                                              : "No type can gain more than ε by deviating.",
                           "Method: " + solution.best.method + ".",
                           count > 1 ? io::grouped(count) + " distinct equilibria were found." : "",
                           "There may be others."}),
                true};
    }
    if (solution.outcome == Outcome::Cancelled)
        return {"Search cancelled: the best profile so far has " + epsilon, {}, count > 0};
    if (solution.outcome == Outcome::Unbounded) {
        Step step;
        for (std::size_t seat = 0; seat < best.strategies.size(); ++seat)
            step.responses.push_back(bestResponse(game, best.strategies, seat));
        return {"No equilibrium found: the payoff is unbounded", explainStep(game, step, true)};
    }
    return {
        "No equilibrium found: the best profile has " + epsilon,
        sentences({"The target was " + readableEpsilon(solution.target) + ".",
                   solution.limit == LimitKind::Time
                       ? "Time ran out, and a longer search may do better."
                   : solution.limit == LimitKind::Pieces ? "The search reached its limit of pieces."
                                                         : "The search tried all of its methods.",
                   "A pure equilibrium may not exist."})};
}

} // namespace riposte
