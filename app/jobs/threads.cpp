#include "jobs/threads.h"

#include <QCoreApplication>
#include <QThread>

#include <future>
#include <thread>

namespace riposte::app {

void runInBackground(const std::function<void()>& work, QEventLoop::ProcessEventsFlags events) {
    std::packaged_task<void()> task(work);
    QObject waiter;
    bool done = false;
    const std::jthread thread([&] {
        task();
        QMetaObject::invokeMethod(
            &waiter, [&done] { done = true; }, Qt::QueuedConnection);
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
    std::packaged_task<void()> task(work);
    QMetaObject::invokeMethod(
        application, [&task] { task(); }, Qt::BlockingQueuedConnection);
    task.get_future().get();
}

} // namespace riposte::app
