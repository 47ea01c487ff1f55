#include <riposte/io/verdict.h>

#include "io/report/mixture_text.h"
#include "io/report/profile_text.h"
#include "text/text.h"

#include <riposte/io/format.h>

#include <cmath>

namespace riposte {
namespace {

std::string sentences(std::vector<std::string> parts) {
    std::erase(parts, "");
    return joined(parts, " ");
}

std::string explainStep(const Engine& engine, const Step& step, bool unbounded) {
    std::vector<std::string> parts;
    for (std::size_t seat = 0; seat < step.responses.size(); ++seat)
        if (step.responses[seat].unbounded.has_value() == unbounded)
            parts.push_back(explainResponse(engine, seat, step.responses[seat]));
    parts.erase(std::unique(parts.begin(), parts.end()), parts.end());
    return sentences(parts);
}

std::string gainText(const Engine& engine, const Profile& profile) {
    if (std::isinf(profile.epsilon))
        return "Some type can gain without limit by deviating, or takes an action closed to it.";
    return std::string("Some type can still gain ") +
           (profile.accuracy == Accuracy::Exact ? "" : "about ") +
           epsilonText(engine, profile, profile.epsilon) + " by deviating.";
}

std::string whyItStalled(const Engine& engine, const Step& last) {
    if (const std::optional<Objection>& objection = last.profile.objection)
        return objectionText(engine, *objection, last.profile.strategies.size());
    const std::string why = explainStep(engine, last, false);
    return why.empty() ? "The strategies have all but stopped moving."
                       : "The players only edge past each other, as in an outbidding war. " + why;
}

std::string whichLimit(LimitKind limit) {
    return limit == LimitKind::Pieces
               ? "The strategies split into more and more pieces, and reached the limit."
           : limit == LimitKind::Range ? "The actions grow without end."
           : limit == LimitKind::Time  ? "Time ran out."
                                       : "That is the limit of steps.";
}

/// What the ε of an equilibrium means.
std::string guarantee(const Engine& engine, const Profile& profile) {
    if (profile.accuracy == Accuracy::Numerical)
        return "This is a Bayes-Nash equilibrium within tolerance: by a numerical estimate, no "
               "type can gain more than ε by deviating.";
    return epsilonText(engine, profile, profile.epsilon) == "0"
               ? "This is a Bayes-Nash equilibrium: no type can gain by deviating."
               : "This is a Bayes-Nash equilibrium within tolerance: no type can gain more than ε "
                 "by deviating.";
}

/// Why an equilibrium may not be the one that was meant.
std::string drawbackText(const Candidate& equilibrium) {
    const bool proved = equilibrium.profile.undominated.has_value();
    std::string dominated;
    if (equilibrium.restsOnDominated)
        dominated = std::string(proved ? "It uses" : "It seems to use") +
                    " weakly dominated actions: some type has another that is never worse, and "
                    "sometimes better.";
    else if (proved && !*equilibrium.profile.undominated)
        dominated = "Some types take weakly dominated actions, which seem to change no payoff.";
    return sentences({dominated, equilibrium.nothingHappens ? "Nothing happens in it." : ""});
}

/// What became of a profile that the search took for an equilibrium, until it was played out.
std::string setAsideText(const Engine& engine, const Solution& solution) {
    if (!solution.objection)
        return {};
    return "A profile that seemed to reach the target was set aside. " +
           objectionText(engine, *solution.objection,
                         std::max(solution.best.profile.strategies.size(),
                                  std::min<std::size_t>(solution.objection->index + 1, 2)));
}

/// Who gains most by deviating, or why the gain has no limit.
std::string worstDeviation(const Engine& engine, const Verification& check) {
    const std::vector<Regret>& regrets = check.regrets;
    const auto worst =
        std::max_element(regrets.begin(), regrets.end(),
                         [](const Regret& x, const Regret& y) { return x.worst < y.worst; });
    if (worst == regrets.end() || worst->worst == 0)
        return {};
    const auto seat = static_cast<std::size_t>(worst - regrets.begin());
    const Role& role = engine.role(seat);
    const int digits = engine.accuracy() == Accuracy::Exact ? 7 : io::estimateDigits;
    const std::string who =
        seatName(engine, seat, regrets.size()) +
        (role.listedTypes.size() == 1 ? "" : " at t = " + typeText(role, worst->worstType, digits));
    if (std::isinf(worst->worst)) {
        const Strategies& strategies = check.profile.strategies;
        const Response response = engine.facing(seat, strategies).respond(strategies[seat]);
        return response.unbounded ? explainResponse(engine, seat, response)
                                  : who + " takes an action that is closed to it.";
    }
    return "The gain from deviating is greatest for " + who + ".";
}

std::string whyItMayFail(const Engine& engine) {
    if (engine.finite())
        return "A finite game has an equilibrium, but the search did not reach it.";
    const bool mixes = std::all_of(engine.roles().begin(), engine.roles().end(),
                                   [](const Role& role) { return !role.listedTypes.empty(); });
    return mixes ? "An equilibrium may not exist." : "A pure equilibrium may not exist.";
}

Verdict cycleVerdict(const Engine& engine, const Iteration& iteration) {
    const std::string headline = "Cycle of period " + std::to_string(iteration.period) +
                                 " from step " + std::to_string(iteration.cycleStart) + ": ";
    const std::vector<Profile>& found = iteration.equilibria;
    if (found.empty())
        return {
            headline + "no equilibrium in it",
            "The best responses go round without settling. An equilibrium search may find one."};
    std::vector<std::string> parts{
        engine.symmetric()
            ? "The cycle's two strategies are best responses to each other."
            : "Each role's strategy pairs with the other role's from the other step."};
    for (const Profile& profile : found)
        parts.push_back(profileSummary(engine, profile.strategies) + "; " +
                        epsilonPhrase(engine, profile) + ".");
    const std::string what = found.size() > 1     ? "two equilibria"
                             : engine.symmetric() ? "an asymmetric equilibrium"
                                                  : "an equilibrium";
    return {headline + what, sentences(parts), true};
}

} // namespace

Verdict verdictOf(const Engine& engine, const Iteration& iteration) {
    if (iteration.history.empty())
        return {"Cancelled before the first step"};
    const Step& last = iteration.history.back();
    const std::string step = "step " + std::to_string(iteration.iterations());
    const std::string epsilon = epsilonPhrase(engine, last.profile);
    const std::string search = "An equilibrium search may succeed where iteration does not.";
    switch (iteration.outcome) {
    case Outcome::Converged:
        return {"Converged at " + step + ": " + candidateSummary(engine, {last.profile}) + ", " +
                    epsilon,
                sentences({guarantee(engine, last.profile),
                           io::explainTinyStep(engine, last.profile.strategies)}),
                true};
    case Outcome::Cycle:
        return cycleVerdict(engine, iteration);
    case Outcome::Stalled:
        if (last.profile.objection)
            return {"Stalled at " + step + ": not an equilibrium when played out",
                    sentences({whyItStalled(engine, last), search})};
        return {"Stalled at " + step + ": not an equilibrium, " + epsilon,
                sentences({whyItStalled(engine, last), gainText(engine, last.profile), search})};
    case Outcome::Unbounded:
        return {"No best response at " + step + ": the payoff is unbounded",
                explainStep(engine, last, true)};
    case Outcome::Cancelled:
        return {"Cancelled at " + step + ", " + epsilon};
    case Outcome::Limit:
        break;
    }
    return {"Not converged by " + step + ": " + epsilon,
            sentences({whichLimit(iteration.limit), gainText(engine, last.profile), search})};
}

Verdict verdictBeforeSearch(const Engine& engine, const Iteration& iteration) {
    const std::string step = "step " + std::to_string(iteration.iterations());
    if (iteration.history.empty() || iteration.outcome == Outcome::Cancelled)
        return {"the iteration was cancelled"};
    const Step& last = iteration.history.back();
    const std::string epsilon = "That step has " + epsilonPhrase(engine, last.profile) + ".";
    switch (iteration.outcome) {
    case Outcome::Cycle:
        return {"best responses went round a cycle of " + counted(iteration.period, "step")};
    case Outcome::Stalled:
        return {"best responses stalled at " + step,
                sentences({epsilon, whyItStalled(engine, last)})};
    case Outcome::Unbounded:
        return {step + " had no best response", explainStep(engine, last, true)};
    default:
        return {"best responses had not settled by " + step,
                sentences({epsilon, whichLimit(iteration.limit)})};
    }
}

bool leadsWithFormula(const Engine& engine, const Candidate& candidate) {
    const Profile& profile = candidate.profile;
    const bool plain =
        std::all_of(profile.strategies.begin(), profile.strategies.end(),
                    [](const Strategy& each) { return each.pieces.size() <= io::piecesInLine; });
    const bool known = plain && profile.accuracy == Accuracy::Exact &&
                       epsilonText(engine, profile, profile.epsilon) == "0";
    // A finite game's chances are already given as fractions, type by type.
    return candidate.formulas.found() && !known && !engine.finite();
}

Verdict verdictOf(const Engine& engine, const Solution& solution) {
    const Profile& best = solution.best.profile;
    const std::string epsilon = epsilonPhrase(engine, best);
    const std::size_t count = solution.equilibria.size();
    if (solution.outcome == Outcome::Converged) {
        const bool formula = leadsWithFormula(engine, solution.best);
        const bool asymmetric = engine.symmetric() && best.strategies.size() > 1;
        return {(asymmetric ? "Asymmetric equilibrium found: " : "Equilibrium found: ") +
                    candidateSummary(engine, solution.best) + ", " + epsilon,
                sentences({formula ? formulaCaveat(engine, solution.best.formulas) : "",
                           guarantee(engine, best), io::explainTinyStep(engine, best.strategies),
                           drawbackText(solution.best),
                           std::ranges::count(solution.best.payoffErrors, infinity) > 0
                               ? "There was no time to find the errors of its payoffs and measures."
                               : "",
                           "Method: " + solution.best.method + ".", setAsideText(engine, solution),
                           count > 1 ? grouped(count) + " distinct equilibria were found." : "",
                           "There may be others."}),
                true};
    }
    if (solution.outcome == Outcome::Cancelled)
        return {"Search cancelled: the best profile so far has " + epsilon, {}, count > 0};
    if (solution.outcome == Outcome::Unbounded) {
        Step step;
        for (std::size_t seat = 0; seat < best.strategies.size(); ++seat)
            step.responses.push_back(
                engine.facing(seat, best.strategies).respond(best.strategies[seat]));
        return {"No equilibrium found: the payoff is unbounded", explainStep(engine, step, true)};
    }
    if (std::isinf(best.epsilon) && std::isinf(best.epsilonError))
        return {"No equilibrium found: time ran out before any ε was known",
                "A longer search may do better."};
    return {
        "No equilibrium found: the best profile has " + epsilon,
        sentences(
            {"The target was " + readableEpsilon(solution.target) + ".",
             setAsideText(engine, solution),
             solution.limit == LimitKind::Time ? "Time ran out, and a longer search may do better."
             : solution.limit == LimitKind::Pieces ? "The search reached its limit of pieces."
                                                   : "The search ran out of methods to try.",
             // A search that was cut short says nothing of whether there is one.
             solution.limit == LimitKind::Time && !engine.finite() ? "" : whyItMayFail(engine)})};
}

Verdict verdictOf(const Engine& engine, const Verification& verification) {
    const Profile& profile = verification.profile;
    const std::string epsilon = epsilonPhrase(engine, profile);
    const std::string allowed = "The tolerance is " + readableEpsilon(verification.tolerance) + ".";
    if (profile.objection)
        return {"Not an equilibrium when played out",
                objectionText(engine, *profile.objection, profile.strategies.size())};
    std::string resampled;
    if (const std::optional<Verification::Finer>& finer = verification.finer)
        resampled =
            "On " + std::to_string(finer->times) + " times as many pieces, ε is " +
            epsilonText(engine, profile, finer->epsilon) +
            (verification.equilibrium ? ": it vanishes with the error of sampling the curve."
                                      : ".");
    if (!verification.equilibrium &&
        profile.epsilon - profile.epsilonError <= verification.tolerance)
        return {"Not shown to be an equilibrium: " + epsilon,
                sentences({allowed, "The numerical estimate of ε is too rough to tell."})};
    if (!verification.equilibrium)
        return {"Not an equilibrium: " + epsilon,
                sentences({allowed, worstDeviation(engine, verification), resampled})};
    if (verification.finer)
        return {"An equilibrium, but for the sampling of its curve: " + epsilon,
                sentences({allowed, resampled}), true};
    if (profile.accuracy == Accuracy::Numerical && profile.epsilon > verification.tolerance)
        return {
            "An equilibrium, within the error of integration: " + epsilon,
            sentences({allowed,
                       "ε is a numerical estimate, and is too near to that to be told from it."}),
            true};
    return {
        "An equilibrium: " + epsilon,
        sentences({allowed, profile.accuracy == Accuracy::Exact ? "" : "ε is a numerical estimate.",
                   io::explainTinyStep(engine, profile.strategies)}),
        true};
}

std::vector<std::string> jumpText(const std::string& parameter, std::span<const SweepRow> rows) {
    std::vector<std::string> lines;
    for (const SweepRow& row : rows)
        if (const std::optional<Interval>& jump = row.jump)
            lines.push_back("The equilibrium jumps at about " + parameter + " = " +
                            supportedNumber(jump->middle(), jump->width() / 2));
    return lines;
}

std::vector<std::string> measureTrendText(const std::string& parameter, const std::string& name,
                                          std::span<const SweepRow> rows, std::size_t measure) {
    const Trend trend = measureTrend(rows, measure);
    if (trend.level)
        return {"Level " + name + ": " + supportedDecimal(trend.level->value, trend.level->error) +
                " at every " + parameter +
                (trend.level->error > 0
                     ? ", within its error of " + decimalNumber(trend.level->error, 2)
                     : "")};
    std::vector<std::string> lines;
    for (const auto& [word, index] :
         {std::pair{"Highest ", trend.highest}, {"Lowest ", trend.lowest}})
        if (const std::optional<Bounded> each =
                index ? measureOf(rows[*index], measure) : std::nullopt;
            index && each)
            lines.push_back(std::string(word)
                                .append(name)
                                .append(": ")
                                .append(supportedDecimal(each->value, each->error))
                                .append(" at ")
                                .append(parameter)
                                .append(" = ")
                                .append(decimalNumber(rows[*index].value)));
    return lines;
}

} // namespace riposte
