#pragma once

#include <riposte/io/compile.h>

#include <QWidget>

class QComboBox;
class QLineEdit;
class QPushButton;
class QSpinBox;

namespace riposte::app {

/// The row that says what to sweep: a parameter, its range and the number of points.
class SweepControls : public QWidget {
    Q_OBJECT

public:
    explicit SweepControls(QWidget* parent = nullptr);

    /// Keeps what the user has chosen, as long as that parameter and its slider's ends stay.
    void setParameters(std::vector<Parameter> parameters);
    void setRunning(bool running);

    /// Null if the game has none.
    [[nodiscard]] const Parameter* parameter() const;
    /// In rising order, and whole numbers for a count of players. Throws InputError, which names
    /// the field at fault.
    [[nodiscard]] std::vector<double> values() const;

signals:
    void runAsked();
    void cancelAsked();

private:
    void suggestRange();
    [[nodiscard]] double numberIn(QLineEdit& field) const;

    std::vector<Parameter> parameters_;
    bool running_ = false;
    QComboBox* names_;
    QLineEdit* from_;
    QLineEdit* to_;
    QSpinBox* points_;
    QPushButton* run_;
};

} // namespace riposte::app
