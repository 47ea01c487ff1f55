#pragma once

class QMenu;
class QWidget;

namespace riposte::app {

/// A few lines on how to read the window. They are on show until the user dismisses them, in this
/// launch or an earlier one.
QWidget* makeIntroduction();

void addHelpCommands(QMenu& menu, QWidget* introduction);

} // namespace riposte::app
