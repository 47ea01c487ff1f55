#include "window/panels/brief_text.h"

#include "widgets/controls.h"

#include <QPainter>
#include <QRegularExpression>
#include <QTextLayout>

#include <array>

namespace riposte::app {

namespace {

/// A headline takes the first of these multiples of the usual lettering at which it fits.
constexpr std::array headlineSizes{1.2, 1.1, 1.0, 0.92};

} // namespace

/// Paints as many lines of its text as it has the height for, and ends the last with "…".
class BriefText::Label : public QLabel {
public:
    Label(const QString& name, QWidget* parent) : QLabel(parent) {
        setObjectName(name);
        setTextFormat(Qt::PlainText);
    }

    /// It makes do with any size.
    [[nodiscard]] QSize sizeHint() const override { return size(); }

    [[nodiscard]] QStringList wrapped(int room, int most) const {
        // A cause may quote a formula of any length. The end is kept, for the ε there.
        constexpr qsizetype longest = 1000;
        constexpr qsizetype ending = 40;
        QString words = text();
        words = words.remove(longest, std::max<qsizetype>(0, words.size() - longest - ending))
                    .simplified();
        // No line ends beside a relation, as in "ε = 0", or inside a fraction.
        words.replace(QRegularExpression(" ([=≈≤±]) "), "\u00a0\\1\u00a0");
        // Nor does a role's name part from its strategy.
        words.replace(QRegularExpression("(; [^:;]+): "), "\\1:\u00a0");
        words.replace('/', "/\u2060");
        QStringList rows;
        QTextLayout layout(words, font());
        layout.beginLayout();
        for (QTextLine line = layout.createLine(); line.isValid() && rows.size() < most;
             line = layout.createLine()) {
            line.setLineWidth(room);
            const QString row =
                words.mid(line.textStart(), rows.size() + 1 < most ? line.textLength() : -1);
            rows << shortened(row.trimmed().remove(QChar(0x2060)), room + 1);
        }
        layout.endLayout();
        return rows;
    }

    [[nodiscard]] QStringList shown() const {
        return wrapped(width() - 2, height() / fontMetrics().lineSpacing());
    }

protected:
    void paintEvent(QPaintEvent* /*event*/) override {
        QPainter painter(this);
        const int spacing = fontMetrics().lineSpacing();
        int baseline = fontMetrics().ascent();
        for (const QString& row : shown()) {
            painter.drawText(0, baseline, row);
            baseline += spacing;
        }
    }

private:
    /// Cut to fit, but not in the ε that it ends with.
    [[nodiscard]] QString shortened(const QString& row, int room) const {
        const QFontMetrics metrics = fontMetrics();
        const qsizetype epsilon = row.indexOf(QRegularExpression(" ε\u00a0[=≈]\u00a0[^ ]+$"));
        const QString end = epsilon < 0 ? QString() : row.mid(epsilon);
        if (metrics.horizontalAdvance(row) <= room)
            return row;
        return metrics.elidedText(row.chopped(end.size()), Qt::ElideRight,
                                  room - metrics.horizontalAdvance(end)) +
               end;
    }
};

BriefText::BriefText(const QString& headlineName, const QString& restName)
    : headline_(new Label(headlineName, this)), rest_(new Label(restName, this)) {
    magnify(1);
}

QFont BriefText::fontAt(double size, bool bold) const {
    QFont sized = bold ? boldFont() : QFont();
    sized.setPointSizeF(font().pointSizeF() * magnification_ * size);
    return sized;
}

void BriefText::magnify(double factor) {
    magnification_ = factor;
    rest_->setFont(fontAt(1, false));
    headline_->setFont(fontAt(headlineSizes.front(), true));
    setFixedHeight((lines - 1) * headline_->fontMetrics().lineSpacing() +
                   rest_->fontMetrics().lineSpacing() + 3);
    arrange();
}

QStringList BriefText::shownLines() const {
    return headline_->shown() + rest_->shown();
}

void BriefText::present(const QString& headline, const QString& rest) {
    headline_->setText(headline);
    rest_->setText(rest);
    arrange();
}

void BriefText::resizeEvent(QResizeEvent* /*event*/) {
    arrange();
}

void BriefText::arrange() {
    for (const double size : headlineSizes) {
        headline_->setFont(fontAt(size, true));
        if (headline_->wrapped(width() - 2, lines).size() < lines)
            break;
    }
    const auto taken = static_cast<int>(headline_->wrapped(width() - 2, lines - 1).size());
    headline_->setGeometry(0, 0, width(), taken * headline_->fontMetrics().lineSpacing());
    rest_->setGeometry(0, headline_->height() + 3, width(),
                       (lines - taken) * rest_->fontMetrics().lineSpacing());
}

} // namespace riposte::app
