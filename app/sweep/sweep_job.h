#pragma once

#include "jobs/job_runner.h"
#include "sweep/sweep_results.h"

#include <QTimer>

namespace riposte::app {

/// Solves a game along a parameter in the background, and then looks for formulas.
class SweepJob : public QObject {
    Q_OBJECT

public:
    SweepJob();

    /// Fills in the rows of `asked`.
    void start(SweepResults asked);
    /// Keeps the rows that are finished.
    void interrupt() { runner_.interrupt(); }
    void forget();

    [[nodiscard]] bool busy() const { return runner_.busy(); }
    /// They have no spec before the first sweep.
    [[nodiscard]] const SweepResults& results() const { return results_; }

signals:
    /// The results have changed, or the job has begun or ended.
    void advanced();
    void finished();
    void failed(const QString& cause);

private:
    void work(const Job& job, SweepResults asked);

    SweepResults results_;
    /// Gathers the rows that arrive close together into one redrawing.
    QTimer batch_;
    JobRunner runner_;
};

} // namespace riposte::app
