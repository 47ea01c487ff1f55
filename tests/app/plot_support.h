#pragma once

#include "plot/views/figure_view.h"
#include "session/scene.h"

#include <riposte/io/compile.h>
#include <riposte/io/gallery.h>

#include <QApplication>
#include <QMouseEvent>
#include <QTest>

// What the tests of plots and exports share.
namespace riposte::test {

/// A gallery game iterated from `seeds`, or else from its own, with the seeds on show.
inline app::Scene iteratedScene(const std::string& name, const Strategies& seeds = {},
                                std::size_t maxIterations = 30) {
    const auto game = std::make_shared<const PreparedGame>(prepare(openGame(name)));
    app::Scene scene{.title = QString::fromStdString(name)};
    scene.setRun(app::runOf(game, iterate(game->engine, seeds.empty() ? game->seeds : seeds,
                                          {.maxIterations = maxIterations})));
    return scene;
}

/// Throws if there is none, which fails the test.
inline app::Series seriesNamed(const app::Figure& figure, const QString& start) {
    for (const app::Series& series : figure.series)
        if (series.name.startsWith(start))
            return series;
    throw std::runtime_error("no series named " + start.toStdString());
}

inline void showPlot(QWidget& plot, QSize size = {700, 500}) {
    plot.resize(size);
    plot.show();
    QVERIFY(QTest::qWaitForWindowExposed(&plot));
}

inline QPoint pixelAt(const app::FigureView& view, double x, double y) {
    return view.mapping().pixel(x, y).toPoint();
}

inline void movePointer(QWidget& widget, QPoint to, Qt::MouseButtons buttons = {}) {
    QMouseEvent event(QEvent::MouseMove, to, widget.mapToGlobal(to), Qt::NoButton, buttons, {});
    QApplication::sendEvent(&widget, &event);
}

inline void dragPointer(QWidget& widget, QPoint from, QPoint to) {
    QTest::mousePress(&widget, Qt::LeftButton, {}, from);
    for (const double share : {0.3, 0.6, 1.0})
        movePointer(widget, from + (to - from) * share, Qt::LeftButton);
    QTest::mouseRelease(&widget, Qt::LeftButton, {}, to);
}

/// Whether a colour has a hue, as the lines have and the ground, grid and text have not.
inline bool inked(const QColor& colour) {
    return colour.hsvSaturation() > 60;
}

inline bool within(double actual, double expected, double tolerance) {
    if (std::abs(actual - expected) <= tolerance)
        return true;
    qWarning() << actual << "is not within" << tolerance << "of" << expected;
    return false;
}

} // namespace riposte::test
