#pragma once

#include "session/session.h"

#include <QWidget>

class QMenu;
class QTabWidget;

namespace riposte::app {

class ConvergencePlot;
class PinsPanel;
class RunTools;
class SeedCommands;
class StrategyPanel;
class StrategyPlot;
class TransportBar;
class VerdictPanel;

/// The verdict, the plots and the controls of the game in play.
class PlayPage : public QWidget {
    Q_OBJECT

public:
    explicit PlayPage(Session& session);

    [[nodiscard]] StrategyPlot* plot() const { return plot_; }
    [[nodiscard]] ConvergencePlot* convergence() const { return convergence_; }
    [[nodiscard]] VerdictPanel* verdict() const { return verdict_; }
    [[nodiscard]] QTabWidget* details() const { return details_; }
    /// The column with the convergence plot and the details.
    [[nodiscard]] QWidget* side() const { return side_; }

    /// Buttons that keep a curve and set the seed, for the window to place.
    [[nodiscard]] QWidget* makeSeedButtons() const;
    void turnOnMonteCarlo();
    void addEditCommandsTo(QMenu& menu) const;
    void addRunCommandsTo(QMenu& menu) const;

private:
    QWidget* makeCentre();
    QWidget* makeSide();

    Session& session_;
    VerdictPanel* verdict_;
    StrategyPlot* plot_;
    ConvergencePlot* convergence_;
    SeedCommands* seeds_;
    TransportBar* transport_;
    RunTools* tools_;
    StrategyPanel* strategy_;
    PinsPanel* pins_;
    QTabWidget* details_;
    QWidget* side_;
};

} // namespace riposte::app
