#include "editor/fields/field_edit.h"

#include "widgets/appearance.h"

#include <QKeyEvent>
#include <QPainter>

namespace riposte::app {

bool claimsUndoKeys(QEvent* event) {
    if (event->type() != QEvent::ShortcutOverride)
        return false;
    const auto* key = static_cast<QKeyEvent*>(event);
    return key->matches(QKeySequence::Undo) || key->matches(QKeySequence::Redo);
}

FieldEdit::FieldEdit(Session& session, Field field, const QString& name, const QString& tip)
    : session_(session), field_(field), tip_(tip) {
    setAccessibleName(name);
    setToolTip(plainTip(tip));
    // A drop belongs to the window, which opens the file.
    setAcceptDrops(false);
    Document& document = session.document();
    connect(this, &QLineEdit::textEdited, this, [this, &document](const QString& typed) {
        document.adjust(this, tr("Edit %1").arg(accessibleName()), [&](Description& spec) {
            writer_.write(spec, field_, typed.toStdString());
        });
    });
    connect(this, &QLineEdit::editingFinished, this, [this, &document] {
        writer_.finish();
        document.finishGesture();
    });
    connect(&document, &Document::changed, this, &FieldEdit::load);
    connect(&session, &Session::checked, this, &FieldEdit::mark);
    load();
    mark();
}

QSize FieldEdit::sizeHint() const {
    return {fontMetrics().averageCharWidth() * 9, QLineEdit::sizeHint().height()};
}

void FieldEdit::load() {
    const std::string* entry = textAt(session_.document().spec(), field_);
    const QString typed = entry ? QString::fromStdString(*entry) : QString();
    if (typed == text())
        return;
    setText(typed);
    if (!hasFocus())
        setCursorPosition(0);
}

void FieldEdit::mark() {
    const auto& problem = session_.check().problem;
    const bool atFault = problem && problem->field == field_;
    if (!atFault && !atFault_)
        return;
    atFault_ = atFault;
    setToolTip(plainTip(atFault ? problem->cause : tip_));
    setAccessibleDescription(atFault ? problem->cause : QString());
    update();
}

bool FieldEdit::event(QEvent* event) {
    return !claimsUndoKeys(event) && QLineEdit::event(event);
}

void FieldEdit::paintEvent(QPaintEvent* event) {
    QLineEdit::paintEvent(event);
    if (!atFault_)
        return;
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(QPen(toneColour(Tone::Bad, palette()), 2));
    painter.drawRoundedRect(rect().adjusted(1, 1, -1, -1), 2, 2);
}

} // namespace riposte::app
