#pragma once

#include "engine/pointwise.h"
#include "numerical/model/model.h"

namespace riposte::numerical {

inline const RoleModel& partOf(const Model& model, std::size_t seat) {
    return model.parts[seat % model.parts.size()];
}

/// The statistic of the other players, who have these types and actions. `own` holds the player's
/// own variables and the state. `terms` is room for one number for each of them.
double statisticOf(const Statistic& statistic, const Values& own, std::span<const double> types,
                   std::span<const double> actions, std::span<double> terms);

/// Which samples to draw, and for which payoff or measure.
struct Deal {
    std::size_t seat = 0;
    const Strategies& strategies;
    const Rule& rule;
    /// The player's own. If it is empty, each sample has a type and an action for that player too.
    std::optional<double> position;
    std::size_t count = 0;
    /// Actions this close tie.
    double rounding = 0;
    /// Coordinate `index` of a sample, in (0, 1). A sample uses at most players + 1 of them, and
    /// one more if it draws the player's own type.
    std::function<double(std::size_t sample, std::size_t index)> uniform;
    unsigned threads = 1;
    std::stop_token stop;
};

/// Samples of all that one player does not know: the state, every other player's type and action,
/// and the lottery that breaks ties, each by inverse transform. They are common random numbers for
/// EU(t, a) ≈ Σ wᵢ·u(t, a, sample i) / Σ wᵢ, where w is `joint` or 1. Only what the rule uses is
/// kept.
class Draws {
public:
    /// Payoffs are worked out for this many samples at a time, which keeps them in the cache.
    static constexpr std::size_t block = 1024;

    /// Whether the draws differ from one own type to another.
    static bool dependOnType(const Model& model, std::size_t seat);

    /// Keeps a reference to the model and the rule. Throws std::invalid_argument if the samples
    /// would not fit in memory, and Cancelled.
    Draws(const Model& model, const Deal& deal);

    [[nodiscard]] std::size_t size() const { return size_; }

    /// The own type, as a value, and action. They are ignored if the samples have their own.
    struct Own {
        double type = 0;
        double action = 0;
        /// If it is not empty, an action for each sample.
        std::span<const double> actions;
    };

    /// Each sample's weight for this own type, up to a factor. Empty unless there is a `joint`.
    [[nodiscard]] std::vector<double> weights(double type) const;
    /// The rule's values in the samples from `first` on.
    void play(const Own& own, std::size_t first, std::span<double> out) const;
    /// The spread of the cases' values on the first few samples, whether or not they apply there.
    /// It estimates the effect of a rare case that no sample met. `actionSize` is that of the
    /// actions in play.
    [[nodiscard]] double spreadOfCases(const Own& own, double actionSize) const;

private:
    class Dealer;

    void ranks(const Values& values, const double* actions, std::size_t first,
               std::span<double> out) const;
    /// Calls `use` with the Values and Columns of at most a block of samples.
    template <class Use>
    void withBlock(const Own& own, std::size_t first, std::size_t size, const Use& use) const;

    const Model& model_;
    std::size_t seat_;
    const Rule& rule_;
    std::size_t size_;
    double rounding_;
    /// By variable. Empty where the rule does not use it, or it depends on the own action.
    std::array<std::vector<double>, variableCount> columns_;
    /// The ranks k at which the payoff may differ from that at k + 1, and for each the action that
    /// must be passed to rank that high, with the lottery already drawn.
    std::vector<std::size_t> cuts_;
    std::vector<std::vector<double>> thresholds_;
    /// Every other player's, sample by sample, if some statistic depends on the own action.
    std::vector<double> otherTypes_;
    std::vector<double> otherActions_;
};

/// Monte Carlo's samples of any game. It refers to the model and to what the request refers to.
std::unique_ptr<Sampler> samplerOf(const Model& model, const SampleRequest& request);

} // namespace riposte::numerical
