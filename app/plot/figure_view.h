#pragma once

#include "plot/figure.h"

#include <QWidget>

namespace riposte::app {

class Canvas;

/// Shows a figure in the widget's palette, with values on hover. The wheel, + and − zoom; dragging
/// and Shift with the arrow keys pan; a double click or 0 resets the view.
class FigureView : public QWidget {
    Q_OBJECT

public:
    explicit FigureView(QWidget* parent = nullptr);

    /// Keeps the zoom, if there is one.
    void setFigure(Figure figure);
    /// The figure as it is on show, zoom included.
    [[nodiscard]] virtual Figure figure() const;
    [[nodiscard]] bool zoomed() const { return view_.has_value(); }

    [[nodiscard]] QPointF toPixel(QPointF value) const;
    [[nodiscard]] QPointF toValue(QPointF pixel) const;
    /// The values under the pointer, as they are shown beside it.
    [[nodiscard]] QString hoverText() const;

    [[nodiscard]] QSize sizeHint() const override;
    [[nodiscard]] QSize minimumSizeHint() const override;

public slots:
    void zoomIn();
    void zoomOut();
    void resetView();

signals:
    /// Zoomed, panned or reset.
    void viewChanged();
    /// A press and release that did not pan.
    void clicked(QPointF value);

protected:
    /// While held, new figures leave the axes where they are.
    void holdAxes(bool held);
    [[nodiscard]] const Axis& xAxis() const;
    [[nodiscard]] const Axis& yAxis() const;
    void hideHover();

    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void mouseDoubleClickEvent(QMouseEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;
    void leaveEvent(QEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;
    void changeEvent(QEvent* event) override;
    void focusInEvent(QFocusEvent* event) override;
    void focusOutEvent(QFocusEvent* event) override;

private:
    struct View {
        Interval x;
        Interval y;
    };

    void refresh();
    void showPixels(const QRectF& pixels);
    void zoomAbout(QPointF pixel, double factor);

    Canvas* canvas_;
    Figure figure_;
    std::optional<View> view_;
    std::optional<View> held_;
    std::optional<QPointF> pressed_;
    bool panning_ = false;
};

} // namespace riposte::app
