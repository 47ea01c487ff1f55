#include "window/panels/brief_text.h"

#include "widgets/controls.h"

#include <QPainter>
#include <QRegularExpression>
#include <QTextLayout>

namespace riposte::app {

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
        // A cause may quote a formula of any length.
        constexpr qsizetype longest = 1000;
        QString words = text().left(longest).simplified();
        // No line ends inside "ε = 0".
        words.replace(QRegularExpression("ε ([=≈]) "), "ε\u00a0\\1\u00a0");
        QStringList rows;
        QTextLayout layout(words, font());
        layout.beginLayout();
        for (QTextLine line = layout.createLine(); line.isValid() && rows.size() < most;
             line = layout.createLine()) {
            line.setLineWidth(room);
            const QString row =
                words.mid(line.textStart(), rows.size() + 1 < most ? line.textLength() : -1);
            rows << fontMetrics().elidedText(row.trimmed(), Qt::ElideRight, room + 1);
        }
        layout.endLayout();
        return rows;
    }

protected:
    void paintEvent(QPaintEvent* /*event*/) override {
        QPainter painter(this);
        const int spacing = fontMetrics().lineSpacing();
        int baseline = fontMetrics().ascent();
        for (const QString& row : wrapped(width() - 2, height() / spacing)) {
            painter.drawText(0, baseline, row);
            baseline += spacing;
        }
    }
};

BriefText::BriefText(const QString& headlineName, const QString& restName)
    : headline_(new Label(headlineName, this)), rest_(new Label(restName, this)) {
    QFont large = boldFont();
    large.setPointSizeF(font().pointSizeF() * 1.2);
    headline_->setFont(large);
    setFixedHeight((lines - 1) * headline_->fontMetrics().lineSpacing() +
                   rest_->fontMetrics().lineSpacing() + 3);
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
    const auto taken = static_cast<int>(headline_->wrapped(width() - 2, lines - 1).size());
    headline_->setGeometry(0, 0, width(), taken * headline_->fontMetrics().lineSpacing());
    rest_->setGeometry(0, headline_->height() + 3, width(),
                       (lines - taken) * rest_->fontMetrics().lineSpacing());
}

} // namespace riposte::app
