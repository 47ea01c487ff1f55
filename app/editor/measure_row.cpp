#include "editor/measure_row.h"

#include "editor/fields/field_edit.h"
#include "editor/grid/grid_view.h"

#include <QCheckBox>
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
    auto* total = new QCheckBox("Σ");
    total->setAccessibleName(tr("total of measure %1").arg(index + 1));
    total->setToolTip(plainTip(tr("Takes the measure from every player's side, and sums it. "
                                  "Otherwise it is taken from the first player's.")));
    auto* equals = new QLabel("=");

    QHBoxLayout* head = makeRow({name, equals, formula, total, split, remove});
    head->setStretchFactor(name, 2);
    head->setStretchFactor(formula, 3);
    QVBoxLayout* column = makeColumn(this, 0, 3);
    column->addLayout(head);
    column->addWidget(cases);
    column->addWidget(caseButtons, 0, Qt::AlignLeft);

    Document& document = session.document();
    connect(split, &QToolButton::clicked, this, [&document, shape, cases, index] {
        document.edit(tr("Add Case"), [&](Description& spec) { shape.add(spec, 0); });
        cases->reveal({Key::MeasureWhen, index});
    });
    connect(total, &QCheckBox::clicked, this, [&document, index](bool summed) {
        document.edit(tr("Change Total"),
                      [=](Description& spec) { spec.measures[index].total = summed; });
    });
    connect(remove, &QToolButton::clicked, this, [&document, index] {
        document.edit(tr("Remove Measure"), [index](Description& spec) {
            spec.measures.erase(spec.measures.begin() + static_cast<std::ptrdiff_t>(index));
        });
    });
    const auto load = [=, &document] {
        const std::string* condition = textAt(document.spec(), {Key::MeasureWhen, index});
        const bool plain = shape.rows(document.spec()) == 1 && condition->empty();
        for (QWidget* part : std::initializer_list<QWidget*>{equals, formula, split})
            part->setVisible(plain);
        const std::vector<MeasureSpec>& measures = document.spec().measures;
        total->setChecked(index < measures.size() && measures[index].total);
        cases->setVisible(!plain);
        caseButtons->setVisible(!plain);
    };
    connect(&document, &Document::changed, this, load);
    load();
}

} // namespace riposte::app
