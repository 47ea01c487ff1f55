#include "engine/second_opinion.h"

#include "engine/implementation.h"

#include <cmath>

namespace riposte::detail {
namespace {

/// Of the play-out's own stakes: a gain past ε that is too slight to object to, and one that no
/// sound default target allows.
constexpr double slightGain = 1e-6;
constexpr double grossGain = 1e-3;
/// An objection stands only if it is made again on this many times the draws.
constexpr std::size_t confirmingEffort = 8;

bool differs(Bounded claimed, Bounded played) {
    return std::abs(claimed.value - played.value) > claimed.error + played.error;
}

std::optional<Objection> objectionTo(const Profile& profile, std::span<const Bounded> measures,
                                     TargetSetBy target, const Replay& replay) {
    using Kind = Objection::Kind;
    for (std::size_t seat = 0; seat < replay.deviations.size(); ++seat) {
        const auto& [type, action, gain, closed, stakes] = replay.deviations[seat];
        const double claimed = profile.regrets[seat];
        const double past = claimed + slightGain * stakes;
        const double allowed =
            target == TargetSetBy::User ? past : std::min(past, grossGain * stakes);
        if (closed)
            return Objection{Kind::Closed, seat, infinity, claimed, type, action};
        if (gain.value - gain.error > allowed)
            return Objection{Kind::Gain, seat, gain.value, claimed, type, action};
    }
    for (std::size_t seat = 0; seat < replay.payoffs.size(); ++seat)
        if (const Bounded claimed{profile.expectedPayoffs[seat], profile.integrationErrors[seat]};
            differs(claimed, replay.payoffs[seat]))
            return Objection{Kind::Payoff, seat, replay.payoffs[seat].value, claimed.value};
    for (std::size_t i = 0; i < measures.size(); ++i)
        if (differs(measures[i], replay.measures[i]))
            return Objection{Kind::Measure, i, replay.measures[i].value, measures[i].value};
    return {};
}

} // namespace

std::optional<std::vector<Bounded>> takeSecondOpinion(const Engine& engine, Profile& profile,
                                                      TargetSetBy target,
                                                      const std::stop_token& stop) {
    std::optional<Replay> replay = engine.implementation().replay(profile.strategies, 1, stop);
    if (!replay)
        return {};
    std::vector<Bounded> measures;
    try {
        measures = engine.measures(profile.strategies, stop);
    } catch (const Cancelled&) {
        measures = replay->measures;
    }
    if (objectionTo(profile, measures, target, *replay))
        replay = engine.implementation().replay(profile.strategies, confirmingEffort, stop);
    profile.objection = replay ? objectionTo(profile, measures, target, *replay) : std::nullopt;
    if (!profile.objection || !replay)
        return measures;

    if (const Objection& objection = *profile.objection;
        objection.kind <= Objection::Kind::Closed) {
        profile.regrets[objection.index] = std::max(objection.claimed, objection.found);
        profile.epsilon = std::max(profile.epsilon, objection.found);
        profile.epsilonError =
            std::max(profile.epsilonError, replay->deviations[objection.index].gain.error);
    }
    for (std::size_t seat = 0; seat < replay->payoffs.size(); ++seat)
        if (const Bounded played = replay->payoffs[seat];
            differs({profile.expectedPayoffs[seat], profile.integrationErrors[seat]}, played))
            std::tie(profile.expectedPayoffs[seat], profile.integrationErrors[seat]) =
                std::pair(played.value, played.error);
    return replay->measures;
}

void confirm(const Engine& engine, Profile& profile, std::optional<double> tolerance,
             const std::stop_token& stop) {
    if (takeSecondOpinion(engine, profile, tolerance ? TargetSetBy::User : TargetSetBy::Engine,
                          stop) &&
        stop.stop_requested())
        throw Cancelled();
}

} // namespace riposte::detail
