#pragma once

#include <riposte/model/interval.h>

// GCC 12 cannot see that a vector which is moved from its own storage is short, and warns of the
// copy.
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wstringop-overread"
#pragma GCC diagnostic ignored "-Wstringop-overflow"
#pragma GCC diagnostic ignored "-Warray-bounds"
#endif
#include <boost/container/small_vector.hpp>
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC diagnostic pop
#endif

#include <functional>
#include <span>
#include <utility>

// Points and intervals of the real line.
namespace riposte::numerics {

using Univariate = std::function<double(double)>;

/// A vector that needs no allocation while it is short. clang-tidy takes its moves to throw, and so
/// those of any struct that holds one.
template <class T, std::size_t Size = 16>
using Few = boost::container::small_vector<T, Size>;
using Points = Few<double>;

template <class T, std::size_t Size>
std::span<const T> spanOf(const Few<T, Size>& few) {
    return {few.data(), few.size()};
}

template <class T, std::size_t Size, class Test>
void eraseIf(Few<T, Size>& few, const Test& test) {
    few.erase(std::remove_if(few.begin(), few.end(), test), few.end());
}

/// Sorts the points, and drops each that is within `rounding` of the last one kept.
template <class Numbers>
void sortApart(Numbers& points, double rounding = 0) {
    const auto same = [rounding](double x, double y) { return x == y || y - x <= rounding; };
    std::sort(points.begin(), points.end());
    points.erase(std::unique(points.begin(), points.end(), same), points.end());
}

/// The sign of x, which is 0 if |x| ≤ `zero` or x is NaN.
inline int signWithin(double x, double zero) {
    return int{x > zero} - int{x < -zero};
}

/// The smallest interval that holds both.
inline Interval hull(Interval first, Interval second) {
    return {std::min(first.lo, second.lo), std::max(first.hi, second.hi)};
}

inline Interval overlap(Interval first, Interval second) {
    return {std::max(first.lo, second.lo), std::min(first.hi, second.hi)};
}

/// The range less a margin at each end, or its middle if it is narrower than that.
inline Interval inset(Interval range, double margin) {
    const double kept = std::min(margin, range.width() / 2);
    return {range.lo + kept, range.hi - kept};
}

/// Calls `use` with each of the intervals into which the rising `cuts` divide the range.
template <class Cuts, class Use>
void forEachPart(Interval range, const Cuts& cuts, const Use& use) {
    for (auto cut = std::upper_bound(cuts.begin(), cuts.end(), range.lo);
         cut != cuts.end() && *cut < range.hi; ++cut)
        use(Interval{std::exchange(range.lo, *cut), *cut});
    use(range);
}

} // namespace riposte::numerics
