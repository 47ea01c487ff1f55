#include "plot/drawing/wash.h"

#include <QImage>
#include <QPainter>

#include <array>

namespace riposte::app {
namespace {

constexpr double densityUnit = 1.0 / 48;
constexpr int opaqueDensity = 255;

} // namespace

void Wash::add(const std::vector<ColumnSpan>& spans, const QColor& colour, double ceiling) {
    if (colour.rgb() != colour_ || ceiling != ceiling_)
        flush();
    if (spans.empty() || area_.isEmpty())
        return;
    const std::ptrdiff_t stride = area_.height() + 1;
    changes_.resize(static_cast<std::size_t>(stride * area_.width()));
    if (top_ >= bottom_) {
        top_ = area_.height();
        bottom_ = 0;
    }
    colour_ = colour.rgb();
    ceiling_ = ceiling;
    const double exact = std::ceil(-std::log1p(-colour.alphaF()) / densityUnit);
    const auto density = static_cast<int>(std::min<double>(exact, opaqueDensity));
    // Locals, since the compiler cannot know that the marks leave the members alone.
    const QRect area = area_;
    const auto rowOf = [origin = static_cast<float>(area.top()) - 0.5F](float y) {
        return static_cast<int>(y - origin);
    };
    int highest = top_;
    int lowest = bottom_;
    for (const ColumnSpan& span : spans) {
        int* const column = changes_.data() + stride * std::clamp(span.column, 0, area.width() - 1);
        const int top = std::clamp(rowOf(span.top), 0, area.height() - 1);
        const int bottom = std::clamp(rowOf(span.bottom), top + 1, area.height());
        column[top] += density;
        column[bottom] -= density;
        highest = std::min(highest, top);
        lowest = std::max(lowest, bottom);
    }
    top_ = highest;
    bottom_ = lowest;
}

void Wash::flush() {
    if (top_ >= bottom_)
        return;
    std::array<QRgb, opaqueDensity + 1> paint{};
    for (std::size_t density = 1; density < paint.size(); ++density) {
        const double opacity = std::min(ceiling_, -std::expm1(-densityUnit * density));
        paint[density] = qPremultiply(
            qRgba(qRed(colour_), qGreen(colour_), qBlue(colour_), qRound(255 * opacity)));
    }
    const int width = area_.width();
    const int rows = bottom_ - top_;
    const std::ptrdiff_t stride = area_.height() + 1;
    QImage image(width, rows, QImage::Format_ARGB32_Premultiplied);
    // The marks run down and the pixels across, so both stay in the cache only in narrow strips.
    constexpr int strip = 16;
    for (int left = 0; left < width; left += strip) {
        const int columns = std::min(strip, width - left);
        std::array<int, strip> densities{};
        auto* pixels = reinterpret_cast<QRgb*>(image.bits()) + left;
        const int* changes = changes_.data() + stride * left + top_;
        for (int row = 0; row < rows; ++row, pixels += width, ++changes)
            for (int column = 0; column < columns; ++column) {
                densities[column] += changes[stride * column];
                pixels[column] = paint[std::min(densities[column], opaqueDensity)];
            }
        std::fill_n(changes_.data() + stride * left, stride * columns, 0);
    }
    painter_.save();
    painter_.setRenderHint(QPainter::Antialiasing, false);
    painter_.drawImage(area_.left(), area_.top() + top_, image);
    painter_.restore();
    top_ = bottom_ = 0;
}

} // namespace riposte::app
