#include "numerical/search/levels.h"

namespace riposte::numerical {
namespace {

/// A level with an ε above this share of the payoff scale is no near miss, but a wrong answer.
constexpr double hopelessRegret = 1e-3;
/// A level that leaves this share of the ε before it has stopped gaining.
constexpr double leastProgress = 0.7;

} // namespace

void Levels::pass(Strategies strategies, double error) {
    search_.preview(strategies, error * search_.engine().role(0).scale.payoffs, method_);
    rougher_.push_back(std::move(strategies));
}

bool Levels::offer(Strategies strategies) {
    Profile profile = search_.certify(strategies);
    const double excess = search_.excess(profile);
    const bool promising = excess < leastProgress * excess_ &&
                           detail::relativeRegret(search_.engine(), profile) < hopelessRegret;
    excess_ = excess;
    if (getenv("RTRACE"))
        fprintf(stderr, "  %s: eps %.3g err %.3g excess %.3g pieces %zu cpu %.3f\n",
                std::string(method_).c_str(), profile.epsilon, profile.epsilonError, excess,
                strategies[0].pieces.size(), clock() / 1e6); // TRACE
    search_.offer(std::move(profile), method_, rougher_);
    rougher_.push_back(std::move(strategies));
    return excess > 1 && promising;
}

} // namespace riposte::numerical
