#include "plot/wash.h"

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
    const auto width = static_cast<std::size_t>(area_.width());
    changes_.resize(width * static_cast<std::size_t>(area_.height() + 1));
    if (top_ >= bottom_) {
        top_ = area_.height();
        bottom_ = 0;
    }
    colour_ = colour.rgb();
    ceiling_ = ceiling;
    const double exact = std::ceil(-std::log1p(-colour.alphaF()) / densityUnit);
    const auto density = static_cast<int>(std::min<double>(exact, opaqueDensity));
    const auto rowOf = [this](float y) { return qRound(y) - area_.top(); };
    for (const ColumnSpan& span : spans) {
        const auto column = static_cast<std::size_t>(std::clamp(span.column, 0, area_.width() - 1));
        const int top = std::clamp(rowOf(span.top), 0, area_.height() - 1);
        const int bottom = std::clamp(rowOf(span.bottom), top + 1, area_.height());
        std::int16_t& start = changes_[static_cast<std::size_t>(top) * width + column];
        std::int16_t& stop = changes_[static_cast<std::size_t>(bottom) * width + column];
        start = static_cast<std::int16_t>(start + density);
        stop = static_cast<std::int16_t>(stop - density);
        top_ = std::min(top_, top);
        bottom_ = std::max(bottom_, bottom);
    }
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
    const auto width = static_cast<std::size_t>(area_.width());
    QImage image(area_.width(), bottom_ - top_, QImage::Format_ARGB32_Premultiplied);
    std::vector<int> densities(width);
    std::int16_t* const first = &changes_[static_cast<std::size_t>(top_) * width];
    std::int16_t* changes = first;
    for (int row = 0; row < image.height(); ++row, changes += width) {
        auto* pixels = reinterpret_cast<QRgb*>(image.scanLine(row));
        for (std::size_t column = 0; column < width; ++column) {
            densities[column] += changes[column];
            pixels[column] = paint[std::min<unsigned>(densities[column], opaqueDensity)];
        }
    }
    std::fill(first, changes + width, 0);
    painter_.save();
    painter_.setRenderHint(QPainter::Antialiasing, false);
    painter_.drawImage(area_.left(), area_.top() + top_, image);
    painter_.restore();
    top_ = bottom_ = 0;
}

} // namespace riposte::app
