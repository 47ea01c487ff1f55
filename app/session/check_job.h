#pragma once

#include "io/description.h"
#include "jobs/job_runner.h"
#include "session/results.h"

namespace riposte::app {

/// Works out the formulas of a spec in the background.
class CheckJob : public QObject {
    Q_OBJECT

public:
    CheckJob();

    void start(std::shared_ptr<const Description> spec);
    /// Drops the result, which belongs to another game.
    void forget();

    /// Whether check() is that of the spec last started.
    [[nodiscard]] bool upToDate() const { return upToDate_; }
    [[nodiscard]] const Check& check() const { return check_; }

signals:
    void checked();

private:
    void receive(Check check);

    Check check_;
    bool upToDate_ = false;
    JobRunner runner_;
};

} // namespace riposte::app
