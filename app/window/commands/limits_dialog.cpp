#include "window/commands/limits_dialog.h"

#include "session/session.h"
#include "widgets/controls.h"

#include <QComboBox>
#include <QDialogButtonBox>
#include <QFormLayout>
#include <QSpinBox>

namespace riposte::app {

namespace {

QSpinBox* makeCount(int most, int value, const QString& suffix) {
    auto* box = new QSpinBox;
    box->setRange(1, most);
    box->setValue(value);
    box->setSuffix(suffix);
    return box;
}

QComboBox* makeEpsilonChoice(const QString& usual, std::optional<double> value) {
    QComboBox* choice = makeChoice({}, {QObject::tr("%1 of the game's scale").arg(usual)});
    for (int digits = 1; digits <= 14; ++digits) {
        const QString text = QStringLiteral("1e-%1").arg(digits);
        choice->addItem(text);
        if (value == text.toDouble())
            choice->setCurrentText(text);
    }
    return choice;
}

std::optional<double> chosenEpsilon(const QComboBox& choice) {
    return choice.currentIndex() > 0 ? std::optional(choice.currentText().toDouble())
                                     : std::nullopt;
}

} // namespace

void editLimits(Session& session, QWidget* parent) {
    IterationOptions iteration = session.iterationOptions();
    SolveOptions search = session.solveOptions();
    QDialog dialog(parent);
    dialog.setWindowTitle(QObject::tr("Limits and Tolerances"));
    QSpinBox* steps = makeCount(10'000, static_cast<int>(iteration.maxIterations), {});
    QComboBox* tolerance =
        makeEpsilonChoice(session.numerical() ? "1e-6" : "1e-9", iteration.tolerance);
    QSpinBox* damping =
        makeCount(100, qRound(100 * iteration.damping), QObject::tr("% of the way"));
    QComboBox* target = makeEpsilonChoice("1e-6", search.epsilon);
    QSpinBox* seconds = makeCount(3600, qRound(search.timeLimit), QObject::tr(" s"));
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Ok | QDialogButtonBox::Cancel);

    auto* form = new QFormLayout(&dialog);
    form->addRow(makeHeading(QObject::tr("Iteration")));
    form->addRow(QObject::tr("Most &steps:"), steps);
    form->addRow(QObject::tr("&Tolerance:"), tolerance);
    form->addRow(QObject::tr("A &damped step goes:"), damping);
    form->addRow(makeHeading(QObject::tr("Search for an equilibrium")));
    form->addRow(QObject::tr("ε to &reach:"), target);
    form->addRow(QObject::tr("Time &limit:"), seconds);
    form->addRow(buttons);
    QObject::connect(buttons, &QDialogButtonBox::accepted, &dialog, &QDialog::accept);
    QObject::connect(buttons, &QDialogButtonBox::rejected, &dialog, &QDialog::reject);
    if (dialog.exec() != QDialog::Accepted)
        return;

    iteration.maxIterations = steps->value();
    iteration.tolerance = chosenEpsilon(*tolerance);
    iteration.damping = damping->value() / 100.0;
    search.epsilon = chosenEpsilon(*target);
    search.timeLimit = seconds->value();
    session.setSolveOptions(search);
    session.setIterationOptions(iteration);
}

} // namespace riposte::app
