#include "editor/players_editor.h"

#include "document/spec_changes.h"
#include "editor/payoff_editor.h"
#include "editor/prior_editor.h"
#include "editor/seed_form_editor.h"

#include <QComboBox>
#include <QTabBar>

namespace riposte::app {

namespace {

QWidget* makeBoundsEditor(Session& session, std::size_t player) {
    const QString tip = QObject::tr("The action a is what the player chooses, such as a bid or a "
                                    "price. Leave a bound empty if there is none.");
    auto* lo = new FieldEdit(session, {Key::ActionLo, player}, QObject::tr("lowest action"), tip);
    auto* hi = new FieldEdit(session, {Key::ActionHi, player}, QObject::tr("highest action"), tip);
    lo->setPlaceholderText("−∞");
    hi->setPlaceholderText("∞");
    QLabel* heading = makeHeading(QObject::tr("Actions"));
    heading->setToolTip(plainTip(tip));
    auto* editor = new QWidget;
    QVBoxLayout* column = makeColumn(editor, 0, 4);
    column->addWidget(heading);
    column->addLayout(makeRow(
        {makeCaption(QObject::tr("from"), lo), lo, makeCaption(QObject::tr("to"), hi), hi}));
    column->addWidget(new FieldMessage(session, Key::ActionLo, Key::ActionHi, player));
    return editor;
}

QWidget* makePlayerPage(Session& session, std::size_t player) {
    auto* name = new FieldEdit(session, {Key::Player, player}, QObject::tr("name of the role"));
    name->setPlaceholderText(QObject::tr("Player"));
    auto* page = new QWidget;
    QVBoxLayout* column = makeColumn(page, 0, 14);
    column->addLayout(makeRow({makeCaption(QObject::tr("Name"), name), name}));
    column->addWidget(new FieldMessage(session, Key::Player, Key::Player, player));
    column->addWidget(new PayoffEditor(session, player));
    column->addWidget(new PriorEditor(session, player));
    column->addWidget(makeBoundsEditor(session, player));
    column->addWidget(new SeedFormEditor(session, player));
    return page;
}

} // namespace

PlayersEditor::PlayersEditor(Session& session)
    : document_(session.document()),
      roles_(makeChoice(tr("roles"), {tr("Two alike (one role)"), tr("Two roles")})),
      tabs_(new QTabBar) {
    roles_->setToolTip(tr("With one role, both players have the same types, actions and payoff."));
    tabs_->setAccessibleName(tr("role"));
    tabs_->setElideMode(Qt::ElideRight);
    tabs_->setUsesScrollButtons(false);
    scrollPast(tabs_);
    QVBoxLayout* column = makeColumn(this);
    column->addLayout(makeRow({makeHeading(tr("Players")), nullptr, roles_}));
    column->addWidget(tabs_);
    for (std::size_t player = 0; player < pages_.size(); ++player) {
        tabs_->addTab({});
        pages_[player] = makePlayerPage(session, player);
        column->addWidget(pages_[player]);
    }
    connect(roles_, &QComboBox::activated, this, [this](int index) { setRoles(index + 1); });
    connect(tabs_, &QTabBar::currentChanged, this, &PlayersEditor::load);
    connect(&document_, &Document::switched, this, [this] { showPlayer(0); });
    connect(&document_, &Document::changed, this, &PlayersEditor::load);
    load();
}

void PlayersEditor::showPlayer(std::size_t player) {
    tabs_->setCurrentIndex(static_cast<int>(player));
}

void PlayersEditor::load() {
    const std::vector<PlayerSpec>& players = document_.spec().players;
    const bool two = players.size() > 1;
    roles_->setCurrentIndex(two ? 1 : 0);
    tabs_->setVisible(two);
    if (!two)
        showPlayer(0);
    for (int player = 0; player < tabs_->count(); ++player) {
        const bool exists = std::cmp_less(player, players.size());
        QString name = exists ? QString::fromStdString(players[player].name) : QString();
        name = name.isEmpty() ? tr("Player %1").arg(player + 1) : name.replace('&', "&&");
        if (tabs_->tabText(player) != name)
            tabs_->setTabText(player, name);
        pages_.at(player)->setVisible(exists && player == tabs_->currentIndex());
    }
}

void PlayersEditor::setRoles(int count) {
    const auto kept = static_cast<std::size_t>(tabs_->currentIndex());
    document_.edit(tr("Change Roles"), [count, kept](GameSpec& spec) {
        if (count == 2)
            splitRoles(spec);
        else if (spec.players.size() > 1)
            spec.players = {PlayerSpec(spec.players[kept])};
    });
}

} // namespace riposte::app
