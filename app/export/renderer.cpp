#include "export/renderer.h"

#include "jobs/threads.h"

#include <riposte/io/format.h>

#include <QBuffer>
#include <QCoreApplication>
#include <QDir>
#include <QImageWriter>
#include <QPdfWriter>
#include <QSvgGenerator>

namespace riposte::app {
namespace {

constexpr int layoutDpi = 96;

struct RendererWords {
    Q_DECLARE_TR_FUNCTIONS(Renderer)
};

[[noreturn]] void refuseExport(const QString& cause) {
    throw ExportError(cause.toStdString());
}

/// Keeps the lettering in proportion in a poster, and at 8 points in a journal's column.
double magnificationOf(const ExportOptions& options) {
    const QSize size = options.size;
    if (options.large)
        return largeMagnification(size, Theme::paper());
    const double large = std::min(size.width() / 1000.0, size.height() / 700.0);
    return large > 1 ? large : std::clamp(size.width() / 560.0, 0.75, 1.0);
}

std::string cellOf(const Axis& axis, double place) {
    const Tick* tick = axis.tickAt(place);
    return tick && tick->word ? csvText(tick->name.toStdString()) : exactNumber(place);
}

} // namespace

Renderer::Renderer(const ExportOptions& options) : options_(options) {
    constexpr int least = 16;
    constexpr int most = 20'000;
    const QSize size = options.size;
    if (std::min(size.width(), size.height()) < least ||
        std::max(size.width(), size.height()) > most)
        refuseExport(RendererWords::tr("a figure's width and height must be from %1 to %2 pixels")
                         .arg(least)
                         .arg(most));
}

Renderer::~Renderer() {
    if (canvas_)
        runOnGuiThread([this] { canvas_.reset(); });
}

void Renderer::paint(QPaintDevice& device, const Figure& figure, double scale) {
    const double magnification = magnificationOf(options_);
    const QSizeF size = QSizeF(options_.size) / magnification;
    const Theme theme = Theme::paper();
    Sheet sheet;
    runOnGuiThread([&] {
        if (!canvas_)
            canvas_.emplace();
        sheet = canvas_->layOut({qCeil(size.width()), qCeil(size.height())}, figure, theme,
                                {.margins = margins_, .scale = scale * magnification});
    });
    if (!sheet.paint(device, figure, theme))
        refuseExport(RendererWords::tr("the figure could not be drawn"));
    margins_ = sheet.framing.margins;
}

QImage Renderer::image(const Figure& figure) {
    constexpr double mostPixels = 1e8;
    constexpr double longestSide = 32'000;
    const double scale = static_cast<double>(options_.dpi) / layoutDpi;
    const QSizeF pixels = QSizeF(options_.size) * scale;
    QImage image;
    if (pixels.width() * pixels.height() <= mostPixels &&
        std::max(pixels.width(), pixels.height()) <= longestSide)
        image = QImage(pixels.toSize(), QImage::Format_RGB32);
    if (image.isNull())
        refuseExport(RendererWords::tr("an image of %1 × %2 pixels cannot be made: the limits are "
                                       "100 million pixels, and 32,000 on a side")
                         .arg(pixels.width(), 0, 'f', 0)
                         .arg(pixels.height(), 0, 'f', 0));
    image.fill(Qt::white);
    paint(image, figure, scale);
    const int perMetre = qRound(options_.dpi / 0.0254);
    image.setDotsPerMeterX(perMetre);
    image.setDotsPerMeterY(perMetre);
    return image;
}

QByteArray Renderer::svg(const Figure& figure) {
    QBuffer buffer;
    QSvgGenerator generator;
    generator.setOutputDevice(&buffer);
    generator.setResolution(layoutDpi);
    generator.setSize(options_.size);
    generator.setViewBox(QRect({}, options_.size));
    paint(generator, figure, 1);
    // Some versions of Qt escape a title and some do not, so it is put in afterwards.
    QByteArray bytes = buffer.data();
    const QByteArray start = "<title>";
    const qsizetype from = bytes.indexOf(start);
    const qsizetype to = bytes.indexOf("</title>");
    if (from >= 0 && to > from)
        bytes.replace(from, to - from, start + printable(figure.title).toHtmlEscaped().toUtf8());
    return bytes;
}

QByteArray Renderer::pdf(const Figure& figure) {
    QBuffer buffer;
    buffer.open(QIODevice::WriteOnly);
    QPdfWriter writer(&buffer);
    writer.setTitle(printable(figure.title));
    writer.setCreator("Riposte");
    writer.setResolution(layoutDpi);
    writer.setPageSize(
        QPageSize(QSizeF(options_.size) / layoutDpi, QPageSize::Inch, {}, QPageSize::ExactMatch));
    writer.setPageMargins({});
    paint(writer, figure, 1);
    return buffer.data();
}

QByteArray Renderer::bytesFor(const QString& path, const Figure& figure) {
    const QString suffix = QFileInfo(path).suffix().toLower();
    if (suffix == "svg")
        return svg(figure);
    if (suffix == "pdf")
        return pdf(figure);
    if (suffix == "csv")
        return figureCsv(figure);
    if (suffix != "png" && suffix != "jpg" && suffix != "jpeg")
        throw writeError(path, RendererWords::tr("the name must end in .png, .jpg, .svg, .pdf or "
                                                 ".csv, or in .gif for an iteration"));
    QBuffer buffer;
    QImageWriter writer(&buffer, suffix.toLatin1());
    if (suffix != "png")
        writer.setQuality(95);
    if (!writer.write(image(figure)))
        throw writeError(path, writer.errorString());
    return buffer.data();
}

QByteArray figureCsv(const Figure& figure) {
    bool ranges = false;
    bool chances = false;
    for (const Series& series : figure.series) {
        chances = chances || !series.spreads.empty();
        ranges = ranges || chances || !series.bars.empty();
    }
    std::string csv = "series," + csvText(figure.x.symbol.toStdString()) + ',' +
                      csvText(figure.y.symbol.toStdString()) + (ranges ? ",low,high" : "") +
                      (chances ? ",probability\n" : "\n");
    for (const Series& series : figure.series) {
        if (series.name.isEmpty())
            continue;
        const std::string name = csvText(series.name.toStdString());
        const auto add = [&](double x, double y, const Interval* range, const double* chance) {
            csv.append(name)
                .append(",")
                .append(cellOf(figure.x, x))
                .append(",")
                .append(cellOf(figure.y, y));
            if (range)
                csv.append(",")
                    .append(cellOf(figure.y, range->lo))
                    .append(",")
                    .append(cellOf(figure.y, range->hi));
            else if (ranges)
                csv.append(",,");
            if (chances)
                csv.append(",").append(chance ? exactNumber(*chance) : "");
            csv.append("\n");
        };
        if (series.strategy)
            for (const Knot& knot : knotsOf(*series.strategy))
                add(knot.type, knot.action, nullptr, nullptr);
        for (std::size_t i = 0; i < series.points.size(); ++i)
            if (const QPointF point = series.points[i]; !std::isnan(point.y()))
                add(point.x(), point.y(), i < series.bars.size() ? &series.bars[i].y : nullptr,
                    nullptr);
        for (const Spread& spread : series.spreads)
            for (const ActionShare& share : spread.chances)
                add(spread.x, share.actions.middle(), &share.actions, &share.probability);
    }
    return QByteArray::fromStdString(csv);
}

ExportError writeError(const QString& path, const QString& cause) {
    return ExportError{RendererWords::tr("%1: could not be written: %2")
                           .arg(QDir::toNativeSeparators(path), cause)
                           .toStdString()};
}

} // namespace riposte::app
