#pragma once

#include <riposte/analysis/sweep.h>
#include <riposte/io/game_spec.h>

#include <QString>

namespace riposte::app {

/// Something that a sweep gives a number for at each value.
struct Quantity {
    enum class Kind { Measure, Payoff, Epsilon };
    Kind kind = Kind::Measure;
    /// Which measure or seat.
    std::size_t index = 0;
    QString name;

    /// NaN for a row without strategies.
    [[nodiscard]] double of(const SweepRow& row) const;
    bool operator==(const Quantity&) const = default;
};

/// A sweep, finished or under way.
struct SweepResults {
    /// The game as it was when the sweep began.
    std::shared_ptr<const GameSpec> spec;
    std::string parameter;
    /// In rising order.
    std::vector<double> values;
    /// One for each value, null until it is finished.
    std::vector<std::shared_ptr<const SweepRow>> rows;

    /// Whether the row has strategies to show.
    [[nodiscard]] bool solved(std::size_t row) const {
        return rows[row] && !rows[row]->profile.strategies.empty();
    }
    /// The most strategies in any row, or the number of roles if that is more.
    [[nodiscard]] std::size_t seats() const;
    [[nodiscard]] QString seatName(std::size_t seat) const;
    /// "r = 0.5".
    [[nodiscard]] QString setting(std::size_t row) const;
    /// The measures, then the payoffs, then ε.
    [[nodiscard]] std::vector<Quantity> quantities() const;
    /// The best of the rows that met their ε. Nothing if they do not differ by more than that ε.
    [[nodiscard]] std::optional<std::size_t> best(const Quantity& quantity, Goal goal) const;
    /// The solved row at the least finite distance.
    [[nodiscard]] std::optional<std::size_t>
    nearest(const std::function<double(const SweepRow&)>& distanceOf) const;

    /// Whether they hold for `game`: it may differ in its words, its sliders' ends and the value of
    /// the swept parameter, and in nothing else.
    [[nodiscard]] bool holdFor(const GameSpec& game) const;
    /// How many rows are finished, missed their ε or have no valid game, in words.
    [[nodiscard]] QString summary() const;
    /// Whether any finished row missed its ε or has no valid game.
    [[nodiscard]] bool flawed() const;
    [[nodiscard]] std::string csv() const;
};

} // namespace riposte::app
