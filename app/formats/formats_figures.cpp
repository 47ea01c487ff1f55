#include "formats/formats_figures.h"

#include "plot/drawing/hover.h"

#include <QCoreApplication>

namespace riposte::app {
namespace {

struct FormatWords {
    Q_DECLARE_TR_FUNCTIONS(FormatsFigures)
};

QPointF placeOf(const FormatPoint& point, FormatQuantity quantity) {
    const Bounded& number = quantity == FormatQuantity::Revenue   ? point.revenue
                            : quantity == FormatQuantity::Surplus ? point.surplus
                                                                  : point.efficiency;
    return {point.reserve, point.solved() ? number.value : std::nan("")};
}

/// With like bidders the first two curves coincide, so the one behind is wider and has larger
/// marks.
Series formatCurve(const FormatResult& format, FormatQuantity quantity) {
    Series curve{.name = formatName(format.rule), .legend = formatName(format.rule)};
    if (format.rule == PaymentRule::FirstPrice) {
        curve.width = 3;
        curve.marker = Marker::Ring;
        curve.markerSize = 9;
    } else {
        const bool second = format.rule == PaymentRule::SecondPrice;
        curve.ink = second ? Ink::Second : Ink::Highlight;
        curve.stroke = second ? Stroke::Dashed : Stroke::Solid;
        curve.marker = second ? Marker::Dot : Marker::Diamond;
        curve.markerSize = second ? 5 : 7;
    }
    for (const FormatPoint& point : format.points)
        curve.points.push_back(placeOf(point, quantity));
    return curve;
}

void addSamplingBand(Figure& figure, const SamplingBand& band) {
    for (const bool upper : {false, true}) {
        Series edge{.name = upper ? FormatWords::tr("Second price, 95th percentile of resamples")
                                  : FormatWords::tr("Second price, 5th percentile of resamples"),
                    .legend =
                        upper ? FormatWords::tr("Second price in 90% of resamples") : QString(),
                    .ink = Ink::Second,
                    .stroke = Stroke::Dotted,
                    .width = 1.2,
                    .background = true};
        for (std::size_t i = 0; i < band.reserves.size(); ++i)
            edge.points.emplace_back(band.reserves[i],
                                     upper ? band.revenue[i].hi : band.revenue[i].lo);
        figure.series.push_back(std::move(edge));
    }
    figure.bands.push_back(
        {band.bestReserve, Ink::Muted, FormatWords::tr("Best reserve in 90% of resamples")});
}

} // namespace

QString quantityName(FormatQuantity quantity, bool tender) {
    if (quantity == FormatQuantity::Revenue)
        return tender ? FormatWords::tr("Buyer's saving") : FormatWords::tr("Revenue");
    return quantity == FormatQuantity::Surplus ? FormatWords::tr("Bidders' surplus")
                                               : FormatWords::tr("Efficiency");
}

QString formatName(PaymentRule rule) {
    return rule == PaymentRule::FirstPrice    ? FormatWords::tr("First price")
           : rule == PaymentRule::SecondPrice ? FormatWords::tr("Second price")
                                              : FormatWords::tr("All-pay");
}

Figure formatsFigure(const FormatComparison& comparison, FormatQuantity quantity,
                     std::optional<FormatChoice> chosen) {
    const bool tender = comparison.form.tender;
    Figure figure{.title = FormatWords::tr("Formats compared"),
                  .context = {QString::fromStdString(formatsSummary(comparison).front())}};
    Interval reserves = comparison.reserves;
    if (quantity == FormatQuantity::Revenue) {
        if (comparison.band)
            addSamplingBand(figure, *comparison.band);
        const double optimum = comparison.optimum.value;
        figure.series.push_back(
            {.name = FormatWords::tr("Optimum"),
             .legend = FormatWords::tr("Optimum: %1").arg(plotNumber(optimum, 4)),
             .points = {{reserves.lo, optimum}, {reserves.hi, optimum}},
             .ink = Ink::Text,
             .stroke = Stroke::LongDashed,
             .width = 1.2});
    }
    Series stars{.name = FormatWords::tr("Best reserve"),
                 .legend = FormatWords::tr("Best reserve"),
                 .ink = Ink::Text,
                 .stroke = Stroke::None,
                 .marker = Marker::Star,
                 .markerSize = 14};
    Series ring{.ink = Ink::Text, .stroke = Stroke::None, .marker = Marker::Ring, .markerSize = 20};
    for (const FormatResult& format : comparison.formats) {
        if (format.best && format.best->solved())
            stars.points.push_back(placeOf(*format.best, quantity));
        for (const FormatPoint& point : format.points) {
            extend(reserves, point.reserve);
            if (chosen && chosen->rule == format.rule && chosen->reserve == point.reserve)
                ring.points.push_back(placeOf(point, quantity));
        }
    }
    figure.series.push_back(std::move(ring));
    for (const FormatResult& format : comparison.formats)
        figure.series.push_back(formatCurve(format, quantity));
    if (!stars.points.empty())
        figure.series.push_back(std::move(stars));

    const double margin = reserves.width() / 40;
    Interval height = heightOf(figure.series);
    extend(height, 0.0);
    figure.x = {.label = tender ? FormatWords::tr("Reserve: the ceiling")
                                : FormatWords::tr("Reserve: the least bid"),
                .symbol = "reserve",
                .range = {reserves.lo - margin, reserves.hi + margin}};
    const QString name = quantityName(quantity, tender);
    figure.y = {.label = quantity == FormatQuantity::Efficiency
                             ? FormatWords::tr("Efficiency: the share of possible gains")
                             : name,
                .symbol = name,
                .range = axisRange(height)};
    return figure;
}

std::optional<FormatChoice> choiceNear(const FormatComparison& comparison, FormatQuantity quantity,
                                       const Figure& figure, QPointF place,
                                       std::optional<FormatChoice> chosen) {
    // As a share of the plot's size.
    constexpr double coincident = 0.002;
    std::optional<FormatChoice> nearest;
    double least = infinity;
    const std::size_t count = comparison.formats.size();
    const std::size_t first = chosen ? static_cast<std::size_t>(chosen->rule) + 1 : 0;
    for (std::size_t i = 0; i < count; ++i) {
        const FormatResult& format = comparison.formats[(first + i) % count];
        for (const FormatPoint& point : format.points) {
            const QPointF offset = placeOf(point, quantity) - place;
            const double distance = std::hypot(offset.x() / figure.x.range.width(),
                                               offset.y() / figure.y.range.width());
            if (distance < least - (nearest && nearest->rule != format.rule ? coincident : 0)) {
                least = distance;
                nearest = {format.rule, point.reserve};
            }
        }
    }
    return nearest;
}

} // namespace riposte::app
