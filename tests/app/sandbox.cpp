#include <QCoreApplication>
#include <QTemporaryDir>

namespace {

/// Gives every suite of this program, and the programs that they start, settings and data folders
/// of their own.
const bool sandboxed = [] {
    static const QTemporaryDir home;
    if (!home.isValid())
        qFatal("The tests need a temporary folder.");
    qputenv("XDG_CONFIG_HOME", home.filePath("config").toLocal8Bit());
    qputenv("XDG_DATA_HOME", home.filePath("data").toLocal8Bit());
    QCoreApplication::setOrganizationName("riposte-tests");
    return true;
}();

} // namespace
