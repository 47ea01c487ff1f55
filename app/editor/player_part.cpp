#include "editor/player_part.h"

#include <QComboBox>

namespace riposte::app {

PlayerPart::PlayerPart(Session& session, std::size_t player, const QString& title,
                       const QString& tip, const QStringList& forms)
    : session_(session), player_(player), column_(makeColumn(this, 0, 4)),
      form_(makeChoice(tr("form of the %1").arg(title.toLower()), forms)) {
    QLabel* heading = makeHeading(title);
    heading->setToolTip(plainTip(tip));
    column_->addLayout(makeRow({heading, nullptr, form_}));
    connect(form_, &QComboBox::activated, this, [this](int form) {
        if (form == shownForm_)
            return;
        session_.document().edit(tr("Change %1").arg(form_->accessibleName()),
                                 [&](GameSpec& spec) { convert(spec.players[player_], form); });
        reload();
    });
    connect(&session.document(), &Document::changed, this, &PlayerPart::reload);
}

const PreparedGame* PlayerPart::compiled() const {
    const SharedGame& game = session_.check().game;
    return game && player_ < game->engine.roles().size() ? game.get() : nullptr;
}

FieldEdit* PlayerPart::makeEdit(Key key, const QString& name, const QString& tip,
                                std::size_t row) const {
    return new FieldEdit(session_, {key, player_, row}, name, tip);
}

QWidget* PlayerPart::addRow(std::initializer_list<QWidget*> widgets) {
    auto* row = new QWidget;
    row->setLayout(makeRow(widgets));
    column_->addWidget(row);
    return row;
}

void PlayerPart::showForm(int form) {
    shownForm_ = form;
    form_->setCurrentIndex(form);
}

void PlayerPart::reload() {
    const GameSpec& spec = session_.document().spec();
    if (player_ < spec.players.size())
        load(spec.players[player_]);
}

} // namespace riposte::app
