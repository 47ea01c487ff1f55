#include "document/stored_game.h"

#include <riposte/io/game_file.h>

#include <QCryptographicHash>
#include <QFileInfo>

namespace riposte::app {

namespace {

/// Empty if there is no regular file to read.
QByteArray digestOfFile(const QString& path) {
    QFile file(path);
    QCryptographicHash hash(QCryptographicHash::Sha1);
    return QFileInfo(path).isFile() && file.open(QIODevice::ReadOnly) && hash.addData(&file)
               ? hash.result().toHex()
               : QByteArray();
}

StoredGame asStored(std::shared_ptr<const Description> spec, const QString& path) {
    const QFileInfo file(path);
    return {std::move(spec), file.absoluteFilePath(), digestOfFile(path),
            static_cast<std::size_t>(file.size())};
}

} // namespace

StoredGame loadGame(const QString& path) {
    const GameSpec spec = readGame(QFileInfo(path).filesystemFilePath());
    return asStored(std::make_shared<const Description>(described(spec)), path);
}

StoredGame storeGame(std::shared_ptr<const Description> spec, const QString& path) {
    writeFile(QFileInfo(path).filesystemFilePath(), formatGame(*spec));
    return asStored(std::move(spec), path);
}

bool fileDiffers(const QString& path, const QByteArray& digest) {
    const QByteArray present = digestOfFile(path);
    return !present.isEmpty() && present != digest;
}

} // namespace riposte::app
