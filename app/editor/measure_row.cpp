#include "editor/measure_row.h"

#include "editor/field_edit.h"
#include "editor/grid_view.h"

#include <QToolButton>

namespace riposte::app {

MeasureRow::MeasureRow(Session& session, std::size_t index) {
    const GridShape shape = measureCasesShape(index);
    auto* name =
        new FieldEdit(session, {Key::MeasureName, index}, tr("name of measure %1").arg(index + 1));
    auto* formula = new FieldEdit(session, {Key::MeasureValue, index},
                                  tr("formula of measure %1").arg(index + 1), shape.columns[1].tip);
    auto* cases = new GridView(session, shape);
    QWidget* caseButtons = cases->makeRowButtons();
    QToolButton* split = makeToolButton(Glyph::Add, tr("Add a case to measure %1").arg(index + 1));
    QToolButton* remove = makeToolButton(Glyph::Close, tr("Remove measure %1").arg(index + 1));
    auto* equals = new QLabel("=");

    QHBoxLayout* head = makeRow({name, equals, formula, split, remove});
    head->setStretchFactor(name, 2);
    head->setStretchFactor(formula, 3);
    QVBoxLayout* column = makeColumn(this, 0, 3);
    column->addLayout(head);
    column->addWidget(cases);
    column->addWidget(caseButtons, 0, Qt::AlignLeft);
    column->addWidget(new FieldMessage(session, Key::MeasureName, Key::MeasureValue, index));

    Document& document = session.document();
    connect(split, &QToolButton::clicked, this, [&document, shape, cases, index] {
        document.edit(tr("Add Case"), [&](GameSpec& spec) { shape.add(spec, 0); });
        cases->reveal({Key::MeasureWhen, index});
    });
    connect(remove, &QToolButton::clicked, this, [&document, index] {
        document.edit(tr("Remove Measure"), [index](GameSpec& spec) {
            spec.measures.erase(spec.measures.begin() + static_cast<std::ptrdiff_t>(index));
        });
    });
    const auto load = [=, &document] {
        const std::string* condition = textAt(document.spec(), {Key::MeasureWhen, index});
        const bool plain = shape.rows(document.spec()) == 1 && condition->empty();
        for (QWidget* part : std::initializer_list<QWidget*>{equals, formula, split})
            part->setVisible(plain);
        cases->setVisible(!plain);
        caseButtons->setVisible(!plain);
    };
    connect(&document, &Document::changed, this, load);
    load();
}

} // namespace riposte::app
