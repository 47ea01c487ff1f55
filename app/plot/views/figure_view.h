#pragma once

#include "plot/drawing/mapping.h"
#include "plot/views/key_bindings.h"

#include <QWidget>

namespace riposte::app {

/// Shows a figure in the widget's palette, with values on hover. The wheel, + and − zoom; dragging
/// and Shift with the arrow keys pan; a double click or 0 resets the view. The legend has two rows
/// at most, until a click on it or L.
class FigureView : public QWidget {
    Q_OBJECT

public:
    explicit FigureView(QWidget* parent = nullptr);
    ~FigureView() override;

    /// Keeps the zoom, if there is one. Nothing is drawn until it is needed.
    void setFigure(Figure figure);
    /// The figure for export, with the zoom on show.
    [[nodiscard]] virtual Figure figure() const { return drawn(); }
    /// The figure just as it is on the screen.
    [[nodiscard]] Figure drawn() const;
    [[nodiscard]] bool zoomed() const;
    /// While held, as during a drag, new figures leave the axes where they are.
    void holdAxes(bool held);
    /// Lettering and lines that grow with the plot, to be read from the back of a room.
    void setLarge(bool large);
    /// While the plot has the focus this key is its own, even if it is also a shortcut.
    void bindKey(QKeyCombination key, std::function<void()> act);

    /// Where the figure's values lie in the widget.
    [[nodiscard]] const Mapping& mapping() const;
    /// The values under the pointer, as they are shown beside it.
    [[nodiscard]] QString hoverText() const;

    [[nodiscard]] QSize sizeHint() const override { return {480, 300}; }
    [[nodiscard]] QSize minimumSizeHint() const override { return {200, 130}; }

public slots:
    void zoomIn();
    void zoomOut();
    void resetView();

signals:
    /// Zoomed, panned or reset.
    void viewChanged();
    /// A press and release in the plot's area that did not pan.
    void clicked(QPointF value);

protected:
    /// `figure` with the zoom on show.
    [[nodiscard]] Figure inView(Figure figure) const;
    /// Gives the plot back any room that labels no longer need.
    void resetMargins();

    bool event(QEvent* event) override;
    void paintEvent(QPaintEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void mouseDoubleClickEvent(QMouseEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;

private:
    void redraw();
    void toggleLegend();
    void showPixels(const QRectF& pixels);
    void zoomAbout(QPointF pixel, double factor);

    struct View;
    std::unique_ptr<View> view_;
};

} // namespace riposte::app
