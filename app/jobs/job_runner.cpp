#include "jobs/job_runner.h"

#include "jobs/threads.h"

#include <riposte/response/best_response.h>

namespace riposte::app {

bool Job::superseded() const {
    const std::scoped_lock lock(runner_.mutex_);
    return number_ != runner_.newest_;
}

void Job::post(std::function<void()> deliver) const {
    postTo(&runner_, [runner = &runner_, number = number_, deliver = std::move(deliver)] {
        if (number == runner->newest_)
            deliver();
    });
}

JobRunner::JobRunner(QObject* parent)
    : QObject(parent), thread_([this](const std::stop_token& quit) { serve(quit); }) {}

JobRunner::~JobRunner() {
    const std::scoped_lock lock(mutex_);
    stop_.request_stop();
    ++newest_;
    waiting_ = nullptr;
}

void JobRunner::start(Work work) {
    const bool hasWork = static_cast<bool>(work);
    {
        const std::scoped_lock lock(mutex_);
        stop_.request_stop();
        stop_ = {};
        ++newest_;
        waiting_ = std::move(work);
    }
    wake_.notify_one();
    setBusy(hasWork);
}

void JobRunner::interrupt() {
    stop_.request_stop();
}

void JobRunner::abandon() {
    start(nullptr);
}

void JobRunner::serve(const std::stop_token& quit) {
    while (true) {
        std::unique_lock lock(mutex_);
        if (!wake_.wait(lock, quit, [this] { return static_cast<bool>(waiting_); }))
            return;
        const Work work = std::exchange(waiting_, nullptr);
        const Job job(*this, newest_, stop_.get_token());
        lock.unlock();
        run(work, job);
    }
}

void JobRunner::run(const Work& work, const Job& job) {
    QString cause;
    try {
        work(job);
    } catch (const Cancelled&) {
        cause.clear();
    } catch (const std::bad_alloc&) {
        cause = tr("there is not enough memory");
    } catch (const std::exception& error) {
        cause = QString::fromUtf8(error.what());
    }
    job.post([this, cause] {
        setBusy(false);
        if (!cause.isEmpty())
            emit failed(cause);
    });
}

void JobRunner::setBusy(bool busy) {
    if (std::exchange(busy_, busy) != busy)
        emit busyChanged(busy);
}

} // namespace riposte::app
