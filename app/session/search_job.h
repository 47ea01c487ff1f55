#pragma once

#include "jobs/job_runner.h"
#include "session/results.h"

#include <QTimer>

namespace riposte::app {

/// Searches for equilibria in the background, and reports each improvement.
class SearchJob : public QObject {
    Q_OBJECT

public:
    SearchJob();

    void start(const SharedGame& game, const SolveOptions& options);
    /// Presents the result of a search that was made elsewhere.
    void adopt(const SharedGame& game, Solution solution);
    /// Ends the search with the best that it has.
    void interrupt() { runner_.interrupt(); }
    void forget();

    [[nodiscard]] bool busy() const { return runner_.busy(); }
    [[nodiscard]] const Findings& findings() const { return findings_; }

signals:
    /// The findings have changed, or the job has ended.
    void advanced();

private:
    void conclude(const Job& job, const SharedGame& game, const Solution& solution);

    Findings findings_;
    QTimer batch_;
    JobRunner runner_;
};

} // namespace riposte::app
