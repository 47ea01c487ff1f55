#include "jobs/threads.h"

#include <QCoreApplication>
#include <QThread>

#include <future>
#include <mutex>
#include <thread>

namespace riposte::app {

void postTo(QObject* receiver, std::function<void()> call) {
    // Qt orders the two threads too, but out of ThreadSanitizer's sight.
    static std::mutex handOver;
    const std::scoped_lock posting(handOver);
    QMetaObject::invokeMethod(
        receiver,
        [call = std::move(call)] {
            { const std::scoped_lock posted(handOver); }
            call();
        },
        Qt::QueuedConnection);
}

void runInBackground(const std::function<void()>& work, QEventLoop::ProcessEventsFlags events) {
    std::packaged_task<void()> task(work);
    QObject waiter;
    bool done = false;
    const std::jthread thread([&] {
        task();
        postTo(&waiter, [&done] { done = true; });
    });
    // A QEventLoop would end when the application quits, and leave the work waiting for this
    // thread.
    while (!done)
        QCoreApplication::processEvents(events | QEventLoop::WaitForMoreEvents);
    task.get_future().get();
}

void runOnGuiThread(const std::function<void()>& work) {
    QCoreApplication* application = QCoreApplication::instance();
    if (QThread::currentThread() == application->thread()) {
        work();
        return;
    }
    // If the call is dropped unmade, the task goes with it and the wait ends.
    auto task = std::make_shared<std::packaged_task<void()>>(work);
    std::future<void> result = task->get_future();
    postTo(application, [task = std::move(task)] { (*task)(); });
    result.get();
}

} // namespace riposte::app
