#pragma once

#include "plot/figure_view.h"
#include "plot/scene.h"

namespace riposte::app {

enum class Why {
    /// EU(t, ·) for the picked type, or else the median one, with its maximum and current action.
    PayoffByAction,
    RegretByType,
    PayoffByType
};

/// Explains the strategies on show. It computes off the GUI thread, and only while it is visible.
class WhyPlot : public FigureView {
    Q_OBJECT

public:
    explicit WhyPlot(Why why, QWidget* parent = nullptr);
    ~WhyPlot() override;
    void setScene(const Scene& scene);

signals:
    /// By a click on a plot over types.
    void typePicked(riposte::app::Pick pick);

private:
    struct State;
    std::unique_ptr<State> state_;
};

} // namespace riposte::app
