#include "editor/import/import_rows.h"

#include "widgets/controls.h"

#include <QApplication>
#include <QPalette>

#include <map>

namespace riposte::app {

void ImportRows::present(const Sheet& sheet, std::size_t column,
                         const std::vector<SheetLine>& skipped) {
    std::map<std::size_t, Row> byLine;
    for (const SheetLine& line : sheet.shown)
        byLine[line.line] = {line};
    for (const SheetLine& line : skipped)
        if (Row& row = byLine[line.line]; row.line.skipped.empty())
            row = {{line.line, row.line.cells, line.skipped}, true};
    // A reset would lose the place in the table, and a tick changes no more than some rows' state.
    const bool sameShape = byLine.size() == rows_.size() && names_ == sheet.names;
    if (!sameShape)
        beginResetModel();
    names_ = sheet.names;
    column_ = column;
    rows_.clear();
    rows_.reserve(byLine.size());
    for (auto& [line, row] : byLine)
        rows_.push_back(std::move(row));
    if (!sameShape)
        endResetModel();
    else if (!rows_.empty())
        emit dataChanged(index(0, 0), index(rowCount({}) - 1, columnCount({}) - 1));
}

QModelIndex ImportRows::lastSkipped() const {
    const auto row = std::find_if(rows_.rbegin(), rows_.rend(),
                                  [](const Row& each) { return !each.line.skipped.empty(); });
    return index(static_cast<int>(rows_.rend() - row) - 1, 0);
}

int ImportRows::rowCount(const QModelIndex& parent) const {
    return parent.isValid() ? 0 : static_cast<int>(rows_.size());
}

int ImportRows::columnCount(const QModelIndex& parent) const {
    return parent.isValid() || names_.empty() ? 0 : static_cast<int>(names_.size()) + 2;
}

QVariant ImportRows::data(const QModelIndex& index, int role) const {
    const SheetLine& line = rows_[index.row()].line;
    const auto column = static_cast<std::size_t>(index.column());
    if (role == Qt::CheckStateRole && column == 0)
        return line.skipped.empty() ? Qt::Checked : Qt::Unchecked;
    if (role == Qt::ForegroundRole && !line.skipped.empty())
        return QApplication::palette().brush(QPalette::BrightText);
    if (role == Qt::FontRole && column == column_ && line.skipped.empty())
        return boldFont();
    if (role == Qt::ToolTipRole && !line.skipped.empty())
        return plainTip(data(index, Qt::DisplayRole).toString());
    if (role != Qt::DisplayRole)
        return {};
    if (column == 0)
        return QString::number(line.line);
    if (column > names_.size())
        return QString::fromStdString(line.skipped);
    return column <= line.cells.size() ? QString::fromStdString(line.cells[column - 1]) : QString();
}

QVariant ImportRows::headerData(int section, Qt::Orientation side, int role) const {
    if (side != Qt::Horizontal || role != Qt::DisplayRole)
        return {};
    return section == 0                   ? tr("Line")
           : section > std::ssize(names_) ? tr("Skipped as")
                                          : QString::fromStdString(names_[section - 1]);
}

Qt::ItemFlags ImportRows::flags(const QModelIndex& index) const {
    const bool box = index.isValid() && index.column() == 0 && !rows_[index.row()].fixed;
    return Qt::ItemIsEnabled | (box ? Qt::ItemIsUserCheckable : Qt::NoItemFlags);
}

bool ImportRows::setData(const QModelIndex& index, const QVariant& value, int role) {
    if (role != Qt::CheckStateRole)
        return false;
    emit useAsked(rows_[index.row()].line.line, value.toInt() == Qt::Checked);
    return true;
}

} // namespace riposte::app
