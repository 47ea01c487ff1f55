#pragma once

#include "session/measures_job.h"
#include "session/session.h"

#include <QWidget>

class QTreeWidget;

namespace riposte::app {

class WhyPlot;

/// What the strategies on show yield: ε, expected payoffs and the game's measures.
class PayoffsPanel : public QWidget {
    Q_OBJECT

public:
    explicit PayoffsPanel(Session& session);

protected:
    void showEvent(QShowEvent* event) override;

private:
    void load();
    void setRow(int row, const QString& name, const QString& value, const QString& tip);

    Session& session_;
    QTreeWidget* table_;
    WhyPlot* byType_;
    MeasuresJob measures_;
};

} // namespace riposte::app
