#include "editor/payoff_editor.h"

#include "editor/grid_view.h"

#include <riposte/io/spec_edit.h>

namespace riposte::app {

namespace {

/// Each region's payoff beside its condition.
QString tableInWords(const TableSpec& table) {
    QString html = "<table cellspacing='0' cellpadding='1'>";
    for (std::size_t region = 0; region < table.regions.size(); ++region) {
        const QString condition = QString::fromStdString(regionCondition(table, region));
        html += QStringLiteral("<tr><td>%1.&nbsp;&nbsp;</td><td>%2</td><td width='16'></td>"
                               "<td>%3</td></tr>")
                    .arg(QString::number(region + 1),
                         QString::fromStdString(regionFormula(table, region)).toHtmlEscaped(),
                         (table.beta.empty() ? condition : QObject::tr("if %1").arg(condition))
                             .toHtmlEscaped());
    }
    return html + "</table>";
}

} // namespace

PayoffEditor::PayoffEditor(Session& session, std::size_t player)
    : PlayerPart(session, player, tr("Payoff"),
                 tr("What the player gets, from its own type t and action a, and the other "
                    "player's type t′ and action a′."),
                 {tr("Table"), tr("Cases")}),
      reading_(new QLabel), refusal_(new TextLabel(TextLabel::Style::Error)) {
    auto* equation = new TextLabel(TextLabel::Style::Muted,
                                   tr("θ·t + ρ·a + θ′·t′ + ρ′·a′ + φ, by region of a + α·a′"));
    auto* table = new GridView(session, payoffTableShape(player));
    auto* cases = new GridView(session, payoffCasesShape(player));
    FieldEdit* alpha = makeEdit(Key::Alpha, "α",
                                tr("The regions divide the values of a + α·a′. With α = −1 they "
                                   "compare the two actions, and with α = 1 they test their sum."));
    alpha->setMaximumWidth(alpha->sizeHint().width());
    reading_->setTextFormat(Qt::RichText);
    reading_->setWordWrap(true);
    reading_->setMinimumWidth(40);
    reading_->setObjectName("payoffInWords");

    column()->addWidget(refusal_);
    column()->addWidget(equation);
    column()->addWidget(table);
    QWidget* tableTools =
        addRow({table->makeRowButtons(), nullptr, makeCaption("α =", alpha), alpha});
    column()->addWidget(cases);
    QWidget* casesTools = addRow({cases->makeRowButtons(), nullptr});
    column()->addWidget(new FieldMessage(session, Key::Alpha, Key::Payoff, player));
    column()->addWidget(reading_);
    tableParts_ = {equation, table, tableTools, reading_};
    casesParts_ = {cases, casesTools};
    connect(&session.document(), &Document::changed, refusal_, [this] { refusal_->present({}); });
    reload();
}

void PayoffEditor::load(const PlayerSpec& player) {
    const auto* table = std::get_if<TableSpec>(&player.payoff);
    showForm(table ? 0 : 1);
    for (QWidget* part : tableParts_)
        part->setVisible(table != nullptr);
    for (QWidget* part : casesParts_)
        part->setVisible(table == nullptr);
    if (table)
        reading_->setText(tableInWords(*table));
}

void PayoffEditor::convert(PlayerSpec& player, int /*form*/) {
    if (const auto* table = std::get_if<TableSpec>(&player.payoff)) {
        player.payoff = toCases(*table);
    } else if (auto converted = toTable(std::get<CasesSpec>(player.payoff),
                                        session().document().spec().parameters)) {
        player.payoff = std::move(*converted);
    } else {
        refusal_->present(tr("These cases do not fit a table, which needs payoffs without products "
                             "and conditions that all test the same a + α·a′."));
    }
}

} // namespace riposte::app
