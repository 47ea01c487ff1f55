#pragma once

#include <algorithm>
#include <limits>

namespace riposte {

inline constexpr double infinity = std::numeric_limits<double>::infinity();

/// A closed range of types or actions. The default is the whole line.
struct Interval {
    double lo = -infinity;
    double hi = infinity;

    [[nodiscard]] double width() const { return hi - lo; }
    [[nodiscard]] double middle() const { return lo + (hi - lo) / 2; }
    [[nodiscard]] bool contains(double x) const { return lo <= x && x <= hi; }
    [[nodiscard]] double clamp(double x) const { return std::min(std::max(x, lo), hi); }
    bool operator==(const Interval&) const = default;
};

} // namespace riposte
