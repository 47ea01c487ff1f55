#include "editor/field_edit.h"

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
        document.adjust(this, tr("Edit %1").arg(accessibleName()),
                        [&](GameSpec& spec) { store(spec, typed.toStdString()); });
    });
    connect(this, &QLineEdit::editingFinished, &document, &Document::finishGesture);
    connect(&document, &Document::changed, this, &FieldEdit::load);
    connect(&session, &Session::checked, this, &FieldEdit::mark);
    load();
    mark();
}

QSize FieldEdit::sizeHint() const {
    return {fontMetrics().averageCharWidth() * 9, QLineEdit::sizeHint().height()};
}

void FieldEdit::store(GameSpec& spec, const std::string& typed) {
    if (std::string* text = textAt(spec, field_))
        *text = typed;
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

FieldMessage::FieldMessage(Session& session, Key first, Key last, std::size_t owner)
    : first_(first), last_(last), owner_(owner) {
    connect(&session, &Session::checked, this, [this, &session] { load(session.check()); });
    // It has a parent by then, and may be shown.
    QMetaObject::invokeMethod(
        this, [this, &session] { load(session.check()); }, Qt::QueuedConnection);
}

bool FieldMessage::covers(Field field) const {
    return field.owner == owner_ && first_ <= field.key && field.key <= last_;
}

void FieldMessage::load(const Check& check) {
    const bool atFault = check.problem && covers(check.problem->field);
    QStringList lines;
    if (atFault) {
        lines << check.problem->cause;
    } else if (check.game) {
        for (const Note& note : check.game->notes) {
            if (covers(note.field))
                lines << QString::fromStdString(note.text);
        }
    }
    setForegroundRole(atFault ? QPalette::BrightText : QPalette::PlaceholderText);
    present(lines.join('\n'));
}

} // namespace riposte::app
