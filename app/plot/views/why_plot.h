#pragma once

#include "plot/figures/why_figure.h"
#include "plot/views/figure_view.h"

namespace riposte::app {

/// Explains the strategies on show. It computes only while it is visible, and off the GUI thread
/// unless the scene is light.
class WhyPlot : public FigureView {
    Q_OBJECT

public:
    explicit WhyPlot(Why why, QWidget* parent = nullptr);
    ~WhyPlot() override;
    void setScene(const Scene& scene);
    /// Empty while it is being computed in the background.
    [[nodiscard]] Figure figure() const override;

signals:
    /// By a click on a plot over types.
    void typePicked(riposte::app::Pick pick);

protected:
    void showEvent(QShowEvent* event) override;

private:
    void refresh();

    struct State;
    std::unique_ptr<State> state_;
};

} // namespace riposte::app
