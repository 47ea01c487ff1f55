#pragma once

#include <QWidget>

namespace riposte::app {

/// A headline and what follows it, in three lines. Its height never changes, so nothing below it
/// moves under the pointer. A long headline gets smaller letters, and if it must still be cut, it
/// keeps the ε at its end.
class BriefText : public QWidget {
public:
    static constexpr int lines = 3;

    /// The names are those of its two labels, which hold the whole texts.
    BriefText(const QString& headlineName, const QString& restName);
    void present(const QString& headline, const QString& rest);
    void magnify(double factor);
    /// The lines of the headline and of the rest, just as they are painted.
    [[nodiscard]] QStringList shownLines() const;

protected:
    void resizeEvent(QResizeEvent* event) override;

private:
    class Label;
    void arrange();
    /// The widget's font, at this multiple of its magnified size.
    [[nodiscard]] QFont fontAt(double size, bool bold) const;

    Label* headline_;
    Label* rest_;
    double magnification_ = 1;
};

} // namespace riposte::app
