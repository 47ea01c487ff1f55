#pragma once

#include "export/export.h"

#include <QDialog>

namespace riposte::app {

/// One of the figures that the dialog offers.
struct ExportChoice {
    QString name;
    Figure figure;
    /// If set, its frames can be exported as an animation.
    std::optional<Scene> scene;
};

/// Asks where to save, starting in the folder of the last export. Empty if the user declines.
QString askForExportPath(QWidget* parent, const QString& baseName, const QString& kind,
                         const QString& suffix);

/// Previews a figure, and saves or copies it. It reports its own failures, and stays open after
/// one.
class ExportDialog : public QDialog {
    Q_OBJECT

public:
    /// `baseName` is the suggested file name, without a suffix.
    ExportDialog(std::vector<ExportChoice> choices, QString baseName, QWidget* parent = nullptr);
    ~ExportDialog() override;

    /// Saves as the Save button does, once a file is chosen. Returns whether it was written.
    bool saveTo(const QString& path);

signals:
    void exported(const QString& path);

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    QLayout* makeForm();
    void chooseFigure();
    void refresh();
    void drawPreview();
    void askAndSave();
    bool saveAnimation(const Scene& scene, const QString& path);
    void copy();
    [[nodiscard]] const ExportChoice& choice() const;
    [[nodiscard]] Figure figure() const;
    [[nodiscard]] ExportOptions options() const;

    struct Form;
    std::unique_ptr<Form> form_;
    std::vector<ExportChoice> choices_;
    QString baseName_;
};

} // namespace riposte::app
