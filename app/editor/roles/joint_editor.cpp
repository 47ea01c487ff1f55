#include "editor/roles/joint_editor.h"

#include "document/lists.h"

#include <QToolButton>

namespace riposte::app {

JointEditor::JointEditor(Session& session)
    : FormPart(session, 0, tr("Joint weight"),
               tr("For two players. It multiplies their priors, and the product is normalised."),
               {tr("Formula"), tr("Table")}) {
    QToolButton* remove = makeToolButton(Glyph::Close, tr("Remove the joint weight"));
    addToHeading(remove);
    addRow({Formula},
           {makeEdit(Key::Joint, tr("joint formula"),
                     tr("A formula in the first player's type t and the second's t′."))});
    addRow({Table}, {new TextLabel(TextLabel::Style::Muted,
                                   tr("A row for each of the first player's types"))});
    addGrid({Table}, jointTableShape());
    connect(remove, &QToolButton::clicked, this, [&document = session.document()] {
        document.edit(tr("Remove Joint Weight"), [](Description& spec) { spec.joint.reset(); });
    });
    reload();
}

std::optional<int> JointEditor::formIn(const Description& spec) const {
    if (!spec.joint)
        return std::nullopt;
    return jointAs<MatrixSpec>(spec) ? Table : Formula;
}

void JointEditor::convert(Description& spec, int form) {
    const std::size_t rows = typeWords(spec, 0).size();
    const std::size_t columns = typeWords(spec, opponentOf(spec, 0)).size();
    if (form == Table && (rows == 0 || columns == 0 || rows * columns > limits::listedPairs)) {
        refuse(tr("A table needs short lists of types for both players. List them under Types."));
        return;
    }
    MatrixSpec table;
    resizeMatrix(table, rows, columns, "1");
    spec.joint = form == Table ? JointSpec(std::move(table)) : JointSpec("1");
    remark(this, tr("The weight starts again from 1. Undo brings the old one back."));
}

} // namespace riposte::app
