#include "session/search_job.h"

namespace riposte::app {

SearchJob::SearchJob() {
    batch_.setSingleShot(true);
    connect(&batch_, &QTimer::timeout, this, &SearchJob::advanced);
    connect(&runner_, &JobRunner::busyChanged, this, [this](bool busy) {
        if (!busy && findings_.compiled)
            emit advanced();
    });
    connect(&runner_, &JobRunner::failed, this, [this](const QString& cause) {
        findings_.verdict = Verdict{tr("The search failed").toStdString(), cause.toStdString()};
        emit advanced();
    });
}

void SearchJob::start(const SharedGame& compiled, const SolveOptions& options) {
    findings_ = {.compiled = compiled};
    runner_.start([this, compiled, options](const Job& job) {
        const auto onImprovement = [&](const Candidate& candidate) {
            job.post([this, step = std::make_shared<const Step>(Step{.profile = candidate.profile}),
                      method = QString::fromStdString(candidate.method)] {
                if (!batch_.isActive())
                    batch_.start(findings_.best ? 100 : 6);
                findings_.best = step;
                findings_.method = method;
            });
        };
        conclude(job, compiled,
                 solve(compiled->game, compiled->seeds, options, onImprovement, job.stop()));
    });
}

void SearchJob::adopt(const SharedGame& compiled, Solution solution) {
    findings_ = {.compiled = compiled};
    runner_.start([this, compiled, solution = std::move(solution)](const Job& job) {
        conclude(job, compiled, solution);
    });
}

void SearchJob::forget() {
    batch_.stop();
    findings_ = {};
    runner_.abandon();
}

// On the job's thread: only what it posts touches the members.
void SearchJob::conclude(const Job& job, const SharedGame& compiled, const Solution& solution) {
    const Game& game = compiled->game;
    Findings ended{.compiled = compiled,
                   .method = QString::fromStdString(solution.best.method),
                   .verdict = verdictOf(game, solution)};
    for (const Candidate& candidate : solution.equilibria)
        ended.equilibria.push_back(withResponses(game, candidate.profile));
    if (!ended.equilibria.empty())
        ended.best = ended.equilibria.front();
    else if (!solution.best.profile.strategies.empty())
        ended.best = withResponses(game, solution.best.profile);
    job.post([this, ended] {
        batch_.stop();
        findings_ = ended;
        emit advanced();
    });
}

} // namespace riposte::app
