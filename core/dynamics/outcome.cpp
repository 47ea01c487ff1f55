#include <riposte/dynamics/outcome.h>

#include <array>

namespace riposte {

std::string_view nameOf(Outcome outcome) {
    constexpr std::array names{"converged", "cycle", "stalled", "limit", "unbounded", "cancelled"};
    return names.at(static_cast<std::size_t>(outcome));
}

} // namespace riposte
