#pragma once

#include "document/names.h"
#include "editor/grid/grid_shape.h"
#include "session/session.h"

#include <QAbstractTableModel>

namespace riposte::app {

/// A list in the document as a table model. It reads a snapshot, so its size costs nothing.
class GridModel : public QAbstractTableModel {
    Q_OBJECT

public:
    /// The cause of a fault in the cell, or nothing.
    static constexpr int faultRole = Qt::UserRole;

    GridModel(Session& session, GridShape shape, QObject* parent);

    [[nodiscard]] const GridShape& shape() const { return shape_; }
    [[nodiscard]] bool needsRefit() const { return needsRefit_; }
    /// Invalid if the field is not in this table.
    [[nodiscard]] QModelIndex indexOf(Field field) const;

    [[nodiscard]] int rowCount(const QModelIndex& parent = {}) const override;
    [[nodiscard]] int columnCount(const QModelIndex& parent = {}) const override;
    [[nodiscard]] QVariant data(const QModelIndex& index, int role) const override;
    [[nodiscard]] QVariant headerData(int section, Qt::Orientation orientation,
                                      int role) const override;
    [[nodiscard]] Qt::ItemFlags flags(const QModelIndex& index) const override;
    /// Successive values are one undo step, until the document's gesture is finished.
    bool setData(const QModelIndex& index, const QVariant& value, int role) override;
    /// Takes those values back.
    void revert() override;

private:
    [[nodiscard]] Field fieldOf(const QModelIndex& index) const;
    /// Null for a cell that only shows its column's `last`, or what is implied.
    [[nodiscard]] const std::string* textOf(const QModelIndex& index) const;
    [[nodiscard]] QString impliedAt(const QModelIndex& index) const;
    void load();
    void loadHeadings();
    [[nodiscard]] bool differsIn(const Description& spec) const;
    void announce();

    Session& session_;
    GridShape shape_;
    std::shared_ptr<const Description> spec_;
    FieldWriter writer_;
    int rows_ = 0;
    int columns_ = 0;
    QStringList rowHeadings_;
    QStringList columnHeadings_;
    bool needsRefit_ = false;
    bool atFault_ = false;
};

} // namespace riposte::app
