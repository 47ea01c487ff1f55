#pragma once

#include "io/description.h"

#include <QString>

// A game's file. These touch nothing but the disk, so they may run on any thread.
namespace riposte::app {

struct StoredGame {
    std::shared_ptr<const Description> spec;
    /// Absolute.
    QString path;
    /// Of the file's bytes.
    QByteArray digest;
    std::size_t fileBytes = 0;
};

/// Throws InputError.
StoredGame loadGame(const QString& path);
/// Replaces the file in one step. Throws InputError, and then any old file is whole.
StoredGame storeGame(std::shared_ptr<const Description> spec, const QString& path);
/// Whether the file now holds something else than the bytes with this digest.
bool fileDiffers(const QString& path, const QByteArray& digest);

} // namespace riposte::app
