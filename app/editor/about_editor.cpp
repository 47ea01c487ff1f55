#include "editor/about_editor.h"

#include "editor/field_edit.h"

#include <QAbstractTextDocumentLayout>
#include <QEvent>
#include <QTextEdit>

namespace riposte::app {

AboutEditor::AboutEditor(Session& session) : document_(session.document()), story_(new QTextEdit) {
    auto* title = new FieldEdit(session, titleField, tr("title"));
    title->setPlaceholderText(tr("Title"));
    QFont bold;
    bold.setBold(true);
    title->setFont(bold);
    story_->setAccessibleName(tr("description"));
    story_->setPlaceholderText(tr("What is this game about?"));
    story_->setAcceptRichText(false);
    story_->setAcceptDrops(false);
    story_->setUndoRedoEnabled(false);
    story_->setTabChangesFocus(true);
    story_->installEventFilter(this);
    QVBoxLayout* column = makeColumn(this, 0, 4);
    column->addWidget(title);
    column->addWidget(story_);

    connect(story_, &QTextEdit::textChanged, this, [this] {
        shown_ = story_->toPlainText().toStdString();
        document_.adjust(story_, tr("Edit Description"),
                         [this](GameSpec& spec) { spec.description = shown_; });
    });
    connect(story_->document()->documentLayout(), &QAbstractTextDocumentLayout::documentSizeChanged,
            this, &AboutEditor::fit);
    connect(&document_, &Document::changed, this, &AboutEditor::load);
    load();
    fit();
}

void AboutEditor::load() {
    if (shown_ == document_.spec().description)
        return;
    shown_ = document_.spec().description;
    const QSignalBlocker quiet(story_);
    story_->setPlainText(QString::fromStdString(shown_));
}

void AboutEditor::fit() {
    const int line = fontMetrics().lineSpacing();
    const int text = qCeil(story_->document()->size().height());
    const int tallest = 9 * line;
    story_->setVerticalScrollBarPolicy(text > tallest ? Qt::ScrollBarAlwaysOn
                                                      : Qt::ScrollBarAlwaysOff);
    story_->setFixedHeight(std::clamp(text, line + 8, tallest) + 2 * story_->frameWidth());
}

bool AboutEditor::eventFilter(QObject* /*watched*/, QEvent* event) {
    if (event->type() == QEvent::FocusOut)
        document_.finishGesture();
    return claimsUndoKeys(event);
}

} // namespace riposte::app
