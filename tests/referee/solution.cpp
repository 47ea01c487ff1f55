#include "referee/judge.h"

#include <riposte/dynamics/solve.h>

#include <cmath>
#include <sstream>

namespace riposte::referee {
namespace {

/// A search that is cut short must be as honest as one that is not.
constexpr double secondsAGame = 0.05;
/// The oracle's time is quadratic in the pieces, so the target is one that few pieces reach.
constexpr double coarseTarget = 1e-3;
constexpr std::size_t mostPieces = 150;
/// The error allowed in a payoff of order one.
constexpr double payoffNoise = 1e-11;

bool withinBounds(const ExactPlayer& player, const Strategy& strategy, double slack) {
    const Interval used = strategy.actions();
    return (!player.lowest || used.lo >= *player.lowest - slack) &&
           (!player.highest || used.hi <= *player.highest + slack);
}

/// Actions within rounding of each other become one, and so do those as near to a simple fraction:
/// 1/3 in doubles must meet a threshold of 1/3.
ExactStrategy readToRounding(const Strategy& strategy, double rounding) {
    constexpr int denominator = 64 * 81 * 25 * 7;
    std::set<Rational> seen;
    const auto rounded = [&](const Rational& action) {
        const Rational simple = Rational(std::round(action.get_d() * denominator)) / denominator;
        const auto next = seen.lower_bound(action - rounding);
        if (next != seen.end() && *next <= action + rounding)
            return *next;
        return *seen.insert(abs(simple - action) <= rounding ? simple : action).first;
    };
    ExactStrategy exact = toRationals(strategy, {});
    for (const ExactPiece& piece : exact)
        if (piece.slope == 0)
            rounded(piece.intercept);
    for (ExactPiece& piece : exact) {
        const Rational first = rounded(piece.at(piece.from));
        piece.slope = (rounded(piece.at(piece.to)) - first) / (piece.to - piece.from);
        piece.intercept = first - piece.slope * piece.from;
    }
    return exact;
}

/// Whether a piece rises by so little that it may fairly be read as an atom or not.
bool isBorderline(const Strategy& strategy, double rounding) {
    return std::any_of(strategy.pieces.begin(), strategy.pieces.end(), [&](const Piece& piece) {
        const double rise = std::abs(piece.slope) * (piece.to - piece.from);
        return rise > rounding / borderlineFactor && rise < rounding * borderlineFactor;
    });
}

/// Reads the strategies as they are, or to rounding.
std::vector<std::string> mismatchesOf(const ExactGame& game, const Profile& profile, bool rounded) {
    ExactGame played;
    for (const Strategy& strategy : profile.strategies) {
        const double rounding = yardstickOf(game, played.size()).actionRounding;
        ExactPlayer& player = played.emplace_back(game[played.size() % game.size()]);
        player.strategy = rounded ? readToRounding(strategy, rounding) : toRationals(strategy, {});
        player.alternative.clear();
    }
    std::vector<std::string> mismatches;
    for (std::size_t seat = 0; seat < played.size(); ++seat) {
        const Yardstick scale = yardstickOf(game, seat);
        const double reach = rounded ? scale.actionRounding : 0;
        const Oracle oracle(played[seat], played[(seat + 1) % played.size()]);
        const ExactRegret exact =
            oracle.regret(played[seat].strategy, {4 * scale.typeRounding, reach, reach});
        const double allowance = payoffNoise * std::max(1.0, std::abs(exact.payoff.get_d())) +
                                 scale.actionRounding * oracle.steepness();
        const auto require = [&](const char* what, double claimed, const Rational& truth) {
            if (std::abs(claimed - truth.get_d()) <= allowance)
                return;
            std::ostringstream text;
            text.precision(17);
            text << what << " of the solution: " << claimed << " for " << truth.get_d() << " (seat "
                 << seat << ")\n";
            print(text, played);
            mismatches.push_back(text.str());
        };
        require("worst regret", profile.regrets.at(seat), exact.worst);
        require("expected payoff", profile.expectedPayoffs.at(seat), exact.payoff);
    }
    return mismatches;
}

} // namespace

void judgeSolution(const ExactGame& game, Findings& findings) {
    Strategies seeds;
    for (const ExactPlayer& player : game)
        seeds.push_back(toDoubles(player.strategy, {}));
    const Solution solution =
        solve(toDoubles(game, {}), seeds, {.epsilon = coarseTarget, .timeLimit = secondsAGame});
    const Profile& profile = solution.best.profile;
    findings.features.emplace(nameOf(solution.outcome));
    if (solution.outcome == Outcome::Converged && profile.epsilon > coarseTarget)
        findings.mismatches.emplace_back("the target is said to be met, and is not");
    bool skipped = std::isinf(profile.epsilon);
    for (std::size_t seat = 0; seat < profile.strategies.size(); ++seat) {
        const Strategy& strategy = profile.strategies[seat];
        const double rounding = yardstickOf(game, seat).actionRounding;
        if (!withinBounds(game[seat % game.size()], strategy, rounding))
            findings.mismatches.emplace_back("the solution is out of bounds");
        skipped =
            skipped || strategy.pieces.size() > mostPieces || isBorderline(strategy, rounding);
    }
    if (skipped)
        return;
    findings.features.insert("judged");
    const std::vector<std::string> mismatches = mismatchesOf(game, profile, true);
    if (!mismatches.empty() && !mismatchesOf(game, profile, false).empty())
        findings.mismatches.insert(findings.mismatches.end(), mismatches.begin(), mismatches.end());
}

} // namespace riposte::referee
