#pragma once

#include <string>
#include <string_view>
#include <vector>

// Users' names and words, as they are shown to people and as LaTeX must be given them.
namespace riposte::recognition {

/// The Greek letter that a parameter is named for, with any index: "ρ" for rho, "θ₁" for theta1 or
/// theta_1, and "θ_H" for theta_H. Any other name is returned as it is. So is epsilon, since ε
/// stands for the gain from deviating wherever results are shown.
std::string shownName(std::string_view name);

/// The same for LaTeX's mathematics mode: "\rho", "\theta_{1}", "k" or "\text{fee}".
std::string latexName(std::string_view name);

/// A user's words in \text, with nothing in them that LaTeX would act on or print as another sign.
std::string latexText(std::string_view text);

/// One line as it is, or several under each other and aligned on the left.
std::string latexLines(const std::vector<std::string>& lines);

} // namespace riposte::recognition
