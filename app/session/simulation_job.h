#pragma once

#include "jobs/job_runner.h"
#include "session/results.h"

namespace riposte::app {

/// The Monte Carlo check of whatever is on show.
class SimulationJob : public QObject {
    Q_OBJECT

public:
    SimulationJob();

    void setSubject(const SharedGame& game, const SharedFrame& frame);
    void setEnabled(bool enabled);
    void setSamples(std::size_t samples);

    /// Empty unless the check is on.
    [[nodiscard]] std::optional<MonteCarloOptions> options() const {
        return enabled_ ? std::optional(options_) : std::nullopt;
    }
    /// Empty unless they are for the subject.
    [[nodiscard]] const Estimates& estimates() const { return estimates_; }
    [[nodiscard]] bool busy() const { return runner_.busy(); }

signals:
    /// Not sent for the emptying that a new subject brings.
    void estimatesChanged();
    void busyChanged(bool busy);
    void progressed(int percent);
    void failed(const QString& cause);

private:
    void restart();
    void work(const Job& job, const Engine& engine, const Frame& frame,
              const MonteCarloOptions& options);

    SharedGame game_;
    SharedFrame frame_;
    bool enabled_ = false;
    MonteCarloOptions options_;
    Estimates estimates_;
    JobRunner runner_;
};

} // namespace riposte::app
