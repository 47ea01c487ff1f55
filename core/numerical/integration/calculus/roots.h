#pragma once

#include "numerical/integration/calculus/quadrature.h"

#include <functional>

namespace riposte::numerical::integration {

using Function = std::function<double(double)>;
using Points = Few<double>;

/// Appends the points where `f` passes between negative, zero, positive and not real, given its
/// `values` at rising `points`. Values within `zero` of zero are zero. Where the values turn back
/// short of zero, it looks between them for a pair of roots.
void appendSignChanges(const Function& f, std::span<const double> points,
                       std::span<const double> values, double zero, Points& roots);

/// Sorts the points, and drops each that is within `rounding` of the one before.
void sortApart(Points& points, double rounding = 0);

template <class T, std::size_t Size>
std::span<const T> spanOf(const Few<T, Size>& few) {
    return {few.data(), few.size()};
}

} // namespace riposte::numerical::integration
