#pragma once

#include "session/pins.h"

#include <riposte/analysis/sweep.h>

#include <QPointF>

namespace riposte::app {

/// Something that a sweep gives a number for at each value.
struct Quantity {
    enum class Kind { Measure, Payoff, Epsilon };
    Kind kind = Kind::Measure;
    /// Which measure or seat.
    std::size_t index = 0;
    QString name;

    /// NaN for a row without strategies.
    [[nodiscard]] Bounded of(const SweepRow& row) const;
    bool operator==(const Quantity&) const = default;
};

/// A quantity against a parameter, which stays on the plot through edits and from game to game.
struct KeptSweep {
    Provenance from;
    QString parameter;
    QString quantity;
    std::vector<QPointF> points;
};

/// A sweep, finished or under way.
struct SweepResults {
    /// The game as it was when the sweep began.
    std::shared_ptr<const GameSpec> spec;
    Parameter parameter;
    /// In rising order of value.
    std::vector<SweepRow> rows;
    /// For each row whose game is valid, enough of its roles to draw them.
    std::vector<std::vector<Role>> roles;
    /// The game at one of the values, for its names.
    std::optional<Engine> engine;
    /// In t and the parameter.
    Recognition formulas;

    SweepResults() = default;
    SweepResults(std::shared_ptr<const GameSpec> game, Parameter swept,
                 std::span<const double> values);

    /// Takes note of the game at one of the values.
    void describe(double value, const Engine& game);

    /// Whether the row has strategies to show.
    [[nodiscard]] bool solved(std::size_t row) const {
        return !rows[row].profile.strategies.empty();
    }
    [[nodiscard]] bool finished(std::size_t row) const {
        return solved(row) || !rows[row].error.empty();
    }
    /// An even selection of the rows, with both ends, whose strategies fit on one plot.
    [[nodiscard]] std::vector<std::size_t> sampled() const;
    /// The most strategies in any row, or the number of roles if that is more.
    [[nodiscard]] std::size_t seats() const;
    [[nodiscard]] QString seatName(std::size_t seat) const;
    /// "r = 0.5".
    [[nodiscard]] QString setting(std::size_t row) const;
    /// The other parameters as they were typed, since they may follow the swept one.
    [[nodiscard]] QString otherSettings() const;
    /// The measures, then the payoffs, then ε.
    [[nodiscard]] std::vector<Quantity> quantities() const;
    /// ε has none.
    [[nodiscard]] Trend trend(const Quantity& quantity) const;
    /// Empty if it was not recognised.
    [[nodiscard]] ClosedForm closedForm(const Quantity& quantity) const;
    /// "revenue = (n − 1)/(n + 1)" and "a(t) = (n − 1)t/n", or nothing if not recognised.
    [[nodiscard]] QString formulaOf(const Quantity& quantity) const;
    [[nodiscard]] QString strategyFormulas() const;
    /// What the two plots show: the quantity, as a formula or else a short table, and the
    /// strategies' formulas. Empty if no value has been solved.
    [[nodiscard]] QString latex(const Quantity& quantity) const;
    /// The solved row at the least finite distance.
    [[nodiscard]] std::optional<std::size_t>
    nearest(const std::function<double(std::size_t row)>& distanceOf) const;

    /// Whether they hold for `game`: it may differ in its words, its sliders' ends and the value of
    /// the swept parameter, and in nothing else.
    [[nodiscard]] bool holdFor(GameSpec game) const;
    /// How many rows are finished, missed their ε or have no valid game, in words.
    [[nodiscard]] QString summary() const;
    /// Whether any finished row missed its ε or has no valid game.
    [[nodiscard]] bool flawed() const;
};

} // namespace riposte::app
