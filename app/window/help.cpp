#include "window/help.h"

#include "widgets/card.h"
#include "widgets/controls.h"

#include <QApplication>
#include <QMenu>
#include <QPushButton>
#include <QSettings>

namespace riposte::app {

namespace {

constexpr auto introducedKey = "window/introduced";

void showSymbols(QWidget* parent) {
    const auto row = [](const char* symbol, const QString& meaning) {
        return QStringLiteral("<tr><td><b>%1</b></td><td>%2</td></tr>").arg(symbol, meaning);
    };
    QMessageBox box(QMessageBox::NoIcon, QObject::tr("Symbols and Formulas"), {},
                    QMessageBox::Close, parent);
    box.setTextFormat(Qt::RichText);
    box.setText(
        "<table cellpadding='4'>" +
        row("t", QObject::tr("A player's type: what it alone knows, such as its value.")) +
        row("a", QObject::tr("Its action, such as a bid. A strategy gives one for each type.")) +
        row("t′,&nbsp;a′",
            QObject::tr("The other player's type and action. Type them as t' and a'.")) +
        row("rank",
            QObject::tr(
                "1 for the highest action, 2 for the next, and so on. Ties go by lottery.")) +
        row("max(a′)",
            QObject::tr(
                "Over all the others, as are min, sum, mean and kth(a′, k), the k-th highest.")) +
        row("F(a)", QObject::tr("In a mixed strategy, the chance of an action of at most a.")) +
        row("draw",
            QObject::tr("In the formula of a seed that mixes, a uniform number on [0, 1].")) +
        row("ε", QObject::tr("The most that any type gains by deviating. 0 is an equilibrium.")) +
        row("θ,&nbsp;ρ,&nbsp;φ",
            QObject::tr("In each region the payoff is θ·t + ρ·a + θ′·t′ + ρ′·a′ + φ.")) +
        row("α,&nbsp;β", QObject::tr("The regions cut the values of a + α·a′ at the points β.")) +
        "</table>" +
        QObject::tr(
            "<p>Any number may be a formula in the parameters, with + − * / ^, brackets, "
            "sqrt, exp, log, abs, min and max. Conditions compare with &lt; &lt;= = != &gt;= "
            "&gt;, and take “and”, “or” and “not”.</p>"));
    box.exec();
}

void showAbout(QWidget* parent) {
    QMessageBox::about(
        parent, QObject::tr("About Riposte"),
        QObject::tr("<h3>Riposte %1</h3><p>Best responses and equilibria in games "
                    "with private information.</p><p>It builds on Reeves and Wellman, “Computing "
                    "Best-Response Strategies in Infinite Games of Incomplete Information” (UAI "
                    "2004).</p><p>It uses Qt, and draws with QCustomPlot, which is under the GNU "
                    "GPL, version 3 or later.</p>")
            .arg(QApplication::applicationVersion()));
}

} // namespace

QWidget* makeIntroduction() {
    auto* card = new Card;
    card->setObjectName("introduction");
    auto* dismiss = new QPushButton(QObject::tr("Got it"));
    auto* row = new QHBoxLayout(card);
    row->setContentsMargins(14, 7, 10, 7);
    row->addWidget(
        new TextLabel(
            TextLabel::Style::Body,
            QObject::tr(
                "Each player knows a private type t and chooses an action a. The plot "
                "shows their strategy (solid), and at each step they switch to the best response "
                "to it (dashed), which the dots check by sampling. ε is the most that anyone could "
                "still gain, so ε = 0 is an "
                "equilibrium. Try another game from the Gallery, or change this one under "
                "Game.")),
        1);
    row->addWidget(dismiss);
    if (QSettings().value(introducedKey).toBool())
        card->hide();
    QObject::connect(dismiss, &QPushButton::clicked, card, [card] {
        card->hide();
        QSettings().setValue(introducedKey, true);
    });
    return card;
}

void addHelpCommands(QMenu& menu, QWidget* introduction) {
    QWidget* window = introduction->window();
    menu.addAction(QObject::tr("&Introduction"), introduction, &QWidget::show);
    menu.addAction(QObject::tr("&Symbols and Formulas"), QKeySequence::HelpContents, window,
                   [window] { showSymbols(window); });
    menu.addAction(QObject::tr("&About Riposte"), window, [window] { showAbout(window); })
        ->setMenuRole(QAction::AboutRole);
}

} // namespace riposte::app
