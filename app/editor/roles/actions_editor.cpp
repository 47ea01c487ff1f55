#include "editor/roles/actions_editor.h"

#include "document/lists.h"

namespace riposte::app {

ActionsEditor::ActionsEditor(Session& session, std::size_t player)
    : FormPart(session, player, tr("Actions"),
               tr("The action a is what the player chooses, such as a bid or a price."),
               {tr("Range"), tr("Listed"), tr("Named")}) {
    addLabel(ActionLabel, tr("label of the actions"), tr("Action"));
    const QString tip = tr("Leave a bound empty if there is none.");
    FieldEdit* lo = makeEdit(Key::ActionLo, tr("lowest action"), tip);
    FieldEdit* hi = makeEdit(Key::ActionHi, tr("highest action"), tip);
    FieldEdit* step = makeEdit(Key::ActionStep, tr("step of the actions"),
                               tr("An increment, counted from the lowest action."));
    lo->setPlaceholderText("−∞");
    hi->setPlaceholderText("∞");
    step->setPlaceholderText(tr("none"));
    addRow({Range}, {makeCaption(tr("from"), lo), lo, makeCaption(tr("to"), hi), hi,
                     makeCaption(tr("step"), step), step});
    addGrid({Values, Names}, listedActionsShape(player));
    reload();
}

std::optional<int> ActionsEditor::formIn(const Description& spec) const {
    if (owner() >= spec.players.size())
        return std::nullopt;
    const ListedSpec& list = spec.players[owner()].listedActions;
    return list.empty() ? Range : list.names.empty() ? Values : Names;
}

void ActionsEditor::convert(Description& spec, int form) {
    PlayerDescription& player = spec.players[owner()];
    ListedSpec& list = player.listedActions;
    dropNames(spec, list);
    std::vector<std::string> values = actionWords(spec, owner());
    if (values.empty()) {
        const bool bounded = plainNumber(player.actionLo) && plainNumber(player.actionHi);
        values = {bounded ? player.actionLo : "0", bounded ? player.actionHi : "1"};
    }
    list = {};
    player.actionStep.clear();
    player.actionLo = form == Range ? values.front() : "";
    player.actionHi = form == Range ? values.back() : "";
    if (form == Values)
        list.values = std::move(values);
    else if (form == Names)
        list.names = unusedNames(spec, "action", values.size());
}

} // namespace riposte::app
