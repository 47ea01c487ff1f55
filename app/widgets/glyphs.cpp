#include "widgets/glyphs.h"

#include <QApplication>
#include <QIconEngine>
#include <QPainter>
#include <QPalette>
#include <QSvgRenderer>

namespace riposte::app {

namespace {

/// An SVG path on a grid of 16 by 16, and whether it is filled.
std::pair<const char*, bool> glyphPath(Glyph glyph) {
    switch (glyph) {
    case Glyph::Play:
        return {"M5 3 13 8 5 13z", true};
    case Glyph::Pause:
        return {"M4.5 3.5h1.5v9H4.5zM10 3.5h1.5v9H10z", true};
    case Glyph::First:
        return {"M4 4v8M12 4 8 8l4 4", false};
    case Glyph::Back:
        return {"M10 4 6 8l4 4", false};
    case Glyph::Forward:
        return {"M6 4l4 4-4 4", false};
    case Glyph::Last:
        return {"M12 4v8M4 4l4 4-4 4", false};
    case Glyph::Undo:
        return {"M6 3 3 6l3 3M3 6h6.5a3.5 3.5 0 0 1 0 7H7", false};
    case Glyph::Redo:
        return {"M10 3l3 3-3 3M13 6H6.5a3.5 3.5 0 0 0 0 7H9", false};
    case Glyph::Add:
        return {"M8 3.5v9M3.5 8h9", false};
    case Glyph::Remove:
        return {"M3.5 8h9", false};
    case Glyph::Close:
        return {"M4.5 4.5l7 7M11.5 4.5l-7 7", false};
    case Glyph::Draw:
        return {"M3 13l.7-3.2 7-7 2.5 2.5-7 7z", false};
    case Glyph::Export:
        return {"M8 10V2.5M5 5.5l3-3 3 3M3 10v3.5h10V10", false};
    case Glyph::Search:
        return {"M3 7a4 4 0 0 0 8 0 4 4 0 0 0-8 0M10 10l3.5 3.5", false};
    case Glyph::Done:
        return {"M1.5 8a6.5 6.5 0 0 0 13 0 6.5 6.5 0 0 0-13 0M5 8.3l2.1 2.1L11 6", false};
    case Glyph::Warning:
        return {"M8 2l6.5 11.5h-13zM8 6.5v2.7M8 11.4v.1", false};
    case Glyph::Slider:
        return {"M2 8h5.5M12 8h2M7.5 8a2.25 2.25 0 0 0 4.5 0 2.25 2.25 0 0 0-4.5 0", false};
    case Glyph::Waiting:
        return {"M1.5 8a6.5 6.5 0 0 0 13 0 6.5 6.5 0 0 0-13 0M8 4.5V8l2.5 1.5", false};
    }
    return {"", false};
}

class GlyphEngine : public QIconEngine {
public:
    GlyphEngine(Glyph glyph, const QColor& colour) : glyph_(glyph), colour_(colour) {}

    void paint(QPainter* painter, const QRect& rect, QIcon::Mode mode, QIcon::State) override {
        const auto group = mode == QIcon::Disabled ? QPalette::Disabled : QPalette::Active;
        const QString ink = colour_.isValid() && mode != QIcon::Disabled
                                ? colour_.name()
                                : QApplication::palette().color(group, QPalette::ButtonText).name();
        const auto [path, filled] = glyphPath(glyph_);
        QSvgRenderer(QStringLiteral("<svg viewBox='0 0 16 16'><path d='%1' fill='%2' stroke='%3' "
                                    "stroke-width='1.6' stroke-linecap='round' "
                                    "stroke-linejoin='round'/></svg>")
                         .arg(path, filled ? ink : "none", ink)
                         .toUtf8())
            .render(painter, rect);
    }

    QPixmap pixmap(const QSize& size, QIcon::Mode mode, QIcon::State state) override {
        QPixmap picture(size);
        picture.fill(Qt::transparent);
        QPainter painter(&picture);
        paint(&painter, picture.rect(), mode, state);
        painter.end();
        return picture;
    }

    [[nodiscard]] QIconEngine* clone() const override { return new GlyphEngine(glyph_, colour_); }

private:
    Glyph glyph_;
    QColor colour_;
};

} // namespace

QIcon glyphIcon(Glyph glyph, const QColor& colour) {
    return QIcon(new GlyphEngine(glyph, colour));
}

QIcon applicationIcon() {
    QSvgRenderer drawing(QStringLiteral(":/riposte.svg"));
    QIcon icon;
    for (const int size : {16, 32, 64, 128}) {
        QImage picture(size, size, QImage::Format_ARGB32_Premultiplied);
        picture.fill(Qt::transparent);
        QPainter painter(&picture);
        drawing.render(&painter);
        painter.end();
        icon.addPixmap(QPixmap::fromImage(picture));
    }
    return icon;
}

} // namespace riposte::app
