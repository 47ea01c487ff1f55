#pragma once

class QWidget;

// A window's size and place, and the state of its named splitters and tabs, kept in the settings.
namespace riposte::app {

void rememberLayout(const QWidget& window);
void restoreLayout(QWidget& window);

} // namespace riposte::app
