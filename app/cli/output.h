#pragma once

#include "json.h"
#include "request.h"

namespace riposte::cli {

/// Sends a file's text to --output or else to standard output, where JSON holds it as "text",
/// beside any further `members`.
ExitStatus deliver(const Request& request, std::string_view text, const std::string& summary,
                   const std::function<void(Json&)>& members = {});

/// `input` is a file that the output could not stand in for. A link to it is the same file.
void refuseToOverwrite(const Request& request, const std::string& input, const std::string& what);

} // namespace riposte::cli
