#include "support/suite.h"

#include <QFileInfo>
#include <QMap>
#include <QTest>

#ifdef QT_WIDGETS_LIB
#include <QApplication>
using TestApplication = QApplication;
#else
#include <QCoreApplication>
using TestApplication = QCoreApplication;
#endif

namespace {

QMap<QString, riposte::test::SuiteFactory>& suites() {
    static QMap<QString, riposte::test::SuiteFactory> all;
    return all;
}

} // namespace

bool riposte::test::registerSuite(const char* file, SuiteFactory factory) {
    suites().insert(QFileInfo(file).baseName().chopped(qsizetype{sizeof("_test")} - 1), factory);
    return true;
}

int main(int argc, char** argv) {
    const TestApplication application(argc, argv);
    QStringList arguments = TestApplication::arguments();
    const QStringList names =
        arguments.size() > 1 ? QStringList{arguments.takeAt(1)} : suites().keys();
    int failures = 0;
    for (const QString& name : names) {
        if (!suites().contains(name)) {
            qCritical() << "No suite" << name << "among" << suites().keys();
            return 2;
        }
        failures += QTest::qExec(suites().value(name)().get(), arguments);
    }
    return failures == 0 ? 0 : 1;
}
