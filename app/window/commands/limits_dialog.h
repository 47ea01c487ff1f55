#pragma once

class QWidget;

namespace riposte::app {

class Session;

/// Asks for the limits and tolerances of the iteration and the search, and applies them.
void editLimits(Session& session, QWidget* parent);

} // namespace riposte::app
