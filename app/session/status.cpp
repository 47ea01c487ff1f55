#include "session/status.h"

#include <riposte/io/format.h>

#include <QObject>

namespace riposte::app {

namespace {

Status statusFromVerdict(const Verdict& verdict) {
    return {verdict.equilibrium ? Status::Kind::Equilibrium : Status::Kind::NoEquilibrium,
            QString::fromStdString(verdict.headline),
            {QString::fromStdString(verdict.detail)}};
}

Status statusOfRun(const Run& run, std::size_t mostSteps) {
    if (run.verdict) {
        Status status = statusFromVerdict(*run.verdict);
        status.suggestsSearch = run.outcome != Outcome::Converged;
        if (run.outcome == Outcome::Cancelled)
            status.kind = Status::Kind::Cancelled;
        return status;
    }
    if (run.steps.empty())
        return {.headline = QObject::tr("Computing…")};
    return {.headline = QObject::tr("Iterating…"),
            .details = {QObject::tr("Step %1 of at most %2 has %3.")
                            .arg(run.steps.size() - 1)
                            .arg(mostSteps)
                            .arg(epsilonOf(run.game->engine, run.steps.back()->profile))},
            .progress = static_cast<double>(run.steps.size()) / static_cast<double>(mostSteps + 1)};
}

Status statusOfSearch(const Findings& findings, std::size_t chosen) {
    const Engine& engine = findings.game->engine;
    if (chosen > 0 && chosen < findings.equilibria.size()) {
        const Frame& frame = *findings.equilibria[chosen];
        return {Status::Kind::Equilibrium,
                QObject::tr("Equilibrium %1 of %2 found: %3, %4")
                    .arg(chosen + 1)
                    .arg(findings.equilibria.size())
                    .arg(frame.summary, epsilonOf(engine, frame.profile)),
                {frame.formulas.found()
                     ? QString::fromStdString(formulaCaveat(engine, frame.formulas))
                     : QString(),
                 QObject::tr("There may be others.")}};
    }
    if (findings.verdict) {
        Status status = statusFromVerdict(*findings.verdict);
        status.suggestsSearch = findings.outcome == Outcome::Cancelled;
        return status;
    }
    if (findings.all)
        return {.headline = QObject::tr("Searching for all equilibria…")};
    if (!findings.best)
        return {.headline = QObject::tr("Searching for an equilibrium…")};
    return {.headline = findings.best->preview()
                            ? QObject::tr("Refining a coarse answer…")
                            : QObject::tr("Refining a coarse answer, with %1…")
                                  .arg(epsilonOf(engine, findings.best->profile)),
            .details = {QObject::tr("Method: %1.").arg(findings.method)}};
}

} // namespace

Status statusOf(const Problem& problem) {
    return {Status::Kind::Invalid,
            QObject::tr("The game cannot be played as it stands"),
            {problem.cause},
            problem.cause};
}

Status statusOf(const Run& run, std::size_t mostSteps, const Findings& findings,
                std::size_t chosen) {
    const Status iteration = statusOfRun(run, mostSteps);
    Status status = findings.game ? statusOfSearch(findings, chosen) : iteration;
    status.brief = status.details.join(' ');
    if (findings.game) {
        const QString ending =
            run.verdict ? QObject::tr("Iteration: %1.").arg(iteration.headline) : QString();
        // A formula in the headline must not stand without its caveat.
        if (chosen < findings.equilibria.size() && findings.equilibria[chosen]->formulas.found())
            status.brief = QObject::tr("Recognised and checked, not proved. ") + ending;
        else if (run.verdict)
            status.brief =
                status.kind == Status::Kind::NoEquilibrium ? status.brief + ' ' + ending : ending;
        status.details << (run.verdict && !run.verdict->equilibrium
                               ? ending + ' ' + iteration.details.join(' ')
                               : ending);
    }
    const SharedGame& game = findings.game ? findings.game : run.game;
    if (!game)
        return status;
    if (std::any_of(game->notes.begin(), game->notes.end(), isOfBinning)) {
        status.details << QObject::tr("ε is that of the binned game.");
        status.brief += ' ' + status.details.back();
    }
    for (const Note& note : game->notes)
        if (note.warning) {
            status.details.prepend(
                QObject::tr("Warning: %1").arg(QString::fromStdString(note.text)));
            status.brief.prepend(status.details.front() + ' ');
            status.warns = true;
        }
    status.details.removeAll(QString());
    return status;
}

QString epsilonOf(const Engine& engine, const Profile& profile) {
    return QString::fromStdString(epsilonPhrase(engine, profile));
}

QString payoffText(const Engine& engine, const Frame& frame, std::size_t seat) {
    const Bounded payoff = frame.payoff(seat);
    const bool isRounding = std::abs(payoff.value) <= engine.role(seat).scale.payoffRounding;
    return QString::fromStdString(supportedNumber(isRounding ? 0 : payoff.value, payoff.error));
}

QString describeEquilibrium(const Engine& engine, const Frame& frame) {
    QStringList payoffs;
    for (std::size_t seat = 0; seat < frame.profile.expectedPayoffs.size(); ++seat)
        payoffs << payoffText(engine, frame, seat);
    return QObject::tr("%1 (earns %2; %3)")
        .arg(frame.summary, payoffs.join(QObject::tr(" and ")), epsilonOf(engine, frame.profile));
}

} // namespace riposte::app
