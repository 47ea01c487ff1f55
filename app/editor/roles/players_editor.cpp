#include "editor/roles/players_editor.h"

#include "document/lists.h"
#include "document/spec_changes.h"
#include "editor/roles/actions_editor.h"
#include "editor/roles/count_row.h"
#include "editor/roles/payoff_editor.h"
#include "editor/roles/prior_editor.h"
#include "editor/roles/seed_form_editor.h"

#include <QTabBar>
#include <QToolButton>

namespace riposte::app {

namespace {

/// More tabs than these scroll, rather than shorten their names.
constexpr int mostSqueezedTabs = 4;

QWidget* makePlayerPage(Session& session, std::size_t player) {
    auto* name = new FieldEdit(session, {Key::Player, player}, QObject::tr("name of the role"));
    name->setPlaceholderText(QObject::tr("Player"));
    auto* page = new QWidget;
    QVBoxLayout* column = makeColumn(page, 0, 14);
    column->addLayout(
        makeRow({makeCaption(QObject::tr("Name"), name), name, new CountRow(session, player)}));
    column->addWidget(new PayoffEditor(session, player));
    column->addWidget(new PriorEditor(session, player));
    column->addWidget(new ActionsEditor(session, player));
    column->addWidget(new SeedFormEditor(session, player));
    return page;
}

} // namespace

PlayersEditor::PlayersEditor(Session& session)
    : session_(session), add_(makeToolButton(Glyph::Add, tr("Add role"), true)),
      remove_(makeToolButton(Glyph::Remove, tr("Remove role"), true)), tabs_(new QTabBar) {
    add_->setToolTip(plainTip(tr("The players of one role have the same types, actions and payoff. "
                                 "A new role starts as a copy of the one on show.")));
    tabs_->setAccessibleName(tr("role"));
    scrollPast(tabs_);
    QVBoxLayout* column = makeColumn(this);
    column->addLayout(makeRow({makeHeading(tr("Players")), nullptr, add_, remove_}));
    column->addWidget(tabs_);
    connect(add_, &QToolButton::clicked, this, &PlayersEditor::addRole);
    connect(remove_, &QToolButton::clicked, this, &PlayersEditor::removeRole);
    connect(tabs_, &QTabBar::currentChanged, this, &PlayersEditor::load);
    connect(&session.document(), &Document::switched, this, [this] { showPlayer(0); });
    connect(&session.document(), &Document::changed, this, &PlayersEditor::load);
    load();
}

void PlayersEditor::showPlayer(std::size_t player) {
    tabs_->setCurrentIndex(static_cast<int>(player));
}

void PlayersEditor::loadTabs() {
    const std::vector<PlayerDescription>& players = session_.document().spec().players;
    const auto count = static_cast<int>(players.size());
    const QSignalBlocker quiet(tabs_);
    while (tabs_->count() > count)
        tabs_->removeTab(count);
    for (int player = 0; player < count; ++player) {
        QString name = QString::fromStdString(players[player].name);
        name = name.isEmpty() ? tr("Player %1").arg(player + 1) : name.replace('&', "&&");
        if (player == tabs_->count())
            tabs_->addTab(name);
        else if (tabs_->tabText(player) != name)
            tabs_->setTabText(player, name);
    }
    if (const bool scrolls = count > mostSqueezedTabs; scrolls != tabs_->usesScrollButtons()) {
        tabs_->setUsesScrollButtons(scrolls);
        tabs_->setElideMode(scrolls ? Qt::ElideNone : Qt::ElideRight);
    }
    tabs_->setVisible(count > 1);
}

void PlayersEditor::load() {
    loadTabs();
    const std::size_t roles = session_.document().spec().players.size();
    add_->setEnabled(roles < limits::roles);
    remove_->setEnabled(roles > 1);
    pages_.resize(std::max(pages_.size(), roles));
    for (std::size_t player = 0; player < pages_.size(); ++player) {
        const bool shown = std::cmp_equal(player, tabs_->currentIndex());
        if (shown && !pages_[player]) {
            pages_[player] = makePlayerPage(session_, player);
            layout()->addWidget(pages_[player]);
        }
        if (pages_[player])
            pages_[player]->setVisible(shown);
    }
}

void PlayersEditor::addRole() {
    session_.document().edit(tr("Add Role"), [this](Description& spec) {
        // Two players who were alike stay two, and are now free to differ.
        const std::string& count = spec.players.front().count;
        if (spec.players.size() == 1 && (count.empty() || count == "2")) {
            splitRoles(spec);
            return;
        }
        PlayerDescription added = spec.players[tabs_->currentIndex()];
        added.name = tr("Player %1").arg(spec.players.size() + 1).toStdString();
        added.count.clear();
        spec.players.push_back(std::move(added));
    });
    showPlayer(session_.document().spec().players.size() - 1);
}

void PlayersEditor::removeRole() {
    session_.document().edit(tr("Remove Role"), [this](Description& spec) {
        eraseNear(spec.players, tabs_->currentIndex());
        if (spec.players.size() == 1 && spec.players.front().count == "1")
            spec.players.front().count.clear();
    });
}

} // namespace riposte::app
