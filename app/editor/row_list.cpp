#include "editor/row_list.h"

#include "widgets/controls.h"

#include <QPushButton>

namespace riposte::app {

namespace {

constexpr std::size_t rowsInPage = 20;

} // namespace

RowList::RowList(std::function<QWidget*(std::size_t)> makeRow)
    : makeRow_(std::move(makeRow)), room_(rowsInPage), column_(makeColumn(this, 0, 8)),
      more_(new QPushButton(tr("Show more"))) {
    column_->addWidget(more_);
    more_->hide();
    connect(more_, &QPushButton::clicked, this, [this] { reach(room_ + rowsInPage - 1); });
}

void RowList::setCount(std::size_t count) {
    count_ = count;
    room_ = std::clamp(count, rowsInPage, room_);
    const std::size_t shown = std::min(count, room_);
    more_->setVisible(shown < count);

    while (rows_.size() > shown) {
        // It may be the row whose button was just clicked.
        rows_.back()->hide();
        column_->removeWidget(rows_.back());
        rows_.back()->deleteLater();
        rows_.pop_back();
    }
    while (rows_.size() < shown) {
        rows_.push_back(makeRow_(rows_.size()));
        column_->insertWidget(column_->count() - 1, rows_.back());
        rows_.back()->show();
    }
}

void RowList::reach(std::size_t index) {
    room_ = std::max(room_, index + 1);
    setCount(count_);
}

} // namespace riposte::app
