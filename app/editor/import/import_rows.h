#pragma once

#include <riposte/io/spreadsheet.h>

#include <QAbstractTableModel>

namespace riposte::app {

/// The lines of a sheet, each with a box that says whether it is used, and why not.
class ImportRows : public QAbstractTableModel {
    Q_OBJECT

public:
    using QAbstractTableModel::QAbstractTableModel;

    /// `skipped` has the lines that give `column`, from 1, no value.
    void present(const Sheet& sheet, std::size_t column, const std::vector<SheetLine>& skipped);
    /// The last row that is not used, if any.
    [[nodiscard]] QModelIndex lastSkipped() const;

    [[nodiscard]] int rowCount(const QModelIndex& parent) const override;
    [[nodiscard]] int columnCount(const QModelIndex& parent) const override;
    [[nodiscard]] QVariant data(const QModelIndex& index, int role) const override;
    [[nodiscard]] QVariant headerData(int section, Qt::Orientation side, int role) const override;
    [[nodiscard]] Qt::ItemFlags flags(const QModelIndex& index) const override;
    bool setData(const QModelIndex& index, const QVariant& value, int role) override;

signals:
    void useAsked(std::size_t line, bool use);

private:
    struct Row {
        SheetLine line;
        /// A line without a value cannot be taken back.
        bool fixed = false;
    };

    std::vector<std::string> names_;
    std::size_t column_ = 0;
    std::vector<Row> rows_;
};

} // namespace riposte::app
