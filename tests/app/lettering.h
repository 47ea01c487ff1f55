#pragma once

#include "plot/drawing/canvas.h"

#include <QFontMetricsF>
#include <QPaintEngine>
#include <QPainter>

namespace riposte::test {

/// Paints nothing, and takes note of where a figure's words go.
class Lettering : public QPaintDevice {
public:
    struct Words {
        QString text;
        /// Around the letters' own ink.
        QRectF box;
    };

    Lettering(const app::Figure& figure, QSize size, const app::Theme& theme) : size_(size) {
        app::Canvas().layOut(size, figure, theme).paint(*this, figure, theme);
    }

    [[nodiscard]] const std::vector<Words>& words() const { return engine_.words; }

    /// Two that lie on each other, or nothing.
    [[nodiscard]] QString overprinted() const {
        for (auto first = words().begin(); first != words().end(); ++first)
            for (auto second = first + 1; second != words().end(); ++second)
                if (first->box.intersects(second->box))
                    return first->text + " | " + second->text;
        return {};
    }

    [[nodiscard]] QPaintEngine* paintEngine() const override { return &engine_; }

protected:
    [[nodiscard]] int metric(PaintDeviceMetric which) const override {
        constexpr int dpi = 96;
        return which == PdmWidth                    ? size_.width()
               : which == PdmHeight                 ? size_.height()
               : which == PdmDevicePixelRatio       ? 1
               : which == PdmDevicePixelRatioScaled ? qRound(devicePixelRatioFScale())
                                                    : dpi;
    }

private:
    struct Engine : QPaintEngine {
        Engine() : QPaintEngine(AllFeatures) {}
        bool begin(QPaintDevice* /*device*/) override { return true; }
        bool end() override { return true; }
        void updateState(const QPaintEngineState& /*state*/) override {}
        void drawPixmap(const QRectF& /*to*/, const QPixmap& /*pixmap*/,
                        const QRectF& /*from*/) override {}
        void drawPath(const QPainterPath& /*path*/) override {}
        using QPaintEngine::drawPolygon;
        void drawPolygon(const QPointF* /*points*/, int /*count*/,
                         PolygonDrawMode /*mode*/) override {}
        void drawTextItem(const QPointF& at, const QTextItem& item) override {
            const QRectF ink = QFontMetricsF(item.font()).tightBoundingRect(item.text());
            if (!item.text().trimmed().isEmpty())
                words.push_back(
                    {item.text(),
                     painter()->transform().mapRect(ink.translated(at)).adjusted(1, 1, -1, -1)});
        }
        [[nodiscard]] Type type() const override { return User; }

        std::vector<Words> words;
    };

    QSize size_;
    mutable Engine engine_;
};

} // namespace riposte::test
