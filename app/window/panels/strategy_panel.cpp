#include "window/panels/strategy_panel.h"

#include "widgets/controls.h"
#include "window/panels/strategy_table.h"

#include <riposte/io/format.h>

#include <QAction>
#include <QCheckBox>
#include <QClipboard>
#include <QComboBox>
#include <QGuiApplication>
#include <QMenu>
#include <QToolButton>

namespace riposte::app {

namespace {

QString indifferenceNote(const Role& role, std::span<const Indifference> ranges) {
    QStringList sentences;
    for (const Indifference& range : ranges.first(std::min<std::size_t>(ranges.size(), 2))) {
        const QString words =
            QString::fromStdString(indifferentTypesText(role, range) + ": " +
                                   indifferenceText(role, range) + " is as good.");
        sentences << words.left(1).toUpper() + words.mid(1);
    }
    return sentences.join(' ');
}

} // namespace

StrategyPanel::StrategyPanel(Session& session)
    : session_(session), whose_(makeChoice(tr("strategy to list"), {})), formula_(new TextLabel),
      note_(new TextLabel(TextLabel::Style::Muted)), table_(new StrategyTable),
      pieces_(new QCheckBox) {
    whose_->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    formula_->setObjectName("recognisedFormula");
    formula_->setFont(boldFont());
    table_->setAccessibleName(tr("strategy table"));
    table_->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Ignored);
    pieces_->hide();
    pieces_->setAccessibleName(tr("list the pieces"));
    pieces_->setToolTip(tr("List every straight piece, in place of the short table"));

    QHBoxLayout* buttons = makeRow({new QLabel(tr("Copy as"))});
    for (const auto& [format, name] :
         {std::pair{Format::Text, tr("Text")}, std::pair{Format::Latex, tr("LaTeX")},
          std::pair{Format::Csv, tr("CSV")}}) {
        QAction* action = makeAction(this, tr("Copy Strategy as %1").arg(name));
        action->setIconText(name);
        connect(action, &QAction::triggered, this, [this, as = format] { copy(as); });
        copies_ << action;
        QToolButton* button = makeFramedButton(action);
        button->setAccessibleName(action->text());
        buttons->addWidget(button);
    }
    buttons->addStretch();
    table_->addActions(copies_);
    table_->setContextMenuPolicy(Qt::ActionsContextMenu);
    QHBoxLayout* choices = makeRow({whose_, pieces_});
    choices->setStretchFactor(whose_, 1);
    QVBoxLayout* column = makeColumn(this, 6, 4);
    column->addLayout(choices);
    column->addWidget(formula_);
    column->addWidget(note_);
    column->addWidget(table_, 1);
    column->addLayout(buttons);

    connect(whose_, &QComboBox::activated, this, &StrategyPanel::load);
    connect(pieces_, &QCheckBox::toggled, this, &StrategyPanel::load);
    connect(&session, &Session::sceneChanged, this, [this] {
        if (std::exchange(frame_, session_.scene().onShow()) != session_.scene().onShow()) {
            offerChoices();
            load();
        }
        for (QAction* action : std::as_const(copies_))
            action->setEnabled(chosenStrategy() && !session_.check().problem);
    });
}

void StrategyPanel::addCommandsTo(QMenu& menu) const {
    menu.addActions(copies_);
}

void StrategyPanel::offerChoices() {
    const Scene& scene = session_.scene();
    const std::size_t seats = frame_ ? scene.seats() : 0;
    QStringList choices;
    QStringList patterns(tr("%1: strategy"));
    if (frame_ && !frame_->responses.empty())
        patterns << tr("%1: best response");
    for (const QString& pattern : std::as_const(patterns)) {
        for (std::size_t seat = 0; seat < seats; ++seat)
            choices << pattern.arg(
                QString::fromStdString(seatName(scene.game->engine, seat, seats)));
    }
    if (choices != choices_) {
        choices_ = choices;
        const QString before = whose_->currentText();
        whose_->clear();
        whose_->addItems(choices);
        whose_->setCurrentText(before);
    }
}

std::size_t StrategyPanel::chosenSeat() const {
    return static_cast<std::size_t>(whose_->currentIndex()) % frame_->profile.strategies.size();
}

bool StrategyPanel::responseChosen() const {
    return std::cmp_greater_equal(whose_->currentIndex(), frame_->profile.strategies.size());
}

const Strategy* StrategyPanel::chosenStrategy() const {
    if (!frame_)
        return nullptr;
    const std::size_t seat = chosenSeat();
    if (!responseChosen())
        return &frame_->profile.strategies[seat];
    const bool exists = seat < frame_->responses.size() && !frame_->responses[seat].unbounded;
    return exists ? &frame_->responses[seat].strategy : nullptr;
}

bool StrategyPanel::equilibriumChosen() const {
    return frame_ && frame_->equilibrium && !responseChosen();
}

void StrategyPanel::load() {
    const Strategy* strategy = chosenStrategy();
    for (QAction* action : std::as_const(copies_))
        action->setEnabled(strategy && !session_.check().problem);
    if (!strategy) {
        formula_->present({});
        note_->present({});
        pieces_->hide();
        table_->clear();
        return;
    }
    const std::size_t seat = chosenSeat();
    const Role& role = session_.scene().role(seat);
    const std::size_t count = strategy->pieces.size();
    const bool ofEquilibrium = equilibriumChosen();
    const bool recognised = ofEquilibrium && frame_->formulas.found();
    const bool legible = piecesAreLegible(session_.scene().game->engine, seat, *strategy) &&
                         !(ofEquilibrium && frame_->words.rounded);
    formula_->present(recognised || (ofEquilibrium && !legible)
                          ? QString::fromStdString(frame_->words.formulas[seat])
                          : QString());
    formula_->setToolTip(recognised ? tr("Recognised from the numbers and checked, not proved")
                                    : QString());
    pieces_->setText(count == 1 ? tr("1 piece") : tr("%L1 pieces").arg(count));
    pieces_->setVisible(!legible);
    if (legible || pieces_->isChecked())
        table_->showPieces(role, {frame_, strategy});
    else
        table_->showSummary(role, *strategy);
    note_->present(ofEquilibrium ? indifferenceNote(role, frame_->indifference[seat]) : QString());
}

Strategies StrategyPanel::chosenProfile() const {
    if (!responseChosen())
        return frame_->profile.strategies;
    Strategies responses;
    responses.reserve(frame_->responses.size());
    for (const Response& response : frame_->responses)
        responses.push_back(response.strategy);
    return responses;
}

std::string StrategyPanel::textAs(Format format) const {
    const Engine& engine = session_.scene().game->engine;
    if (format == Format::Csv)
        return strategiesCsv(engine, chosenProfile());
    const bool latex = format == Format::Latex;
    const std::size_t seat = chosenSeat();
    const Strategy& strategy = *chosenStrategy();
    if (pieces_->isChecked() && !pieces_->isHidden())
        return latex ? strategyLatex(engine, seat, strategy) : strategyText(engine, seat, strategy);
    if (equilibriumChosen())
        return latex ? frame_->words.latex : frame_->words.text;
    return latex ? shortLatex(engine, seat, strategy) : shortText(engine, seat, strategy);
}

void StrategyPanel::copy(Format format) {
    if (!session_.sceneIsCurrent()) {
        remark(this, tr("Nothing was copied: these strategies are out of date."));
        return;
    }
    QGuiApplication::clipboard()->setText(QString::fromStdString(textAs(format)));
    remark(this, tr("Copied to the clipboard."));
}

} // namespace riposte::app
