#pragma once

#include <QIcon>

namespace riposte::app {

enum class Glyph {
    Play,
    Pause,
    First,
    Back,
    Forward,
    Last,
    Undo,
    Redo,
    Add,
    Remove,
    Close,
    Draw,
    Export,
    Search,
    Done,
    Warning,
    Waiting,
    Slider
};

/// Drawn at any size and pixel ratio, in `colour` or else in the palette's colour for buttons.
QIcon glyphIcon(Glyph glyph, const QColor& colour = {});

/// Drawn by Qt's SVG library, and so needing no icon plugin.
QIcon applicationIcon();

} // namespace riposte::app
