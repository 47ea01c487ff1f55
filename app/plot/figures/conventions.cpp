#include "plot/figures/conventions.h"

#include <QObject>

#include <array>

namespace riposte::app {

Axis typeAxis(Interval types) {
    const double margin = types.width() / 40;
    return {.label = QObject::tr("Type t"),
            .symbol = "t",
            .range = {types.lo - margin, types.hi + margin}};
}

Series seatSeries(std::size_t seat) {
    // Eight colours and five markers make forty pairs before one comes round again.
    constexpr std::size_t inks =
        static_cast<std::size_t>(Ink::Eighth) - static_cast<std::size_t>(Ink::First) + 1;
    constexpr std::array markers{Marker::None, Marker::Square, Marker::Diamond, Marker::Ring,
                                 Marker::Cross};
    return {.ink = static_cast<Ink>(static_cast<std::size_t>(Ink::First) + seat % inks),
            .marker = markers[seat % markers.size()],
            .markerSize = seat % markers.size() < 2 ? 7.0 : 6.0};
}

Series referenceSeries(std::size_t index) {
    constexpr std::array strokes{Stroke::Dotted, Stroke::LongDashed, Stroke::DashDotDot};
    constexpr std::array inks{Ink::Text, Ink::Warning, Ink::Highlight, Ink::Muted};
    return {
        .ink = inks[index % inks.size()], .stroke = strokes[index % strokes.size()], .width = 1.6};
}

} // namespace riposte::app
