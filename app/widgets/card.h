#pragma once

#include "widgets/appearance.h"

#include <QWidget>

namespace riposte::app {

/// A tinted panel with a bar of its tone down the left.
class Card : public QWidget {
    Q_OBJECT

public:
    void setTone(Tone tone);

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    Tone tone_ = Tone::Neutral;
};

} // namespace riposte::app
