#include <riposte/analysis/sweep.h>

#include "numerics/parallel.h"

#include <mutex>
#include <stdexcept>

// The values are solved in waves. Each starts only from the answers of earlier waves, so it does
// not matter which thread finishes first.
namespace riposte {
namespace {

/// The first wave has no neighbours to start from, and at most this many gaps between its values.
constexpr std::size_t gapsInFirstWave = 4;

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

    SweepRow solveRow(const SweepTask& task) {
        SweepRow row{.value = rows_[task.index].value};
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
        auto place = options.starts.begin();
        for (const std::size_t other : task.neighbours)
            place = options.starts.insert(place, rows_[other].profile.strategies) + 1;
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
            wave.size(), options_.threads, [&](std::size_t i) { results[i] = solveRow(wave[i]); },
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
