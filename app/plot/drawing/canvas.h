#pragma once

#include "plot/drawing/mapping.h"
#include "plot/drawing/theme.h"

#include <QMargins>
#include <QPicture>

class QCustomPlot;

namespace riposte::app {

struct Framing {
    /// The space between the picture's edges and its plot area.
    QMargins margins;
    /// If set the margins are used as they are, and otherwise grow to hold the labels.
    bool fixed = false;
    /// How many of the device's logical pixels one pixel of the picture takes.
    double scale = 1;
    /// Whether the legend is held to two rows.
    bool brief = false;
};

/// The layout of a picture and a recording of its axes, on which any thread can paint the figure.
struct Sheet {
    QSize size;
    /// With the margins as they came out.
    Framing framing;
    Mapping mapping;
    QPicture axes;

    /// Takes the figure and the theme that it was laid out for. False if the device cannot be
    /// painted on.
    bool paint(QPaintDevice& device, const Figure& figure, const Theme& theme) const;
};

/// Lays out figures and draws their axes, with QCustomPlot. This class's source file is the only
/// one that includes that. For the GUI thread only.
class Canvas {
public:
    Canvas();
    ~Canvas();
    Canvas(const Canvas&) = delete;
    Canvas& operator=(const Canvas&) = delete;

    Sheet layOut(QSize size, const Figure& figure, const Theme& theme, Framing framing = {});

private:
    /// Never shown: it only draws into sheets, so the screen and the files cannot differ.
    std::unique_ptr<QCustomPlot> plot_;
};

} // namespace riposte::app
