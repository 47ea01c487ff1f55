#include "window/panels/pins_panel.h"

#include "widgets/controls.h"

#include <riposte/io/format.h>
#include <riposte/io/gallery.h>

#include <QAction>
#include <QLineEdit>
#include <QListWidget>
#include <QPushButton>
#include <QToolButton>

namespace riposte::app {

PinsPanel::PinsPanel(Session& session)
    : session_(session), formula_(new QLineEdit), fault_(new TextLabel(TextLabel::Style::Error)),
      list_(new QListWidget), remove_(new QPushButton(tr("Unpin"))),
      known_(new QPushButton(tr("Pin the known answer"))),
      keep_(
          makeAction(this, tr("&Keep This Curve"), Qt::CTRL | Qt::Key_K,
                     tr("Hold the strategies on the plot, through edits and from game to game"))) {
    keep_->setIconText(tr("Keep this curve"));
    formula_->setAccessibleName(tr("formula to pin"));
    formula_->setPlaceholderText("t^2/2");
    list_->setAccessibleName(tr("pinned formulas"));
    list_->setWordWrap(true);
    list_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    QToolButton* pin = makeToolButton(Glyph::Add, tr("Pin"), true);
    QVBoxLayout* column = makeColumn(this, 6);
    column->addWidget(
        new TextLabel(TextLabel::Style::Muted,
                      tr("Pin a formula in t and the parameters, or keep a curve, to compare it "
                         "with the strategies. Double-click one to rename it.")));
    column->addLayout(makeRow({makeCaption("a(t) =", formula_), formula_, pin}));
    column->addWidget(fault_);
    column->addWidget(list_, 1);
    column->addLayout(makeRow({known_, nullptr, remove_}));

    connect(pin, &QToolButton::clicked, this, &PinsPanel::pinFormula);
    connect(formula_, &QLineEdit::returnPressed, this, &PinsPanel::pinFormula);
    connect(formula_, &QLineEdit::textEdited, fault_, [this] { fault_->present({}); });
    connect(known_, &QPushButton::clicked, this, &PinsPanel::pinKnown);
    connect(remove_, &QPushButton::clicked, this,
            [this] { session_.pins().remove(list_->currentRow()); });
    connect(keep_, &QAction::triggered, this, [this] {
        session_.pins().keep(session_.scene());
        remark(this, tr("The curve stays on the plot until you unpin it under Compare."));
    });
    connect(&session, &Session::statusChanged, this,
            [this] { keep_->setEnabled(session_.scene().onShow() && !session_.scene().coarse()); });
    // Renaming refills the list, which must wait until the item's editor has closed.
    connect(list_, &QListWidget::itemChanged, this, [this](const QListWidgetItem* item) {
        QTimer::singleShot(0, this, [this, row = list_->row(item), name = item->text().trimmed()] {
            session_.pins().rename(static_cast<std::size_t>(row), name);
        });
    });
    connect(&session.pins(), &Pins::changed, this, &PinsPanel::load);
    load();
}

std::vector<AnySeedSpec> PinsPanel::knownEquilibrium() const {
    const Document& document = session_.document();
    const GalleryGame* game = document.galleryGame();
    return game ? equilibriumOf(game->reference) : document.spec().reference.equilibrium;
}

void PinsPanel::pinFormula() {
    const QString typed = formula_->text().trimmed();
    if (typed.isEmpty() || !session_.scene().game)
        return;
    Pin pin{typed, typed.toStdString()};
    try {
        curveOf(pin, *session_.scene().game);
    } catch (const InputError& error) {
        fault_->present(QString::fromStdString(error.cause()));
        return;
    }
    session_.pins().add(std::move(pin));
    formula_->clear();
}

void PinsPanel::pinKnown() {
    const std::vector<AnySeedSpec> known = knownEquilibrium();
    const auto& game = session_.scene().game;
    for (std::size_t seat = 0; game && seat < known.size(); ++seat) {
        const QString who = QString::fromStdString(seatName(game->engine, seat, known.size()));
        session_.pins().add(
            {known.size() == 1 ? tr("Known answer") : tr("Known answer, %1").arg(who), known[seat],
             seat});
    }
}

void PinsPanel::load() {
    const std::vector<Pin>& pins = session_.pins().formulas();
    const int row = list_->currentRow();
    list_->clear();
    const auto add = [this](const QString& text, bool editable) {
        auto* item = new QListWidgetItem(text);
        item->setFlags(item->flags().setFlag(Qt::ItemIsEditable, editable));
        list_->addItem(item);
    };
    for (const Pin& pin : pins)
        add(pin.problem.isEmpty() ? pin.name : pin.name + ": " + pin.problem,
            pin.problem.isEmpty());
    for (const KeptCurve& kept : session_.pins().kept())
        add(kept.from.nameBeside({}), true);
    list_->setCurrentRow(row >= 0 && row < list_->count() ? row : list_->count() - 1);
    remove_->setEnabled(list_->count() > 0);
    const bool pinned =
        std::any_of(pins.begin(), pins.end(), [](const Pin& pin) { return pin.seat.has_value(); });
    known_->setEnabled(!knownEquilibrium().empty() && !pinned);
}

} // namespace riposte::app
