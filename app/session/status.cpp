#include "session/status.h"

#include "session/window_words.h"

#include <riposte/io/format.h>

#include <QObject>

namespace riposte::app {

namespace {

Status statusFromVerdict(const Verdict& verdict) {
    return {verdict.equilibrium ? Status::Kind::Equilibrium : Status::Kind::NoEquilibrium,
            QString::fromStdString(verdict.headline),
            {inWindowWords(verdict.detail)}};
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
    if ((chosen > 0 || findings.onlyIterated > 0U) && chosen < findings.equilibria.size()) {
        const Frame& frame = *findings.equilibria[chosen];
        return {Status::Kind::Equilibrium,
                QObject::tr("Equilibrium %1 of %2 found: %3, %4")
                    .arg(chosen + 1)
                    .arg(findings.equilibria.size())
                    .arg(frame.summary, epsilonOf(engine, frame.profile)),
                chosen == 0 && findings.verdict
                    ? statusFromVerdict(*findings.verdict).details
                    : QStringList{frame.formulas.found() ? QString::fromStdString(formulaCaveat(
                                                               engine, frame.formulas))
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

/// How the iteration bears on the equilibrium on show, or on there being none.
QString routeTo(const Run& run, const Findings& findings, std::size_t chosen) {
    const std::size_t count = findings.equilibria.size();
    const std::size_t onlyIterated = findings.onlyIterated.value_or(0);
    const bool converged = run.outcome == Outcome::Converged;
    const std::size_t last = run.steps.size() - 1;
    if (!run.verdict || run.outcome == Outcome::Cancelled)
        return {};
    if (count > 0 && last == 0 && run.outcome == Outcome::Limit)
        return QObject::tr("Best responses are too slow here; a search found this.");
    if (run.reached().empty())
        return count > 0 ? QObject::tr("Best responses did not settle; a search found this.")
               : findings.verdict ? QObject::tr("Best responses did not settle either.")
                                  : QObject::tr("Best responses did not settle.");
    if (onlyIterated == 0) {
        if (!converged)
            return QObject::tr("Best responses go round a cycle that holds an equilibrium.");
        const bool same = count == 1 && findings.onlyIterated;
        if (last == 0)
            return same ? QObject::tr("The seed is this equilibrium already.")
                        : QObject::tr("The seed is an equilibrium already.");
        return (same ? QObject::tr("Best responses settled on this at step %1.")
                     : QObject::tr("Best responses settled on an equilibrium at step %1."))
            .arg(last);
    }
    const QString several = count == 2 ? QObject::tr("Two equilibria were found: ")
                                       : QObject::tr("%1 equilibria were found: ").arg(count);
    const QString which = chosen + onlyIterated >= count ? QObject::tr("this one")
                          : count == 2                   ? QObject::tr("the other")
                                                         : QObject::tr("another");
    return several +
           (converged ? QObject::tr("best responses settled on %1 at step %2.").arg(which).arg(last)
                      : QObject::tr("the cycle of best responses holds %1.").arg(which));
}

/// One account of the iteration and of the search that followed it.
void tellRoute(Status& status, const Run& run, const Findings& findings, std::size_t chosen) {
    const QString route = routeTo(run, findings, chosen);
    const bool found = chosen < findings.equilibria.size();
    if (!found)
        status.brief += ' ' + route;
    else if (!route.isEmpty())
        status.brief = route;
    // A formula in the headline must not stand without its caveat.
    if (found && findings.equilibria[chosen]->formulas.found()) {
        // The account of two equilibria is long, and may be cut.
        const QString caveat = QObject::tr("Formula checked, not proved.");
        status.brief = findings.onlyIterated > 0U ? QString(caveat + ' ' + route)
                                                  : QString(route + ' ' + caveat).trimmed();
    }
    status.details << route;
    if (!run.beforeSearch.headline.empty())
        status.details << QObject::tr("Before the search, %1. %2")
                              .arg(QString::fromStdString(run.beforeSearch.headline),
                                   inWindowWords(run.beforeSearch.detail))
                              .trimmed();
    else if (run.verdict && !run.verdict->equilibrium)
        status.details << QString::fromStdString(run.verdict->headline + ": " +
                                                 run.verdict->detail);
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
    Status status = findings.game ? statusOfSearch(findings, chosen) : statusOfRun(run, mostSteps);
    status.brief = status.details.join(' ');
    if (findings.game)
        tellRoute(status, run, findings, chosen);
    const SharedGame& game = findings.game ? findings.game : run.game;
    if (!game)
        return status;
    if (std::any_of(game->notes.begin(), game->notes.end(), isOfBinning)) {
        status.details << QObject::tr("ε is that of the binned game.");
        status.brief += ' ' + status.details.back();
    }
    for (const Note& note : game->notes)
        if (note.warning) {
            status.details.prepend(QObject::tr("Warning: %1").arg(inWindowWords(note.text)));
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
    const bool isRounding =
        std::abs(payoff.value) <= scaleAt(engine, frame.profile, seat).payoffRounding;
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
