#pragma once

#include "jobs/job_runner.h"
#include "session/results.h"
#include "session/scene.h"

namespace riposte::app {

struct Pin {
    QString name;
    SeedSpec formula;
    /// Whose types it covers. Without a seat, everyone's.
    std::optional<std::size_t> seat;
    /// Why it cannot be drawn, if it cannot.
    QString problem;
};

/// The user's reference curves. They follow the game's parameters and types.
class Pins : public QObject {
    Q_OBJECT

public:
    void setGame(const SharedGame& compiled);
    void add(Pin pin);
    void remove(std::size_t index);
    void clear();

    [[nodiscard]] const std::vector<Pin>& all() const { return pins_; }
    [[nodiscard]] const std::vector<ReferenceCurve>& curves() const { return curves_; }

signals:
    void changed();

private:
    void restart();

    SharedGame compiled_;
    std::vector<Pin> pins_;
    std::vector<ReferenceCurve> curves_;
    JobRunner runner_;
};

/// Throws InputError.
ReferenceCurve curveOf(const Pin& pin, const CompiledGame& compiled);

} // namespace riposte::app
