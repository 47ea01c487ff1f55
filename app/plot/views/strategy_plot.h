#pragma once

#include "plot/views/figure_view.h"
#include "session/scene.h"

namespace riposte::app {

/// The strategies on show, their best responses and the steps before them.
class StrategyPlot : public FigureView {
    Q_OBJECT

public:
    explicit StrategyPlot(QWidget* parent = nullptr);
    ~StrategyPlot() override;

    /// Moves to `scene` smoothly over `milliseconds`, or at once. Cheap enough for every frame.
    void setScene(const Scene& scene, int milliseconds = 0);
    [[nodiscard]] const Scene& scene() const;
    /// The scene's figure with the zoom on show, and without handles or a half-made transition.
    [[nodiscard]] Figure figure() const override;

    /// Puts handles on the knots of the seeds (step 0), which the user can then draw.
    void setSeedEditing(bool editing);
    [[nodiscard]] bool seedEditing() const;

signals:
    /// By a click, or the arrow keys (up and down change seat). The host puts it in the scene.
    void typePicked(riposte::app::Pick pick);
    /// The new knots of a seed, for Strategy::through. A drag sends many.
    void seedEdited(std::size_t seat, const std::vector<riposte::Knot>& knots);
    /// Follows the last seedEdited of a drag, a key press or a menu choice: one undo step.
    void editFinished();

private:
    void refreshRegretMap();
    void compose();
    void pickAt(QPointF value);
    void movePick(QPoint way);

    struct State;
    std::unique_ptr<State> state_;
};

} // namespace riposte::app
