#include "plot/figures/overlays.h"

#include "plot/figures/conventions.h"

#include <QObject>

namespace riposte::app {
namespace {

std::span<const Indifference> indifferenceOf(const Frame& frame, std::size_t seat) {
    if (seat >= frame.indifference.size())
        return {};
    return frame.indifference[seat];
}

/// The lowest or highest type alone is often indifferent, as it never wins or always does. That is
/// one type of a continuum, and not worth a mark and an entry in the legend.
std::span<const CheckedEstimate> worthDrawing(std::span<const CheckedEstimate> all,
                                              const Role& role) {
    if (!role.listedTypes.empty() || all.size() < 4)
        return all;
    if (all.front().indifferent && !all[1].indifferent)
        all = all.subspan(1);
    if (all.back().indifferent && !all[all.size() - 2].indifferent)
        all = all.first(all.size() - 1);
    return all;
}

} // namespace

std::vector<Series> estimateSeries(const Scene& scene, const Layout& layout, std::size_t seat,
                                   Ink ink) {
    if (seat >= scene.estimates.size())
        return {};
    Series sharp{.name = scene.label(seat, QObject::tr("Monte Carlo response")),
                 .legend = QObject::tr("Monte Carlo response"),
                 .id = QString("estimates %1 %2").arg(scene.shown).arg(seat),
                 .ink = ink,
                 .stroke = Stroke::None,
                 .marker = seat == 1 ? Marker::Diamond : Marker::Dot,
                 .markerSize = 4.5};
    // A lone strategy's response is drawn in another colour, unless the two are one line.
    const bool ofOwnLine = scene.seats() > 1 || scene.onShow()->equilibrium;
    Series level{.name = scene.label(seat, QObject::tr("Monte Carlo: indifferent")),
                 .legend = QObject::tr("Indifferent (Monte Carlo)"),
                 .id = QString("level estimates %1 %2").arg(scene.shown).arg(seat),
                 .ink = ofOwnLine ? seatSeries(seat).ink : Ink::Second,
                 .stroke = Stroke::None,
                 .opacity = 0.2,
                 .broadBars = true,
                 .background = true};
    for (const CheckedEstimate& estimate : worthDrawing(scene.estimates[seat], scene.role(seat))) {
        Series& series = estimate.indifferent ? level : sharp;
        const std::vector<Interval> whole{{estimate.low, estimate.high}};
        for (const Interval& part : estimate.parts.empty() ? whole : estimate.parts) {
            const double action =
                estimate.indifferent ? part.clamp(estimate.action) : estimate.action;
            series.points.push_back(layout.point(seat, estimate.type, action));
            series.bars.push_back(
                {series.points.back().x(), {layout.y(seat, part.lo), layout.y(seat, part.hi)}});
        }
    }
    std::vector<Series> both{layout.beside(seat, std::move(level)),
                             layout.beside(seat, std::move(sharp))};
    std::erase_if(both, [](const Series& series) { return series.points.empty(); });
    return both;
}

void addIndifference(Figure& figure, const Scene& scene, const Layout& layout) {
    const SharedFrame frame = scene.onShow();
    for (std::size_t seat = 0; seat < scene.seats(); ++seat)
        for (const Indifference& range : indifferenceOf(*frame, seat)) {
            Band band{.x = layout.span(seat, range.types),
                      .ink = seatSeries(seat).ink,
                      .y = range.actions,
                      .label = QString::fromStdString(indifferenceText(scene.role(seat), range))};
            // Roles that are alike in this share one patch, where theirs would only darken each
            // other.
            const auto alike =
                std::find_if(figure.bands.begin(), figure.bands.end(), [&](const Band& other) {
                    return other.label == band.label && other.x.lo < band.x.hi &&
                           band.x.lo < other.x.hi;
                });
            if (alike == figure.bands.end()) {
                figure.bands.push_back(std::move(band));
            } else {
                extend(alike->x, band.x);
                alike->ink = Ink::Muted;
            }
        }
}

void addEmptyBins(Figure& figure, const Scene& scene) {
    constexpr std::size_t mostBands = 60;
    const Engine& engine = scene.game->engine;
    for (std::size_t seat = 0; seat < engine.roles().size(); ++seat) {
        const Role& role = engine.role(seat);
        const std::vector<double>& edges = role.prior.edges();
        const Interval framed = framedTypes(role);
        std::vector<Band> bands;
        for (std::size_t bin = 0;
             role.listedTypes.empty() && bin < role.prior.bins() && bands.size() <= mostBands;
             ++bin) {
            if (role.prior.masses()[bin] > 0 || !framed.contains(edges[bin]))
                continue;
            if (bands.empty() || bands.back().x.hi < edges[bin])
                bands.push_back(
                    {{edges[bin], 0}, engine.symmetric() ? Ink::Muted : seatSeries(seat).ink});
            bands.back().x.hi = edges[bin + 1];
        }
        if (bands.empty() || bands.size() > mostBands)
            continue;
        const QString legend = QObject::tr("Types that never occur");
        bands.front().legend = engine.symmetric() ? legend : scene.label(seat, legend);
        figure.bands.insert(figure.bands.end(), bands.begin(), bands.end());
    }
}

} // namespace riposte::app
