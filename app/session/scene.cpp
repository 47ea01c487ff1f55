#include "session/scene.h"

#include <riposte/io/format.h>

#include <QObject>

namespace riposte::app {

bool Scene::light() const {
    constexpr std::size_t lightSize = 2000;
    std::size_t size = 0;
    if (const auto step = onShow()) {
        for (const Strategy& strategy : step->profile.strategies)
            size += strategy.pieces.size();
        std::size_t cases = 1;
        for (const Player& player : game->players) {
            size += player.prior.bins();
            cases = std::max(cases, player.payoff.cases.size());
        }
        size *= (cases + 3) / 4;
    }
    return size <= lightSize;
}

Pick Scene::pickOrMedian() const {
    if (pick && pick->seat < onShow()->profile.strategies.size() &&
        game->player(pick->seat).prior.types().contains(pick->type))
        return *pick;
    return {0, game->player(0).prior.quantile(0.5)};
}

QString Scene::seatName(std::size_t seat) const {
    const std::size_t count = onShow()->profile.strategies.size();
    return count == 1 ? QString() : QString::fromStdString(riposte::seatName(*game, seat, count));
}

QString Scene::label(std::size_t seat, const QString& what) const {
    const QString name = seatName(seat);
    return name.isEmpty() ? what : name + ": " + what.left(1).toLower() + what.mid(1);
}

QString Scene::outcomeText() const {
    if (!outcome)
        return {};
    switch (*outcome) {
    case Outcome::Converged:
        return QObject::tr("converged");
    case Outcome::Cycle:
        return QObject::tr("cycle of period %1").arg(period);
    case Outcome::Stalled:
        return QObject::tr("stalled, not an equilibrium");
    case Outcome::Unbounded:
        return QObject::tr("no best response");
    default:
        return QObject::tr("not converged");
    }
}

QString Scene::parameterText() const {
    QStringList settings;
    for (const Parameter& parameter : parameters)
        settings << QString::fromStdString(parameter.name + " = " +
                                           readableNumber(parameter.value));
    return fewSettings(settings);
}

QStringList Scene::context() const {
    return {!candidate && shown + 1 == steps.size() ? outcomeText() : QString(), parameterText()};
}

QString fewSettings(const QStringList& settings) {
    constexpr qsizetype most = 6;
    const QString first = settings.mid(0, most).join(", ");
    return settings.size() <= most
               ? first
               : QObject::tr("%1 and %2 more").arg(first).arg(settings.size() - most);
}

} // namespace riposte::app
