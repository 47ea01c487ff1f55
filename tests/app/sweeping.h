#pragma once

#include "app/window_driver.h"
#include "sweep/sweep_view.h"

#include <QSignalSpy>
#include <QSpinBox>

namespace riposte::test {

/// Goes to the sweep's page, and runs it to its end.
inline void runSweep(WindowDriver& user, int points) {
    user.settle();
    user.command("Sweep");
    QSignalSpy finished(user.window.findChild<app::SweepView*>(), &app::SweepView::finished);
    user.find<QSpinBox>("sweepPoints").setValue(points);
    user.click("Run");
    if (!finished.wait(120'000))
        throw std::runtime_error("the sweep did not end");
}

} // namespace riposte::test
