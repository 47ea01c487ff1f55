#include "model/tolerance.h"
#include "numerical/integration/deviation/action_search.h"
#include "numerical/integration/deviation/regret.h"

// The best response as a piecewise-linear interpolant of argmax EU(t, ·). A gap between two types
// is halved until the line across it is close to the best action at its middle, or loses little
// there.
namespace riposte::numerical::integration {
namespace {

/// Of the action scale: how closely a response follows the best actions.
constexpr double responseAccuracy = 1e-6;
/// Of the payoff scale: the loss that is accepted instead, on a piece that is already short or once
/// the budget is spent. Against a fine strategy the best action has a ripple that gains next to
/// nothing.
constexpr double responseLoss = 1e-7;
constexpr double shortResponsePiece = 1.0 / 400;
/// The budget, about a tenth of a second. Past it the accepted loss grows as the square of the
/// overrun, up to `mostLaxity` times.
constexpr std::size_t responseWork = 3'000'000;
constexpr double mostLaxity = 100;
constexpr std::size_t mostResponseKnots = 20'000;

/// What one type does.
struct Choice {
    double position = 0;
    double action = 0;
    Best best;
    /// Whether its current action is a best one, and whether a = t is.
    bool content = false;
    bool truthful = false;
    /// How far its best action is from the line through its neighbours', and whether it loses
    /// little by that line.
    double offLine = 0;
    bool lineWillDo = false;
    /// Whether the response is known as far as the next choice.
    bool settled = false;
};

/// A lower bound on the regret of a payoff, after all errors. It is at most 0 for a best action.
double lossOf(const Estimate& payoff, const Best& best) {
    if (!best.supremum.real())
        return 0;
    // Rounding is allowed for relative to this type's payoff, which may be far under the scale.
    constexpr double sameShare = 1e-13;
    return payoff.real() ? best.supremum.value - payoff.value - best.supremum.error - payoff.error -
                               sameShare * payoff.size
                         : infinity;
}

class Responder {
public:
    Responder(const Setting& setting, const Strategy& current, const std::stop_token& stop)
        : setting_(setting), role_(setting.role),
          current_(role_.allows(current) ? current : role_.nearestAllowed(current)),
          play_(setting, current_), stop_(stop) {}

    Response forListedTypes() {
        std::vector<Choice> choices(role_.listedTypes.size());
        const auto decide = [&](std::size_t i) {
            const Interval draws{static_cast<double>(i), static_cast<double>(i + 1)};
            Choice& choice = choices[i] = choiceAt(draws.middle());
            Estimate own;
            if (const double mass = play_.types().mass(draws.lo, draws.hi); mass > 0) {
                own.add(play_.integral(draws, stop_), 1 / mass);
                choice.content = lossOf(own, choice.best) <= 0;
            }
        };
        decide(0);
        forEachType(choices.size() - 1, choices[0].best.supremum.work, stop_,
                    [&](std::size_t i) { decide(i + 1); });
        if (std::optional<Response> whole = asWhole(choices, 0.5))
            return *whole;
        Response response;
        const std::vector<Mixture> mixtures = role_.mixtures(current_);
        for (std::size_t i = 0; i < choices.size(); ++i) {
            const auto start = static_cast<double>(i);
            if (!choices[i].content) {
                response.strategy.pieces.push_back({start, start + 1, 0, choices[i].action});
                noteUnattained(choices[i], {start, start + 1}, response);
                continue;
            }
            for (const Piece& piece : mixtures[i].actions.pieces)
                response.strategy.pieces.push_back(
                    {start + piece.from, start + piece.to, piece.slope, piece.at(-start)});
        }
        return response;
    }

    Response forContinuousTypes() {
        const Interval covered = current_.types();
        const std::vector<Interval> stretches = stretchesOf(setting_, play_, covered);
        std::vector<Choice> choices = chooseAt(startingTypes(stretches));
        const bool content = std::ranges::all_of(choices, &Choice::content);
        // All these types are content, but one between them may not be, which the search for ε
        // would find.
        if (content) {
            const Regret regret = regretOf(setting_, current_, stop_);
            if (regret.worst - regret.worstError <= tolerance::convergence * role_.scale.payoffs)
                return {current_};
            const double around = shortResponsePiece * role_.scale.types;
            merge(choices, chooseAt({covered.clamp(regret.worstType - around), regret.worstType,
                                     covered.clamp(regret.worstType + around)}));
            for (Choice& choice : choices)
                choice.truthful = choice.truthful && regret.worst == infinity;
        }
        if (std::optional<Response> whole = asWhole(choices, 0);
            whole && (!content || whole->unbounded))
            return *whole;
        while (refine(choices)) {
        }
        if (std::optional<Response> whole = asWhole(choices, 0); whole && whole->unbounded)
            return *whole;
        return joined(choices, covered);
    }

private:
    [[nodiscard]] Choice choiceAt(double position, std::optional<double> between = {}) const {
        const Viewpoint view = setting_.viewpoint(position);
        const double now = play_.actionAt(position);
        Choice choice{position, 0, searchActions(setting_, view, now)};
        const auto isBest = [&](double action) {
            return lossOf(play_.meanAt(view, action), choice.best) <= 0;
        };
        choice.content = role_.actions.contains(now) && isBest(now);
        choice.truthful = !between && role_.listedActions.empty() &&
                          role_.actions.contains(view.type) && isBest(view.type);
        choice.action = choice.content ? now : choice.best.trial.action;
        if (between) {
            const double loss = lossOf(play_.meanAt(view, *between), choice.best);
            choice.offLine = std::abs(choice.action - *between);
            choice.lineWillDo = loss <= laxity_ * responseLoss * role_.scale.payoffs;
            // Among best actions the interpolated one is preferred, which avoids needless knots.
            if (loss <= 0 && !choice.best.side)
                choice.action = *between;
        }
        // An action that ties with a jump is put on it, so that no line starts just beside it.
        const ActionGrid& grid = ActionGrid::of(setting_);
        const double near = stepOf(role_) / 8;
        if (const std::optional<double> jump =
                grid.jumpWithin({choice.action - near, choice.action + near});
            jump && (grid.jumpWithin({choice.action, choice.action}) || isBest(*jump)))
            choice.action = *jump;
        return choice;
    }

    [[nodiscard]] Points startingTypes(const std::vector<Interval>& stretches) const {
        constexpr int steps = 16;
        Points positions;
        const Interval all = stretches.empty()
                                 ? current_.types()
                                 : Interval{stretches.front().lo, stretches.back().hi};
        const double margin = 8 * role_.scale.typeRounding;
        for (int i = 0; i <= steps; ++i) {
            positions.push_back(inset(all, margin).clamp(all.lo + all.width() * i / steps));
            positions.push_back(
                inset(all, margin).clamp(role_.prior.quantile((i + 0.5) / (steps + 1))));
        }
        constexpr std::size_t mostStretches = 200;
        for (std::size_t i = 0; i < stretches.size(); i += 1 + stretches.size() / mostStretches) {
            const Interval clear = inset(stretches[i], margin);
            positions.insert(positions.end(), {clear.lo, clear.hi});
        }
        sortApart(positions, role_.scale.typeRounding);
        return positions;
    }

    std::vector<Choice> chooseAt(const Points& positions, const Points& between = {}) {
        std::vector<Choice> choices(positions.size());
        const auto decide = [&](std::size_t i) {
            choices[i] =
                choiceAt(positions[i], between.empty() ? std::nullopt : std::optional(between[i]));
        };
        decide(0);
        forEachType(choices.size() - 1, choices[0].best.supremum.work, stop_,
                    [&](std::size_t i) { decide(i + 1); });
        for (const Choice& choice : choices)
            work_ += choice.best.supremum.work;
        return choices;
    }

    static void merge(std::vector<Choice>& choices, const std::vector<Choice>& more) {
        const auto added = choices.insert(choices.end(), more.begin(), more.end());
        std::ranges::inplace_merge(choices, added, {}, &Choice::position);
    }

    /// Tries the middle of each gap that is not settled. False if there is none.
    bool refine(std::vector<Choice>& choices) {
        const bool listed = !role_.listedActions.empty();
        std::vector<std::size_t> gaps;
        Points positions, between;
        for (std::size_t i = 0; i + 1 < choices.size(); ++i) {
            const Choice &low = choices[i], &high = choices[i + 1];
            if (low.settled || isJump(low, high))
                continue;
            gaps.push_back(i);
            positions.push_back((low.position + high.position) / 2);
            between.push_back(listed ? low.action : (low.action + high.action) / 2);
        }
        if (gaps.empty() || choices.size() > mostResponseKnots)
            return false;
        const bool spent = work_ > responseWork;
        const double overrun = static_cast<double>(work_) / responseWork;
        laxity_ = std::clamp(overrun * overrun, 1.0, mostLaxity);
        std::vector<Choice> middles = chooseAt(positions, between);
        for (std::size_t i = 0; i < gaps.size(); ++i) {
            Choice &low = choices[gaps[i]], &middle = middles[i];
            const Choice& high = choices[gaps[i] + 1];
            if (middle.best.unbounded) {
                merge(choices, {middle});
                return false;
            }
            if (listed) {
                low.settled = low.action == middle.action;
                middle.settled = middle.action == high.action;
                continue;
            }
            // The error of linear interpolation is O(h²), so each half has a quarter of this one.
            const bool close = middle.offLine <= 4 * responseAccuracy * role_.scale.actions;
            const bool brief =
                high.position - low.position < shortResponsePiece * role_.scale.types;
            // Where the action passes a jump of the payoff, a tiny error in it may lose much.
            const auto clear = [&](const Choice& from, const Choice& to) {
                return from.action == to.action ||
                       (from.best.side == to.best.side && !passesJump(from.action, to.action));
            };
            const bool fits =
                close ? middle.lineWillDo || brief
                      : middle.lineWillDo && (brief || spent || middle.action == between[i]);
            low.settled = fits && clear(low, middle) && (close || lineHolds(low, middle));
            middle.settled = fits && clear(middle, high) && (close || lineHolds(middle, high));
        }
        merge(choices, middles);
        return true;
    }

    /// Whether the line between two choices is, at four points, as good as the action at the nearer
    /// end. A line from a peak to a plateau may be best at its middle and still cross a valley.
    [[nodiscard]] bool lineHolds(const Choice& from, const Choice& to) const {
        for (const double share : {0.03, 0.25, 0.75, 0.97}) {
            const Viewpoint view =
                setting_.viewpoint(from.position + share * (to.position - from.position));
            const Estimate line =
                play_.meanAt(view, from.action + share * (to.action - from.action));
            const Estimate end = setting_.mean(view, share < 0.5 ? from.action : to.action);
            if (end.real() && !(line.value + line.error + end.error >=
                                end.value - laxity_ * responseLoss * role_.scale.payoffs))
                return false;
        }
        return true;
    }

    [[nodiscard]] bool passesJump(double from, double to) const {
        return std::abs(to - from) > role_.scale.actionRounding &&
               ActionGrid::of(setting_).jumpWithin({std::min(from, to), std::max(from, to)});
    }

    [[nodiscard]] bool isJump(const Choice& low, const Choice& high) const {
        const bool hurried = laxity_ > 1 && role_.listedActions.empty();
        return high.position - low.position <=
               20 * role_.scale.typeRounding +
                   (hurried ? laxity_ * responseLoss * role_.scale.types : 0);
    }

    /// The response if it needs no interpolation: some type's payoff is unbounded, or the current
    /// strategy or a = t is best for all. Each choice stands for the positions within `reach` of
    /// it.
    [[nodiscard]] std::optional<Response> asWhole(const std::vector<Choice>& choices,
                                                  double reach) const {
        std::optional<Unbounded> unbounded;
        for (const Choice& choice : choices)
            if (const std::optional<Side> way = choice.best.unbounded;
                way && (!unbounded || unbounded->direction == *way)) {
                const Interval here{choice.position - reach, choice.position + reach};
                unbounded = {unbounded ? hull(unbounded->types, here) : here, *way};
            }
        if (unbounded)
            return Response{.unbounded = unbounded};
        if (std::ranges::all_of(choices, &Choice::content))
            return Response{current_};
        if (!std::ranges::all_of(choices, &Choice::truthful))
            return std::nullopt;
        if (role_.listedTypes.empty())
            return Response{clamped(Strategy::linear(current_.types(), 1, 0), role_.actions)};
        Response response;
        for (const Choice& choice : choices)
            response.strategy.pieces.push_back({choice.position - reach, choice.position + reach, 0,
                                                role_.typeAt(choice.position)});
        return response;
    }

    static void noteUnattained(const Choice& choice, Interval types, Response& response) {
        if (!choice.best.side || choice.action != choice.best.trial.action)
            return;
        std::vector<Unattained>& all = response.unattained;
        if (!all.empty() && all.back().types.hi == types.lo &&
            all.back().side == *choice.best.side && all.back().limit == choice.best.trial.limit)
            all.back().types.hi = types.hi;
        else
            all.push_back({types, choice.best.trial.limit, *choice.best.side});
    }

    [[nodiscard]] Response joined(const std::vector<Choice>& choices, Interval covered) const {
        const bool listed = !role_.listedActions.empty();
        Response response;
        std::vector<Piece>& pieces = response.strategy.pieces;
        double from = covered.lo;
        for (std::size_t i = 0; i + 1 < choices.size(); ++i) {
            const Choice &low = choices[i], &high = choices[i + 1];
            if (isJump(low, high))
                continue;
            // A piece reaches half way across any jump after it.
            std::size_t next = i + 1;
            while (next + 1 < choices.size() && isJump(choices[next], choices[next + 1]))
                ++next;
            const double to = next + 1 == choices.size()
                                  ? covered.hi
                                  : (high.position + choices[next].position) / 2;
            const double slope =
                listed ? 0 : (high.action - low.action) / (high.position - low.position);
            pieces.push_back({from, to, slope, low.action - slope * low.position});
            if (low.best.side == high.best.side)
                noteUnattained(low, {from, to}, response);
            from = to;
        }
        if (pieces.empty())
            return {current_};
        // Merging must not move an action that is one step beside a jump onto the jump.
        const double slack = response.unattained.empty()
                                 ? responseAccuracy * role_.scale.actions / 10
                                 : stepOf(role_) / 4;
        response.strategy = role_.nearestAllowed(
            listed ? response.strategy : simplifiedKeepingAtoms(response.strategy, slack));
        return response;
    }

    /// Merges sloped pieces only, since a tilt would undo an atom.
    static Strategy simplifiedKeepingAtoms(const Strategy& strategy, double slack) {
        Strategy result;
        for (auto begin = strategy.pieces.begin(); begin != strategy.pieces.end();) {
            const bool flat = begin->slope == 0;
            const auto end = std::find_if(begin, strategy.pieces.end(), [flat](const Piece& x) {
                return (x.slope == 0) != flat;
            });
            const Strategy merged =
                simplified({{std::exchange(begin, end), end}}, flat ? 0 : slack);
            result.pieces.insert(result.pieces.end(), merged.pieces.begin(), merged.pieces.end());
        }
        return result;
    }

    const Setting& setting_;
    const Role& role_;
    const Strategy current_;
    const OwnPlay play_;
    const std::stop_token& stop_;
    std::size_t work_ = 0;
    /// By how much the loss allowed has grown since the work was spent.
    double laxity_ = 1;
};

} // namespace

Response responseTo(const Setting& setting, const Strategy& current, const std::stop_token& stop) {
    Responder responder(setting, current, stop);
    return setting.role.listedTypes.empty() ? responder.forContinuousTypes()
                                            : responder.forListedTypes();
}

} // namespace riposte::numerical::integration
