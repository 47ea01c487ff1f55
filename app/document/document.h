#pragma once

#include <riposte/io/game_spec.h>

#include <QUndoStack>

#include <functional>

namespace riposte {
struct GalleryGame;
}

namespace riposte::app {

/// The game being edited, where it came from, and its history. Every change goes through here, and
/// every one can be undone, the opening of another game included.
class Document : public QObject {
    Q_OBJECT

public:
    using Change = std::function<void(GameSpec&)>;

    /// Holds a blank game. The first game to be opened takes its place for good.
    explicit Document(QObject* parent = nullptr);

    [[nodiscard]] const GameSpec& spec() const { return *state_.spec; }
    /// Never changes, so it may go to another thread.
    [[nodiscard]] std::shared_ptr<const GameSpec> snapshot() const { return state_.spec; }
    [[nodiscard]] QUndoStack& history() { return history_; }

    /// One undo step, unless nothing changes.
    void edit(const QString& label, const Change& change);
    /// Successive changes from one `source` are one undo step, until finishGesture().
    void adjust(const QObject* source, const QString& label, const Change& change);
    void finishGesture();

    void openBlank();
    void openGallery(const GalleryGame& game);
    /// Throws InputError, and then changes nothing.
    void openFile(const QString& path);
    /// Opens work that was never saved, with no history. `path` is where it belongs, if anywhere,
    /// and `digest` is the fileDigest() that it had.
    void openUnsaved(GameSpec spec, const QString& path, const QByteArray& digest);
    /// Replaces the file in one step. Throws InputError, and then any old file is whole.
    void save(const QString& path);

    /// Empty if the game has no file.
    [[nodiscard]] QString path() const { return state_.source->path; }
    /// Of the file's bytes as they were opened or last saved.
    [[nodiscard]] QByteArray fileDigest() const { return state_.source->digest; }
    /// Whether the file now holds something else, which a save would destroy.
    [[nodiscard]] bool fileChanged() const;
    /// The gallery's game that this began as, or null.
    [[nodiscard]] const GalleryGame* galleryGame() const { return state_.source->gallery; }
    [[nodiscard]] QString displayName() const;
    /// A name for its files, without a suffix.
    [[nodiscard]] QString baseName() const;
    [[nodiscard]] bool modified() const { return modified_; }
    /// Whether this is a gallery game of which at most the parameters' values were changed.
    [[nodiscard]] bool onlyExplored() const;

signals:
    /// Another game has taken over. changed() follows.
    void switched();
    void changed();
    void saved();

private:
    class Command;
    /// Shared by all the states of one opening of a game.
    struct Source {
        QString path;
        QByteArray digest;
        const GalleryGame* gallery = nullptr;
        /// As opened or last saved. Null for recovered work.
        std::shared_ptr<const GameSpec> clean;
    };
    struct State {
        std::shared_ptr<const GameSpec> spec;
        std::shared_ptr<Source> source;
    };

    void open(GameSpec spec, Source source, bool clean);
    void push(const QString& label, const Change& change);
    void enter(const State& state);

    QUndoStack history_;
    State state_;
    bool modified_ = false;
    bool opened_ = false;
    const QObject* gestureSource_ = nullptr;
    std::uint64_t gesture_ = 0;
};

} // namespace riposte::app
