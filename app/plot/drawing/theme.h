#pragma once

#include "plot/drawing/figure.h"

#include <QColor>
#include <QFont>

class QWidget;

namespace riposte::app {

/// What a figure looks like in one place. The colours stay apart for colour-blind readers.
struct Theme {
    QColor ground;
    QColor text;
    QFont font;
    /// For a file: it has the title, and is drawn finer than the screen's pixels.
    bool print = false;

    static Theme of(const QWidget& widget);
    static Theme paper();

    [[nodiscard]] bool dark() const { return ground.lightness() < text.lightness(); }
    [[nodiscard]] QColor colour(Ink ink, double opacity = 1) const;
    [[nodiscard]] QColor colour(const Series& series) const;
    /// The ground with this share of the text's colour.
    [[nodiscard]] QColor shade(double share) const;
    /// Both scales run from 0 to 1 and keep their order in grey.
    [[nodiscard]] QColor ramp(double place) const;
    [[nodiscard]] QColor heat(double place) const;
};

/// How much to magnify a picture of this size, so that it can be read from the back of a room.
double largeMagnification(QSize size, const Theme& theme);

/// `text` on one line, without the control characters that XML forbids.
QString printable(QString text);

} // namespace riposte::app
