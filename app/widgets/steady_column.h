#pragma once

#include <QWidget>

class QSpacerItem;
class QVBoxLayout;

namespace riposte::app {

/// A column whose rows keep to the top and to their own heights, however much room there is.
class SteadyColumn : public QWidget {
    Q_OBJECT

public:
    SteadyColumn(int margin, int spacing);

    [[nodiscard]] QVBoxLayout* column() const { return column_; }
    /// Stays this tall even if its rows need less.
    void holdHeight(int height);

private:
    QVBoxLayout* column_;
    QSpacerItem* strut_;
};

} // namespace riposte::app
