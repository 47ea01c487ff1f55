#include "window/panels/verdict_panel.h"

#include "editor/fields/remedy_button.h"
#include "window/panels/brief_text.h"

#include <QAction>
#include <QComboBox>
#include <QEvent>
#include <QMenu>
#include <QPlainTextEdit>
#include <QProgressBar>
#include <QPushButton>

namespace riposte::app {

namespace {

std::pair<Tone, Glyph> lookOf(Status::Kind kind) {
    switch (kind) {
    case Status::Kind::Working:
        return {Tone::Neutral, Glyph::Waiting};
    case Status::Kind::Equilibrium:
        return {Tone::Good, Glyph::Done};
    case Status::Kind::Invalid:
        return {Tone::Bad, Glyph::Warning};
    default:
        return {Tone::Caution, Glyph::Warning};
    }
}

} // namespace

VerdictPanel::VerdictPanel(Session& session)
    : session_(session), sign_(new QLabel),
      words_(new BriefText("verdictHeadline", "verdictDetail")), details_(new QPlainTextEdit),
      find_(makeAction(this, tr("&Find Equilibrium"), Qt::CTRL | Qt::Key_F,
                       tr("Search by other means than iteration, and check the answer"))),
      findAll_(makeAction(this, tr("Find &All Equilibria"), Qt::CTRL | Qt::SHIFT | Qt::Key_F,
                          tr("Go on after the first, and list every one that turns up"))),
      cancel_(makeAction(this, tr("&Cancel"), Qt::CTRL | Qt::Key_Period,
                         tr("Stop computing, and keep what there is"))),
      findButton_(makeButton(find_)), findAllButton_(makeButton(findAll_)),
      cancelButton_(makeButton(cancel_)), again_(new QPushButton(tr("Run again"))),
      seek_(new QPushButton(tr("Show me where"))), equilibria_(makeChoice(tr("equilibria"), {})),
      progress_(new QProgressBar) {
    setAccessibleName(tr("verdict"));
    setSizePolicy(QSizePolicy::Preferred, QSizePolicy::Fixed);
    details_->setObjectName("verdictInFull");
    details_->setAccessibleName(tr("verdict in full"));
    details_->setReadOnly(true);
    details_->setTabChangesFocus(true);
    details_->setFixedHeight(fontMetrics().lineSpacing() * 8);
    details_->hide();
    auto* more = new QPushButton(tr("Details"));
    more->setCheckable(true);
    more->setToolTip(tr("Show the whole verdict"));
    connect(more, &QPushButton::toggled, details_, &QWidget::setVisible);
    findButton_->setText(tr("Find equilibrium"));
    findButton_->setIcon(glyphIcon(Glyph::Search));

    cancelButton_->setText(tr("Cancel"));
    equilibria_->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    equilibria_->setMinimumContentsLength(10);
    // After a cancelled search it shares the row with four buttons, and must not widen the window.
    equilibria_->setMinimumWidth(40);
    progress_->setTextVisible(false);
    progress_->setAccessibleName(tr("progress"));

    QHBoxLayout* buttons = makeRow({findButton_, findAllButton_, again_, new RemedyButton(session),
                                    seek_, equilibria_, progress_, cancelButton_, nullptr, more});
    buttons->setStretchFactor(equilibria_, 1);
    buttons->setStretchFactor(progress_, 1);
    buttons->addStrut(findButton_->sizeHint().height());
    QVBoxLayout* words = makeColumn(nullptr, 0, 4);
    words->addWidget(words_);
    words->addLayout(buttons);
    words->addWidget(details_);
    auto* row = new QHBoxLayout(this);
    row->setContentsMargins(14, 9, 10, 8);
    row->addWidget(sign_, 0, Qt::AlignTop);
    row->addLayout(words, 1);

    connect(find_, &QAction::triggered, this, [this] { session_.findEquilibria(false); });
    connect(findAll_, &QAction::triggered, this, [this] { session_.findEquilibria(true); });
    connect(cancel_, &QAction::triggered, &session, &Session::cancel);
    connect(again_, &QPushButton::clicked, &session, &Session::recompute);
    connect(seek_, &QPushButton::clicked, this, [this] {
        if (const auto& problem = session_.check().problem)
            emit faultSought(problem->field);
    });
    connect(equilibria_, &QComboBox::activated, this, [this](int index) {
        if (index > 0)
            session_.showEquilibrium(index - 1);
        else if (const Scene& scene = session_.scene(); scene.showsAnswer())
            session_.playback().seek(static_cast<int>(scene.steps.size()) - 1);
    });
    grace_.setSingleShot(true);
    connect(&grace_, &QTimer::timeout, this, &VerdictPanel::load);
    connect(&session, &Session::statusChanged, this, &VerdictPanel::onStatusChanged);
    connect(&session.document(), &Document::switched, this, &VerdictPanel::load);
    load();
}

QPushButton* VerdictPanel::makeButton(QAction* action) {
    auto* button = new QPushButton(this);
    button->setToolTip(action->toolTip());
    connect(button, &QPushButton::clicked, action, &QAction::trigger);
    return button;
}

void VerdictPanel::addCommandsTo(QMenu& menu) const {
    menu.addActions({find_, findAll_, cancel_});
}

void VerdictPanel::setLarge(bool large) {
    words_->magnify(large ? 1.4 : 1);
}

void VerdictPanel::onStatusChanged() {
    cancel_->setEnabled(session_.busy());
    if (showsWork_ || session_.status().kind != Status::Kind::Working)
        load();
    else if (!grace_.isActive())
        grace_.start(session_.graceTime());
}

void VerdictPanel::load() {
    grace_.stop();
    const Status status = session_.status();
    const auto [tone, glyph] = lookOf(status.warns && status.kind == Status::Kind::Equilibrium
                                          ? Status::Kind::NoEquilibrium
                                          : status.kind);
    const bool invalid = status.kind == Status::Kind::Invalid;
    showsWork_ = status.kind == Status::Kind::Working;
    setTone(tone);
    sign_->setPixmap(
        glyphIcon(glyph, toneColour(tone, palette())).pixmap({22, 22}, devicePixelRatio()));
    words_->present(status.headline, status.brief);
    const QString whole = (QStringList(status.headline) + status.details).join('\n');
    if (whole != details_->toPlainText())
        details_->setPlainText(whole);
    setAccessibleDescription(status.headline);

    find_->setEnabled(!invalid);
    findAll_->setEnabled(!invalid);
    // Only a running iteration knows its progress, and one need not wait for its end.
    findButton_->setVisible(status.suggestsSearch || status.progress);
    findButton_->setDefault(status.kind == Status::Kind::NoEquilibrium);
    findAllButton_->setText(status.suggestsSearch || !session_.equilibria().empty()
                                ? tr("Find all")
                                : tr("Find all equilibria"));
    findAllButton_->setVisible(!showsWork_ && !invalid);
    again_->setVisible(status.kind == Status::Kind::Cancelled);
    seek_->setVisible(invalid && session_.check().problem->field.key != Key::None);
    cancelButton_->setVisible(showsWork_);
    progress_->setVisible(showsWork_);
    progress_->setMaximum(status.progress ? 100 : 0);
    progress_->setValue(qRound(100 * status.progress.value_or(0)));
    listEquilibria();
}

void VerdictPanel::listEquilibria() {
    const std::vector<SharedFrame> equilibria = session_.equilibria();
    if (equilibria != listed_) {
        listed_ = equilibria;
        equilibria_->clear();
        equilibria_->addItem({});
        for (const SharedFrame& frame : equilibria) {
            const QString text =
                tr("Equilibrium %1: %2")
                    .arg(equilibria_->count())
                    .arg(describeEquilibrium(session_.scene().game->engine, *frame));
            equilibria_->addItem(text);
            equilibria_->setItemData(equilibria_->count() - 1, plainTip(text), Qt::ToolTipRole);
        }
    }
    const auto chosen = session_.chosenEquilibrium();
    equilibria_->setItemText(0, chosen ? tr("Back to the iteration")
                                : equilibria.size() == 1
                                    ? tr("Show the equilibrium…")
                                    : tr("Show one of %1 equilibria…").arg(equilibria.size()));
    equilibria_->setCurrentIndex(chosen ? static_cast<int>(*chosen) + 1 : 0);
    // The headline says all there is to say of a single equilibrium that is on show.
    equilibria_->setVisible(equilibria.size() > (chosen ? 1 : 0) && !showsWork_);
}

void VerdictPanel::changeEvent(QEvent* event) {
    if (event->type() == QEvent::PaletteChange)
        grace_.start(session_.graceTime());
    Card::changeEvent(event);
}

} // namespace riposte::app
