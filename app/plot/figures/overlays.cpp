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

/// Whether the type has many best actions in an equilibrium, and the estimate agrees.
bool confirmsIndifference(const Estimate& estimate, const Frame& frame, const Role& role,
                          std::size_t seat) {
    if (!frame.equilibrium)
        return false;
    const Strategy& strategy = frame.drawn()[seat];
    const std::span<const Indifference> ranges = indifferenceOf(frame, seat);
    const bool shaded = std::any_of(ranges.begin(), ranges.end(), [&](const Indifference& range) {
        return range.types.contains(estimate.type);
    });
    const double last = std::ceil(estimate.type);
    const bool mixes = !role.listedTypes.empty() &&
                       actionsOver(strategy, {last - 1, last}).width() > role.scale.actionRounding;
    const bool tied = !role.listedActions.names.empty() && estimate.low < estimate.high;
    const double slack = role.scale.actionRounding;
    return (shaded || mixes || tied) &&
           Interval{estimate.low - slack, estimate.high + slack}.contains(
               strategy.at(estimate.type));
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
    Series level{.name = scene.label(seat, QObject::tr("Monte Carlo: indifferent")),
                 .legend = QObject::tr("Sampled as equally good"),
                 .id = QString("level estimates %1 %2").arg(scene.shown).arg(seat),
                 .ink = ink,
                 .stroke = Stroke::None,
                 .opacity = 0.25,
                 .background = true};
    for (const Estimate& estimate : scene.estimates[seat]) {
        Series& series =
            confirmsIndifference(estimate, *scene.onShow(), scene.role(seat), seat) ? level : sharp;
        series.points.push_back(layout.point(seat, estimate.type, estimate.action));
        series.bars.push_back({series.points.back().x(),
                               {layout.y(seat, estimate.low), layout.y(seat, estimate.high)}});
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
