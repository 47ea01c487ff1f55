#include "session/comparison_job.h"

namespace riposte::app {

ComparisonJob::ComparisonJob() {
    connect(&runner_, &JobRunner::busyChanged, this, [this](bool busy) {
        if (!busy && !reached_.empty() && !found_.empty())
            emit finished();
    });
}

void ComparisonJob::setSubject(const Run& run, const Findings& findings) {
    std::vector<SharedFrame> reached;
    if (run.game == findings.game)
        reached = run.reached();
    if (reached == reached_ && findings.equilibria == found_)
        return;
    reached_ = std::move(reached);
    found_ = findings.equilibria;
    others_.reset();
    if (reached_.empty() || found_.empty()) {
        runner_.abandon();
        return;
    }
    runner_.start([this, game = run.game, iterated = reached_, found = found_](const Job& job) {
        std::vector<SharedFrame> others;
        for (const SharedFrame& frame : iterated)
            if (std::ranges::none_of(found, [&](const SharedFrame& each) {
                    return sameEquilibrium(game->engine, each->profile, frame->profile, job.stop());
                }))
                others.push_back(frame);
        job.post([this, others] { others_ = others; });
    });
}

Findings ComparisonJob::merged(Findings findings) const {
    if (others_ && findings.equilibria == found_) {
        findings.equilibria.insert(findings.equilibria.end(), others_->begin(), others_->end());
        findings.onlyIterated = others_->size();
    }
    return findings;
}

} // namespace riposte::app
