#pragma once

#include "document/stored_game.h"

#include <QUndoStack>

#include <functional>

namespace riposte {
struct GalleryGame;
}

namespace riposte::app {

/// The game being edited, where it came from, and its history. Every change goes through here, and
/// can be undone, the opening of another game included. The oldest steps are forgotten once the
/// history takes more than its budget of memory.
class Document : public QObject {
    Q_OBJECT

public:
    using Change = std::function<void(Description&)>;

    static constexpr std::size_t usualHistoryBytes = std::size_t{256} << 20U;

    /// Holds a blank game. The first game to be opened takes its place for good.
    explicit Document(std::size_t historyBytes = usualHistoryBytes);

    [[nodiscard]] const Description& spec() const { return *state_.spec; }
    /// Never changes, so it may go to another thread.
    [[nodiscard]] std::shared_ptr<const Description> snapshot() const { return state_.spec; }
    [[nodiscard]] QUndoStack& history() { return history_; }

    /// One undo step, unless nothing changes.
    void edit(const QString& label, const Change& change);
    /// Successive changes from one `source` are one undo step, until finishGesture().
    void adjust(const QObject* source, const QString& label, const Change& change);
    void finishGesture();
    /// Takes back the gesture under way, if it is that of `source`, and leaves no undo step.
    void abandonGesture(const QObject* source);

    void openNew(const GameSpec& spec);
    void openGallery(const GalleryGame& game);
    void openStored(const StoredGame& game);
    /// Opens work that was never saved, with no history. `path` is where it belongs, if anywhere,
    /// and `digest` is the fileDigest() that it had.
    void openUnsaved(const GameSpec& spec, const QString& path, const QByteArray& digest);
    /// The game is now in this file.
    void markSaved(const StoredGame& game);

    /// Empty if the game has no file.
    [[nodiscard]] QString path() const { return state_.source->path; }
    /// Of the file's bytes as they were opened or last saved.
    [[nodiscard]] QByteArray fileDigest() const { return state_.source->digest; }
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
        std::shared_ptr<const Description> clean;
    };
    struct State {
        std::shared_ptr<const Description> spec;
        std::shared_ptr<Source> source;
    };
    struct Step {
        QString label;
        State before;
        State after;
        std::uint64_t gesture = 0;
        /// The memory that `after` takes.
        std::size_t bytes = 0;
    };

    void open(std::shared_ptr<const Description> spec, Source source, std::size_t fileBytes = 0);
    void push(const QString& label, const Change& change);
    /// An opened game keeps its file's text, which takes `fileBytes` more.
    void record(const QString& label, State after, std::size_t fileBytes = 0);
    void trimHistory();
    void enter(const State& state);

    QUndoStack history_;
    std::size_t historyBytes_;
    /// Set while steps that have already been taken are put back on the stack.
    bool restacking_ = false;
    State state_;
    bool modified_ = false;
    bool opened_ = false;
    const QObject* gestureSource_ = nullptr;
    std::uint64_t gesture_ = 0;
};

} // namespace riposte::app
