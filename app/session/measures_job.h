#pragma once

#include "jobs/job_runner.h"
#include "session/results.h"

namespace riposte::app {

/// Averages a game's measures over one profile, in the background.
class MeasuresJob : public QObject {
    Q_OBJECT

public:
    MeasuresJob();
    void setSubject(const SharedGame& game, const SharedFrame& frame);

    /// One for each measure. Empty unless they are for the subject.
    [[nodiscard]] const std::vector<Bounded>& values() const { return values_; }
    /// Why there are none, if the work failed.
    [[nodiscard]] const QString& failure() const { return failure_; }

signals:
    void finished();

private:
    SharedFrame frame_;
    std::vector<Bounded> values_;
    QString failure_;
    JobRunner runner_;
};

} // namespace riposte::app
