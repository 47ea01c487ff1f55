#include "referee/forced_engine.h"

#include "numerical/integration/integrator.h"
#include "numerical/numerical_engine.h"
#include "referee/random_game.h"

#include <sstream>

namespace riposte::referee {
namespace {

/// Of the payoff scale: the exact engine's own rounding, and the most that a response may lose.
constexpr double exactRounding = 1e-11;
constexpr double responseLoss = 1e-6;

class EngineComparison {
public:
    EngineComparison(std::uint64_t seed, Difficulty difficulty, Report& report)
        : seed_(seed), report_(report) {
        const ExactGame drawn = randomGame(seed, difficulty).game;
        game_ = toDoubles(drawn, {});
        for (const ExactPlayer& player : drawn) {
            strategies_.push_back(toDoubles(player.strategy, {}));
            alternatives_.push_back(player.alternative.empty() ? strategies_.back()
                                                               : toDoubles(player.alternative, {}));
        }
    }

    void run() {
        const Engine exact(game_), forced = numerical::engineFor(numerical::modelOf(game_));
        const auto& model =
            static_cast<const numerical::NumericalEngine&>(forced.implementation()).model();
        std::vector<const Strategies*> profiles{&strategies_};
        if (alternatives_ != strategies_)
            profiles.push_back(&alternatives_);
        for (std::size_t seat = 0; seat < strategies_.size(); ++seat) {
            stakes_ = std::max(1.0, exact.role(seat).scale.payoffs);
            // A scale that is far too large would make a lax tolerance look strict.
            const double scale = forced.role(seat).scale.payoffs;
            require(scale < 100 * stakes_, "the payoff scale", scale, 0,
                    exact.role(seat).scale.payoffs);
            const ExpectedPayoff truth = exact.facing(seat, profiles);
            const ExpectedPayoff estimate = forced.facing(seat, profiles);
            comparePayoffs(truth, numerical::Integrator(model, seat, profiles));
            compareRegrets(truth.regret(strategies_[seat]), estimate.regret(strategies_[seat]));
            compareResponses(truth, truth.respond(strategies_[seat]),
                             estimate.respond(strategies_[seat]));
        }
    }

private:
    void require(bool holds, const std::string& what, double claimed, double error, double truth) {
        if (holds)
            return;
        std::ostringstream line;
        line.precision(12);
        line << "seed " << seed_ << ": " << what << " is " << claimed << " ± " << error << ", not "
             << truth;
        report_.mismatches.push_back(line.str());
    }

    void requireWithin(const std::string& what, double claimed, double error, double truth) {
        require(claimed == truth || std::abs(claimed - truth) <= error + exactRounding * stakes_,
                what, claimed, error, truth);
    }

    void comparePayoffs(const ExpectedPayoff& truth, const numerical::Integrator& integrator) {
        const Role& role = integrator.role();
        std::vector<double> actions = truth.breakpoints();
        actions.insert(actions.end(), {-0.37, 0.213, 0.61, 1.43});
        for (const double action : actions) {
            const double type = role.prior.quantile(0.3), allowed = role.actions.clamp(action);
            const Bounded payoff = integrator.at(type, allowed);
            requireWithin("EU at " + std::to_string(allowed), payoff.value, payoff.error,
                          truth.at(type, allowed));
        }
    }

    void compareRegrets(const Regret& truth, const Regret& estimate) {
        requireWithin("ε", estimate.worst, estimate.worstError, truth.worst);
        require(estimate.worst >= truth.worst - exactRounding * stakes_, "too low an ε",
                estimate.worst, estimate.worstError, truth.worst);
        requireWithin("the payoff", estimate.payoff, estimate.payoffError, truth.payoff);
        const double share = estimate.worstError / stakes_;
        ++report_.features[std::isinf(truth.worst) ? "unbounded"
                           : share <= 1e-7         ? "error of ε up to 1e-7"
                           : share <= 1e-5         ? "error of ε up to 1e-5"
                                                   : "larger error of ε"];
    }

    void compareResponses(const ExpectedPayoff& payoff, const Response& truth,
                          const Response& estimate) {
        const bool unbounded = estimate.unbounded.has_value();
        require(unbounded == truth.unbounded.has_value(), "being unbounded", unbounded ? 1 : 0, 0,
                unbounded ? 0 : 1);
        if (unbounded || truth.unbounded)
            return;
        const Regret loss = payoff.regret(estimate.strategy);
        require(loss.exAnte <= responseLoss * stakes_, "the response's mean loss", loss.exAnte, 0,
                0);
        ++report_
              .features[loss.worst <= responseLoss * stakes_ ? "response within 1e-6 for every type"
                                                             : "response within 1e-6 on average"];
    }

    std::uint64_t seed_;
    Report& report_;
    Game game_;
    Strategies strategies_;
    Strategies alternatives_;
    double stakes_ = 1;
};

} // namespace

Report judgeNumericalEngine(std::uint64_t first, std::uint64_t count, Difficulty difficulty) {
    Report report;
    for (std::uint64_t seed = first; seed < first + count; ++seed)
        EngineComparison(seed, difficulty, report).run();
    return report;
}

} // namespace riposte::referee
