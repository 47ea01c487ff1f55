#include "widgets/card.h"

#include <QPainter>

namespace riposte::app {

void Card::setTone(Tone tone) {
    if (std::exchange(tone_, tone) != tone)
        update();
}

void Card::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(Qt::NoPen);
    painter.setBrush(toneGround(tone_, palette()));
    painter.drawRoundedRect(rect(), 5, 5);
    painter.setClipRect(0, 0, 5, height());
    painter.setBrush(toneColour(tone_, palette()));
    painter.drawRoundedRect(rect(), 5, 5);
}

} // namespace riposte::app
