#pragma once

#include "plot/drawing/figure.h"

#include <QRectF>

#include <cmath>

namespace riposte::app {

/// From the values of one axis to pixels, and back.
class AxisMap {
public:
    AxisMap() = default;
    AxisMap(const Axis& axis, double lowPixel, double highPixel)
        : logarithmic_(axis.logarithmic), zeroAt_(axis.zeroAt.value_or(axis.range.lo)),
          infinityAt_(axis.infinityAt.value_or(axis.range.hi)), low_(place(axis.range.lo)),
          lowPixel_(lowPixel), scale_((highPixel - lowPixel) / (place(axis.range.hi) - low_)) {}

    [[nodiscard]] double pixel(double value) const {
        return lowPixel_ + (place(value) - low_) * scale_;
    }
    [[nodiscard]] double value(double pixel) const {
        const double at = low_ + (pixel - lowPixel_) / scale_;
        return logarithmic_ ? std::exp(at) : at;
    }
    /// The shortest decimal that falls on `pixel`.
    [[nodiscard]] double roundValue(double pixel) const {
        const double exponent = std::floor(std::log10(std::abs(value(pixel + 1) - value(pixel))));
        const double power = std::pow(10.0, std::abs(exponent));
        // Adding zero turns −0 into 0.
        return 0.0 + (exponent < 0 ? std::round(value(pixel) * power) / power
                                   : std::round(value(pixel) / power) * power);
    }

    /// With every value drawn where it would be if it were larger by `shift`.
    [[nodiscard]] AxisMap shifted(double shift) const {
        AxisMap map = *this;
        map.low_ -= shift;
        return map;
    }
    /// The length in pixels of a difference of values, on a linear axis.
    [[nodiscard]] double length(double difference) const { return std::abs(difference * scale_); }

private:
    [[nodiscard]] double place(double value) const {
        if (!logarithmic_)
            return value;
        return std::log(value <= 0 ? zeroAt_ : value == infinity ? infinityAt_ : value);
    }

    bool logarithmic_ = false;
    double zeroAt_ = 0;
    double infinityAt_ = 0;
    double low_ = 0;
    double lowPixel_ = 0;
    double scale_ = 1;
};

/// Where a figure's data lie in its picture.
struct Mapping {
    QRectF area;
    AxisMap x;
    AxisMap y;

    static Mapping of(const Figure& figure, const QRectF& area) {
        return {area, {figure.x, area.left(), area.right()}, {figure.y, area.bottom(), area.top()}};
    }
    /// Where this series is drawn.
    [[nodiscard]] Mapping of(const Series& series) const {
        return {area, x.shifted(series.shift), y};
    }
    [[nodiscard]] QPointF pixel(double across, double up) const {
        return {x.pixel(across), y.pixel(up)};
    }
    [[nodiscard]] QPointF pixel(QPointF value) const { return pixel(value.x(), value.y()); }
    [[nodiscard]] QPointF value(QPointF at) const { return {x.value(at.x()), y.value(at.y())}; }
    /// False for a point that is not a number.
    [[nodiscard]] bool shows(QPointF at) const {
        return at.x() >= area.left() - 1 && at.x() <= area.right() + 1 &&
               at.y() >= area.top() - 1 && at.y() <= area.bottom() + 1;
    }
};

} // namespace riposte::app
