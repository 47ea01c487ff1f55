#include "numerical/integration/deviation/source.h"

#include "numerical/integration/deviation/regret.h"
#include "numerical/integration/deviation/response.h"
#include "response/payoff_source.h"

namespace riposte::numerical::integration {
namespace {

class NumericalSource final : public ExpectedPayoff::Source {
public:
    explicit NumericalSource(Integrator integrator) : integrator_(std::move(integrator)) {}

    [[nodiscard]] Accuracy accuracy() const override { return Accuracy::Numerical; }

    [[nodiscard]] double at(double type, double action) const override {
        return integrator_.at(type, integrator_.role().actions.clamp(action)).value;
    }

    [[nodiscard]] double best(double type) const override {
        return bestAction(integrator_, type, integrator_.role().actions.clamp(0)).payoff.value;
    }

    [[nodiscard]] std::vector<double> breakpoints() const override {
        const Breakpoints fixed = fixedBreakpoints(integrator_.setting());
        Points all = fixed.jumps;
        all.insert(all.end(), fixed.corners.begin(), fixed.corners.end());
        sortApart(all, integrator_.role().scale.actionRounding);
        return {all.begin(), all.end()};
    }

    [[nodiscard]] Response respond(const Strategy& current,
                                   const std::stop_token& stop) const override {
        return responseTo(integrator_.setting(), current, stop);
    }

    [[nodiscard]] Regret regret(const Strategy& strategy,
                                const std::stop_token& stop) const override {
        return regretOf(integrator_.setting(), strategy, stop);
    }

private:
    Integrator integrator_;
};

} // namespace

ExpectedPayoff expectedPayoffOf(Integrator integrator) {
    return ExpectedPayoff(std::make_shared<const NumericalSource>(std::move(integrator)));
}

} // namespace riposte::numerical::integration
