#include "window/panels/veil.h"

#include "widgets/appearance.h"

#include <QEvent>
#include <QPainter>

namespace riposte::app {

Veil::Veil(Session& session, QWidget* parent, bool captioned)
    : QWidget(parent), session_(session), captioned_(captioned) {
    setAttribute(Qt::WA_TransparentForMouseEvents);
    hide();
    parent->installEventFilter(this);
    grace_.setSingleShot(true);
    connect(&grace_, &QTimer::timeout, this, &Veil::cover);
    connect(&session, &Session::statusChanged, this, &Veil::load);
}

QString Veil::caption() const {
    return session_.check().problem ? tr("Out of date: this is the last valid game")
                                    : tr("Out of date: this is the game before your last change");
}

void Veil::load() {
    const bool renewed = seen_ != session_.scene().game.get();
    seen_ = session_.scene().game.get();
    if (session_.sceneIsCurrent() || !seen_) {
        grace_.stop();
        hide();
    } else if (session_.check().problem) {
        cover();
    } else if (renewed) {
        hide();
        grace_.start(session_.graceTime());
    } else if (!grace_.isActive()) {
        grace_.start(session_.graceTime());
    }
}

void Veil::cover() {
    setGeometry(parentWidget()->rect());
    raise();
    show();
    update();
}

bool Veil::eventFilter(QObject* /*watched*/, QEvent* event) {
    if (event->type() == QEvent::Resize)
        setGeometry(parentWidget()->rect());
    return false;
}

void Veil::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    QColor mist = palette().color(QPalette::Window);
    mist.setAlpha(160);
    painter.fillRect(rect(), mist);
    if (!captioned_)
        return;
    QRect box = fontMetrics().boundingRect(caption()).adjusted(-12, -6, 12, 6);
    box.moveCenter({width() / 2, box.height() / 2 + 2});
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(toneColour(Tone::Caution, palette()));
    painter.setBrush(toneGround(Tone::Caution, palette()));
    painter.drawRoundedRect(box, 5, 5);
    painter.drawText(box, Qt::AlignCenter, caption());
}

} // namespace riposte::app
