#pragma once

#include <QWidget>

#include <functional>

class QPushButton;
class QVBoxLayout;

namespace riposte::app {

/// A widget for each item of a list. A long list shows a page at a time, to keep edits quick.
class RowList : public QWidget {
    Q_OBJECT

public:
    explicit RowList(std::function<QWidget*(std::size_t index)> makeRow);
    void setCount(std::size_t count);
    /// Makes sure that the row has a widget.
    void reach(std::size_t index);

private:
    std::function<QWidget*(std::size_t)> makeRow_;
    std::vector<QWidget*> rows_;
    std::size_t count_ = 0;
    std::size_t room_;
    QVBoxLayout* column_;
    QPushButton* more_;
};

} // namespace riposte::app
