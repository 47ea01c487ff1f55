#pragma once

#include "document/document.h"
#include "jobs/job_runner.h"

#include <QDateTime>
#include <QLockFile>
#include <QTimer>

#include <optional>

namespace riposte::app {

/// Unsaved work that a program left behind when it ended. No other instance offers it while this
/// value lives.
struct LostWork {
    GameSpec spec;
    /// The game's own file, if it had one.
    QString path;
    QByteArray digest;
    QDateTime time;
    QString copy;
    std::unique_ptr<QLockFile> lock;
};

/// Keeps a copy of the document on disk for as long as it has unsaved changes. Each instance locks
/// its own copy, so a copy with no live lock was left by a crash.
class Recovery : public QObject {
    Q_OBJECT

public:
    explicit Recovery(Document& document, QString folder = usualFolder());
    ~Recovery() override;
    static QString usualFolder();

    /// The newest, if there is any.
    [[nodiscard]] std::optional<LostWork> findLostWork() const;
    /// Opens it in the document. Its copy becomes this instance's own.
    void restore(LostWork work);
    /// Deletes this instance's copy, for an orderly exit.
    void discard();

signals:
    void failed(const QString& cause);

private:
    void write();

    Document& document_;
    QString folder_;
    QString copy_;
    std::unique_ptr<QLockFile> lock_;
    QTimer delay_;
    std::unique_ptr<JobRunner> writer_;
};

} // namespace riposte::app
