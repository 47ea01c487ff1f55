#include "editor/fields/message_strip.h"

#include "editor/fields/remedy_button.h"
#include "session/window_words.h"
#include "widgets/controls.h"

namespace riposte::app {

namespace {

constexpr qsizetype mostNotesShown = 2;

} // namespace

MessageStrip::MessageStrip(Session& session) : session_(session), text_(new TextLabel) {
    text_->setObjectName("editorMessage");
    QVBoxLayout* column = makeColumn(this, 0, 4);
    column->setContentsMargins(14, 6, 8, 6);
    column->addWidget(text_);
    column->addWidget(new RemedyButton(session), 0, Qt::AlignLeft);
    connect(&session, &Session::checked, this, &MessageStrip::load);
    connect(&session.document(), &Document::changed, this, [this] {
        if (!std::exchange(refusal_, {}).isEmpty())
            load();
    });
    hide();
}

void MessageStrip::refuse(const QString& cause) {
    refusal_ = cause;
    load();
}

void MessageStrip::load() {
    if (!refusal_.isEmpty()) {
        present(Tone::Caution, refusal_);
        return;
    }
    const Check& check = session_.check();
    if (check.problem) {
        present(Tone::Bad, check.problem->cause);
        return;
    }
    std::vector<Note> notes = check.game ? check.game->notes : std::vector<Note>();
    std::stable_partition(notes.begin(), notes.end(), std::mem_fn(&Note::warning));
    QStringList lines;
    for (const Note& note : notes)
        lines << inWindowWords(note.text);
    QStringList shown = lines.mid(0, mostNotesShown);
    if (lines.size() > shown.size())
        shown << tr("Point here for %1 more.").arg(lines.size() - shown.size());
    present(!notes.empty() && notes.front().warning ? Tone::Caution : Tone::Neutral,
            shown.join('\n'));
    setToolTip(plainTip(lines.join('\n')));
}

void MessageStrip::present(Tone tone, const QString& text) {
    setTone(tone);
    setToolTip({});
    text_->present(text);
    setVisible(!text.isEmpty());
}

} // namespace riposte::app
