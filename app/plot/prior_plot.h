#pragma once

#include "plot/figure_view.h"

#include <riposte/model/prior.h>

namespace riposte::app {

/// A prior as a histogram of density, whose bins can be dragged up and down and whose inner edges
/// sideways. From the keyboard, left and right choose a bin, and up and down change it.
class PriorPlot : public FigureView {
    Q_OBJECT

public:
    explicit PriorPlot(QWidget* parent = nullptr);
    ~PriorPlot() override;

    /// The seat only chooses the colour.
    void setPrior(const Prior& prior, std::size_t seat = 0);

signals:
    /// Always a valid prior. A drag sends many.
    void priorEdited(const std::vector<double>& edges, const std::vector<double>& weights);
    /// Follows the last priorEdited of a drag or a key press: one undo step.
    void editFinished();

private:
    struct State;
    std::unique_ptr<State> state_;
};

} // namespace riposte::app
