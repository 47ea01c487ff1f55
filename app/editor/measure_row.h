#pragma once

#include "session/session.h"

#include <QWidget>

namespace riposte::app {

/// One measure: its name, and a formula or a table of cases.
class MeasureRow : public QWidget {
    Q_OBJECT

public:
    MeasureRow(Session& session, std::size_t index);
};

} // namespace riposte::app
