#pragma once

#include "analysis/play/pointwise.h"
#include "numerical/model/model.h"

namespace riposte::numerical {

/// The statistic of the other players, who have these types and actions. `own` holds the player's
/// own variables and the state. `terms` is room for one number for each of them.
double statisticOf(const Statistic& statistic, const Values& own, std::span<const double> types,
                   std::span<const double> actions, std::span<double> terms);

/// Samples of all that one player does not know: the state, every other player's type and action,
/// and the lottery that breaks ties. Of each it keeps only what the player's payoff needs.
class Draws {
public:
    /// Payoffs are worked out for this many samples at a time, which keeps them in the cache.
    static constexpr std::size_t block = 1024;

    /// Whether the draws differ from one own type to another.
    static bool dependOnType(const Model& model, std::size_t seat);

    /// For the own type at `position`, on `threads` threads. Keeps a reference to the model. Throws
    /// std::invalid_argument if they would not fit in memory, and Cancelled.
    Draws(const Model& model, const analysis::SampleRequest& request, double position,
          std::size_t count, unsigned threads);

    [[nodiscard]] std::size_t size() const { return size_; }

    /// Each sample's weight for this own type, with a mean of one. Empty unless there is a `joint`.
    [[nodiscard]] std::vector<double> weights(double type) const;
    /// The payoffs of the samples from `first` on, at most a block of them. Types are values here.
    void payoffs(double type, double action, std::size_t first, std::span<double> out) const;

private:
    class Dealer;

    [[nodiscard]] const Role& role() const { return model_.roleOf(seat_); }
    void ranks(double action, std::size_t first, std::span<double> out) const;

    const Model& model_;
    std::size_t seat_;
    const Rule& rule_;
    std::size_t size_;
    /// By variable. Empty where the payoff does not use it, or it depends on the own action.
    std::array<std::vector<double>, variableCount> columns_;
    /// The ranks k at which the payoff may differ from that at k + 1, and for each the action that
    /// must be passed to rank that high, with the lottery already drawn.
    std::vector<std::size_t> cuts_;
    std::vector<std::vector<double>> thresholds_;
    /// Every other player's, sample by sample, if some statistic depends on the own action.
    std::vector<double> otherTypes_;
    std::vector<double> otherActions_;
};

} // namespace riposte::numerical
