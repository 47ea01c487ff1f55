#include "editor/templates/template_dialog.h"

#include "editor/templates/auction_form_editor.h"
#include "session/window_words.h"
#include "widgets/controls.h"
#include "widgets/steady_column.h"
#include "widgets/tab_order.h"

#include <riposte/io/compile.h>

#include <QDialogButtonBox>
#include <QListWidget>
#include <QPushButton>
#include <QScrollArea>

namespace riposte::app {

TemplateDialog::TemplateDialog(QWidget* parent)
    : QDialog(parent), list_(new QListWidget), summary_(new TextLabel), story_(new TextLabel),
      form_(new AuctionFormEditor), fault_(new TextLabel(TextLabel::Style::Error)) {
    setWindowTitle(tr("New Game"));
    const int line = fontMetrics().height();
    list_->setAccessibleName(tr("template"));
    list_->setFixedWidth(line * 10);
    for (const GameTemplate& each : templates_) {
        auto* item = new QListWidgetItem(QString::fromStdString(each.name), list_);
        item->setSizeHint({0, line + 12});
    }
    summary_->setFont(boldFont());
    fault_->setObjectName("templateFault");
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Cancel);
    QPushButton* create = buttons->addButton(tr("Create"), QDialogButtonBox::AcceptRole);

    auto* page = new SteadyColumn(6, 12);
    page->column()->addWidget(summary_);
    page->column()->addWidget(story_);
    page->column()->addWidget(form_);
    page->column()->addWidget(new TextLabel(
        TextLabel::Style::Muted, tr("It makes an ordinary game, all of which you can change.")));
    QVBoxLayout* column = makeColumn(this, 12, 8);
    column->addLayout(makeRow({list_, makeScroller(page)}), 1);
    column->addWidget(fault_);
    column->addWidget(buttons);
    create->setDefault(true);
    resize(line * 46, line * 27);

    connect(list_, &QListWidget::currentRowChanged, this, &TemplateDialog::showChosen);
    connect(list_, &QListWidget::itemDoubleClicked, this, &TemplateDialog::accept);
    connect(buttons, &QDialogButtonBox::accepted, this, &TemplateDialog::accept);
    connect(buttons, &QDialogButtonBox::rejected, this, &TemplateDialog::reject);
    list_->setCurrentRow(0);
    form_->focusCount();
}

const GameTemplate& TemplateDialog::chosen() const {
    return templates_[std::max(list_->currentRow(), 0)];
}

void TemplateDialog::showChosen() {
    const std::optional<AuctionForm>& form = chosen().form;
    summary_->present(QString::fromStdString(chosen().summary));
    story_->present(form ? QString() : QString::fromStdString(chosen().spec.description));
    fault_->present({});
    form_->setVisible(form.has_value());
    if (form)
        form_->setTender(form->tender);
}

void TemplateDialog::accept() {
    try {
        game_ = chosen().form ? auctionGame(form_->form()) : chosen().spec;
        prepare(game_);
    } catch (const InputError& error) {
        fault_->present(inWindowWords(error.cause()));
        return;
    }
    QDialog::accept();
}

bool TemplateDialog::focusNextPrevChild(bool next) {
    return tabThrough(*this, next);
}

} // namespace riposte::app
