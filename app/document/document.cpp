#include "document/document.h"

#include <riposte/io/gallery.h>
#include <riposte/io/game_file.h>

#include <QCryptographicHash>
#include <QFileInfo>
#include <QRegularExpression>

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

} // namespace

/// Swaps one whole state for another. Commands of one gesture merge.
class Document::Command : public QUndoCommand {
public:
    Command(Document& document, const QString& label, State after)
        : QUndoCommand(QString(label).replace('&', "&&")), document_(document),
          before_(document.state_), after_(std::move(after)), gesture_(document.gesture_) {}

    void redo() override { document_.enter(after_); }
    void undo() override {
        document_.finishGesture();
        document_.enter(before_);
    }
    [[nodiscard]] int id() const override { return 0; }
    bool mergeWith(const QUndoCommand* other) override {
        const auto* next = static_cast<const Command*>(other);
        if (next->gesture_ != gesture_)
            return false;
        after_ = next->after_;
        setObsolete(*after_.spec == *before_.spec);
        return true;
    }

private:
    Document& document_;
    State before_;
    State after_;
    std::uint64_t gesture_;
};

Document::Document(QObject* parent) : QObject(parent) {
    state_.spec = std::make_shared<const GameSpec>(blankGame());
    state_.source = std::make_shared<Source>(Source{.clean = state_.spec});
}

void Document::edit(const QString& label, const Change& change) {
    finishGesture();
    push(label, change);
    finishGesture();
}

void Document::adjust(const QObject* source, const QString& label, const Change& change) {
    if (source != gestureSource_)
        finishGesture();
    gestureSource_ = source;
    push(label, change);
}

void Document::finishGesture() {
    gestureSource_ = nullptr;
    ++gesture_;
}

void Document::push(const QString& label, const Change& change) {
    auto next = std::make_shared<GameSpec>(spec());
    change(*next);
    if (*next != spec())
        history_.push(new Command(*this, label, {std::move(next), state_.source}));
}

void Document::openBlank() {
    open(blankGame(), {}, true);
}

void Document::openGallery(const GalleryGame& game) {
    open(game.spec, {.gallery = &game}, true);
}

void Document::openFile(const QString& path) {
    const QFileInfo file(path);
    GameSpec game = readGame(file.filesystemFilePath());
    open(std::move(game), {.path = file.absoluteFilePath(), .digest = digestOfFile(path)}, true);
}

void Document::openUnsaved(GameSpec spec, const QString& path, const QByteArray& digest) {
    // An Undo that led out of it would drop the work without a question.
    history_.clear();
    opened_ = false;
    open(std::move(spec), {.path = path, .digest = digest}, false);
}

void Document::open(GameSpec spec, Source source, bool clean) {
    State next{std::make_shared<const GameSpec>(std::move(spec)),
               std::make_shared<Source>(std::move(source))};
    if (clean)
        next.source->clean = next.spec;
    finishGesture();
    if (std::exchange(opened_, true) || history_.count() > 0)
        history_.push(new Command(*this, tr("Open Game"), std::move(next)));
    else
        enter(next);
    finishGesture();
}

void Document::save(const QString& path) {
    const QFileInfo file(path);
    writeGame(spec(), file.filesystemFilePath());
    finishGesture();
    *state_.source = {
        .path = file.absoluteFilePath(), .digest = digestOfFile(path), .clean = state_.spec};
    modified_ = false;
    emit saved();
}

bool Document::fileChanged() const {
    const QByteArray digest = digestOfFile(path());
    return !digest.isEmpty() && digest != fileDigest();
}

void Document::enter(const State& state) {
    const bool another = state.source != state_.source;
    state_ = state;
    const auto& clean = state_.source->clean;
    modified_ = !clean || (clean != state_.spec && *clean != spec());
    if (another)
        emit switched();
    emit changed();
}

QString Document::displayName() const {
    if (!path().isEmpty())
        return QFileInfo(path()).fileName();
    return spec().title.empty() ? tr("Untitled") : QString::fromStdString(spec().title);
}

QString Document::baseName() const {
    if (!path().isEmpty())
        return QFileInfo(path()).completeBaseName().remove(QRegularExpression(R"(\.riposte$)"));
    if (galleryGame() && galleryGame()->spec.title == spec().title)
        return QString::fromStdString(galleryGame()->name);
    static const QRegularExpression gaps(R"([^\p{L}\p{N}]+)");
    const QString name = displayName().left(60).toLower().split(gaps, Qt::SkipEmptyParts).join('-');
    return name.isEmpty() ? QStringLiteral("game") : name;
}

bool Document::onlyExplored() const {
    if (!galleryGame() || galleryGame()->spec.parameters.size() != spec().parameters.size())
        return false;
    GameSpec explored = galleryGame()->spec;
    for (std::size_t i = 0; i < explored.parameters.size(); ++i)
        explored.parameters[i].value = spec().parameters[i].value;
    return explored == spec();
}

} // namespace riposte::app
