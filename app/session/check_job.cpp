#include "session/check_job.h"

#include "session/window_words.h"

namespace riposte::app {

CheckJob::CheckJob() {
    connect(&runner_, &JobRunner::failed, this, [this](const QString& cause) {
        receive({.parameters = check_.parameters, .problem = Problem{{}, cause}});
    });
}

void CheckJob::start(std::shared_ptr<const Description> spec) {
    upToDate_ = false;
    runner_.start([this, spec = std::move(spec)](const Job& job) {
        Check check;
        try {
            check.parameters = compileParameters(*spec);
            check.game = std::make_shared<const PreparedGame>(prepare(*spec));
        } catch (const InputError& error) {
            check.problem = {error.field(), inWindowWords(error.cause())};
        }
        job.post([this, check] { receive(check); });
    });
}

void CheckJob::forget() {
    runner_.abandon();
    upToDate_ = false;
    check_ = {};
}

void CheckJob::receive(Check check) {
    if (!check.game)
        check.game = check_.game;
    check_ = std::move(check);
    upToDate_ = true;
    emit checked();
}

} // namespace riposte::app
