#include "window/panels/payoffs_panel.h"

#include "plot/views/why_plot.h"
#include "widgets/controls.h"

#include <riposte/io/format.h>

#include <QHeaderView>
#include <QTreeWidget>

namespace riposte::app {

namespace {

QString errorText(Bounded number) {
    return number.error > 0 ? PayoffsPanel::tr(" It may be off by %1.")
                                  .arg(QString::fromStdString(readableEpsilon(number.error)))
                            : QString();
}

} // namespace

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
    for (const int column : {0, 1})
        item->setToolTip(column, plainTip(name + '\n' + tip));
}

void PayoffsPanel::load() {
    const Scene& scene = session_.scene();
    const SharedFrame frame = isVisible() ? scene.onShow() : nullptr;
    // The search gives the measures of its answer, and a coarse one has none worth showing.
    const bool known = frame && (scene.coarse() || !frame->measures.empty());
    measures_.setSubject(scene.game, known ? nullptr : frame);
    int rows = 0;
    if (frame) {
        const Engine& engine = scene.game->engine;
        const Profile& profile = frame->profile;
        const auto text = [](const std::string& words) { return QString::fromStdString(words); };
        const QString waiting = "…";
        for (std::size_t seat = 0; seat < scene.seats(); ++seat) {
            setRow(rows++, tr("%1's payoff").arg(text(seatName(engine, seat, scene.seats()))),
                   scene.coarse() ? waiting : payoffText(engine, *frame, seat),
                   tr("One player's expected payoff.") +
                       (scene.coarse() ? QString() : errorText(frame->payoff(seat))));
        }
        const std::vector<Bounded>& values = known ? frame->measures : measures_.values();
        const std::vector<ClosedForm>& forms = frame->formulas.measures;
        const QString& failure = measures_.failure();
        for (std::size_t i = 0; i < engine.measureNames().size(); ++i) {
            QString name = text(engine.measureNames()[i]);
            if (i >= values.size()) {
                setRow(rows++, name, failure.isEmpty() ? waiting : tr("failed"), failure);
                continue;
            }
            const QString value = text(supportedNumber(values[i].value, values[i].error));
            if (i < forms.size() && !forms[i].empty() && text(forms[i].readable) != value)
                name += tr(" (recognised: %1)").arg(text(forms[i].readable));
            setRow(rows++, name, value, tr("This measure's mean.") + errorText(values[i]));
        }
        const auto epsilon = [&](double value) {
            return frame->preview() ? waiting
                                    : (profile.accuracy == Accuracy::Exact ? "" : "≈ ") +
                                          text(epsilonText(engine, profile, value));
        };
        setRow(rows++, tr("ε, worst type"), epsilon(profile.epsilon),
               tr("The most that any type gains by deviating. It is 0 in an equilibrium."));
        setRow(rows++, tr("ε, ex ante"), epsilon(profile.epsilonExAnte),
               tr("The mean gain from deviating, over the types of the player who gains most."));
    }
    while (table_->topLevelItemCount() > rows)
        delete table_->topLevelItem(rows);
}

} // namespace riposte::app
