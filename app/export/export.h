#pragma once

#include "plot/drawing/figure.h"
#include "session/scene.h"

#include <QImage>

#include <functional>
#include <stdexcept>

// Figures are drawn on white, whatever the theme. All of this works on the offscreen platform,
// and on the GUI thread or within runInBackground().
namespace riposte::app {

/// Names the file and the cause. Any older file of that name is still whole.
struct ExportError : std::runtime_error {
    using std::runtime_error::runtime_error;
};

struct ExportOptions {
    /// In pixels at 96 to the inch. Lettering and lines grow with a very large picture, and shrink
    /// a little with a small one.
    QSize size{800, 560};
    /// Images have size·dpi/96 pixels, and look the same at any resolution.
    int dpi = 96;
    /// How long an animation dwells on each step.
    int stepMilliseconds = 800;
    /// Whether a GIF of a short run has frames between the steps.
    bool smooth = true;
    /// Lettering and lines that can be read from the back of a room.
    bool large = false;
};

/// Told how many frames are done, out of how many. Returns false to cancel.
using ExportProgress = std::function<bool(int done, int total)>;

/// Throws ExportError if the image would be too large.
QImage renderImage(const Figure& figure, const ExportOptions& options = {});

/// Writes .png, .jpg, .jpeg, .svg, .pdf or .csv, as the name says. Throws ExportError.
void exportFigure(const Figure& figure, const QString& path, const ExportOptions& options = {});

/// Replaces the file in one step. Throws ExportError.
void saveBytes(const QString& path, const QByteArray& bytes);

/// Where exportAnimation puts a numbered frame.
QString framePath(const QString& path, std::size_t step, std::size_t steps);

/// Writes every frame of the scene, each with its Monte Carlo check if that is on: as one animation
/// for NAME.gif, or as NAME-000.png and so on for any format of exportFigure. Returns false if
/// cancelled, which keeps the numbered frames written so far but writes no GIF. Throws ExportError.
bool exportAnimation(const Scene& scene, const QString& path, const ExportOptions& options = {},
                     const ExportProgress& progress = {});

/// What `--export` does: the animation for .gif, and otherwise the figure of the frame on show.
/// Throws ExportError.
void exportScene(const Scene& scene, const QString& path, const ExportOptions& options = {});

/// Draws the figure in the background, and puts it on the clipboard as an image and as SVG.
/// For the GUI thread. Throws ExportError.
void copyFigure(const Figure& figure, const ExportOptions& options = {.dpi = 192});

} // namespace riposte::app
