#include "session/measures_job.h"

namespace riposte::app {

MeasuresJob::MeasuresJob() {
    connect(&runner_, &JobRunner::failed, this, [this](const QString& cause) {
        failure_ = cause;
        emit finished();
    });
}

void MeasuresJob::setSubject(const SharedGame& game, const SharedFrame& frame) {
    if (std::exchange(frame_, frame) == frame)
        return;
    values_.clear();
    failure_.clear();
    if (!frame) {
        runner_.abandon();
        return;
    }
    runner_.start([this, game, frame](const Job& job) {
        job.post([this, values = game->engine.measures(frame->profile.strategies, job.stop())] {
            values_ = values;
            emit finished();
        });
    });
}

} // namespace riposte::app
