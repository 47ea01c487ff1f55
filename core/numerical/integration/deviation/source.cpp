#include "numerical/integration/deviation/source.h"

#include "numerical/integration/deviation/regret.h"
#include "numerical/integration/deviation/response.h"
#include "response/payoff_source.h"

namespace riposte::numerical::integration {
namespace {

class NumericalSource final : public ExpectedPayoff::Source {
public:
    NumericalSource(Integrator whole, Integrator atStake)
        : whole_(std::move(whole)), atStake_(std::move(atStake)) {}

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
        return regret;
    }

private:
    Integrator whole_;
    Integrator atStake_;
};

} // namespace

ExpectedPayoff expectedPayoffOf(Integrator whole, Integrator atStake) {
    return ExpectedPayoff(
        std::make_shared<const NumericalSource>(std::move(whole), std::move(atStake)));
}

} // namespace riposte::numerical::integration
