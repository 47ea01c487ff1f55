#pragma once

#include "export/export_dialog.h"

#include <riposte/analysis/sweep.h>

#include <QWidget>

namespace riposte {
struct GameSpec;
}

namespace riposte::app {

/// Solves the game along one parameter, and plots the strategies and the measures against it.
class SweepView : public QWidget {
    Q_OBJECT

public:
    explicit SweepView(QWidget* parent = nullptr);
    ~SweepView() override;

    /// Call after every edit. Results are marked out of date unless only the swept parameter's
    /// value differs from the game that they came from.
    void setSpec(const GameSpec& spec);
    /// The figures of the last sweep, for the export dialog. None before the first.
    [[nodiscard]] std::vector<ExportChoice> figures() const;
    /// Writes every value's outcome, ε, payoffs and measures as CSV. Throws ExportError.
    void saveTable(const QString& path) const;

public slots:
    void run();
    /// Keeps the points that are finished.
    void cancel();
    /// Drops the sweep, which belongs to another game. Kept curves stay.
    void forget();

signals:
    /// The host sets `parameter` to row.value, and shows row.profile as the answer.
    void pointChosen(const QString& parameter, const riposte::SweepRow& row);
    void finished();

private:
    void arrange();
    void offerQuantities();
    void refresh();
    void choose(std::optional<std::size_t> row);
    void chooseNear(double value);
    void chooseNext(bool higher);
    void askAndSaveTable();
    [[nodiscard]] QString baseName() const;

    struct State;
    std::unique_ptr<State> state_;
};

} // namespace riposte::app
