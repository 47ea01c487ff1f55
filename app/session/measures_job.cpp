#include "session/measures_job.h"

namespace riposte::app {

MeasuresJob::MeasuresJob() {
    connect(&runner_, &JobRunner::failed, this, [this](const QString& cause) {
        failure_ = cause;
        emit finished();
    });
}

void MeasuresJob::setSubject(const SharedGame& compiled, const SharedStep& step) {
    if (std::exchange(step_, step) == step)
        return;
    values_.clear();
    failure_.clear();
    if (!step) {
        runner_.abandon();
        return;
    }
    runner_.start([this, compiled, step](const Job& job) {
        job.post([this, values = averages(compiled->game, step->profile.strategies,
                                          compiled->measures, job.stop())] {
            values_ = values;
            emit finished();
        });
    });
}

} // namespace riposte::app
