#include "editor/fields/remedy_button.h"

#include "document/spec_changes.h"
#include "widgets/controls.h"

#include <riposte/io/spec_edit.h>

namespace riposte::app {

RemedyButton::RemedyButton(Session& session)
    : QPushButton(tr("Rewrite with rank")), session_(session) {
    setToolTip(plainTip(tr("This game is worded for two players. a > a′ becomes rank = 1, ties go "
                           "to a fair lottery, and any other a′ becomes max(a′).")));
    connect(this, &QPushButton::clicked, this, &RemedyButton::mend);
    connect(&session, &Session::checked, this, &RemedyButton::load);
    hide();
}

void RemedyButton::load() {
    const Check& check = session_.check();
    const Description& spec = session_.document().spec();
    setVisible(check.problem && playersIn(spec, check.parameters) > 2 && toRanks(spec));
}

void RemedyButton::mend() {
    session_.document().edit(tr("Rewrite with Rank"), [](Description& spec) {
        if (std::optional<Description> reworded = toRanks(spec))
            spec = std::move(*reworded);
    });
    remark(this, tr("Check the payoffs and measures: a 2 that counted the players is still 2."));
}

} // namespace riposte::app
