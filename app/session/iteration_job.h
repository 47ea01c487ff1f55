#pragma once

#include "jobs/job_runner.h"
#include "session/results.h"

#include <QTimer>

namespace riposte::app {

/// Compiles a spec and iterates it in the background. The last run stays until the next one has a
/// step to show, and a quick run arrives whole.
class IterationJob : public QObject {
    Q_OBJECT

public:
    IterationJob();

    void start(std::shared_ptr<const GameSpec> spec, const IterationOptions& options);
    /// Ends the run where it is.
    void interrupt() { runner_.interrupt(); }
    /// Drops all results, which belong to another game.
    void forget();

    [[nodiscard]] bool busy() const { return runner_.busy(); }
    /// Whether check() is that of the spec last started.
    [[nodiscard]] bool upToDate() const { return upToDate_; }
    [[nodiscard]] const Check& check() const { return check_; }
    [[nodiscard]] const Run& run() const { return run_; }

signals:
    void checked();
    /// The run has changed, or the job has ended.
    void advanced();

private:
    void work(const Job& job, const GameSpec& spec, const IterationOptions& options);
    void receiveCheck(Check check);
    void receiveStep(SharedStep step);
    void publish();

    Check check_;
    bool upToDate_ = false;
    Run run_;
    Run coming_;
    QTimer batch_;
    JobRunner runner_;
};

} // namespace riposte::app
