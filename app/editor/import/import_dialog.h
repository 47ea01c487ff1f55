#pragma once

#include "jobs/job_runner.h"

#include <riposte/design/import.h>

#include <QDialog>

class QCheckBox;
class QComboBox;
class QFormLayout;
class QSpinBox;
class QTableView;

namespace riposte::app {

class FigureView;
class ImportRows;
class PriorPlot;
class TextLabel;

/// Makes bins from a column of observed values or bids, in a file or on the clipboard.
class ImportDialog : public QDialog {
    Q_OBJECT

public:
    /// The bins are for this role of the game, which also says how many bid in a sale.
    ImportDialog(QWidget* parent, GameSpec game, std::size_t role);
    /// Valid once the dialog has been accepted.
    [[nodiscard]] const BinsSpec& bins() const { return bins_; }

private:
    void arrange();
    void chooseFile();
    /// Forgets the choices that were made for the last table.
    void readAfresh();
    void read();
    void showSheet(const std::shared_ptr<const Sheet>& sheet);
    void count();
    void showPrior(const ImportedPrior& imported);
    void showRows(const std::vector<SheetLine>& skipped);
    void report(const QString& text, bool failed);

    GameSpec game_;
    std::size_t role_;
    /// The file to read, or else the text from the clipboard.
    QString path_;
    std::optional<std::string> pasted_;
    SheetOptions options_;
    std::shared_ptr<const Sheet> sheet_;
    BinsSpec bins_;
    bool fresh_ = false;

    QComboBox* column_;
    QComboBox* kind_;
    QComboBox* sale_;
    QCheckBox* winningOnly_;
    QComboBox* scale_;
    QComboBox* mark_;
    QComboBox* encoding_;
    QSpinBox* binCount_;
    QFormLayout* form_;
    PriorPlot* preview_;
    FigureView* fit_;
    ImportRows* rows_;
    QTableView* table_;
    TextLabel* message_;
    TextLabel* warnings_;
    QPushButton* accept_ = nullptr;
    QPushButton* exportFit_ = nullptr;
    JobRunner runner_;
};

} // namespace riposte::app
