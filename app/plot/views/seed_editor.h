#pragma once

#include "plot/figures/layout.h"
#include "plot/views/figure_view.h"
#include "plot/views/seed_knots.h"
#include "session/scene.h"

namespace riposte::app {

/// Lets the user draw the seeds on a plot. While it has seeds it takes the plot's mouse and key
/// events that concern them.
class SeedEditor : public QObject {
    Q_OBJECT

public:
    explicit SeedEditor(FigureView& view);

    /// Follows the seeds of the scene, which must have step 0 on show.
    void follow(const Scene& scene);
    void stop();
    /// Adds the handles and a line of instructions to a strategyFigure.
    void decorate(Figure& figure) const;

signals:
    void edited(std::size_t seat, const std::vector<riposte::Knot>& knots);
    void finished();
    /// What decorate() draws has changed.
    void changed();

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    struct Handle {
        std::size_t seat = 0;
        std::size_t knot = 0;
    };

    [[nodiscard]] QPointF pixelOf(Handle handle) const;
    [[nodiscard]] std::optional<Handle> handleAt(QPointF pixel) const;
    [[nodiscard]] std::optional<std::size_t> lineAt(QPointF pixel) const;
    /// Selects the knot at `pixel`, adding one if that is on a line.
    bool selectAt(QPointF pixel);

    bool press(const QMouseEvent& event);
    bool drag(const QMouseEvent& event);
    bool release();
    bool offerMenu(const QContextMenuEvent& event);

    void moveSelected(QPointF pixel, Qt::Orientations ways);
    void nudgeSelected(QPoint pixels);
    void selectNext(bool forward);
    void addAfterSelected();
    void removeSelected();
    void toggleJump();
    /// Reports the selected seat's knots if they differ from `before`.
    void report(const std::vector<Knot>& before);

    FigureView& view_;
    KeyBindings keys_;
    /// The layout refers to the roles of this scene.
    Scene scene_;
    std::optional<Layout> layout_;
    SharedFrame source_;
    std::vector<SeedKnots> seeds_;
    Handle selected_;
    /// From the pointer to the knot, during a drag.
    std::optional<QPointF> grip_;
    QPointF pressedAt_;
    bool moved_ = false;
    /// Whether the knots have been edited since the scene's seeds were computed.
    bool ahead_ = false;
};

} // namespace riposte::app
