#pragma once

#include "engine/implementation.h"
#include "numerical/model/model.h"

#include <stdexcept>

namespace riposte::numerical {

/// Any game outside the paper's class, by numerical integration and search.
class NumericalEngine final : public Engine::Implementation {
public:
    /// The model's roles must have their scales, as engineFor() sees to.
    explicit NumericalEngine(std::shared_ptr<const Model> model,
                             std::shared_ptr<const Model> atStake = {});

    [[nodiscard]] const std::shared_ptr<const Model>& model() const { return model_; }

    [[nodiscard]] double cdf(std::size_t role, double position) const override {
        return model_->parts[role].marginal->cdf(position, 0);
    }

    /// Defined in play/model_play.cpp, apart from all integration.
    [[nodiscard]] std::unique_ptr<const Pointwise> pointwise() const override;

    [[nodiscard]] ExpectedPayoff facing(std::size_t seat,
                                        std::span<const Strategies* const> profiles) const override;
    [[nodiscard]] std::vector<Bounded> measures(const Strategies& strategies,
                                                const std::stop_token& stop) const override;
    [[nodiscard]] std::vector<Bounded> payoffs(const Strategies& strategies) const override;
    [[nodiscard]] std::optional<detail::Replay> replay(const Strategies& strategies,
                                                       std::size_t effort,
                                                       const std::stop_token& stop) const override;
    [[nodiscard]] std::shared_ptr<const Implementation>
    stoppedBy(const std::stop_token& stop) const override;
    /// Defined in search/hidden_error.cpp.
    [[nodiscard]] double hiddenError(const Strategies& strategies) const override;
    /// Defined in search/methods.cpp.
    [[nodiscard]] std::vector<detail::Method> methods(const Strategies& seeds) const override;

private:
    std::shared_ptr<const Model> model_;
    /// The model with the same best actions that is best to compute them in: without any terms that
    /// no own action changes, if their rounding would matter.
    std::shared_ptr<const Model> atStake_;
};

/// The payoff of role `index`, or else that measure, cannot be integrated accurately.
struct Unintegrable : std::domain_error {
    Unintegrable(const char* cause, bool measure, std::size_t place)
        : domain_error(cause), ofMeasure(measure), index(place) {}
    bool ofMeasure;
    std::size_t index;
};

/// Fills in each role's scale. Throws Unintegrable.
Engine engineFor(Model model);

} // namespace riposte::numerical
