#include "editor/roles/payoff_editor.h"

#include "document/lists.h"

#include <riposte/io/spec_edit.h>

namespace riposte::app {

namespace {

/// Each region's payoff beside its condition.
QString tableInWords(const TableSpec& table) {
    QString html = "<table cellspacing='0' cellpadding='1'>";
    for (std::size_t region = 0; region < table.regions.size(); ++region) {
        const QString condition =
            QString::fromStdString(greekLetters(regionCondition(table, region)));
        html += QStringLiteral("<tr><td>%1.&nbsp;&nbsp;</td><td>%2</td><td width='16'></td>"
                               "<td>%3</td></tr>")
                    .arg(QString::number(region + 1),
                         QString::fromStdString(greekLetters(regionFormula(table, region)))
                             .toHtmlEscaped(),
                         (table.beta.empty() ? condition : QObject::tr("if %1").arg(condition))
                             .toHtmlEscaped());
    }
    return html + "</table>";
}

} // namespace

PayoffEditor::PayoffEditor(Session& session, std::size_t player)
    : FormPart(session, player, tr("Payoff"),
               tr("What the player gets, from its own type t and action a, and the others' types "
                  "t′ and actions a′."),
               {tr("Formula"), tr("Cases"), tr("Matrix"), tr("Table")}),
      reading_(new QLabel) {
    // Every form has a line of help, so that every table starts at the same height.
    const auto addHelp = [this](int form, const QString& text) {
        addRow({form}, {new TextLabel(TextLabel::Style::Muted, text)});
    };
    addHelp(Formula, tr("Own type t and action a; the others' t′ and a′"));
    addRow({Formula}, {makeEdit(Key::Payoff, tr("payoff formula"),
                                payoffCasesShape(player).columns.back().tip)});
    addHelp(Cases, tr("Own type t and action a; rank 1 is the highest a"));
    addGrid({Cases}, payoffCasesShape(player));
    addHelp(Matrix, tr("A row for each own action; t is the own type"));
    addGrid({Matrix}, payoffMatrixShape(player));

    addHelp(Table, tr("θ·t + ρ·a + θ′·t′ + ρ′·a′ + φ, by region of a + α·a′"));
    FieldEdit* alpha = makeEdit(Key::Alpha, "α",
                                tr("The regions divide the values of a + α·a′. With α = −1 they "
                                   "compare the two actions, and with α = 1 they test their sum."));
    alpha->setMaximumWidth(alpha->sizeHint().width());
    addGrid({Table}, payoffTableShape(player), {makeCaption("α =", alpha), alpha});
    reading_->setTextFormat(Qt::RichText);
    reading_->setWordWrap(true);
    reading_->setMinimumWidth(40);
    reading_->setObjectName("payoffInWords");
    addRow({Table}, {reading_});
    connect(&session.document(), &Document::switched, this, [this] { holdHeight(0); });
    reload();
}

std::optional<int> PayoffEditor::formIn(const Description& spec) const {
    if (owner() >= spec.players.size())
        return std::nullopt;
    if (const auto* cases = payoffAs<CasesSpec>(spec, owner()))
        return cases->size() == 1 && cases->front().when.empty() ? Formula : Cases;
    return payoffAs<TableSpec>(spec, owner()) ? Table : Matrix;
}

void PayoffEditor::load(const Description& spec) {
    if (const auto* table = payoffAs<TableSpec>(spec, owner()))
        reading_->setText(tableInWords(*table));
}

void PayoffEditor::convert(Description& spec, int form) {
    // Cases take less room than their table, and the rows below are to stay where they are.
    holdHeight(shownForm() == Table && form == Cases ? height() : 0);
    std::optional<CasesSpec> cases;
    if (const auto* table = payoffAs<TableSpec>(spec, owner()))
        cases = toCases(*table);
    else if (const auto* typed = payoffAs<CasesSpec>(spec, owner()))
        cases = *typed;
    else
        cases = matrixToCases(spec, owner());
    if (!cases || cases->empty()) {
        cases = CasesSpec{CaseSpec{}};
        remark(this, tr("The payoff starts again from 0. Undo brings the old one back."));
    }

    PlayerDescription& player = spec.players[owner()];
    if (form == Matrix) {
        convertToMatrix(spec, *cases);
    } else if (form == Cases) {
        player.payoff = *cases;
        if (formIn(spec) == Formula)
            payoffCasesShape(owner()).add(spec, 0);
    } else if (form == Formula) {
        if (cases->size() > 1)
            remark(this, tr("The formula is that of the first case. Undo brings the others back."));
        player.payoff = CasesSpec{{"", cases->front().value}};
    } else if (auto table = toTable(*cases, spec.parameters)) {
        player.payoff = std::move(*table);
    } else {
        refuse(tr("This payoff does not fit a table, which needs linear payoffs and conditions "
                  "that all test the same a + α·a′."));
    }
}

void PayoffEditor::convertToMatrix(Description& spec, const CasesSpec& cases) {
    const std::size_t rows = actionWords(spec, owner()).size();
    const std::size_t columns = actionWords(spec, opponentOf(spec, owner())).size();
    if (rows == 0 || columns == 0 || rows * columns > limits::listedPairs ||
        spec.players.size() > 2) {
        refuse(tr("A matrix needs two players, each with a short list of actions. List or name "
                  "them under Actions."));
        return;
    }
    if (cases.size() > 1)
        remark(this, tr("Every entry has the last case's payoff. Undo brings the cases back."));
    MatrixSpec matrix;
    resizeMatrix(matrix, rows, columns, cases.back().value);
    spec.players[owner()].payoff = std::move(matrix);
}

} // namespace riposte::app
