#include "editor/fields/message_strip.h"

#include "document/spec_changes.h"
#include "widgets/controls.h"

#include <riposte/io/spec_edit.h>

#include <QPushButton>

namespace riposte::app {

namespace {

constexpr qsizetype mostNotesShown = 2;

} // namespace

MessageStrip::MessageStrip(Session& session)
    : session_(session), text_(new TextLabel), reword_(new QPushButton(tr("Rewrite with rank"))) {
    text_->setObjectName("editorMessage");
    reword_->setToolTip(plainTip(tr("a > a′ becomes rank = 1, ties go to a fair lottery, and any "
                                    "other a′ becomes max(a′).")));
    QVBoxLayout* column = makeColumn(this, 0, 4);
    column->setContentsMargins(14, 6, 8, 6);
    column->addWidget(text_);
    column->addWidget(reword_, 0, Qt::AlignLeft);
    connect(reword_, &QPushButton::clicked, this, &MessageStrip::reword);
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
    const GameSpec& spec = session_.document().spec();
    if (check.problem && playersIn(spec, check.parameters) > 2 && toRanks(spec)) {
        present(Tone::Caution,
                tr("This game is worded for two players. It can be rewritten for any number."),
                true);
        return;
    }
    if (check.problem) {
        present(Tone::Bad, check.problem->cause);
        return;
    }
    std::vector<Note> notes = check.game ? check.game->notes : std::vector<Note>();
    std::stable_partition(notes.begin(), notes.end(), std::mem_fn(&Note::warning));
    QStringList lines;
    for (const Note& note : notes)
        lines << QString::fromStdString(note.text);
    QStringList shown = lines.mid(0, mostNotesShown);
    if (lines.size() > shown.size())
        shown << tr("Point here for %1 more.").arg(lines.size() - shown.size());
    present(!notes.empty() && notes.front().warning ? Tone::Caution : Tone::Neutral,
            shown.join('\n'));
    setToolTip(plainTip(lines.join('\n')));
}

void MessageStrip::present(Tone tone, const QString& text, bool offersRanks) {
    setTone(tone);
    setToolTip({});
    text_->present(text);
    reword_->setVisible(offersRanks);
    setVisible(!text.isEmpty());
}

void MessageStrip::reword() {
    session_.document().edit(tr("Rewrite with Rank"), [](GameSpec& spec) {
        if (std::optional<GameSpec> reworded = toRanks(spec))
            spec = std::move(*reworded);
    });
    remark(this, tr("Check the payoffs and measures: a 2 that counted the players is still 2."));
}

} // namespace riposte::app
