#pragma once

#include <string>
#include <string_view>

// For LaTeX's mathematics mode.
namespace riposte::io {

/// A number as readableNumber() writes it.
std::string latexNumber(const std::string& number);

/// A user's words in \text, with nothing in them that LaTeX would act on.
std::string latexText(std::string_view text);

} // namespace riposte::io
