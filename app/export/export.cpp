#include "export/export.h"

#include "export/gif_encoder.h"
#include "export/renderer.h"
#include "jobs/threads.h"
#include "plot/figures/regret_map.h"
#include "plot/figures/strategy_figure.h"
#include "session/playback.h"

#include <QClipboard>
#include <QEasingCurve>
#include <QFileInfo>
#include <QGuiApplication>
#include <QMimeData>
#include <QSaveFile>

namespace riposte::app {
namespace {

bool namesGif(const QString& path) {
    return path.endsWith(".gif", Qt::CaseInsensitive);
}

Figure completeFigureOf(const Scene& scene, Fit fit) {
    Figure figure = strategyFigure(scene, fit);
    if (scene.options.regretMap && scene.onShow())
        addRegretMap(figure, scene, regretMap(scene, figure.y.range));
    return figure;
}

bool writeGif(const Scene& scene, const QString& path, const ExportOptions& options,
              const ExportProgress& progress) {
    constexpr int mostTweens = 8;
    constexpr int tweenMilliseconds = 40;
    const auto frames = static_cast<int>(scene.frames());
    const auto dwell = [&](int frame) {
        return qRound(options.stepMilliseconds * dwellOf(frame, frames));
    };
    const auto tweensAfter = [&](int frame) {
        return options.smooth ? std::min(mostTweens, dwell(frame) / 2 / tweenMilliseconds) : 0;
    };
    int total = frames;
    for (int frame = 0; frame + 1 < frames; ++frame)
        total += tweensAfter(frame);
    Renderer renderer(options);
    GifEncoder encoder;
    int done = 0;
    const auto add = [&](const Figure& figure, int milliseconds) {
        encoder.add(renderer.image(figure), milliseconds);
        return progress(++done, total);
    };
    const QEasingCurve ease(QEasingCurve::InOutCubic);
    Figure previous;
    for (int frame = 0; frame < frames; ++frame) {
        Figure figure =
            completeFigureOf(scene.checkedAt(static_cast<std::size_t>(frame)), Fit::Run);
        const int tweens = frame > 0 ? tweensAfter(frame - 1) : 0;
        for (int i = 1; i <= tweens; ++i)
            if (!add(between(previous, figure, ease.valueForProgress(i / (tweens + 1.0))),
                     tweenMilliseconds))
                return false;
        // The last frame stays longer, so that the loop has an end.
        if (!add(figure, frame + 1 == frames
                             ? 3 * options.stepMilliseconds
                             : dwell(frame) - tweensAfter(frame) * tweenMilliseconds))
            return false;
        previous = std::move(figure);
    }
    saveBytes(path, encoder.finish());
    return true;
}

} // namespace

QImage renderImage(const Figure& figure, const ExportOptions& options) {
    return Renderer(options).image(figure);
}

void exportFigure(const Figure& figure, const QString& path, const ExportOptions& options) {
    saveBytes(path, Renderer(options).bytesFor(path, figure));
}

void saveBytes(const QString& path, const QByteArray& bytes) {
    // Renaming a finished file over a device or a pipe would replace it.
    if (const QFileInfo old(path); old.exists() && !old.isFile())
        throw writeError(path, QCoreApplication::translate("Export", "it is not a file"));
    QSaveFile file(path);
    // Qt 6.4's commit() does not notice that its last flush has failed.
    if (!file.open(QIODevice::WriteOnly) || file.write(bytes) != bytes.size() || !file.flush() ||
        !file.commit())
        throw writeError(path, file.errorString());
}

QString framePath(const QString& path, std::size_t step, std::size_t steps) {
    const qsizetype stem = path.size() - QFileInfo(path).suffix().size() - 1;
    const auto digits = static_cast<int>(std::max<qsizetype>(3, QString::number(steps - 1).size()));
    return path.left(stem) + QString("-%1").arg(step, digits, 10, QChar('0')) + path.mid(stem);
}

bool exportAnimation(const Scene& scene, const QString& path, const ExportOptions& options,
                     const ExportProgress& progress) {
    if (!scene.onShow())
        throw writeError(path, QCoreApplication::translate("Export", "there are no steps to show"));
    const ExportProgress report = progress ? progress : [](int, int) { return true; };
    if (namesGif(path))
        return writeGif(scene, path, options, report);
    Renderer renderer(options);
    const std::size_t steps = scene.frames();
    for (std::size_t step = 0; step < steps; ++step) {
        saveBytes(framePath(path, step, steps),
                  renderer.bytesFor(path, completeFigureOf(scene.checkedAt(step), Fit::Run)));
        if (!report(static_cast<int>(step + 1), static_cast<int>(steps)))
            return false;
    }
    return true;
}

void exportScene(const Scene& scene, const QString& path, const ExportOptions& options) {
    if (namesGif(path))
        exportAnimation(scene, path, options);
    else
        exportFigure(completeFigureOf(scene, Fit::Step), path, options);
}

void copyFigure(const Figure& figure, const ExportOptions& options) {
    QImage image;
    QByteArray svg;
    runInBackground([&] {
        Renderer renderer(options);
        image = renderer.image(figure);
        svg = renderer.svg(figure);
    });
    auto contents = std::make_unique<QMimeData>();
    contents->setImageData(image);
    contents->setData("image/svg+xml", svg);
    QGuiApplication::clipboard()->setMimeData(contents.release());
}

} // namespace riposte::app
