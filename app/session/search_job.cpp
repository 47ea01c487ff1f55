#include "session/search_job.h"

namespace riposte::app {

namespace {

// In milliseconds: the first candidate is shown at once, and later ones are gathered for this long.
constexpr int gatheringTime = 100;
// Of the payoff scale: after a warm start, a candidate that is further off is not shown. The last
// answer is a better picture, and a drag would flicker between the two.
constexpr double mostShownRegret = 0.01;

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
            if (!options.starts.empty() &&
                candidate.profile.epsilon > mostShownRegret * game->engine.role(0).scale.payoffs)
                return;
            job.post([this,
                      frame = std::make_shared<const Frame>(Frame{.profile = candidate.profile}),
                      method = QString::fromStdString(candidate.method)] {
                if (!batch_.isActive())
                    batch_.start(findings_.best ? gatheringTime : 0);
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
