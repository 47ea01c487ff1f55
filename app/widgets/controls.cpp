#include "widgets/controls.h"

#include "widgets/appearance.h"

#include <QAction>
#include <QComboBox>
#include <QEvent>
#include <QMainWindow>
#include <QScrollArea>
#include <QStatusBar>
#include <QToolButton>

namespace riposte::app {

namespace {

class WheelGuard : public QObject {
public:
    using QObject::QObject;

    bool eventFilter(QObject* watched, QEvent* event) override {
        if (event->type() != QEvent::Wheel || static_cast<QWidget*>(watched)->hasFocus())
            return false;
        event->ignore();
        return true;
    }
};

QToolButton* flatButton(bool labelled) {
    auto* button = new QToolButton;
    button->setAutoRaise(true);
    button->setFocusPolicy(Qt::TabFocus);
    button->setMinimumSize(26, 26);
    button->setToolButtonStyle(labelled ? Qt::ToolButtonTextBesideIcon : Qt::ToolButtonIconOnly);
    return button;
}

} // namespace

TextLabel::TextLabel(Style style, const QString& text) {
    setTextFormat(Qt::PlainText);
    setWordWrap(true);
    setAlignment(Qt::AlignLeft | Qt::AlignTop);
    setTextInteractionFlags(Qt::TextSelectableByMouse);
    // A long word must not widen the panel.
    setMinimumWidth(40);
    if (style != Style::Body)
        setForegroundRole(style == Style::Muted ? QPalette::PlaceholderText : QPalette::BrightText);
    present(text);
}

void TextLabel::present(const QString& text) {
    setText(text);
    // Showing a widget that has no parent yet would make a window of it.
    if (text.isEmpty() || parentWidget())
        setHidden(text.isEmpty());
}

QFont boldFont() {
    QFont font;
    font.setBold(true);
    return font;
}

QLabel* makeHeading(const QString& text) {
    auto* label = new QLabel(text);
    label->setTextFormat(Qt::PlainText);
    label->setFont(boldFont());
    return label;
}

QLabel* makeCaption(const QString& text, QWidget* control) {
    auto* label = new QLabel(text);
    label->setTextFormat(Qt::PlainText);
    label->setBuddy(control);
    label->setToolTip(control->toolTip());
    return label;
}

QToolButton* makeToolButton(QAction* action, bool labelled) {
    QToolButton* button = flatButton(labelled);
    button->setDefaultAction(action);
    if (labelled && action->icon().isNull())
        button->setToolButtonStyle(Qt::ToolButtonTextOnly);
    return button;
}

QToolButton* makeToolButton(Glyph glyph, const QString& text, bool labelled) {
    QToolButton* button = flatButton(labelled);
    button->setIcon(glyphIcon(glyph));
    button->setText(text);
    if (!labelled)
        button->setToolTip(text);
    return button;
}

QToolButton* makeFramedButton(QAction* action) {
    QToolButton* button = makeToolButton(action, true);
    button->setAutoRaise(false);
    return button;
}

QComboBox* makeChoice(const QString& name, const QStringList& items) {
    auto* choice = new QComboBox;
    choice->setAccessibleName(name);
    choice->addItems(items);
    scrollPast(choice);
    return choice;
}

QAction* makeAction(QObject* parent, const QString& text, const QKeySequence& shortcut,
                    const QString& tip) {
    auto* action = new QAction(text, parent);
    action->setShortcut(shortcut);
    const QString words = tip.isEmpty() ? action->toolTip() : tip;
    action->setToolTip(shortcut.isEmpty()
                           ? words
                           : words + " (" + shortcut.toString(QKeySequence::NativeText) + ')');
    action->setStatusTip(tip);
    return action;
}

QHBoxLayout* makeRow(std::initializer_list<QWidget*> widgets) {
    auto* row = new QHBoxLayout;
    row->setContentsMargins(0, 0, 0, 0);
    row->setSpacing(6);
    for (QWidget* widget : widgets) {
        if (widget)
            row->addWidget(widget);
        else
            row->addStretch();
    }
    return row;
}

QVBoxLayout* makeColumn(QWidget* parent, int margin, int spacing) {
    auto* column = new QVBoxLayout(parent);
    column->setContentsMargins(margin, margin, margin, margin);
    column->setSpacing(spacing);
    return column;
}

QScrollArea* makeScroller(QWidget* content) {
    auto* scroller = new QScrollArea;
    scroller->setFrameShape(QFrame::NoFrame);
    scroller->setWidgetResizable(true);
    scroller->setFocusPolicy(Qt::NoFocus);
    scroller->setWidget(content);
    content->setAutoFillBackground(false);
    scroller->viewport()->setAutoFillBackground(false);
    return scroller;
}

void scrollPast(QWidget* control) {
    control->setFocusPolicy(Qt::StrongFocus);
    control->installEventFilter(new WheelGuard(control));
}

QString plainTip(const QString& text) {
    return text.isEmpty() ? text : "<qt>" + text.toHtmlEscaped().replace('\n', "<br>") + "</qt>";
}

std::unique_ptr<QMessageBox> makeMessage(QWidget* parent, QMessageBox::Icon icon,
                                         const QString& text, const QString& detail) {
    // The informative text of a QMessageBox ignores the text format, so both go in the main one.
    auto box = std::make_unique<QMessageBox>(icon, QStringLiteral("Riposte"), QString(),
                                             QMessageBox::NoButton, parent);
    box->setTextFormat(Qt::PlainText);
    const QIcon picture = icon == QMessageBox::Warning
                              ? glyphIcon(Glyph::Warning, toneColour(Tone::Bad, box->palette()))
                              : applicationIcon();
    box->setIconPixmap(picture.pixmap({40, 40}, box->devicePixelRatio()));
    box->setText(text + "\n\n" + detail);
    return box;
}

void showFailure(QWidget* parent, const QString& text, const QString& cause) {
    makeMessage(parent, QMessageBox::Warning, text, cause)->exec();
}

void remark(QWidget* widget, const QString& text) {
    if (auto* window = qobject_cast<QMainWindow*>(widget->window()))
        window->statusBar()->showMessage(text, 8000);
}

} // namespace riposte::app
