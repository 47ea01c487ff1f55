#pragma once

#include "jobs/job_runner.h"
#include "session/results.h"

namespace riposte::app {

/// Finds out whether the iteration and the search ended in the same equilibrium.
class ComparisonJob : public QObject {
    Q_OBJECT

public:
    ComparisonJob();
    /// Nothing is compared until both have an equilibrium of the same game.
    void setSubject(const Run& run, const Findings& findings);

    /// The subject's findings, with any equilibria that only the iteration reached.
    [[nodiscard]] Findings merged(Findings findings) const;
    [[nodiscard]] bool busy() const { return runner_.busy(); }

signals:
    void finished();

private:
    std::vector<SharedFrame> reached_;
    std::vector<SharedFrame> found_;
    std::optional<std::vector<SharedFrame>> others_;
    JobRunner runner_;
};

} // namespace riposte::app
