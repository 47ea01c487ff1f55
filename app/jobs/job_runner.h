#pragma once

#include <QObject>

#include <condition_variable>
#include <functional>
#include <mutex>
#include <stop_token>
#include <thread>
#include <utility>

namespace riposte::app {

class JobRunner;

/// What a piece of background work knows of the outside.
class Job {
public:
    Job(JobRunner& runner, std::uint64_t number, std::stop_token stop)
        : runner_(runner), number_(number), stop_(std::move(stop)) {}

    [[nodiscard]] const std::stop_token& stop() const { return stop_; }
    /// Whether a newer job has been started, so that nothing posted will arrive.
    [[nodiscard]] bool superseded() const;
    /// Runs `deliver` on the runner's thread, unless a newer job has been started by then.
    void post(std::function<void()> deliver) const;

private:
    JobRunner& runner_;
    std::uint64_t number_;
    std::stop_token stop_;
};

/// Runs one job at a time on a thread of its own. Jobs are numbered and only the newest counts:
/// starting one stops the job under way, replaces any that waits, and drops what they still post.
class JobRunner : public QObject {
    Q_OBJECT

public:
    using Work = std::function<void(const Job&)>;

    explicit JobRunner(QObject* parent = nullptr);
    ~JobRunner() override;

    /// `work` may touch only what it captures by value. What it posts may touch anything.
    void start(Work work);
    /// Asks the newest job to end early. What it posts still arrives.
    void interrupt();
    /// Stops the newest job and drops what it posts.
    void abandon();
    [[nodiscard]] bool busy() const { return busy_; }

signals:
    void busyChanged(bool busy);
    /// The newest job threw something other than Cancelled.
    void failed(const QString& cause);

private:
    friend class Job;
    void serve(const std::stop_token& quit);
    void run(const Work& work, const Job& job);
    void setBusy(bool busy);

    bool busy_ = false;
    // These are written only on the runner's thread, and under the mutex.
    std::uint64_t newest_ = 0;
    std::stop_source stop_;

    std::mutex mutex_;
    std::condition_variable_any wake_;
    Work waiting_;
    std::jthread thread_;
};

} // namespace riposte::app
