#pragma once

#include <QEventLoop>

#include <functional>

// For work that its caller must wait for, such as an export.
namespace riposte::app {

/// Queues a call on the receiver's thread.
void postTo(QObject* receiver, std::function<void()> call);

/// Runs `work` on a thread of its own, and keeps the window alive until it is done. It throws what
/// `work` throws. By default the user's input waits too.
void runInBackground(const std::function<void()>& work,
                     QEventLoop::ProcessEventsFlags events = QEventLoop::ExcludeUserInputEvents);

/// Runs `work` on the GUI thread and waits for it. It may be called on that thread, or from within
/// runInBackground().
void runOnGuiThread(const std::function<void()>& work);

} // namespace riposte::app
