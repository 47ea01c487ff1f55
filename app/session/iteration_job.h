#pragma once

#include "jobs/job_runner.h"
#include "session/results.h"

#include <QTimer>

namespace riposte::app {

/// Iterates a game in the background. Steps arrive in batches, and a quick run arrives whole.
class IterationJob : public QObject {
    Q_OBJECT

public:
    IterationJob();

    void start(const SharedGame& game, const IterationOptions& options);
    /// Ends the run where it is.
    void interrupt() { runner_.interrupt(); }
    void forget();

    [[nodiscard]] bool busy() const { return runner_.busy(); }
    [[nodiscard]] const Run& run() const { return run_; }

signals:
    /// The run has changed, or the job has ended.
    void advanced();

private:
    void work(const Job& job, const SharedGame& game, const IterationOptions& options);

    Run run_;
    /// The steps that wait for the next batch.
    std::vector<SharedFrame> coming_;
    QTimer batch_;
    JobRunner runner_;
};

} // namespace riposte::app
