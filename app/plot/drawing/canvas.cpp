#include "plot/drawing/canvas.h"

#include "plot/drawing/captions.h"
#include "plot/drawing/data_painter.h"

#include <qcustomplot.h>

namespace riposte::app {
namespace {

constexpr int keyBarGap = 12;
constexpr int keyBarWidth = 12;

/// Steps of 1, 2 or 5 times a power of ten, all labelled to the same decimal place, and the
/// axis's own ticks.
class RoundTicker : public QCPAxisTicker {
public:
    RoundTicker(double count, Axis axis) : count_(std::max(count, 2.0)), axis_(std::move(axis)) {}

protected:
    QVector<double> createTickVector(double step, const QCPRange& range) override {
        QVector<double> ticks = QCPAxisTicker::createTickVector(step, range);
        ticks.removeIf([this](double tick) { return !axis_.numbers.contains(tick); });
        for (const Tick& tick : axis_.ticks)
            ticks << tick.at;
        std::sort(ticks.begin(), ticks.end());
        return ticks;
    }

    double getTickStep(const QCPRange& range) override {
        double decade = 1;
        const double mantissa = getMantissa(range.size() / count_, &decade);
        step_ = decade * (mantissa < 1.4 ? 1 : mantissa < 3.2 ? 2 : mantissa < 7 ? 5 : 10);
        step_ = axis_.integers ? std::max(step_, 1.0) : step_;
        size_ = std::max(std::abs(range.lower), std::abs(range.upper));
        return step_;
    }

    QString getTickLabel(double tick, const QLocale& /*locale*/, QChar /*format*/,
                         int /*precision*/) override {
        if (const Tick* own = axis_.tickAt(tick))
            return own->name;
        const auto exponentOf = [](double x) { return qFloor(std::log10(x) + 1e-9); };
        const QString sign = tick < 0 ? "−" : "";
        if (size_ > 1e-4 && size_ < 1e7)
            return sign + QString::number(std::abs(tick), 'f', std::max(0, -exponentOf(step_)));
        if (tick == 0)
            return "0";
        return sign + QString::number(std::abs(tick), 'e', exponentOf(size_) - exponentOf(step_));
    }

private:
    double count_;
    Axis axis_;
    double step_ = 1;
    double size_ = 1;
};

/// Powers of ten, as many as fit, and the axis's places for 0 and ∞.
QSharedPointer<QCPAxisTicker> decadeTicker(const Axis& axis, double pixels, double lineHeight) {
    const AxisMap map(axis, 0, pixels);
    auto ticker = QSharedPointer<QCPAxisTickerText>::create();
    Interval room{0, pixels};
    if (axis.zeroAt) {
        ticker->addTick(*axis.zeroAt, "0");
        room.lo = std::max(room.lo, map.pixel(0) + lineHeight);
    }
    if (axis.infinityAt) {
        ticker->addTick(*axis.infinityAt, "∞");
        room.hi = std::min(room.hi, map.pixel(infinity) - lineHeight);
    }
    const Interval decades{std::log10(axis.range.lo), std::log10(axis.range.hi)};
    const int stride = std::max(1, qCeil(decades.width() * 1.5 * lineHeight / pixels));
    for (int power = qCeil(decades.lo / stride) * stride; power <= decades.hi; power += stride)
        if (const double value = std::pow(10.0, power); room.contains(map.pixel(value)))
            ticker->addTick(value, power == 0 ? "1" : QString::number(value, 'e', 0));
    return ticker;
}

/// The axis with as many of its own ticks as have room for their names.
Axis withLegibleTicks(Axis axis, const QFont& font, double pixels, bool upright) {
    constexpr double widestName = 120;
    const QFontMetricsF metrics(font);
    const AxisMap map(axis, 0, pixels);
    const double share =
        std::max(pixels / static_cast<double>(axis.ticks.size() + 1), widestName / 2);
    double taken = -infinity;
    std::vector<Tick> kept;
    for (const Tick& tick : axis.ticks) {
        const QString name =
            metrics.elidedText(printable(tick.name), Qt::ElideRight, upright ? widestName : share);
        const double half =
            upright ? metrics.height() / 2 : metrics.horizontalAdvance(name) / 2 + 3;
        if (axis.range.contains(tick.at) && map.pixel(tick.at) - half >= taken) {
            kept.push_back({tick.at, name});
            taken = map.pixel(tick.at) + half;
        }
    }
    axis.ticks = std::move(kept);
    return axis;
}

int heightOfAxis(const Theme& theme) {
    return qRound(2.4 * theme.font.pixelSize()) + 14;
}

void dressAxis(QCPAxis& target, const Axis& axis, const Theme& theme, double pixels) {
    const bool upright = target.orientation() == Qt::Vertical;
    const double lineHeight = theme.font.pixelSize() * 1.25;
    target.setScaleType(axis.logarithmic ? QCPAxis::stLogarithmic : QCPAxis::stLinear);
    target.setRange(axis.range.lo, axis.range.hi);
    const double spacing = lineHeight * (upright ? (pixels < 200 ? 2 : 3.2) : 5.2);
    if (axis.logarithmic)
        target.setTicker(decadeTicker(axis, pixels, lineHeight));
    else
        target.setTicker(QSharedPointer<RoundTicker>::create(
            pixels / spacing, withLegibleTicks(axis, theme.font, pixels, upright)));
    // A number in exponent form is set as a power of ten, which must not happen to a name.
    target.setNumberFormat(axis.ticks.empty() ? "ebc" : "g");
    target.setLabel(
        QFontMetricsF(theme.font)
            .elidedText(printable(axis.label), Qt::ElideRight, pixels + 3 * lineHeight));
    target.setLabelFont(theme.font);
    target.setLabelColor(theme.text);
    QFont tickFont = theme.font;
    tickFont.setPixelSize(theme.font.pixelSize() - 1);
    target.setTickLabelFont(tickFont);
    target.setTickLabelColor(theme.shade(0.85));
    const QPen line(theme.shade(theme.print ? 0.85 : 0.6), 1);
    target.setBasePen(line);
    target.setTickPen(line);
    const QPen grid(theme.colour(Ink::Text, theme.print ? 0.08 : 0.1), theme.print ? 0.75 : 1);
    target.grid()->setPen(grid);
    target.grid()->setZeroLinePen(grid);
}

} // namespace

Canvas::Canvas() : plot_(std::make_unique<QCustomPlot>()) {
    QCustomPlot& plot = *plot_;
    plot.setBackground(QBrush(Qt::NoBrush));
    // Cached labels are pixmaps, which would be blurred or rastered in a file.
    plot.setPlottingHint(QCP::phCacheLabels, false);
    for (QCPAxis* axis : {plot.xAxis, plot.yAxis, plot.yAxis2}) {
        axis->setSubTicks(false);
        axis->setTickLength(0, 4);
        axis->setTickLabelPadding(3);
        axis->setLabelPadding(axis == plot.xAxis ? 0 : 7);
        axis->setPadding(6);
    }
    plot.yAxis2->setOffset(keyBarGap + keyBarWidth);
}

Canvas::~Canvas() = default;

Sheet Canvas::layOut(QSize size, const Figure& figure, const Theme& theme, Framing framing) {
    QCustomPlot& plot = *plot_;
    const Captions captions(figure, theme, size, framing.brief);
    const QMargins needed((figure.y.logarithmic ? 5 : 3) * theme.font.pixelSize(),
                          captions.headerHeight() + 10, 16,
                          heightOfAxis(theme) + captions.legendHeight() + 3);
    const QMargins margins = framing.fixed ? framing.margins : framing.margins | needed;
    QCP::MarginSides measured;
    measured.setFlag(QCP::msRight, !framing.fixed);
    // Until it has drawn them, QCustomPlot measures powers of ten as if they had a mantissa.
    measured.setFlag(QCP::msLeft, !framing.fixed && !figure.y.logarithmic);
    plot.axisRect()->setAutoMargins(measured);
    plot.axisRect()->setMinimumMargins(margins);
    plot.axisRect()->setMargins(margins);
    plot.axisRect()->setMinimumSize(10, 10);
    // Magnified lines that were snapped to the pixels would differ in width.
    const QCP::AntialiasedElements rules = QCP::aeAxes | QCP::aeGrid | QCP::aeZeroLine;
    plot.setAntialiasedElements(framing.scale == 1 ? QCP::AntialiasedElements() : rules);

    const bool empty = figure.series.empty();
    const int height = std::max(10, size.height() - margins.top() - margins.bottom());
    dressAxis(*plot.xAxis, figure.x, theme, std::max(10, size.width() - needed.left() - 40));
    dressAxis(*plot.yAxis, figure.y, theme, height);
    plot.xAxis->setVisible(!empty);
    plot.yAxis->setVisible(!empty);
    plot.yAxis2->setVisible(figure.key.has_value());
    if (figure.key)
        dressAxis(*plot.yAxis2,
                  {.label = figure.key->label,
                   .range = figure.key->range,
                   .integers = figure.key->integers},
                  theme, height);

    Sheet sheet;
    sheet.size = size;
    QCPPainter painter(&sheet.axes);
    // In its other mode QCustomPlot rounds the ticks to whole logical pixels.
    painter.setMode(QCPPainter::pmVectorized);
    plot.toPainter(&painter, size.width(), size.height());
    painter.end();
    framing.margins = plot.axisRect()->margins();
    sheet.framing = framing;
    // QCustomPlot's axes count upwards from the last row of pixels.
    sheet.mapping = Mapping::of(figure, QRectF(plot.axisRect()->rect()).translated(0, -1));
    return sheet;
}

bool Sheet::paint(QPaintDevice& device, const Figure& figure, const Theme& theme) const {
    QPainter painter;
    if (!painter.begin(&device))
        return false;
    painter.scale(framing.scale, framing.scale);
    painter.fillRect(QRect({}, size), theme.ground);
    paintBackdrop(painter, figure, mapping, theme);

    // A picture is replayed at its size in inches, and is wanted at its size in pixels.
    painter.save();
    painter.setRenderHint(QPainter::Antialiasing, false);
    painter.scale(1.0 * axes.logicalDpiX() / device.logicalDpiX(),
                  1.0 * axes.logicalDpiY() / device.logicalDpiY());
    painter.drawPicture(QPointF(), axes);
    painter.restore();

    const QRectF& area = mapping.area;
    const Captions captions(figure, theme, size, framing.brief);
    paintSeries(painter, figure, mapping, theme);
    captions.paintHeader(painter, area);
    captions.paintLegend(painter, area, area.bottom() + heightOfAxis(theme));
    if (figure.key)
        paintKeyBar(painter, figure,
                    {area.right() + keyBarGap, area.top(), keyBarWidth, area.height()}, theme);
    if (figure.series.empty()) {
        painter.setFont(theme.font);
        painter.setPen(theme.shade(0.7));
        painter.drawText(QRect({}, size).adjusted(16, 0, -16, 0),
                         Qt::AlignCenter | Qt::TextWordWrap, printable(figure.placeholder));
    }
    return painter.end();
}

} // namespace riposte::app
