#include <riposte/analysis/sweep.h>

#include "numerics/parallel.h"

#include <cmath>
#include <mutex>
#include <stdexcept>

// The values are solved in waves. Each starts only from the answers of earlier waves, so it does
// not matter which thread finishes first. The first wave's answers may lie on different branches of
// equilibria, so a last pass follows one branch through every gap that looks like a jump.
namespace riposte {
namespace {

/// The first wave has no neighbours to start from, and at most this many gaps between its values.
constexpr std::size_t gapsInFirstWave = 4;

/// A jump is placed to within this share of the gap between two values.
constexpr double jumpWidth = 1.0 / 256;

/// How far a measure, or past those a payoff, moves between two rows, beyond its errors.
double changeOf(std::size_t quantity, const SweepRow& from, const SweepRow& to) {
    const auto of = [quantity](const SweepRow& row) {
        return quantity < row.measures.size() ? measureOf(row, quantity)
                                              : payoffOf(row, quantity - row.measures.size());
    };
    const std::optional<Bounded> x = of(from), y = of(to);
    return from.met() && to.met() && x && y
               ? std::fmax(std::abs(x->value - y->value) - x->error - y->error, 0.0)
               : 0;
}

struct SweepTask {
    std::size_t index = 0;
    /// The rows whose answers it starts from.
    std::vector<std::size_t> neighbours;
};

class Sweeper {
public:
    Sweeper(const PreparedSource& source, std::span<const double> values,
            const SweepOptions& options,
            const std::function<void(std::size_t, const SweepRow&)>& onRow, std::stop_token stop)
        : source_(source), options_(options), onRow_(onRow), stop_(std::move(stop)),
          tried_(values.size()) {
        for (const double value : values)
            rows_.push_back({.value = value});
    }

    std::vector<SweepRow> run() && {
        const std::size_t last = rows_.size() - 1;
        std::size_t stride = 2;
        while (stride * gapsInFirstWave < last)
            stride *= 2;
        std::vector<SweepTask> wave;
        for (std::size_t i = 0; i < last; i += stride)
            wave.push_back({i});
        wave.push_back({last});
        solveWave(wave);
        for (stride /= 2; stride > 0; stride /= 2) {
            wave.clear();
            for (std::size_t i = stride; i < last; i += 2 * stride)
                wave.push_back(taskAt(i, stride));
            solveWave(wave);
        }
        // An answer is carried into a run of misses one row at a time, for as long as that works.
        do {
            wave.clear();
            for (std::size_t i = 0; i <= last; ++i)
                if (!rows_[i].met() && rows_[i].error.empty())
                    if (SweepTask task = taskAt(i, 1); !task.neighbours.empty())
                        wave.push_back(std::move(task));
            solveWave(wave);
        } while (!wave.empty() && !stop_.stop_requested());
        followBranch();
        return std::move(rows_);
    }

private:
    /// Starts from the rows `stride` away that met their target, unless it has done so before.
    SweepTask taskAt(std::size_t index, std::size_t stride) {
        SweepTask task{index};
        std::vector<std::size_t>& tried = tried_[index];
        for (const std::size_t other :
             {index - std::min(index, stride), std::min(index + stride, rows_.size() - 1)})
            if (rows_[other].met() && std::find(tried.begin(), tried.end(), other) == tried.end()) {
                tried.push_back(other);
                task.neighbours.push_back(other);
            }
        return task;
    }

    SweepRow solveAt(double value, std::vector<Strategies> starts) {
        SweepRow row{.value = value};
        if (stop_.stop_requested())
            return row;
        std::optional<PreparedPoint> point;
        try {
            const std::scoped_lock lock(sourceMutex_);
            point = source_(row.value);
        } catch (const std::exception& error) {
            row.error = *error.what() != '\0' ? error.what() : "the game is invalid";
            return row;
        }
        SolveOptions options = options_.solve;
        options.recognise = false;
        starts.insert(starts.end(), options.starts.begin(), options.starts.end());
        options.starts = std::move(starts);
        Solution solution = solve(point->engine, point->seeds, options, {}, stop_);
        if (solution.outcome == Outcome::Cancelled)
            return row;
        row.measures = std::move(solution.best.measures);
        row.measureErrors = std::move(solution.best.measureErrors);
        row.payoffErrors = std::move(solution.best.payoffErrors);
        row.outcome = solution.outcome;
        row.limit = solution.limit;
        row.target = solution.target;
        row.profile = std::move(solution.best.profile);
        row.method = std::move(solution.best.method);
        return row;
    }

    /// No task of a wave reads a row that another writes: neighbours have met their target, and
    /// such rows are never solved again.
    void solveWave(const std::vector<SweepTask>& wave) {
        std::vector<SweepRow> results(wave.size());
        numerics::inParallel(
            wave.size(), options_.threads,
            [&](std::size_t i) {
                std::vector<Strategies> starts;
                for (const std::size_t other : wave[i].neighbours)
                    starts.push_back(rows_[other].profile.strategies);
                results[i] = solveAt(rows_[wave[i].index].value, std::move(starts));
            },
            [&](std::size_t i) {
                SweepRow& row = rows_[wave[i].index];
                SweepRow& result = results[i];
                const bool finished = result.outcome != Outcome::Cancelled || !result.error.empty();
                const bool better = row.outcome == Outcome::Cancelled || result.met() ||
                                    result.profile.epsilon < row.profile.epsilon;
                if (!finished || !better)
                    return;
                row = std::move(result);
                if (onRow_)
                    onRow_(wave[i].index, row);
            });
    }

    /// The quantity that seems most to jump on the way to row `i`: it changes by twice as much as
    /// in
    /// a gap beside this one, and by enough to show in a plot of it.
    [[nodiscard]] std::optional<std::size_t> suspectAt(std::size_t i,
                                                       std::span<const double> ranges) const {
        constexpr double steeper = 2, visible = 0.01;
        std::optional<std::size_t> suspect;
        double most = visible;
        for (std::size_t quantity = 0; quantity < ranges.size(); ++quantity) {
            const auto changeTo = [&](std::size_t row) {
                return changeOf(quantity, rows_[row - 1], rows_[row]);
            };
            double beside = infinity;
            for (const std::size_t other : {i - 1, i + 1})
                if (other > 0 && other < rows_.size())
                    beside = std::min(beside, changeTo(other));
            if (const double share = changeTo(i) / ranges[quantity];
                share > most && (std::isinf(beside) || changeTo(i) > steeper * beside)) {
                most = share;
                suspect = quantity;
            }
        }
        return suspect;
    }

    /// Natural continuation from the row before to row `i`. A step is halved while it holds over a
    /// third of the quantity's change, and one that still does so at the least width is a jump.
    void followTo(std::size_t i, std::size_t quantity) {
        constexpr double mostOfChange = 0.35;
        const double longest = mostOfChange * changeOf(quantity, rows_[i - 1], rows_[i]);
        SweepRow reached = rows_[i - 1];
        std::optional<Interval> jump;
        for (double done = 0, step = 1; done < 1;) {
            SweepRow next = solveAt(std::lerp(rows_[i - 1].value, rows_[i].value, done + step),
                                    {reached.profile.strategies});
            if (!next.met())
                return;
            const bool leaps = !jump && changeOf(quantity, reached, next) > longest;
            if (leaps && step > jumpWidth) {
                step /= 2;
                continue;
            }
            if (leaps)
                jump = {std::min(reached.value, next.value), std::max(reached.value, next.value)};
            done += step;
            step = leaps ? 1 - done : std::min(step, 1 - done);
            reached = std::move(next);
        }
        reached.jump = jump;
        rows_[i] = std::move(reached);
    }

    void followBranch() {
        std::vector<double> ranges;
        const auto first = std::ranges::find_if(rows_, &SweepRow::met);
        for (const SweepRow& row : rows_) {
            ranges.resize(
                std::max(ranges.size(), row.measures.size() + row.profile.expectedPayoffs.size()));
            for (std::size_t quantity = 0; row.met() && quantity < ranges.size(); ++quantity)
                ranges[quantity] = std::max(ranges[quantity], changeOf(quantity, *first, row));
        }
        for (std::size_t i = 1; i < rows_.size(); ++i)
            if (const std::optional<std::size_t> quantity = suspectAt(i, ranges))
                numerics::inParallel(
                    1, options_.threads, [&](std::size_t) { followTo(i, *quantity); },
                    [&](std::size_t) {
                        if (onRow_)
                            onRow_(i, rows_[i]);
                    });
    }

    const PreparedSource& source_;
    const SweepOptions& options_;
    const std::function<void(std::size_t, const SweepRow&)>& onRow_;
    std::stop_token stop_;
    std::mutex sourceMutex_;
    std::vector<SweepRow> rows_;
    std::vector<std::vector<std::size_t>> tried_;
};

} // namespace

std::vector<SweepRow> sweep(const PreparedSource& source, std::span<const double> values,
                            const SweepOptions& options,
                            const std::function<void(std::size_t, const SweepRow&)>& onRow,
                            const std::stop_token& stop) {
    if (values.size() > SweepOptions::maxValues)
        throw std::invalid_argument("a sweep takes at most 10,000 values");
    if (values.empty())
        return {};
    return Sweeper(source, values, options, onRow, stop).run();
}

} // namespace riposte
