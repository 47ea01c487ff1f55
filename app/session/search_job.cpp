#include "session/search_job.h"

namespace riposte::app {

namespace {

// In milliseconds: how long improvements are gathered before the newest is shown.
constexpr int firstCandidateTime = 0;
constexpr int laterCandidateTime = 100;

} // namespace

SearchJob::SearchJob() {
    batch_.setSingleShot(true);
    connect(&batch_, &QTimer::timeout, this, &SearchJob::advanced);
    connect(&runner_, &JobRunner::busyChanged, this, [this](bool busy) {
        if (!busy && findings_.game)
            emit advanced();
    });
    connect(&runner_, &JobRunner::failed, this, [this](const QString& cause) {
        findings_.verdict = Verdict{tr("The search failed").toStdString(), cause.toStdString()};
        emit advanced();
    });
}

void SearchJob::start(const SharedGame& game, const SolveOptions& options) {
    findings_ = {.game = game, .all = options.all};
    runner_.start([this, game, options](const Job& job) {
        const auto onImprovement = [&](const Candidate& candidate) {
            job.post([this,
                      frame = std::make_shared<const Frame>(Frame{.profile = candidate.profile}),
                      method = QString::fromStdString(candidate.method)] {
                if (!batch_.isActive())
                    batch_.start(findings_.best ? laterCandidateTime : firstCandidateTime);
                findings_.best = frame;
                findings_.method = method;
            });
        };
        conclude(job, game, solve(game->engine, game->seeds, options, onImprovement, job.stop()));
    });
}

void SearchJob::adopt(const SharedGame& game, Solution solution) {
    findings_ = {.game = game};
    runner_.start([this, game, solution = std::move(solution)](const Job& job) {
        conclude(job, game, solution);
    });
}

void SearchJob::forget() {
    batch_.stop();
    findings_ = {};
    runner_.abandon();
}

// On the job's thread: only what it posts touches the members.
void SearchJob::conclude(const Job& job, const SharedGame& game, const Solution& solution) {
    if (job.superseded())
        return;
    job.post([this, ended = findingsOf(game, solution)] {
        batch_.stop();
        findings_ = ended;
        emit advanced();
    });
}

} // namespace riposte::app
