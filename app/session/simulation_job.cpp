#include "session/simulation_job.h"

namespace riposte::app {

SimulationJob::SimulationJob() {
    connect(&runner_, &JobRunner::busyChanged, this, &SimulationJob::busyChanged);
    connect(&runner_, &JobRunner::failed, this, &SimulationJob::failed);
}

void SimulationJob::setSubject(const SharedGame& game, const SharedFrame& frame) {
    if (frame == frame_)
        return;
    game_ = game;
    frame_ = frame;
    restart();
}

void SimulationJob::setEnabled(bool enabled) {
    enabled_ = enabled;
    restart();
    emit estimatesChanged();
}

void SimulationJob::setSamples(std::size_t samples) {
    options_.samples = samples;
    restart();
    emit estimatesChanged();
}

void SimulationJob::restart() {
    estimates_.clear();
    if (!enabled_ || !frame_) {
        runner_.abandon();
        return;
    }
    emit progressed(0);
    runner_.start([this, game = game_, frame = frame_, options = options_](const Job& job) {
        if (const std::optional<MonteCarloOptions> rough = roughCheck(game->engine, options))
            work(job, game->engine, *frame, *rough);
        work(job, game->engine, *frame, options);
    });
}

// On the job's thread: only what it posts touches the members.
void SimulationJob::work(const Job& job, const Engine& engine, const Frame& frame,
                         const MonteCarloOptions& options) {
    int reported = 0;
    const auto onProgress = [&](double share) {
        const auto percent = static_cast<int>(100 * share);
        if (std::exchange(reported, percent) != percent)
            job.post([this, percent] { emit progressed(percent); });
    };
    job.post([this, estimates = checkOf(engine, frame, options, onProgress, job.stop())] {
        estimates_ = estimates;
        emit estimatesChanged();
    });
}

} // namespace riposte::app
