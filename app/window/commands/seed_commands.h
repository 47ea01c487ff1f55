#pragma once

#include "session/session.h"

class QAction;

namespace riposte::app {

class StrategyPlot;

/// The two ways to set a seed from the plot: drawing it, and taking the step on show.
class SeedCommands : public QObject {
    Q_OBJECT

public:
    SeedCommands(Session& session, StrategyPlot* plot);
    [[nodiscard]] QAction* draw() const { return draw_; }
    [[nodiscard]] QAction* adopt() const { return adopt_; }

private:
    void setDrawing(bool drawing);
    void drawn(std::size_t seat, const std::vector<Knot>& knots);
    void adoptStep();
    void load();

    Session& session_;
    StrategyPlot* plot_;
    QAction* draw_;
    QAction* adopt_;
};

} // namespace riposte::app
