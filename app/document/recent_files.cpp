#include "document/recent_files.h"

#include <QSettings>

namespace riposte::app {

namespace {

constexpr auto recentFilesKey = "files/recent";
constexpr qsizetype mostRecentFiles = 9;

} // namespace

QStringList recentFiles() {
    return QSettings().value(recentFilesKey).toStringList();
}

void rememberFile(const QString& path) {
    QStringList files = recentFiles();
    files.removeAll(path);
    files.prepend(path);
    QSettings().setValue(recentFilesKey, files.mid(0, mostRecentFiles));
}

void forgetRecentFiles() {
    QSettings().remove(recentFilesKey);
}

} // namespace riposte::app
