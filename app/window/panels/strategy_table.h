#pragma once

#include <riposte/engine/role.h>

#include <QTableView>

namespace riposte::app {

/// One strategy in two columns: a short table of types and actions, or every piece. Where one line
/// is too narrow a row gets two, so that no part of a formula is out of sight.
class StrategyTable : public QTableView {
public:
    StrategyTable();

    void showSummary(const Role& role, const Strategy& strategy);
    void showPieces(const Role& role, std::shared_ptr<const Strategy> strategy);
    void clear();

protected:
    void resizeEvent(QResizeEvent* event) override;

private:
    class Model;
    void fit();

    Model* model_;
};

} // namespace riposte::app
