#include "session/iteration_job.h"

namespace riposte::app {

namespace {

// In milliseconds. The first steps must be on screen within a frame.
constexpr int firstBatchTime = 6;
constexpr int laterBatchTime = 80;

Check checkSpec(const GameSpec& spec) {
    Check check;
    try {
        check.parameters = compileParameters(spec);
        check.compiled = std::make_shared<const CompiledGame>(compile(spec));
    } catch (const InputError& error) {
        check.problem = {error.field(), QString::fromStdString(error.cause())};
    }
    return check;
}

} // namespace

IterationJob::IterationJob() {
    batch_.setSingleShot(true);
    batch_.setTimerType(Qt::PreciseTimer);
    connect(&batch_, &QTimer::timeout, this, &IterationJob::publish);
    connect(&runner_, &JobRunner::busyChanged, this, [this](bool busy) {
        if (!busy)
            emit advanced();
    });
    connect(&runner_, &JobRunner::failed, this, [this](const QString& cause) {
        receiveCheck({.parameters = check_.parameters, .problem = Problem{{}, cause}});
    });
}

void IterationJob::start(std::shared_ptr<const GameSpec> spec, const IterationOptions& options) {
    batch_.stop();
    upToDate_ = false;
    runner_.start(
        [this, spec = std::move(spec), options](const Job& job) { work(job, *spec, options); });
}

void IterationJob::forget() {
    upToDate_ = false;
    check_ = {};
    run_ = {};
}

// On the job's thread: only what it posts touches the members.
void IterationJob::work(const Job& job, const GameSpec& spec, const IterationOptions& options) {
    const Check check = checkSpec(spec);
    job.post([this, check] { receiveCheck(check); });
    if (!check.compiled)
        return;
    const Game& game = check.compiled->game;
    const auto onStep = [&](const Step& step) {
        job.post([this, copy = std::make_shared<const Step>(step)] { receiveStep(copy); });
    };
    const Iteration iteration = iterate(game, check.compiled->seeds, options, onStep, job.stop());
    Run ended{.compiled = check.compiled,
              .verdict = verdictOf(game, iteration),
              .outcome = iteration.outcome,
              .cycleStart = iteration.cycleStart,
              .period = iteration.period};
    if (iteration.outcome == Outcome::Cycle) {
        for (const Profile& profile : iteration.equilibria)
            ended.equilibria.push_back(withResponses(game, profile));
    }
    job.post([this, ended]() mutable {
        ended.steps = std::move(coming_.steps);
        coming_ = std::move(ended);
        publish();
    });
}

void IterationJob::receiveCheck(Check check) {
    coming_ = {.compiled = check.compiled};
    if (!check.compiled)
        check.compiled = check_.compiled;
    check_ = std::move(check);
    upToDate_ = true;
    emit checked();
}

void IterationJob::receiveStep(SharedStep step) {
    coming_.steps.push_back(std::move(step));
    if (!batch_.isActive())
        batch_.start(run_.compiled == coming_.compiled ? laterBatchTime : firstBatchTime);
}

void IterationJob::publish() {
    batch_.stop();
    run_ = coming_;
    emit advanced();
}

} // namespace riposte::app
