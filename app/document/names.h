#pragma once

#include "io/description.h"
#include <riposte/io/input_error.h>

// The names that formulas use: those of parameters, the state, and listed types and actions.
namespace riposte::app {

/// The first of stem, stem2, stem3, ... that means nothing in the game's formulas.
std::string unusedName(const Description& spec, const std::string& stem);

/// So many of stem1, stem2, stem3, ... that mean nothing.
std::vector<std::string> unusedNames(const Description& spec, const std::string& stem,
                                     std::size_t count);

/// Writes what is being typed into a field, and carries a new name into the formulas. Each key
/// starts again from the game as it was before the first, so a name on the way, such as the t of
/// "top", captures nothing.
class FieldWriter {
public:
    void write(Description& spec, Field field, const std::string& typed);
    /// The typing has ended.
    void finish() { before_.reset(); }

private:
    [[nodiscard]] Description renamed(const std::string& name) const;

    Field field_;
    std::optional<Description> before_;
    /// The last valid name, which the formulas keep while the field holds an invalid one.
    std::string inFormulas_;
};

} // namespace riposte::app
