#pragma once

#include "numerical/integration/integrator.h"
#include "numerical/integration/others/others.h"
#include "numerical/integration/states.h"

namespace riposte::numerical::integration {

class ActionGrid;

/// What is worked out once for a type, and serves each of its actions.
struct Viewpoint { // NOLINT(bugprone-exception-escape)
    double position = 0;
    double type = 0;
    /// Empty if the state does not matter.
    std::optional<Belief> belief;
    /// The mean of `joint` over the other's type, by which it is divided.
    double jointMean = 1;
    /// The relative amount by which the integrals of those two miss the type's known marginal
    /// density. It counts as an error.
    double lost = 0;
};

/// All that one seat faces. With the state's prior p and the type's likelihood f, mean() is
///
///     ∫ m(ω)·p(ω)·f(t | ω) dω / ∫ p(ω)·f(t | ω) dω,
///
/// where m(ω) is the mean over the others, who are independent given the state ω. Under `joint`, m
/// is weighted by w(t, t′) and divided by the mean of w over t′.
struct Setting {
    Setting(std::shared_ptr<const Model> game, std::size_t place,
            std::span<const Strategies* const> profiles, const Rule& rule,
            IntegrationOptions chosen);
    Setting(const Setting&) = delete;
    Setting& operator=(const Setting&) = delete;

    [[nodiscard]] Viewpoint viewpoint(double position) const;
    /// The rule's mean. `moving` and `share` are as in Query and Aim. Throws Cancelled.
    [[nodiscard]] Estimate mean(const Viewpoint& view, double action, Variables moving = 0,
                                std::optional<double> share = {}) const;

    /// Whether the state matters and the own type carries information about it.
    [[nodiscard]] bool learnsOfState() const {
        return states && (part.seesState || part.types->dependsOnState());
    }

    const std::shared_ptr<const Model> model;
    const std::size_t seat;
    const std::size_t roleIndex;
    const Role& role;
    const RoleModel& part;
    IntegrationOptions options;
    const Plan plan;
    const std::unique_ptr<const Others> others;
    /// Set if the state matters.
    std::optional<States> states;
    /// What errors are measured against: the payoff scale, or infinity for a measure.
    double stakes;
    Lazy<std::shared_ptr<const ActionGrid>> grid;

private:
    [[nodiscard]] Estimate overStates(const Belief& belief, Query query) const;
    [[nodiscard]] Points cutsFor(const Values& values) const;
    [[nodiscard]] double lostBy(const Viewpoint& view) const;
    void checkStop() const;

    /// For the mean of `joint`.
    Rule one_{.cases = {{{}, Expression(1)}}};
    std::optional<Plan> jointPlan_;
    std::unique_ptr<const Others> jointOthers_;
};

/// As a result: minus infinity if it is not real.
Bounded boundedOf(const Estimate& estimate);

} // namespace riposte::numerical::integration
