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
        // Playing out a wider game takes long enough for a rough picture to be welcome meanwhile.
        constexpr std::size_t roughSamples = 10'000;
        if (game->engine.accuracy() == Accuracy::Numerical && options.samples > roughSamples) {
            MonteCarloOptions rough = options;
            rough.samples = roughSamples;
            work(job, game->engine, frame->profile.strategies, rough);
        }
        work(job, game->engine, frame->profile.strategies, options);
    });
}

// On the job's thread: only what it posts touches the members.
void SimulationJob::work(const Job& job, const Engine& engine, const Strategies& strategies,
                         const MonteCarloOptions& options) {
    std::vector<std::vector<Estimate>> estimates;
    estimates.reserve(strategies.size());
    int reported = 0;
    const auto onProgress = [&](double share) {
        const auto percent =
            static_cast<int>(100 * (static_cast<double>(estimates.size()) + share) /
                             static_cast<double>(strategies.size()));
        if (std::exchange(reported, percent) != percent)
            job.post([this, percent] { emit progressed(percent); });
    };
    for (std::size_t seat = 0; seat < strategies.size(); ++seat)
        estimates.push_back(simulate(engine, seat, strategies, options, onProgress, job.stop()));
    job.post([this, estimates] {
        estimates_ = estimates;
        emit estimatesChanged();
    });
}

} // namespace riposte::app
