#pragma once

#include <QStringList>

// The list lives in the settings, so all instances share it.
namespace riposte::app {

/// The newest first.
QStringList recentFiles();
void rememberFile(const QString& path);
void forgetRecentFiles();

} // namespace riposte::app
