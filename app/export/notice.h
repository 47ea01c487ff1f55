#pragma once

#include <QLabel>

namespace riposte::app {

/// A line of plain text on how some work went, in the colour of a warning if it went badly.
class Notice : public QLabel {
public:
    explicit Notice(QWidget* parent = nullptr);
    void say(const QString& text, bool warning);

protected:
    void changeEvent(QEvent* event) override;

private:
    void recolour();

    bool warning_ = false;
};

} // namespace riposte::app
