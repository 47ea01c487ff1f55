#include "editor/grid/grid_model.h"

#include "document/fields.h"
#include "widgets/controls.h"

#include <QApplication>

namespace riposte::app {

namespace {

constexpr qsizetype longestHeading = 16;

} // namespace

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
    const Description& spec = session_.document().spec();
    const auto rows = static_cast<int>(shape_.rows(spec));
    const auto columns = static_cast<int>(shape_.width(spec));
    const bool resized = rows != rows_ || columns != columns_;
    const bool edited = resized || differsIn(spec);
    if (resized)
        beginResetModel();
    spec_ = session_.document().snapshot();
    rows_ = rows;
    columns_ = columns;
    if (resized)
        endResetModel();
    else if (edited)
        announce();
    if (rows_ > 0)
        loadHeadings();
}

void GridModel::loadHeadings() {
    const auto before = std::tuple(rowHeadings_, columnHeadings_, needsRefit_);
    if (shape_.rowHeadings)
        rowHeadings_ = shape_.rowHeadings(*spec_);
    if (shape_.columnHeadings)
        columnHeadings_ = shape_.columnHeadings(*spec_);
    needsRefit_ = shape_.needsRefit && shape_.needsRefit(*spec_);
    if (before == std::tie(rowHeadings_, columnHeadings_, needsRefit_))
        return;
    emit headerDataChanged(Qt::Vertical, 0, rows_ - 1);
    if (columns_ > 0)
        emit headerDataChanged(Qt::Horizontal, 0, columns_ - 1);
}

// It spares a repaint for each move of a slider. A long list is quicker to repaint than to compare.
bool GridModel::differsIn(const Description& spec) const {
    if (std::cmp_greater(std::max(rows_, columns_), limits::cases))
        return true;
    for (int row = 0; row < rows_; ++row) {
        for (int column = 0; column < columnCount(); ++column) {
            const std::string* before = textAt(*spec_, shape_.fieldAt(spec, row, column));
            const std::string* after = textAt(spec, shape_.fieldAt(spec, row, column));
            if (before && after ? *before != *after : before != after)
                return true;
        }
    }
    return false;
}

void GridModel::announce() {
    if (rows_ > 0 && columns_ > 0)
        emit dataChanged(index(0, 0), index(rows_ - 1, columnCount() - 1));
}

int GridModel::rowCount(const QModelIndex& parent) const {
    return parent.isValid() ? 0 : rows_;
}

int GridModel::columnCount(const QModelIndex& parent) const {
    return parent.isValid() ? 0 : columns_;
}

Field GridModel::fieldOf(const QModelIndex& index) const {
    return shape_.fieldAt(*spec_, index.row(), index.column());
}

QModelIndex GridModel::indexOf(Field field) const {
    if (columns_ == 0)
        return {};
    const std::size_t row = shape_.matrixWidth ? field.row / columns_ : field.row;
    for (int column = 0; column < columns_; ++column) {
        if (shape_.fieldAt(*spec_, row, column) == field)
            return index(static_cast<int>(row), column);
    }
    return {};
}

const std::string* GridModel::textOf(const QModelIndex& index) const {
    const std::string* text = textAt(*spec_, fieldOf(index));
    const bool optional =
        index.row() + 1 == rows_ && !shape_.columnAt(index.column()).last.isEmpty();
    return text && text->empty() && optional ? nullptr : text;
}

QString GridModel::impliedAt(const QModelIndex& index) const {
    return shape_.implied ? shape_.implied(*spec_, fieldOf(index)) : QString();
}

QVariant GridModel::data(const QModelIndex& index, int role) const {
    const std::string* text = textOf(index);
    const auto& problem = session_.check().problem;
    const bool atFault = problem && problem->field == fieldOf(index);
    switch (role) {
    case Qt::DisplayRole:
        if (text)
            return QString::fromStdString(*text);
        if (shape_.implied)
            return impliedAt(index);
        return rows_ == 1 && shape_.wordy ? tr("always") : shape_.columnAt(index.column()).last;
    case Qt::EditRole:
        if (text)
            return QString::fromStdString(*text);
        return fieldOf(index).key == Key::Weight ? impliedAt(index) : QString();
    case Qt::ForegroundRole:
        return text ? QVariant() : QApplication::palette().placeholderText();
    case Qt::TextAlignmentRole:
        return (Qt::AlignVCenter |
                (columns_ > 2 || shape_.matrixWidth ? Qt::AlignHCenter : Qt::AlignLeft))
            .toInt();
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
    const bool across = orientation == Qt::Horizontal;
    const QStringList& headings = across ? columnHeadings_ : rowHeadings_;
    if (role == Qt::DisplayRole && section < headings.size())
        return headings[section].left(longestHeading);
    if (across && role == Qt::DisplayRole)
        return shape_.columnAt(section).heading;
    if (across && role == Qt::ToolTipRole)
        return plainTip(shape_.columnAt(section).tip);
    return QAbstractTableModel::headerData(section, orientation, role);
}

Qt::ItemFlags GridModel::flags(const QModelIndex& index) const {
    const Qt::ItemFlags shown = QAbstractTableModel::flags(index);
    const bool typable = index.isValid() && (textOf(index) || !impliedAt(index).isEmpty());
    return typable ? shown | Qt::ItemIsEditable : shown;
}

bool GridModel::setData(const QModelIndex& index, const QVariant& value, int role) {
    if (role != Qt::EditRole || !index.isValid())
        return false;
    session_.document().adjust(this, tr("Edit %1").arg(shape_.name), [&](Description& spec) {
        writer_.write(spec, fieldOf(index), value.toString().toStdString());
    });
    return true;
}

void GridModel::revert() {
    session_.document().abandonGesture(this);
}

} // namespace riposte::app
