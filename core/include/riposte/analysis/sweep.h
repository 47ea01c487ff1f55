#pragma once

#include <riposte/dynamics/solve.h>
#include <riposte/engine/engine.h>
#include <riposte/response/measure.h>

namespace riposte {

/// Everything that depends on the swept parameter.
struct SweepPoint {
    Game game;
    Strategies seeds;
    std::vector<Measure> measures;
};

/// Builds the game at one value of the parameter, or throws a std::exception that says why there is
/// none. It is never called from two threads at once.
using SweepSource = std::function<SweepPoint(double value)>;

/// The same two for any game.
struct PreparedPoint {
    Engine engine;
    Strategies seeds;
};
using PreparedSource = std::function<PreparedPoint(double value)>;

struct SweepOptions {
    static constexpr std::size_t maxValues = 10'000;

    /// For each value. The time limit too is for each.
    SolveOptions solve;
    /// The most threads at work at once, within each value's search too. Zero means one per core.
    /// The
    /// result does not depend on it.
    unsigned threads = 0;
};

struct SweepRow {
    double value = 0;
    /// Why the game is invalid at this value. If it is not empty, nothing below is set.
    std::string error;
    /// Cancelled for a row that was not finished.
    Outcome outcome = Outcome::Cancelled;
    LimitKind limit = LimitKind::None;
    /// The ε that was asked for.
    double target = 0;
    /// No strategies if the row is invalid or was not finished.
    Profile profile;
    std::string method;
    /// The average of each of the point's measures, in order.
    std::vector<double> measures;
    /// As in Candidate.
    std::vector<double> measureErrors;
    std::vector<double> payoffErrors;
    /// Set if the equilibrium of the row before cannot be followed to this one: the narrow range of
    /// the parameter within which a measure or a payoff jumps.
    std::optional<Interval> jump;

    /// Whether the profile reaches the target.
    [[nodiscard]] bool met() const { return outcome == Outcome::Converged; }
};

/// `count` evenly spaced values with both ends, or `from` alone if `count` is 1. Where the ends are
/// short decimals, so are the values: 0.3, not 0.30000000000000004.
std::vector<double> evenlySpaced(double from, double to, std::size_t count);

/// The values rounded to whole numbers, each once, for a parameter that counts players.
std::vector<double> wholeValues(std::vector<double> values);

/// Solves the game at each of `values` and returns a row for each, in order. It follows the
/// equilibrium of the first value for as long as that goes on, and marks each jump. The work goes
/// from coarse to fine, each value starting from the answers at the nearest ones solved before it.
/// `onRow` is called on the calling thread as each row is finished, in no fixed order, and again
/// if the row changes. After `stop`, the finished rows are kept. Throws std::invalid_argument for
/// more than SweepOptions::maxValues values.
std::vector<SweepRow>
sweep(const PreparedSource& source, std::span<const double> values,
      const SweepOptions& options = {},
      const std::function<void(std::size_t index, const SweepRow&)>& onRow = {},
      const std::stop_token& stop = {});
std::vector<SweepRow>
sweep(const SweepSource& source, std::span<const double> values, const SweepOptions& options = {},
      const std::function<void(std::size_t index, const SweepRow&)>& onRow = {},
      const std::stop_token& stop = {});

/// Closed forms in t and the parameter, recognised from the rows that met their target. Each also
/// holds at a fresh value between each two of those rows, where the game is solved with `options`.
/// Throws Cancelled.
Recognition sweepFormulas(const PreparedSource& source, std::string_view parameter,
                          std::span<const SweepRow> rows, const SweepOptions& options,
                          const std::stop_token& stop);
/// The same with the default options.
Recognition sweepFormulas(const PreparedSource& source, std::string_view parameter,
                          std::span<const SweepRow> rows, const std::stop_token& stop = {});

enum class Goal { Highest, Lowest };

/// The index of the row where the given measure is best, among those that met their target.
std::optional<std::size_t> bestRow(std::span<const SweepRow> rows, std::size_t measure,
                                   Goal goal = Goal::Highest);

/// How a quantity varies along a sweep, over the rows that met their target.
struct Trend {
    /// Indices of rows. Empty if no row counts, or if it is level.
    std::optional<std::size_t> highest;
    std::optional<std::size_t> lowest;
    /// Set if there are several rows, and this one value lies within the error of each.
    std::optional<Bounded> level;
};

/// A row's measure or expected payoff, with its error. Empty if it has none.
std::optional<Bounded> measureOf(const SweepRow& row, std::size_t measure);
std::optional<Bounded> payoffOf(const SweepRow& row, std::size_t seat);

Trend measureTrend(std::span<const SweepRow> rows, std::size_t measure);
Trend payoffTrend(std::span<const SweepRow> rows, std::size_t seat);

} // namespace riposte
