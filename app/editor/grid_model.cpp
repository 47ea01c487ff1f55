#include "editor/grid_model.h"

#include "document/fields.h"
#include "widgets/controls.h"

#include <QApplication>

namespace riposte::app {

GridModel::GridModel(Session& session, GridShape shape, QObject* parent)
    : QAbstractTableModel(parent), session_(session), shape_(std::move(shape)) {
    connect(&session.document(), &Document::changed, this, &GridModel::load);
    connect(&session, &Session::checked, this, [this] {
        const auto& problem = session_.check().problem;
        const bool atFault = problem && indexOf(problem->field).isValid();
        if (std::exchange(atFault_, atFault) || atFault)
            announce();
    });
    connect(&session.document(), &Document::switched, this, [this] {
        // An open editor must not write into another game.
        beginResetModel();
        endResetModel();
    });
    load();
}

void GridModel::load() {
    const auto rows = static_cast<int>(shape_.rows(session_.document().spec()));
    const bool resized = rows != rows_;
    const bool edited = resized || differsIn(session_.document().spec());
    if (resized)
        beginResetModel();
    spec_ = session_.document().snapshot();
    rows_ = rows;
    if (resized)
        endResetModel();
    else if (edited)
        announce();
}

// It spares a repaint for each move of a slider. A long list is quicker to repaint than to compare.
bool GridModel::differsIn(const GameSpec& spec) const {
    if (std::cmp_greater(rows_, limits::cases))
        return true;
    for (int row = 0; row < rows_; ++row) {
        for (int column = 0; column < columnCount(); ++column) {
            const std::string* before = textAt(*spec_, shape_.fieldAt(row, column));
            const std::string* after = textAt(spec, shape_.fieldAt(row, column));
            if (before && after ? *before != *after : before != after)
                return true;
        }
    }
    return false;
}

void GridModel::announce() {
    if (rows_ > 0)
        emit dataChanged(index(0, 0), index(rows_ - 1, columnCount() - 1));
}

int GridModel::rowCount(const QModelIndex& parent) const {
    return parent.isValid() ? 0 : rows_;
}

int GridModel::columnCount(const QModelIndex& parent) const {
    return parent.isValid() ? 0 : static_cast<int>(shape_.columns.size());
}

Field GridModel::fieldOf(const QModelIndex& index) const {
    return shape_.fieldAt(index.row(), index.column());
}

QModelIndex GridModel::indexOf(Field field) const {
    for (int column = 0; column < columnCount(); ++column) {
        if (shape_.fieldAt(field.row, column) == field)
            return index(static_cast<int>(field.row), column);
    }
    return {};
}

const std::string* GridModel::textOf(const QModelIndex& index) const {
    const std::string* text = textAt(*spec_, fieldOf(index));
    const bool optional =
        index.row() + 1 == rows_ && !shape_.columns[index.column()].last.isEmpty();
    return text && text->empty() && optional ? nullptr : text;
}

QVariant GridModel::data(const QModelIndex& index, int role) const {
    const std::string* text = textOf(index);
    const auto& problem = session_.check().problem;
    const bool atFault = problem && problem->field == fieldOf(index);
    switch (role) {
    case Qt::DisplayRole:
        if (!text && rows_ == 1 && shape_.wordy)
            return tr("always");
        return text ? QString::fromStdString(*text) : shape_.columns[index.column()].last;
    case Qt::EditRole:
        return text ? QString::fromStdString(*text) : QString();
    case Qt::ForegroundRole:
        return text ? QVariant() : QApplication::palette().placeholderText();
    case Qt::TextAlignmentRole:
        return (Qt::AlignVCenter | (columnCount() > 2 ? Qt::AlignHCenter : Qt::AlignLeft)).toInt();
    case Qt::ToolTipRole:
        return plainTip(atFault ? problem->cause : data(index, Qt::EditRole).toString());
    case Qt::AccessibleDescriptionRole:
    case faultRole:
        return atFault ? problem->cause : QVariant();
    default:
        return {};
    }
}

QVariant GridModel::headerData(int section, Qt::Orientation orientation, int role) const {
    if (orientation == Qt::Horizontal && role == Qt::DisplayRole)
        return shape_.columns[section].heading;
    if (orientation == Qt::Horizontal && role == Qt::ToolTipRole)
        return plainTip(shape_.columns[section].tip);
    return QAbstractTableModel::headerData(section, orientation, role);
}

Qt::ItemFlags GridModel::flags(const QModelIndex& index) const {
    const Qt::ItemFlags shown = QAbstractTableModel::flags(index);
    return index.isValid() && textOf(index) ? shown | Qt::ItemIsEditable : shown;
}

bool GridModel::setData(const QModelIndex& index, const QVariant& value, int role) {
    if (role != Qt::EditRole || !index.isValid())
        return false;
    session_.document().adjust(this, tr("Edit %1").arg(shape_.name), [&](GameSpec& spec) {
        if (std::string* text = textAt(spec, fieldOf(index)))
            *text = value.toString().toStdString();
    });
    return true;
}

} // namespace riposte::app
