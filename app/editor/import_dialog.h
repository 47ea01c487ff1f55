#pragma once

#include "jobs/job_runner.h"

#include <riposte/io/spreadsheet.h>

#include <QDialog>

class QComboBox;
class QSpinBox;

namespace riposte::app {

class PriorPlot;
class TextLabel;

/// Makes bins from a column of observed values, in a file or on the clipboard.
class ImportDialog : public QDialog {
    Q_OBJECT

public:
    explicit ImportDialog(QWidget* parent);
    /// Valid once the dialog has been accepted.
    [[nodiscard]] const BinsSpec& bins() const { return bins_; }

private:
    using Columns = std::shared_ptr<const std::vector<ObservedColumn>>;

    void chooseFile();
    void read();
    void showColumns(const Columns& columns);
    void count();
    void report(const QString& text, bool failed);

    /// The file to read, or else the text from the clipboard.
    QString path_;
    std::optional<std::string> pasted_;
    Columns columns_;
    BinsSpec bins_;

    QComboBox* column_;
    QComboBox* mark_;
    QSpinBox* binCount_;
    PriorPlot* preview_;
    TextLabel* message_;
    QPushButton* accept_;
    JobRunner runner_;
};

} // namespace riposte::app
