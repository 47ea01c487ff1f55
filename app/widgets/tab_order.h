#pragma once

class QWidget;

namespace riposte::app {

/// Makes the Tab key go through everything in `root` in the order of its layouts. Qt's own order is
/// that of construction, which puts a row that was added later at the far end.
void orderTabs(QWidget* root);

} // namespace riposte::app
