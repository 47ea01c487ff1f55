#pragma once

#include "editor/fields/field_edit.h"

namespace riposte::app {

/// How many play a role: a formula, buttons for one fewer and one more, and one for a slider.
class CountRow : public QWidget {
    Q_OBJECT

public:
    CountRow(Session& session, std::size_t player);

private:
    void load();
    /// Where the number stands: in the count itself, or in the parameter that it names.
    [[nodiscard]] Field numberField() const;
    /// Empty if it is a formula that the buttons cannot step.
    [[nodiscard]] std::optional<double> number() const;
    void step(int change);
    void putOnSlider();

    Document& document_;
    std::size_t player_;
    FieldEdit* count_;
    QToolButton* fewer_;
    QToolButton* more_;
    QToolButton* slider_;
};

} // namespace riposte::app
