#include "plot/figures/conventions.h"

#include <QObject>

namespace riposte::app {

Axis typeAxis(const Game& game) {
    Interval types = emptyRange;
    for (const Player& player : game.players)
        extend(types, player.prior.types());
    return typeAxis(types);
}

Axis actionAxis(Interval actions) {
    return {.label = QObject::tr("Action a"), .symbol = "a", .range = axisRange(actions)};
}

Axis typeAxis(Interval types) {
    const double margin = types.width() / 40;
    return {.label = QObject::tr("Type t"),
            .symbol = "t",
            .range = {types.lo - margin, types.hi + margin}};
}

Series seatSeries(std::size_t seat) {
    return seat == 0 ? Series{.ink = Ink::First}
                     : Series{.ink = Ink::Second, .marker = Marker::Square};
}

} // namespace riposte::app
