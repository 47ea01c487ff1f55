#pragma once

#include <QWidget>

namespace riposte::app {

/// A headline and what follows it, in three lines. Its height never changes, so nothing below it
/// moves under the pointer.
class BriefText : public QWidget {
public:
    static constexpr int lines = 3;

    /// The names are those of its two labels, which hold the whole texts.
    BriefText(const QString& headlineName, const QString& restName);
    void present(const QString& headline, const QString& rest);

protected:
    void resizeEvent(QResizeEvent* event) override;

private:
    class Label;
    void arrange();

    Label* headline_;
    Label* rest_;
};

} // namespace riposte::app
