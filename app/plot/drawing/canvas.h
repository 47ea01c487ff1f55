#pragma once

#include "plot/drawing/mapping.h"
#include "plot/drawing/theme.h"

#include <QMargins>

class QPaintDevice;

namespace riposte::app {

struct Framing {
    /// The space between the picture's edges and its plot area.
    QMargins margins;
    /// If set the margins are used as they are, and otherwise grow to hold the labels.
    bool fixed = false;
    /// How many of the device's logical pixels one pixel of the picture takes.
    double scale = 1;
};

/// Draws figures on any paint device. QCustomPlot lays out and draws the axes, and this class's
/// source file is the only one that includes it. For the GUI thread only.
class Canvas {
public:
    Canvas();
    ~Canvas();
    Canvas(const Canvas&) = delete;
    Canvas& operator=(const Canvas&) = delete;

    /// Paints a picture of this size. Nothing if the device cannot be painted on.
    std::optional<Mapping> paint(QPaintDevice& device, QSize size, const Figure& figure,
                                 const Theme& theme, const Framing& framing = {});
    /// Those of the last figure painted.
    [[nodiscard]] QMargins margins() const;

private:
    struct Parts;
    std::unique_ptr<Parts> parts_;
};

} // namespace riposte::app
