#pragma once

#include <QFile>
#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>
#include <QProcess>
#include <QTemporaryDir>
#include <QTest>

#include <sys/resource.h>

namespace riposte::test {

/// Runs the real program, in an empty folder and with 1 GiB of memory.
class Program {
protected:
    struct Result {
        int status = -1;
        QString out;
        QString error;
        QJsonValue json;
    };

    void start(QProcess& process, const QString& arguments) const {
        process.setWorkingDirectory(folder_.path());
        process.setChildProcessModifier([] {
            const rlimit memory{rlim_t{1} << 30U, rlim_t{1} << 30U};
            setrlimit(RLIMIT_DATA, &memory);
        });
        process.start(RIPOSTE_CLI, QProcess::splitCommand(arguments));
    }

    static Result finish(QProcess& process) {
        if (!process.waitForFinished(120'000) || process.exitStatus() != QProcess::NormalExit)
            return {};
        const QByteArray out = process.readAllStandardOutput();
        return {process.exitCode(), out, process.readAllStandardError(),
                QJsonDocument::fromJson(out).object()};
    }

    [[nodiscard]] Result run(const QString& arguments) const {
        QProcess process;
        start(process, arguments);
        return finish(process);
    }

    void write(const QString& name, const QByteArray& text) const {
        QFile file(folder_.filePath(name));
        QVERIFY(file.open(QIODevice::WriteOnly));
        file.write(text);
    }

    QTemporaryDir folder_;
};

} // namespace riposte::test
