#pragma once

#include "export/export.h"
#include "plot/drawing/canvas.h"

namespace riposte::app {

/// Turns figures into the bytes of each format. The plot area of one figure is kept for the next as
/// far as its labels allow, so that frames line up. Everything throws ExportError.
class Renderer {
public:
    explicit Renderer(const ExportOptions& options);
    ~Renderer();
    Renderer(const Renderer&) = delete;
    Renderer& operator=(const Renderer&) = delete;

    QImage image(const Figure& figure);
    QByteArray svg(const Figure& figure);
    QByteArray pdf(const Figure& figure);
    /// In the format that the suffix of `path` names.
    QByteArray bytesFor(const QString& path, const Figure& figure);

private:
    /// `scale` is the device's pixels to one at 96 to the inch.
    void paint(QPaintDevice& device, const Figure& figure, double scale);

    ExportOptions options_;
    /// It is made, used and destroyed on the GUI thread.
    std::optional<Canvas> canvas_;
    QMargins margins_;
};

/// A line for each point of each named series. A strategy gives its knots, two at a jump,
/// and a distribution its chances.
QByteArray figureCsv(const Figure& figure);

/// The error for a file that could not be written.
ExportError writeError(const QString& path, const QString& cause);

} // namespace riposte::app
