#include "export/notice.h"

#include "plot/drawing/theme.h"

#include <QEvent>

namespace riposte::app {

Notice::Notice(QWidget* parent) : QLabel(parent) {
    setTextFormat(Qt::PlainText);
    setWordWrap(true);
    setTextInteractionFlags(Qt::TextSelectableByMouse);
    setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    setForegroundRole(QPalette::WindowText);
}

void Notice::say(const QString& text, bool warning) {
    setText(text);
    warning_ = warning;
    recolour();
}

void Notice::changeEvent(QEvent* event) {
    if (event->type() == QEvent::PaletteChange)
        recolour();
    QLabel::changeEvent(event);
}

void Notice::recolour() {
    const QColor colour = Theme::of(*this).colour(warning_ ? Ink::Warning : Ink::Text);
    if (colour == palette().color(QPalette::WindowText))
        return;
    // Only this role is set, so that the others still follow the application's palette.
    QPalette own;
    own.setColor(QPalette::WindowText, colour);
    setPalette(own);
}

} // namespace riposte::app
