#include "editor/fields/prose_edit.h"

#include "editor/fields/field_edit.h"

#include <QAbstractTextDocumentLayout>
#include <QKeyEvent>

namespace riposte::app {

ProseEdit::ProseEdit(Document& document, std::string Description::*part, const QString& name)
    : game_(document), part_(part) {
    setAccessibleName(name);
    setAcceptRichText(false);
    setAcceptDrops(false);
    setUndoRedoEnabled(false);
    setTabChangesFocus(true);
    connect(this, &QTextEdit::textChanged, this, [this] {
        shown_ = toPlainText().toStdString();
        game_.adjust(this, tr("Edit %1").arg(accessibleName()),
                     [this](Description& spec) { spec.*part_ = shown_; });
    });
    connect(this->document()->documentLayout(), &QAbstractTextDocumentLayout::documentSizeChanged,
            this, &ProseEdit::fit);
    connect(&game_, &Document::changed, this, &ProseEdit::load);
    load();
    fit();
}

void ProseEdit::load() {
    if (shown_ == game_.spec().*part_)
        return;
    shown_ = game_.spec().*part_;
    const QSignalBlocker quiet(this);
    setPlainText(QString::fromStdString(shown_));
}

void ProseEdit::fit() {
    const int line = fontMetrics().lineSpacing();
    const int text = qCeil(document()->size().height());
    const int tallest = 9 * line;
    setVerticalScrollBarPolicy(text > tallest ? Qt::ScrollBarAlwaysOn : Qt::ScrollBarAlwaysOff);
    setFixedHeight(std::clamp(text, line + 8, tallest) + 2 * frameWidth());
}

bool ProseEdit::event(QEvent* event) {
    if (event->type() == QEvent::FocusOut)
        game_.finishGesture();
    return !claimsUndoKeys(event) && QTextEdit::event(event);
}

void ProseEdit::keyPressEvent(QKeyEvent* event) {
    if (part_ == &Description::title && event->matches(QKeySequence::InsertParagraphSeparator))
        game_.finishGesture();
    else
        QTextEdit::keyPressEvent(event);
}

} // namespace riposte::app
