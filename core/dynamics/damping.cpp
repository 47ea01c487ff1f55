#include "dynamics/damping.h"

#include "model/tolerance.h"

namespace riposte::detail {
namespace {

/// Positions over which both strategies are level.
struct Changeover {
    Interval positions;
    double old = 0;
    double wanted = 0;
};

std::vector<Changeover> changeovers(const Role& role, const Strategy& current,
                                    const Strategy& response) {
    std::vector<double> ends;
    for (const Strategy* strategy : {&current, &response})
        for (const Piece& piece : strategy->pieces)
            ends.push_back(piece.to);
    for (std::size_t type = 1; type < role.listedTypes.size(); ++type)
        ends.push_back(static_cast<double>(type));
    std::sort(ends.begin(), ends.end());
    ends.erase(std::unique(ends.begin(), ends.end()), ends.end());
    std::vector<Changeover> parts;
    parts.reserve(ends.size());
    double from = current.types().lo;
    for (const double to : ends) {
        parts.push_back({{from, to}, current.at(to), response.at(to)});
        from = to;
    }
    return parts;
}

void appendLevel(Strategy& strategy, double from, double to, double action) {
    if (to <= from)
        return;
    if (!strategy.pieces.empty() && strategy.pieces.back().intercept == action)
        strategy.pieces.back().to = to;
    else
        strategy.pieces.push_back({from, to, 0, action});
}

/// The same chances, with each listed type's actions in order, so that equal actions join up.
Strategy inOrderOfAction(const Role& role, const Strategy& strategy) {
    Strategy result;
    double start = 0;
    for (const Mixture& mixture : role.mixtures(strategy)) {
        for (const Piece& piece : mixture.actions.pieces)
            appendLevel(result, start + piece.from, start + piece.to, piece.intercept);
        ++start;
    }
    return result;
}

} // namespace

Strategy damped(const Role& role, const Strategy& current, const Strategy& response, double share) {
    if (role.listedActions.empty())
        return simplified(blend(current, response, share), role.scale.actionRounding / 2);
    // Halving would never quite remove an action that is no longer wanted.
    const double sliver =
        tolerance::numericalAction * (role.listedTypes.empty() ? role.scale.types : 1);
    const std::vector<Changeover> parts = changeovers(role, current, response);
    Strategy result;
    for (std::size_t i = 0; i < parts.size(); ++i) {
        const auto [positions, old, wanted] = parts[i];
        const auto [from, to] = positions;
        const double kept = positions.width() <= sliver ? 0 : (1 - share) * positions.width();
        // The part that changes lies beside those who already take the action. Failing that, the
        // higher types take the higher action.
        const bool takenBelow = i > 0 && parts[i - 1].old == wanted;
        const bool takenAbove = i + 1 < parts.size() && parts[i + 1].old == wanted;
        const bool fromBelow = takenBelow == takenAbove ? wanted < old : takenBelow;
        const double cut = fromBelow ? to - kept : from + kept;
        appendLevel(result, from, cut, fromBelow ? wanted : old);
        appendLevel(result, cut, to, fromBelow ? old : wanted);
    }
    return role.listedTypes.empty() ? result : inOrderOfAction(role, result);
}

} // namespace riposte::detail
