#include "numerical/search/levels.h"

#include "numerical/search/tails.h"

namespace riposte::numerical {
namespace {

/// A level with a mean regret above this share of the payoff scale is no near miss, but a wrong
/// answer. The worst regret does not tell, since it may be that of one rare type.
constexpr double hopelessRegret = 1e-4;
/// A level that leaves this share of the ε before it has stopped gaining.
constexpr double leastProgress = 0.7;

} // namespace

void Levels::pass(Strategies strategies, double error) {
    search_.preview(strategies, error * search_.engine().role(0).scale.payoffs, method_);
    rougher_.push_back(std::move(strategies));
}

void Levels::offerLastPassed() {
    if (rougher_.empty() || offered_)
        return;
    Strategies last = std::move(rougher_.back());
    rougher_.pop_back();
    offer(std::move(last));
}

bool Levels::offer(Strategies strategies) {
    Profile profile = search_.certify(strategies);
    if (!search_.meetsTarget(profile))
        if (Strategies mended = withTailsMended(search_, model_, strategies); mended != strategies)
            if (Profile other = search_.certify(std::move(mended));
                search_.excess(other) < search_.excess(profile))
                profile = std::move(other);
    strategies = profile.strategies;
    const double excess = search_.excess(profile);
    const bool promising =
        excess < leastProgress * excess_ &&
        profile.epsilonExAnte < hopelessRegret * search_.engine().role(0).scale.payoffs;
    excess_ = excess;
    offered_ = true;
    search_.offer(std::move(profile), method_, rougher_);
    rougher_.push_back(std::move(strategies));
    return excess > 1 && promising;
}

} // namespace riposte::numerical
