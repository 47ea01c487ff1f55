// Profiles, responses and their ε in a line or a sentence.
#include "io/report/profile_text.h"

#include "io/report/mixture_text.h"
#include "model/tolerance.h"
#include "text/fraction.h"
#include "text/text.h"

#include <riposte/io/answer_text.h>
#include <riposte/io/format.h>

#include <cmath>

namespace riposte {
namespace {

using io::piecesInLine;
using io::roughly;

/// Iteration stops near its answer, and outbidding creeps away from where it began.
double rounded(double value, double unit) {
    const double error = 16 * tolerance::convergence * std::min(unit, 1.0);
    const auto fraction = fractionNear(value, error, 100);
    return fraction ? fraction->value() : value;
}

std::string typesText(const Role& role, Interval types, int digits) {
    const Interval all = role.prior.types();
    if (!role.listedTypes.empty()) {
        const std::string first = typeText(role, std::floor(types.lo) + 0.5);
        const std::string last = typeText(role, types.hi);
        if (role.listedTypes.size() == 1)
            return "the player";
        return first == last ? "type " + first : "each type from " + first + " to " + last;
    }
    if (const Interval near{rounded(types.lo, all.width()), rounded(types.hi, all.width())};
        near.width() > 0)
        types = near;
    if (types == all ||
        types == Interval{rounded(all.lo, all.width()), rounded(all.hi, all.width())})
        return "every type";
    return "each type from " + readableNumber(types.lo, digits) + " to " +
           readableNumber(types.hi, digits);
}

/// A round action past the player's types and its other bound.
double suggestedBound(const Engine& engine, std::size_t seat, Side direction) {
    const Role& role = engine.role(seat);
    const double sign = direction == Side::Above ? 1 : -1;
    const double unit = role.scale.actions;
    const Interval types = role.prior.types();
    const double end = sign > 0 ? role.typeAt(types.hi) : -role.typeAt(types.lo);
    const double other = sign > 0 ? role.actions.lo : -role.actions.hi;
    const double step = std::pow(10.0, std::floor(std::log10(unit)));
    return sign * std::ceil(std::max(end, other + unit) / step) * step;
}

/// A numerical answer is good to 1e-4 of its unit, which only the simplest fractions can be told
/// at.
double roundedEstimate(double value, double unit) {
    constexpr double largestDenominator = 12;
    const double error = tolerance::numericalAction * unit;
    if (const auto fraction =
            fractionNear(value, error, std::min(largestDenominator, 0.1 / std::sqrt(error))))
        return fraction->value();
    const double last = std::pow(10.0, std::floor(std::log10(error)));
    return std::round(value / last) * last;
}

/// 0.666666667 t becomes 2/3 t, without any piece that rounds away. A long strategy is kept.
Strategy tidied(const Engine& engine, std::size_t seat, const Strategy& strategy) {
    const Role& role = engine.role(seat);
    const Scale& scale = role.scale;
    if (strategy.pieces.empty() || !role.listedTypes.empty())
        return strategy;
    const bool exact = engine.accuracy() == Accuracy::Exact;
    if (exact && strategy.pieces.size() > piecesInLine)
        return strategy;
    const Strategy few =
        exact ? strategy : simplified(strategy, tolerance::numericalAction * scale.actions);
    const auto round = exact ? rounded : roundedEstimate;
    Strategy near;
    near.pieces.reserve(few.pieces.size());
    for (const Piece& piece : few.pieces)
        near.pieces.push_back(
            {round(piece.from, scale.types), round(piece.to, scale.types),
             round(piece.slope,
                   scale.actions / std::max(scale.types, exact ? 0 : std::abs(piece.to))),
             role.listedActions.empty() ? round(piece.intercept, scale.actions) : piece.intercept});
    std::erase_if(near.pieces, [](const Piece& piece) { return piece.to <= piece.from; });
    if (near.pieces.empty() || near.pieces.size() > piecesInLine)
        return strategy;
    near.pieces.front().from = strategy.types().lo;
    near.pieces.back().to = strategy.types().hi;
    return near;
}

Strategies tidied(const Engine& engine, const Strategies& strategies) {
    Strategies near;
    near.reserve(strategies.size());
    for (std::size_t seat = 0; seat < strategies.size(); ++seat)
        near.push_back(tidied(engine, seat, strategies[seat]));
    return near;
}

/// A level action that rounding would move, such as a bid just above 0.
struct TinyStep {
    std::size_t seat = 0;
    double action = 0;
    double from = 0;
};

/// The first such step, if some type's payoff in the rounded profile is not what it is in the true
/// one. A sloping piece ties with nobody for more than one type, so only level ones can matter.
std::optional<TinyStep> stepAcrossJump(const Engine& engine, const Strategies& strategies,
                                       const Strategies& near) {
    std::optional<TinyStep> step;
    for (std::size_t seat = 0; seat < strategies.size(); ++seat) {
        if (strategies[seat].pieces.empty() || !engine.seats(strategies.size()))
            return {};
        if (step || near[seat] == strategies[seat])
            continue;
        const Scale& scale = engine.role(seat).scale;
        for (const Piece& piece : strategies[seat].pieces)
            if (const double from = rounded(piece.intercept, scale.actions);
                !step && piece.slope == 0 &&
                piece.to - piece.from > tolerance::search * scale.types &&
                std::abs(from - piece.intercept) > scale.actionRounding)
                step = TinyStep{seat, piece.intercept, from};
    }
    // Rounding an estimate moves payoffs by more than the smallest jump that can be seen.
    const double least = engine.accuracy() == Accuracy::Exact ? tolerance::visibleJump
                                                              : 10 * tolerance::numericalAction;
    for (std::size_t seat = 0; step && seat < strategies.size(); ++seat) {
        const Role& role = engine.role(seat);
        const ExpectedPayoff truly = engine.facing(seat, strategies);
        const ExpectedPayoff roundly = engine.facing(seat, near);
        constexpr std::size_t probes = 16;
        for (std::size_t i = 0; i < probes; ++i) {
            const double type = role.prior.quantile((static_cast<double>(i) + 0.5) / probes);
            const double gap =
                truly.at(type, strategies[seat].at(type)) - roundly.at(type, near[seat].at(type));
            if (std::abs(gap) > least * role.scale.payoffs)
                return step;
        }
    }
    return {};
}

/// "a(t) rises from 0 to 0.6374", for a curve of many pieces.
std::string shapePhrase(const Role& role, const Strategy& strategy) {
    const Interval all = role.prior.support();
    const Interval taken = strategy.actions();
    const double error = tolerance::numericalAction * taken.width();
    const auto end = [&](double action) {
        return role.listedActions.empty()
                   ? roughly(action, std::max(taken.width(), role.scale.actionRounding))
                   : actionText(role, action);
    };
    Interval reached{infinity, -infinity};
    bool rises = true;
    bool falls = true;
    for (const Knot& knot : knotsOf(strategy)) {
        if (!all.contains(knot.type))
            continue;
        rises = rises && knot.action >= reached.hi - error;
        falls = falls && knot.action <= reached.lo + error;
        reached = {std::min(reached.lo, knot.action), std::max(reached.hi, knot.action)};
    }
    if (rises == falls)
        return "a(t) lies between " + end(taken.lo) + " and " + end(taken.hi);
    return rises ? "a(t) rises from " + end(reached.lo) + " to " + end(reached.hi)
                 : "a(t) falls from " + end(reached.hi) + " to " + end(reached.lo);
}

std::string seatBySeat(const Engine& engine, std::size_t seats,
                       const std::function<std::string(std::size_t)>& phrase) {
    constexpr std::size_t mostRoles = 4;
    if (seats > mostRoles)
        return "the strategies of " + counted(seats, "role");
    std::vector<std::string> parts;
    parts.reserve(seats);
    for (std::size_t seat = 0; seat < seats; ++seat)
        parts.push_back((seats > 1 ? seatName(engine, seat, seats) + ": " : "") + phrase(seat));
    return joined(parts, "; ");
}

std::string summaryOf(const Engine& engine, const Strategies& strategies, bool byShape) {
    const Strategies near = io::headlineStrategies(engine, strategies);
    return seatBySeat(engine, strategies.size(), [&](std::size_t seat) {
        const Role& role = engine.role(seat);
        if (byShape && role.listedTypes.empty() && near[seat].pieces.size() > piecesInLine)
            return shapePhrase(role, strategies[seat]);
        return io::strategyPhrase(engine, seat, strategies[seat], near[seat]);
    });
}

} // namespace

Strategies io::headlineStrategies(const Engine& engine, const Strategies& strategies) {
    const Strategies near = tidied(engine, strategies);
    return stepAcrossJump(engine, strategies, near) ? strategies : near;
}

std::string io::strategyPhrase(const Engine& engine, std::size_t seat, const Strategy& strategy,
                               const Strategy& near) {
    const Role& role = engine.role(seat);
    std::string exact = strategySummary(engine, seat, strategy, piecesInLine);
    if (!role.listedTypes.empty())
        return exact;
    if (near.pieces.empty() || near.pieces.size() > piecesInLine)
        return "a(t) in " + exact;
    const std::string text = strategySummary(engine, seat, near, piecesInLine);
    if (!role.listedActions.names.empty())
        return text == exact ? text : text + " (rounded)";
    const auto decimals = [&] { return text.find('.') != text.npos; };
    const bool estimate = text != exact || (engine.accuracy() == Accuracy::Numerical && decimals());
    return (estimate ? "a(t) ≈ " : "a(t) = ") + text;
}

std::string io::explainTinyStep(const Engine& engine, const Strategies& strategies) {
    const std::optional<TinyStep> step =
        stepAcrossJump(engine, strategies, tidied(engine, strategies));
    if (!step)
        return {};
    return seatName(engine, step->seat, strategies.size()) + " plays " +
           readableNumber(step->action) + ", just " +
           (step->action > step->from ? "above " : "below ") + readableNumber(step->from) +
           ", because a payoff jumps there. If only certain actions are meant, list them, as in "
           "actions = { values = [0, 1, 2] }.";
}

std::string epsilonText(const Engine& engine, double epsilon) {
    return epsilonText(engine, {}, epsilon);
}

std::string epsilonText(const Engine& engine, const Profile& profile, double epsilon) {
    double rounding = 0;
    for (std::size_t seat = 0; seat < engine.roles().size(); ++seat)
        rounding = std::max(rounding, scaleAt(engine, profile, seat).payoffRounding);
    return readableEpsilon(epsilon <= rounding ? 0 : epsilon);
}

std::string epsilonPhrase(const Engine& engine, const Profile& profile) {
    const std::string epsilon = epsilonText(engine, profile, profile.epsilon);
    if (profile.accuracy == Accuracy::Exact || std::isinf(profile.epsilon))
        return "ε = " + epsilon;
    const std::string error = epsilonText(engine, profile, profile.epsilonError);
    const bool matters =
        profile.epsilonError > std::max(profile.epsilon / 3, defaultTolerance(engine, profile));
    return "ε ≈ " + epsilon + (matters ? " ± " + error : "");
}

std::string profileSummary(const Engine& engine, const Strategies& strategies) {
    return summaryOf(engine, strategies, false);
}

std::string candidateSummary(const Engine& engine, const Candidate& candidate) {
    return leadsWithFormula(engine, candidate)
               ? formulaSummary(engine, candidate.formulas)
               : summaryOf(engine, candidate.profile.strategies, true);
}

std::string formulaSummary(const Engine& engine, const Recognition& formulas) {
    return seatBySeat(engine, formulas.strategies.size(), [&](std::size_t seat) {
        return formulaEquation(engine.role(seat), formulas.strategies[seat]);
    });
}

std::string formulaCaveat(const Engine& engine, const Recognition& formulas) {
    if (!formulas.found())
        return {};
    const bool mixes = std::any_of(
        formulas.strategies.begin(), formulas.strategies.end(), [](const StrategyFormula& formula) {
            return !formula.each.empty() && formulaText(formula).find("F(a)") != std::string::npos;
        });
    return std::string(formulas.strategies.size() == 1 ? "The formula was" : "The formulas were") +
           " recognised and checked (ε " + (engine.accuracy() == Accuracy::Exact ? "= " : "≈ ") +
           epsilonText(engine, formulas.epsilon) + "), not proved." +
           (mixes ? " F(a) is the chance of an action of at most a." : "");
}

std::string explainResponse(const Engine& engine, std::size_t seat, const Response& response) {
    const std::string whose = engine.symmetric() ? "" : " of " + seatName(engine, seat, 2);
    const int digits = engine.accuracy() == Accuracy::Exact ? 7 : io::estimateDigits;
    if (response.unbounded) {
        const auto [types, direction] = *response.unbounded;
        const bool up = direction == Side::Above;
        return "The payoff" + whose +
               " is unbounded: " + typesText(engine.role(seat), types, digits) +
               " gains without end as its action " + (up ? "rises" : "falls") +
               ". Give the actions " + (up ? "an upper" : "a lower") + " bound, such as " +
               readableNumber(suggestedBound(engine, seat, direction)) + ".";
    }
    if (response.unattained.empty())
        return {};
    // Outbidding leaves slivers of types behind it, which say nothing beside a real range.
    std::vector<Unattained> ranges = response.unattained;
    const double sliver = tolerance::search * engine.role(seat).scale.types;
    std::erase_if(ranges, [&](const Unattained& range) { return range.types.width() < sliver; });
    if (ranges.empty())
        ranges = response.unattained;
    constexpr std::size_t listed = 2;
    std::vector<std::string> parts;
    for (std::size_t i = 0; i < std::min(listed, ranges.size()); ++i) {
        const auto [types, limit, side] = ranges[i];
        parts.push_back(typesText(engine.role(seat), types, digits) + " wants to be just " +
                        (side == Side::Above ? "above " : "below ") +
                        readableNumber(limit, digits));
    }
    if (ranges.size() > listed)
        parts.push_back("and likewise in " + counted(ranges.size() - listed, "more range"));
    return "No best action" + whose + " exists: " + joined(parts, "; ") +
           ". The response takes a tiny step to that side.";
}

std::string indifferenceText(const Role& role, const Indifference& range) {
    const auto [lo, hi] = range.actions;
    const auto end = [&role](double action) { return roughly(action, role.scale.actions); };
    // "Bid" reads as "any bid", and "FOB price" keeps its capitals.
    std::string noun = actionHeading(role);
    if (noun.size() > 1 && lowerCase(noun.substr(1)) == noun.substr(1))
        noun = lowerCase(noun);
    if (lo <= role.actions.lo)
        return "any " + noun + (hi >= role.actions.hi ? "" : " under " + end(hi));
    if (hi >= role.actions.hi)
        return "any " + noun + " over " + end(lo);
    return "any " + noun + " from " + end(lo) + " to " + end(hi);
}

std::string indifferentTypesText(const Role& role, const Indifference& range) {
    if (!role.listedTypes.empty())
        return role.listedTypes.size() == 1 ? "the player"
                                            : "type " + typeText(role, range.types.middle());
    return "types from " + roughly(range.types.lo, role.scale.types) + " to " +
           roughly(range.types.hi, role.scale.types);
}

} // namespace riposte
