#include "session/iteration_job.h"

namespace riposte::app {

namespace {

// In milliseconds. The first steps must be on screen within a frame.
constexpr int firstBatchTime = 6;
constexpr int laterBatchTime = 80;

} // namespace

IterationJob::IterationJob() {
    batch_.setSingleShot(true);
    batch_.setTimerType(Qt::PreciseTimer);
    connect(&batch_, &QTimer::timeout, this, [this] {
        run_.steps.insert(run_.steps.end(), coming_.begin(), coming_.end());
        coming_.clear();
        emit advanced();
    });
    connect(&runner_, &JobRunner::busyChanged, this, [this](bool busy) {
        if (!busy && run_.game)
            emit advanced();
    });
    connect(&runner_, &JobRunner::failed, this, [this](const QString& cause) {
        run_.verdict = Verdict{tr("The iteration failed").toStdString(), cause.toStdString()};
        emit advanced();
    });
}

void IterationJob::start(const SharedGame& game, const IterationOptions& options) {
    forget();
    run_.game = game;
    runner_.start([this, game, options](const Job& job) { work(job, game, options); });
}

void IterationJob::forget() {
    batch_.stop();
    run_ = {};
    coming_.clear();
    runner_.abandon();
}

// On the job's thread: only what it posts touches the members.
void IterationJob::work(const Job& job, const SharedGame& game, const IterationOptions& options) {
    std::vector<SharedFrame> steps;
    const auto onStep = [&](const Step& step) {
        steps.push_back(frameOf(step));
        job.post([this, frame = steps.back()] {
            coming_.push_back(frame);
            if (!batch_.isActive())
                batch_.start(run_.steps.empty() ? firstBatchTime : laterBatchTime);
        });
    };
    const Iteration iteration = iterate(game->engine, game->seeds, options, onStep, job.stop());
    if (job.superseded())
        return;
    job.post([this, ended = runOf(game, iteration, std::move(steps))] {
        batch_.stop();
        run_ = ended;
        emit advanced();
    });
}

} // namespace riposte::app
