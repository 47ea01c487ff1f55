#include "plot/views/figure_view.h"

#include "plot/drawing/canvas.h"
#include "plot/drawing/hover.h"

#include <QApplication>
#include <QMouseEvent>
#include <QPainter>
#include <QtMath>

namespace riposte::app {
namespace {

constexpr double zoomStep = 1.4;
/// Of large lettering, even in a small window.
constexpr double leastMagnification = 1.4;

/// Whether an axis can show this range without running into rounding or overflow.
bool showable(Interval range, bool logarithmic) {
    const double size = std::max(std::abs(range.lo), std::abs(range.hi));
    if (logarithmic && !(range.lo > 1e-240 && range.hi > 12 * range.lo))
        return false;
    return size < 1e240 && range.width() > std::max(1e-11 * size, 1e-240);
}

} // namespace

struct FigureView::View {
    struct AxisRanges {
        Interval x;
        Interval y;
    };

    Figure figure;
    std::optional<AxisRanges> zoom;
    std::optional<AxisRanges> held;

    /// Made when first needed, so that a plot in a hidden tab costs nothing.
    std::optional<Canvas> canvas;
    QImage picture;
    bool current = false;
    Mapping mapping;
    /// The widest so far, so that the plot does not jump as labels come and go.
    QMargins margins;
    bool wholeLegend = false;
    bool large = false;
    /// The widget's pixels to one of the picture's.
    double magnification = 1;

    KeyBindings keys;
    std::optional<QPointF> pointer;
    std::optional<QPointF> pressed;
    bool panning = false;
    bool keyboardFocus = false;
};

FigureView::FigureView(QWidget* parent) : QWidget(parent), view_(std::make_unique<View>()) {
    setAttribute(Qt::WA_OpaquePaintEvent);
    setMouseTracking(true);
    setFocusPolicy(Qt::StrongFocus);
    setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Expanding);
    // Which of these characters need Shift depends on the keyboard.
    for (const Qt::KeyboardModifier shift : {Qt::NoModifier, Qt::ShiftModifier}) {
        bindKey(shift | Qt::Key_Plus, [this] { zoomIn(); });
        bindKey(shift | Qt::Key_Equal, [this] { zoomIn(); });
        bindKey(shift | Qt::Key_Minus, [this] { zoomOut(); });
        bindKey(shift | Qt::Key_0, [this] { resetView(); });
    }
    bindKey(Qt::Key_L, [this] { toggleLegend(); });
    for (const auto& arrow : arrowKeys)
        bindKey(Qt::ShiftModifier | arrow.first, [this, way = arrow.second] {
            const QRectF area = mapping().area;
            showPixels(area.translated(way.x() * area.width() / 10, way.y() * area.height() / 10));
        });
}

FigureView::~FigureView() = default;

void FigureView::setFigure(Figure figure) {
    if (!view_->held && (figure.key.has_value() != view_->figure.key.has_value() ||
                         figure.title != view_->figure.title))
        view_->margins = {};
    view_->figure = std::move(figure);
    redraw();
}

Figure FigureView::drawn() const {
    return inView(view_->figure);
}

Figure FigureView::inView(Figure figure) const {
    if (const auto& ranges = view_->zoom ? view_->zoom : view_->held) {
        figure.x.range = ranges->x;
        // A zoom made on one kind of scale may mean nothing on the other.
        if (!figure.y.logarithmic || ranges->y.lo > 0)
            figure.y.range = ranges->y;
    }
    return figure;
}

bool FigureView::zoomed() const {
    return view_->zoom.has_value();
}

void FigureView::holdAxes(bool held) {
    view_->held.reset();
    if (held) {
        view_->held = {view_->figure.x.range, view_->figure.y.range};
        view_->pointer.reset();
    }
    redraw();
}

void FigureView::setLarge(bool large) {
    view_->large = large;
    resetMargins();
}

void FigureView::redraw() {
    view_->current = false;
    update();
}

const Mapping& FigureView::mapping() const {
    View& view = *view_;
    const QSize pixels = (QSizeF(size()) * devicePixelRatioF()).toSize().expandedTo({1, 1});
    if (view.picture.size() != pixels) {
        view.picture = QImage(pixels, QImage::Format_RGB32);
        view.current = false;
        if (!view.held)
            view.margins = {};
    }
    if (!view.current) {
        if (!view.canvas)
            view.canvas.emplace();
        view.picture.setDevicePixelRatio(devicePixelRatioF());
        const Figure figure = drawn();
        const Theme theme = Theme::of(*this);
        view.magnification =
            view.large ? std::max(leastMagnification, largeMagnification(size(), theme)) : 1;
        const QSizeF small = QSizeF(size()) / view.magnification;
        const Sheet sheet =
            view.canvas->layOut({qCeil(small.width()), qCeil(small.height())}, figure, theme,
                                {.margins = view.margins,
                                 .fixed = view.held && !view.margins.isNull(),
                                 .scale = view.magnification,
                                 .brief = !view.wholeLegend});
        sheet.paint(view.picture, figure, theme);
        const QRectF& area = sheet.mapping.area;
        view.mapping = Mapping::of(
            figure, {area.topLeft() * view.magnification, area.size() * view.magnification});
        view.margins = sheet.framing.margins;
        view.current = true;
    }
    return view.mapping;
}

QString FigureView::hoverText() const {
    if (!view_->pointer)
        return {};
    const auto reading = readingAt(*view_->pointer, view_->figure, mapping(), Theme::of(*this));
    return reading ? reading->text : QString();
}

void FigureView::zoomIn() {
    zoomAbout(mapping().area.center(), zoomStep);
}

void FigureView::zoomOut() {
    zoomAbout(mapping().area.center(), 1 / zoomStep);
}

void FigureView::resetView() {
    view_->zoom.reset();
    resetMargins();
    emit viewChanged();
}

void FigureView::resetMargins() {
    view_->margins = {};
    redraw();
}

void FigureView::toggleLegend() {
    view_->wholeLegend = !view_->wholeLegend;
    resetMargins();
}

void FigureView::zoomAbout(QPointF pixel, double factor) {
    const QRectF area = mapping().area;
    showPixels({pixel + (area.topLeft() - pixel) / factor, area.size() / factor});
}

void FigureView::showPixels(const QRectF& pixels) {
    const QPointF low = mapping().value(pixels.bottomLeft());
    const QPointF high = mapping().value(pixels.topRight());
    const View::AxisRanges ranges{{low.x(), high.x()}, {low.y(), high.y()}};
    if (view_->figure.series.empty() || !showable(ranges.x, false) ||
        !showable(ranges.y, view_->figure.y.logarithmic))
        return;
    view_->zoom = ranges;
    redraw();
    emit viewChanged();
}

void FigureView::bindKey(QKeyCombination key, std::function<void()> act) {
    view_->keys.bind(key, std::move(act));
}

bool FigureView::event(QEvent* event) {
    if (view_->keys.handle(*event))
        return true;
    switch (event->type()) {
    case QEvent::PaletteChange:
    case QEvent::FontChange:
        redraw();
        break;
    case QEvent::Leave:
        view_->pointer.reset();
        update();
        break;
    case QEvent::FocusIn: {
        const Qt::FocusReason reason = static_cast<QFocusEvent*>(event)->reason();
        view_->keyboardFocus = reason == Qt::TabFocusReason || reason == Qt::BacktabFocusReason ||
                               reason == Qt::ShortcutFocusReason;
        break;
    }
    default:
        break;
    }
    return QWidget::event(event);
}

void FigureView::paintEvent(QPaintEvent* /*event*/) {
    const Mapping& map = mapping();
    QPainter painter(this);
    painter.drawImage(0, 0, view_->picture);
    Theme theme = Theme::of(*this);
    theme.font.setPixelSize(qRound(theme.font.pixelSize() * view_->magnification));
    if (hasFocus() && view_->keyboardFocus) {
        painter.setPen(QPen(palette().color(QPalette::Highlight), 2));
        painter.drawRect(rect().adjusted(1, 1, -1, -1));
    }
    if (view_->zoom) {
        painter.setPen(theme.shade(0.6));
        painter.drawText(map.area.adjusted(0, 0, -4, -2), Qt::AlignRight | Qt::AlignBottom,
                         tr("Double-click to reset the view"));
    }
    if (view_->pointer)
        if (const auto reading = readingAt(*view_->pointer, view_->figure, map, theme))
            paintReading(painter, *reading, rect(), theme);
}

void FigureView::mousePressEvent(QMouseEvent* event) {
    if (event->button() == Qt::LeftButton || event->button() == Qt::MiddleButton)
        view_->pressed = event->position();
}

void FigureView::mouseMoveEvent(QMouseEvent* event) {
    View& view = *view_;
    if (!event->buttons())
        view.pressed.reset();
    const QPointF moved = event->position() - view.pressed.value_or(event->position());
    view.panning = view.pressed &&
                   (view.panning || moved.manhattanLength() >= QApplication::startDragDistance());
    if (view.panning) {
        setCursor(Qt::ClosedHandCursor);
        view.pointer.reset();
        view.pressed = event->position();
        showPixels(mapping().area.translated(-moved));
    } else {
        view.pointer = event->position();
        update();
    }
}

void FigureView::mouseReleaseEvent(QMouseEvent* event) {
    const bool click = std::exchange(view_->pressed, std::nullopt).has_value() && !view_->panning;
    if (std::exchange(view_->panning, false))
        unsetCursor();
    if (!click || event->button() != Qt::LeftButton || view_->figure.series.empty())
        return;
    if (event->position().y() >
        mapping().area.bottom() + 2 * fontMetrics().height() * view_->magnification)
        toggleLegend();
    else if (mapping().shows(event->position()))
        emit clicked({mapping().x.roundValue(event->position().x()),
                      mapping().y.value(event->position().y())});
}

void FigureView::mouseDoubleClickEvent(QMouseEvent* /*event*/) {
    resetView();
}

void FigureView::wheelEvent(QWheelEvent* event) {
    // A plot in a scrolling panel lets the wheel scroll on, until it has been clicked.
    for (const QWidget* above = parentWidget(); above && !hasFocus(); above = above->parentWidget())
        if (above->inherits("QScrollArea")) {
            event->ignore();
            return;
        }
    zoomAbout(event->position(), std::pow(zoomStep, event->angleDelta().y() / 240.0));
}

} // namespace riposte::app
