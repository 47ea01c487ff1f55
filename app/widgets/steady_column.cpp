#include "widgets/steady_column.h"

#include "widgets/controls.h"

namespace riposte::app {

SteadyColumn::SteadyColumn(int margin, int spacing)
    : column_(makeColumn(nullptr, margin, spacing)), strut_(new QSpacerItem(0, 0)) {
    QVBoxLayout* packed = makeColumn(nullptr, 0, 0);
    packed->addLayout(column_);
    packed->addStretch(1);
    // A minimum height would not do: it would also stop the column from growing with its rows.
    QHBoxLayout* sideBySide = makeRow({});
    sideBySide->setSpacing(0);
    sideBySide->addItem(strut_);
    sideBySide->addLayout(packed, 1);
    setLayout(sideBySide);
}

void SteadyColumn::holdHeight(int height) {
    if (strut_->sizeHint().height() == height)
        return;
    strut_->changeSize(0, height);
    layout()->invalidate();
}

} // namespace riposte::app
