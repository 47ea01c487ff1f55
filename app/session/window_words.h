#pragma once

#include <QString>

#include <string>

namespace riposte::app {

/// A message of the core, for someone who has only the editor before them. Where the core shows
/// what to write in a game file, this names the control that does the same.
QString inWindowWords(const std::string& message);

} // namespace riposte::app
