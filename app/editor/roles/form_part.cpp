#include "editor/roles/form_part.h"

#include "editor/fields/message_strip.h"
#include "editor/grid/grid_view.h"

#include <QComboBox>

namespace riposte::app {

FormPart::FormPart(Session& session, std::size_t owner, const QString& title, const QString& tip,
                   const QStringList& forms)
    : SteadyColumn(0, 4), session_(session), owner_(owner),
      form_(makeChoice(tr("form of the %1").arg(title.toLower()), forms)) {
    QLabel* label = makeHeading(title);
    label->setToolTip(plainTip(tip));
    form_->setMaxVisibleItems(static_cast<int>(forms.size()));
    heading_ = makeRow({label, nullptr, form_});
    column()->addLayout(heading_);
    connect(form_, &QComboBox::activated, this, [this](int form) {
        if (form == shownForm_)
            return;
        session_.document().edit(tr("Change %1").arg(form_->accessibleName()),
                                 [&](Description& spec) { convert(spec, form); });
        reload();
    });
    connect(&session.document(), &Document::changed, this, &FormPart::reload);
}

const Role* FormPart::role() const {
    const auto& game = session_.check().game;
    return game && owner_ < game->engine.roles().size() ? &game->engine.role(owner_) : nullptr;
}

FieldEdit* FormPart::makeEdit(Key key, const QString& name, const QString& tip,
                              std::size_t row) const {
    return new FieldEdit(session_, {key, owner_, row}, name, tip);
}

void FormPart::addLabel(PlayerWord word, const QString& name, const QString& placeholder) {
    FieldEdit* label = makeEdit(Key::Player, name,
                                tr("Your word for it on axes and in tables, such as %1.")
                                    .arg(word == TypeLabel ? tr("Value") : tr("Bid")),
                                word);
    label->setPlaceholderText(placeholder);
    label->setFixedWidth(label->sizeHint().width() * 3 / 2);
    heading_->insertWidget(heading_->indexOf(form_), label);
}

void FormPart::addToHeading(QWidget* widget) {
    heading_->addWidget(widget);
}

void FormPart::addRow(const std::vector<int>& forms, std::initializer_list<QWidget*> widgets) {
    auto* row = new QWidget;
    row->setLayout(makeRow(widgets));
    column()->addWidget(row);
    rows_.emplace_back(row, forms);
}

void FormPart::addGrid(const std::vector<int>& forms, GridShape shape,
                       std::initializer_list<QWidget*> tools) {
    auto* grid = new GridView(session_, std::move(shape));
    addRow(forms, {grid});
    addRow(forms, {grid->makeRowButtons(), nullptr});
    for (QWidget* tool : tools)
        rows_.back().first->layout()->addWidget(tool);
}

void FormPart::refuse(const QString& cause) {
    window()->findChild<MessageStrip*>()->refuse(cause);
}

void FormPart::reload() {
    const Description& spec = session_.document().spec();
    const std::optional<int> form = formIn(spec);
    if (!form)
        return;
    form_->setCurrentIndex(*form);
    if (std::exchange(shownForm_, *form) != *form) {
        for (const auto& [row, forms] : rows_)
            row->setVisible(std::ranges::count(forms, *form) > 0);
    }
    load(spec);
}

} // namespace riposte::app
