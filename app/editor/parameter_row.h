#pragma once

#include "editor/fields/field_edit.h"

class QSlider;

namespace riposte::app {

/// One parameter: its name and formula, and a slider between two ends.
class ParameterRow : public QWidget {
    Q_OBJECT

public:
    ParameterRow(Session& session, std::size_t index);

private:
    void load();
    void slide(int position);

    Session& session_;
    std::size_t index_;
    FieldEdit* min_;
    FieldEdit* max_;
    /// It shows the Greek letter that the name stands for.
    QLabel* equals_;
    QLabel* worth_;
    QSlider* slider_;
    /// The ends to use where the spec gives none. They stay while the value is between them.
    std::optional<Interval> guess_;
    Interval range_{0, 1};
    double step_ = 1;
};

} // namespace riposte::app
