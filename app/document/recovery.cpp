#include "document/recovery.h"

#include <riposte/io/game_file.h>

#include <QDir>
#include <QStandardPaths>
#include <QUrl>
#include <QUuid>

namespace riposte::app {

// A copy is the path of the game's file, percent-encoded, and its digest on one line, and then a
// game file.
namespace {

constexpr int recoveryDelay = 300;

std::unique_ptr<QLockFile> lockCopy(const QString& copy) {
    auto lock = std::make_unique<QLockFile>(copy + ".lock");
    // A lock is stale when its process is gone, and never because of its age.
    lock->setStaleLockTime(0);
    return lock->tryLock() ? std::move(lock) : nullptr;
}

} // namespace

Recovery::Recovery(Document& document, QString folder)
    : document_(document), folder_(std::move(folder)),
      copy_(folder_ + '/' + QUuid::createUuid().toString(QUuid::Id128) + ".unsaved") {
    delay_.setSingleShot(true);
    delay_.setInterval(recoveryDelay);
    connect(&delay_, &QTimer::timeout, this, &Recovery::write);
    connect(&document, &Document::saved, this, &Recovery::discard);
    connect(&document, &Document::changed, this, [this] {
        if (!delay_.isActive())
            delay_.start();
    });
}

Recovery::~Recovery() = default;

QString Recovery::usualFolder() {
    return QStandardPaths::writableLocation(QStandardPaths::GenericDataLocation) +
           "/riposte/recovery";
}

void Recovery::write() {
    if (!document_.modified()) {
        discard();
        return;
    }
    if (!lock_ && QDir().mkpath(folder_))
        lock_ = lockCopy(copy_);
    if (!lock_) {
        emit failed(tr("%1 cannot be written").arg(folder_));
        return;
    }
    if (!writer_) {
        writer_ = std::make_unique<JobRunner>();
        connect(writer_.get(), &JobRunner::failed, this, &Recovery::failed);
    }
    const QByteArray head =
        QUrl::toPercentEncoding(document_.path()) + ' ' + document_.fileDigest() + '\n';
    writer_->start([spec = document_.snapshot(), head, copy = copy_](const Job&) {
        writeFile(QFileInfo(copy).filesystemFilePath(), head.toStdString() + formatGame(*spec));
    });
}

void Recovery::discard() {
    delay_.stop();
    // This waits for a write under way, which would otherwise bring the copy back.
    writer_.reset();
    if (lock_)
        QFile::remove(copy_);
    lock_.reset();
}

std::optional<LostWork> Recovery::findLostWork() const {
    for (const QFileInfo& info :
         QDir(folder_).entryInfoList({"*.unsaved"}, QDir::Files, QDir::Time)) {
        auto lock = lockCopy(info.filePath());
        QFile file(info.filePath());
        if (!lock || !file.open(QIODevice::ReadOnly))
            continue;
        const QByteArrayList head = file.readLine().split(' ');
        try {
            return LostWork{parseGame(file.readAll().toStdString(), info.filePath().toStdString()),
                            QUrl::fromPercentEncoding(head.value(0).trimmed()),
                            head.value(1).trimmed(),
                            info.lastModified(),
                            info.filePath(),
                            std::move(lock)};
        } catch (const InputError& error) {
            qWarning("Unsaved work cannot be recovered: %s", error.what());
        }
    }
    return std::nullopt;
}

void Recovery::restore(LostWork work) {
    discard();
    copy_ = work.copy;
    lock_ = std::move(work.lock);
    document_.openUnsaved(work.spec, work.path, work.digest);
}

} // namespace riposte::app
