#pragma once

#include "plot/views/figure_view.h"
#include "session/scene.h"

namespace riposte::app {

/// ε and the distance moved, step by step, on a log scale that also has places for 0 and ∞.
Figure convergenceFigure(const Scene& scene);

class ConvergencePlot : public FigureView {
    Q_OBJECT

public:
    explicit ConvergencePlot(QWidget* parent = nullptr);
    void setScene(const Scene& scene);

signals:
    /// By a click, or the arrow keys, Home and End.
    void stepChosen(std::size_t step);

private:
    void choose(double step);

    std::size_t frames_ = 0;
    std::size_t shown_ = 0;
};

} // namespace riposte::app
