#include "session/scene.h"

#include <riposte/io/format.h>

#include <QObject>

namespace riposte::app {

void Scene::setRun(const Run& run) {
    game = run.game;
    steps = run.steps;
    cycleStart = run.cycleStart;
    period = run.period;
    outcome = run.verdict ? std::optional(run.outcome) : std::nullopt;
}

Scene Scene::bare() const {
    Scene other = *this;
    other.references.clear();
    return other;
}

Scene Scene::at(std::size_t frame) const {
    Scene other = *this;
    other.shown = frame;
    // The estimates answer only what was on show when they were made.
    if (frame != shown)
        other.estimates.clear();
    return other;
}

Scene Scene::checkedAt(std::size_t frame) const {
    Scene other = at(frame);
    if (!sampling || !other.estimates.empty() || other.coarse())
        return other;
    // The steps of an animation pass too quickly to be worth the wait for every sample.
    const std::optional<MonteCarloOptions> rough =
        frame + 1 < frames() ? roughCheck(game->engine, *sampling) : std::nullopt;
    other.estimates = checkOf(game->engine, *other.onShow(), rough.value_or(*sampling));
    return other;
}

bool Scene::light() const {
    constexpr std::size_t lightSize = 1000;
    const SharedFrame frame = onShow();
    if (!frame)
        return true;
    std::size_t size = 0;
    for (std::size_t seat = 0; seat < seats(); ++seat)
        size += frame->profile.strategies[seat].pieces.size() + role(seat).prior.bins();
    return game->engine.accuracy() == Accuracy::Exact && size <= lightSize;
}

Pick Scene::pickOrMedian() const {
    if (pick && pick->seat < seats() && role(pick->seat).prior.types().contains(pick->type))
        return *pick;
    const Role& first = role(0);
    return {0, first.positionOf(first.typeAt(first.prior.quantile(0.5)))};
}

QString Scene::frameName(std::size_t frame) const {
    if (frame < steps.size())
        return frame == 0 ? QObject::tr("Seed") : QObject::tr("Step %1").arg(frame);
    return answer->equilibrium ? QObject::tr("Equilibrium")
           : searchingAll      ? QObject::tr("Best so far")
           : searching         ? QObject::tr("Coarse answer")
                               : QObject::tr("Best found");
}

QString Scene::seatName(std::size_t seat) const {
    return seats() == 1 ? QString()
                        : QString::fromStdString(riposte::seatName(game->engine, seat, seats()));
}

QString Scene::label(std::size_t seat, const QString& what) const {
    const QString name = seatName(seat);
    if (name.isEmpty())
        return what;
    return name + ": " +
           (what.startsWith("Monte Carlo") ? what : what.left(1).toLower() + what.mid(1));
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
    if (!game)
        return {};
    for (const Parameter& parameter : game->parameters)
        settings << QString::fromStdString(greekLetters(parameter.name) + " = " +
                                           readableNumber(parameter.value));
    return fewSettings(settings);
}

QStringList Scene::context() const {
    const bool missed = showsAnswer() && !answer->equilibrium;
    return {missed                      ? QObject::tr("not an equilibrium")
            : shown + 1 == steps.size() ? outcomeText()
                                        : QString(),
            parameterText()};
}

Scene playedScene(const GameSpec& spec, std::vector<Verdict>* verdicts) {
    const auto game = std::make_shared<const PreparedGame>(prepare(spec));
    const Engine& engine = game->engine;
    const Run run = runOf(game, iterate(engine, game->seeds, defaultIterationOptions(engine)));
    const Findings findings =
        run.needsSearch() ? findingsOf(game, solve(engine, game->seeds, {.starts = run.starts()}))
                          : Findings();
    for (const std::optional<Verdict>& verdict : {run.verdict, findings.verdict})
        if (verdicts && verdict)
            verdicts->push_back(*verdict);
    Scene scene{.title = QString::fromStdString(spec.title), .answer = findings.best};
    scene.setRun(run);
    scene.shown = std::max<std::size_t>(scene.frames(), 1) - 1;
    return scene;
}

QString fewSettings(const QStringList& settings) {
    constexpr qsizetype most = 6;
    const QString first = settings.mid(0, most).join(", ");
    return settings.size() <= most
               ? first
               : QObject::tr("%1 and %2 more").arg(first).arg(settings.size() - most);
}

} // namespace riposte::app
