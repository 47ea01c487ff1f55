#include "document/document.h"

#include "document/spec_size.h"

#include <riposte/io/gallery.h>

#include <QFileInfo>
#include <QRegularExpression>
#include <QScopedValueRollback>

namespace riposte::app {

/// Swaps one whole state for another. Commands of one gesture merge.
class Document::Command : public QUndoCommand {
public:
    Command(Document& document, Step step)
        : QUndoCommand(QString(step.label).replace('&', "&&")), document_(document),
          step_(std::move(step)) {}

    [[nodiscard]] const Step& step() const { return step_; }
    void redo() override {
        if (!document_.restacking_)
            document_.enter(step_.after);
    }
    void undo() override {
        document_.finishGesture();
        document_.enter(step_.before);
    }
    [[nodiscard]] int id() const override { return 0; }
    bool mergeWith(const QUndoCommand* other) override {
        const Step& next = static_cast<const Command*>(other)->step_;
        if (next.gesture != step_.gesture)
            return false;
        step_.after = next.after;
        step_.bytes = next.bytes;
        setObsolete(*step_.after.spec == *step_.before.spec);
        return true;
    }

private:
    Document& document_;
    Step step_;
};

Document::Document(std::size_t historyBytes) : historyBytes_(historyBytes) {
    state_.spec = std::make_shared<const Description>(described(blankGame()));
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

void Document::abandonGesture(const QObject* source) {
    const auto* last = static_cast<const Command*>(history_.command(history_.index() - 1));
    // A step that ends where it began is dropped as it merges.
    if (source == gestureSource_ && last && last->step().gesture == gesture_)
        record({}, last->step().before);
    finishGesture();
}

void Document::push(const QString& label, const Change& change) {
    auto next = std::make_shared<Description>(spec());
    change(*next);
    if (*next != spec())
        record(label, {std::move(next), state_.source});
}

void Document::record(const QString& label, State after, std::size_t fileBytes) {
    const std::size_t bytes = bytesOf(*after.spec) + fileBytes;
    history_.push(new Command(*this, {label, state_, std::move(after), gesture_, bytes}));
    trimHistory();
}

// A QUndoStack cannot drop its oldest commands, so it is filled anew with the others.
void Document::trimHistory() {
    const auto stepAt = [this](int index) -> const Step& {
        return static_cast<const Command*>(history_.command(index))->step();
    };
    int first = history_.count();
    for (std::size_t bytes = 0; first > 0; --first) {
        bytes += stepAt(first - 1).bytes;
        // The last step can be undone however large it is.
        if (bytes > historyBytes_ && first < history_.count())
            break;
    }
    if (first == 0)
        return;
    std::vector<Step> kept;
    kept.reserve(static_cast<std::size_t>(history_.count() - first));
    for (int index = first; index < history_.count(); ++index)
        kept.push_back(stepAt(index));
    const QScopedValueRollback quiet(restacking_, true);
    history_.clear();
    for (Step& step : kept)
        history_.push(new Command(*this, std::move(step)));
}

void Document::openNew(const GameSpec& spec) {
    const auto game = std::make_shared<const Description>(described(spec));
    open(game, {.clean = game});
}

void Document::openGallery(const GalleryGame& game) {
    const auto spec = std::make_shared<const Description>(described(game.spec));
    open(spec, {.gallery = &game, .clean = spec});
}

void Document::openStored(const StoredGame& game) {
    open(game.spec, {.path = game.path, .digest = game.digest, .clean = game.spec}, game.fileBytes);
}

void Document::openUnsaved(const GameSpec& spec, const QString& path, const QByteArray& digest) {
    // An Undo that led out of it would drop the work without a question.
    history_.clear();
    opened_ = false;
    open(std::make_shared<const Description>(described(spec)), {.path = path, .digest = digest});
}

void Document::open(std::shared_ptr<const Description> spec, Source source, std::size_t fileBytes) {
    State next{std::move(spec), std::make_shared<Source>(std::move(source))};
    finishGesture();
    if (std::exchange(opened_, true) || history_.count() > 0)
        record(tr("Open Game"), std::move(next), fileBytes);
    else
        enter(next);
    finishGesture();
}

void Document::markSaved(const StoredGame& game) {
    finishGesture();
    *state_.source = {.path = game.path, .digest = game.digest, .clean = game.spec};
    modified_ = game.spec != state_.spec;
    emit saved();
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
    Description explored = described(galleryGame()->spec);
    for (std::size_t i = 0; i < explored.parameters.size(); ++i)
        explored.parameters[i].value = spec().parameters[i].value;
    return explored == spec();
}

} // namespace riposte::app
