#include "numerical/integration/deviation/source.h"

#include "numerical/integration/deviation/regret.h"
#include "numerical/integration/scales.h"
#include "response/payoff_source.h"

namespace riposte::numerical::integration {
namespace {

class NumericalSource final : public ExpectedPayoff::Source {
public:
    NumericalSource(Integrator whole, Integrator atStake, bool stakesKnown)
        : whole_(std::move(whole)), atStake_(std::move(atStake)), stakesKnown_(stakesKnown) {}

    [[nodiscard]] Accuracy accuracy() const override { return Accuracy::Numerical; }

    [[nodiscard]] double at(double type, double action) const override {
        return whole_.at(type, whole_.role().actions.clamp(action)).value;
    }

    [[nodiscard]] double best(double type) const override {
        return bestAction(whole_, type, whole_.role().actions.clamp(0)).payoff.value;
    }

    [[nodiscard]] std::vector<double> breakpoints() const override {
        const Breakpoints fixed = fixedBreakpoints(whole_.setting());
        Points all = fixed.jumps;
        all.insert(all.end(), fixed.corners.begin(), fixed.corners.end());
        sortApart(all, whole_.role().scale.actionRounding);
        return {all.begin(), all.end()};
    }

    [[nodiscard]] Response respond(const Strategy& current,
                                   const std::stop_token& stop) const override {
        return responseTo(atStake_.setting(), current, stop);
    }

    [[nodiscard]] Regret regret(const Strategy& strategy,
                                const std::stop_token& stop) const override {
        Regret regret = regretOf(atStake_.setting(), strategy, stop);
        if (&atStake_.setting() != &whole_.setting()) {
            const Bounded payoff =
                boundedOf(OwnPlay(whole_.setting(), strategy).integral({}, stop));
            regret.payoff = payoff.value;
            regret.payoffError = payoff.error;
        }
        regret.scale = atStake_.role().scale;
        // With nothing else at stake, a gain that is surely there is all that is.
        if (const double gain = regret.worst - regret.worstError; !stakesKnown_ && gain > 0)
            regret.scale = withStakes(*regret.scale, gain,
                                      std::isfinite(regret.payoff) ? std::abs(regret.payoff) : 0);
        return regret;
    }

private:
    Integrator whole_;
    Integrator atStake_;
    bool stakesKnown_;
};

} // namespace

ExpectedPayoff expectedPayoffOf(Integrator whole, Integrator atStake, bool stakesKnown) {
    return ExpectedPayoff(
        std::make_shared<const NumericalSource>(std::move(whole), std::move(atStake), stakesKnown));
}

} // namespace riposte::numerical::integration
