#include "plot/drawing/canvas.h"

#include "plot/drawing/captions.h"
#include "plot/drawing/data_painter.h"

#include <qcustomplot.h>

namespace riposte::app {
namespace {

constexpr int keyBarGap = 12;
constexpr int keyBarWidth = 12;

/// Steps of 1, 2 or 5 times a power of ten, all labelled to the same decimal place.
class RoundTicker : public QCPAxisTicker {
public:
    RoundTicker(double count, bool integers) : count_(std::max(count, 2.0)), integers_(integers) {}

protected:
    double getTickStep(const QCPRange& range) override {
        double decade = 1;
        const double mantissa = getMantissa(range.size() / count_, &decade);
        step_ = decade * (mantissa < 1.4 ? 1 : mantissa < 3.2 ? 2 : mantissa < 7 ? 5 : 10);
        step_ = integers_ ? std::max(step_, 1.0) : step_;
        size_ = std::max(std::abs(range.lower), std::abs(range.upper));
        return step_;
    }

    QString getTickLabel(double tick, const QLocale& /*locale*/, QChar /*format*/,
                         int /*precision*/) override {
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
    bool integers_;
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

void dressAxis(QCPAxis& target, const Axis& axis, const Theme& theme, double pixels) {
    const bool upright = target.orientation() == Qt::Vertical;
    const double lineHeight = theme.font.pixelSize() * 1.25;
    target.setScaleType(axis.logarithmic ? QCPAxis::stLogarithmic : QCPAxis::stLinear);
    target.setRange(axis.range.lo, axis.range.hi);
    const double spacing = lineHeight * (upright ? (pixels < 200 ? 2 : 3.2) : 5.2);
    if (axis.logarithmic)
        target.setTicker(decadeTicker(axis, pixels, lineHeight));
    else
        target.setTicker(QSharedPointer<RoundTicker>::create(pixels / spacing, axis.integers));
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

struct Canvas::Parts {
    /// Runs a function at its place in the order of drawing.
    class PaintHook : public QCPLayerable {
    public:
        PaintHook(QCustomPlot& plot, const QString& layerName) : QCPLayerable(&plot, layerName) {}
        std::function<void(QPainter&)> paint;

    protected:
        void applyDefaultAntialiasingHint(QCPPainter* /*painter*/) const override {}
        void draw(QCPPainter* painter) override {
            if (paint)
                paint(*painter);
        }
    };

    /// Never shown: it only draws through toPainter, so the screen and the files cannot differ.
    QCustomPlot plot;
    PaintHook* backdrop = new PaintHook(plot, "background");
    PaintHook* data = new PaintHook(plot, "legend");

    /// Where QCustomPlot's axes put their values: it counts upwards from the last row of pixels.
    [[nodiscard]] QRectF area() const { return QRectF(plot.axisRect()->rect()).translated(0, -1); }
};

Canvas::Canvas() : parts_(std::make_unique<Parts>()) {
    QCustomPlot& plot = parts_->plot;
    // Cached labels are pixmaps, which would be blurred or rastered in a file.
    plot.setPlottingHint(QCP::phCacheLabels, false);
    for (QCPAxis* axis : {plot.xAxis, plot.yAxis, plot.yAxis2}) {
        axis->setSubTicks(false);
        axis->setTickLength(0, 4);
        axis->setTickLabelPadding(3);
        axis->setLabelPadding(axis == plot.xAxis ? 0 : 7);
        axis->setPadding(6);
        // A label in exponent form is set as a power of ten.
        axis->setNumberFormat("ebc");
    }
    plot.yAxis2->setOffset(keyBarGap + keyBarWidth);
}

Canvas::~Canvas() = default;

std::optional<Mapping> Canvas::paint(QPaintDevice& device, QSize size, const Figure& figure,
                                     const Theme& theme, const Framing& framing) {
    QCustomPlot& plot = parts_->plot;
    const Captions captions(figure, theme, size);
    const int axisHeight = qRound(2.4 * theme.font.pixelSize()) + 14;
    const QMargins needed((figure.y.logarithmic ? 5 : 3) * theme.font.pixelSize(),
                          captions.headerHeight() + 10, 16,
                          axisHeight + captions.legendHeight() + 3);
    const QMargins margins = framing.fixed ? framing.margins : framing.margins | needed;
    QCP::MarginSides measured;
    measured.setFlag(QCP::msRight, !framing.fixed);
    // Until it has drawn them, QCustomPlot measures powers of ten as if they had a mantissa.
    measured.setFlag(QCP::msLeft, !framing.fixed && !figure.y.logarithmic);
    plot.axisRect()->setAutoMargins(measured);
    plot.axisRect()->setMinimumMargins(margins);
    plot.axisRect()->setMargins(margins);
    plot.axisRect()->setMinimumSize(10, 10);
    plot.setBackground(theme.ground);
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
        dressAxis(*plot.yAxis2, {.label = figure.key->label, .range = figure.key->range}, theme,
                  height);

    parts_->backdrop->paint = [&](QPainter& painter) {
        paintBackdrop(painter, figure, Mapping::of(figure, parts_->area()), theme);
    };
    parts_->data->paint = [&](QPainter& painter) {
        const QRectF area = parts_->area();
        paintSeries(painter, figure, Mapping::of(figure, area), theme);
        captions.paintHeader(painter, area);
        captions.paintLegend(painter, area, area.bottom() + axisHeight);
        if (figure.key)
            paintKeyBar(painter, figure,
                        {area.right() + keyBarGap, area.top(), keyBarWidth, area.height()}, theme);
        if (empty) {
            painter.setPen(theme.shade(0.7));
            painter.drawText(QRect({}, size).adjusted(16, 0, -16, 0),
                             Qt::AlignCenter | Qt::TextWordWrap, printable(figure.placeholder));
        }
    };
    QCPPainter painter;
    const bool begun = painter.begin(&device);
    if (begun) {
        // In its other mode QCustomPlot rounds the ticks to whole logical pixels.
        painter.setMode(QCPPainter::pmVectorized);
        painter.scale(framing.scale, framing.scale);
        plot.toPainter(&painter, size.width(), size.height());
    }
    parts_->backdrop->paint = nullptr;
    parts_->data->paint = nullptr;
    if (!begun || !painter.end())
        return std::nullopt;
    return Mapping::of(figure, parts_->area());
}

QMargins Canvas::margins() const {
    return parts_->plot.axisRect()->margins();
}

} // namespace riposte::app
