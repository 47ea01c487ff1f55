#pragma once

#include "plot/figure.h"
#include "plot/scene.h"

#include <QDialog>

namespace riposte::app {

/// One of the figures that the dialog offers.
struct ExportChoice {
    QString name;
    Figure figure;
    /// If set, its steps can be exported as an animation.
    std::optional<Scene> scene;
};

/// Previews a figure, and saves or copies it. It reports its own failures, and stays open after
/// one.
class ExportDialog : public QDialog {
    Q_OBJECT

public:
    /// `baseName` is the suggested file name, without a suffix.
    ExportDialog(std::vector<ExportChoice> choices, const QString& baseName,
                 QWidget* parent = nullptr);
    ~ExportDialog() override;

    /// Saves as the Save button does, once a file is chosen. Returns whether it was written.
    bool saveTo(const QString& path);

signals:
    void exported(const QString& path);

private:
    struct State;
    std::unique_ptr<State> state_;
};

} // namespace riposte::app
