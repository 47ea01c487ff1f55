#include "session/status.h"

#include <riposte/io/format.h>
#include <riposte/model/scale.h>

#include <QObject>

namespace riposte::app {

namespace {

Status statusFromVerdict(const Verdict& verdict, const CompiledGame& compiled) {
    Status status{verdict.equilibrium ? Status::Kind::Equilibrium : Status::Kind::NoEquilibrium,
                  QString::fromStdString(verdict.headline), QString::fromStdString(verdict.detail)};
    const auto isOfPrior = [](const Note& note) {
        return Key::Types <= note.field.key && note.field.key <= Key::Bins;
    };
    if (std::any_of(compiled.notes.begin(), compiled.notes.end(), isOfPrior))
        status.detail = (status.detail + QObject::tr(" ε is that of the binned game.")).trimmed();
    return status;
}

QString epsilonOf(const Game& game, const Profile& profile) {
    return QString::fromStdString(epsilonText(game, profile.epsilon));
}

} // namespace

Status statusOf(const Problem& problem) {
    return {Status::Kind::Invalid, QObject::tr("The game cannot be played as it stands"),
            problem.cause};
}

Status statusOf(const Run& run, const IterationOptions& options) {
    if (!run.verdict) {
        return {.headline = QObject::tr("Iterating…"),
                .detail = QObject::tr("Step %1 of at most %2 has ε = %3.")
                              .arg(run.steps.size() - 1)
                              .arg(options.maxIterations)
                              .arg(epsilonOf(run.compiled->game, run.steps.back()->profile)),
                .progress = static_cast<double>(run.steps.size()) / (options.maxIterations + 1.0)};
    }
    Status status = statusFromVerdict(*run.verdict, *run.compiled);
    status.suggestsSearch = run.outcome != Outcome::Converged;
    if (run.outcome == Outcome::Cancelled)
        status.kind = Status::Kind::Cancelled;
    return status;
}

Status statusOf(const Findings& findings, std::size_t chosen) {
    Status status{.headline = QObject::tr("Searching for an equilibrium…")};
    if (findings.verdict) {
        status = statusFromVerdict(*findings.verdict, *findings.compiled);
    } else if (findings.best) {
        status.detail =
            QObject::tr("The best so far has ε = %1 (%2).")
                .arg(epsilonOf(findings.compiled->game, findings.best->profile), findings.method);
    }
    if (chosen > 0 && chosen < findings.equilibria.size()) {
        const Game& game = findings.compiled->game;
        const Profile& profile = findings.equilibria[chosen]->profile;
        status.headline = QObject::tr("Equilibrium %1 of %2 found: %3, ε = %4")
                              .arg(chosen + 1)
                              .arg(findings.equilibria.size())
                              .arg(QString::fromStdString(profileSummary(game, profile.strategies)),
                                   epsilonOf(game, profile));
        status.detail = QObject::tr("There may be others.");
    }
    status.ofSearch = true;
    return status;
}

QString payoffText(const Game& game, const Profile& profile, std::size_t seat, int digits) {
    const double payoff = profile.expectedPayoffs[seat];
    const bool isRounding = std::abs(payoff) <= scaleOf(game, seat).payoffRounding;
    return QString::fromStdString(readableNumber(isRounding ? 0 : payoff, digits));
}

QString describeEquilibrium(const Game& game, const Profile& profile) {
    QStringList payoffs;
    for (std::size_t seat = 0; seat < profile.expectedPayoffs.size(); ++seat)
        payoffs << payoffText(game, profile, seat, 4);
    return QObject::tr("%1 (earns %2; ε = %3)")
        .arg(QString::fromStdString(profileSummary(game, profile.strategies)),
             payoffs.join(QObject::tr(" and ")), epsilonOf(game, profile));
}

} // namespace riposte::app
