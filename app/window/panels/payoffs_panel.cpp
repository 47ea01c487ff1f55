#include "window/panels/payoffs_panel.h"

#include "plot/views/why_plot.h"
#include "widgets/controls.h"

#include <riposte/io/format.h>

#include <QHeaderView>
#include <QTreeWidget>

namespace riposte::app {

PayoffsPanel::PayoffsPanel(Session& session)
    : session_(session), table_(new QTreeWidget), byType_(new WhyPlot(Why::PayoffByType)) {
    table_->setAccessibleName(tr("payoffs and measures"));
    table_->setColumnCount(2);
    table_->setHeaderHidden(true);
    table_->setRootIsDecorated(false);
    table_->setAlternatingRowColors(true);
    table_->header()->setStretchLastSection(false);
    table_->header()->setSectionResizeMode(0, QHeaderView::Stretch);
    table_->setColumnWidth(1, fontMetrics().horizontalAdvance("−0.000000000"));
    QVBoxLayout* column = makeColumn(this, 6);
    column->addWidget(table_, 4);
    column->addWidget(byType_, 5);
    table_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
    byType_->setSizePolicy(QSizePolicy::Preferred, QSizePolicy::Ignored);

    connect(&session, &Session::sceneChanged, this, [this] {
        byType_->setScene(session_.scene());
        load();
    });
    connect(&measures_, &MeasuresJob::finished, this, &PayoffsPanel::load);
    connect(byType_, &WhyPlot::typePicked, &session, &Session::pick);
}

void PayoffsPanel::showEvent(QShowEvent* /*event*/) {
    load();
}

void PayoffsPanel::setRow(int row, const QString& name, const QString& value, const QString& tip) {
    QTreeWidgetItem* item =
        row < table_->topLevelItemCount() ? table_->topLevelItem(row) : new QTreeWidgetItem(table_);
    item->setText(0, name);
    item->setText(1, value);
    item->setTextAlignment(1, Qt::AlignRight | Qt::AlignVCenter);
    item->setSizeHint(0, {0, fontMetrics().height() + 6});
    item->setToolTip(0, plainTip(name + '\n' + tip));
}

void PayoffsPanel::load() {
    const SharedStep step = isVisible() ? session_.scene().onShow() : nullptr;
    const SharedGame& compiled = session_.sceneGame();
    measures_.setSubject(compiled, step);
    int rows = 0;
    if (step) {
        const Game& game = compiled->game;
        const Profile& profile = step->profile;
        const auto text = [](const std::string& words) { return QString::fromStdString(words); };
        const std::size_t seats = profile.expectedPayoffs.size();
        for (std::size_t seat = 0; seat < seats; ++seat) {
            setRow(rows++, tr("%1's payoff").arg(text(seatName(game, seat, seats))),
                   payoffText(game, profile, seat, 6),
                   tr("The expected payoff, over both players' types."));
        }
        const std::vector<double>& values = measures_.values();
        const QString& failure = measures_.failure();
        for (std::size_t i = 0; i < compiled->measures.size(); ++i) {
            const QString missing = failure.isEmpty() ? "…" : tr("failed");
            setRow(rows++, text(compiled->measures[i].name),
                   i < values.size() ? text(readableNumber(values[i], 6)) : missing,
                   failure.isEmpty() ? tr("This measure's mean over both players' types.")
                                     : failure);
        }
        setRow(rows++, tr("ε, worst type"), text(epsilonText(game, profile.epsilon)),
               tr("The most that any type gains by deviating. It is 0 in an equilibrium."));
        setRow(rows++, tr("ε, ex ante"), text(epsilonText(game, profile.epsilonExAnte)),
               tr("The mean gain from deviating, over the types of the player who gains more."));
    }
    while (table_->topLevelItemCount() > rows)
        delete table_->topLevelItem(rows);
}

} // namespace riposte::app
