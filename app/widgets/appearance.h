#pragma once

#include <QColor>

class QPalette;

namespace riposte::app {

enum class Appearance { System, Light, Dark };

/// Sets the application's style, and the palette that the user last chose.
void setUpAppearance();
Appearance appearance();
/// Applies it and remembers it.
void setAppearance(Appearance appearance);

enum class Tone { Neutral, Good, Caution, Bad };

/// Strong enough for text on the palette's ground.
QColor toneColour(Tone tone, const QPalette& palette);
/// A faint ground of the same hue.
QColor toneGround(Tone tone, const QPalette& palette);

} // namespace riposte::app
