#pragma once

class QWidget;

namespace riposte::app {

/// Moves the focus to the next or previous control of `root`, in the order of its layouts. Qt's own
/// order is that of construction, which puts a row that was added later at the far end.
/// Returns false if no control can take it.
bool tabThrough(QWidget& root, bool forward);

} // namespace riposte::app
