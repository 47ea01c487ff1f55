#pragma once

#include "numerics/cumulative.h"

#include <cmath>

// A strategy s of many linear pieces interpolates a smooth curve, and differs from it by a
// *ripple*. Quadrature across the knots converges badly, and a panel for each piece is slow. So
// many pieces are replaced by one polynomial p, an *arc*. With the area A(x) = ∫ (s − p) up to x
// and a smooth weight w, the error is to first order
//
//     ∫ w·(s − p) = [w·A] − ∫ w′·A,
//
// and A stays tiny because the ripple cancels from piece to piece.
namespace riposte::numerical::integration {

/// A straight line from (from, first) to (to, last). One end may be at infinity.
struct Line {
    double from = 0;
    double to = 0;
    double first = 0;
    double last = 0;
    double slope = 0;

    static Line between(double from, double to, double first, double last) {
        return {from, to, first, last, (last - first) / (to - from)};
    }
    [[nodiscard]] bool flat() const { return slope == 0; }
    [[nodiscard]] double at(double x) const {
        if (flat())
            return first;
        return std::isfinite(from) ? first + slope * (x - from) : last + slope * (x - to);
    }
    /// The point at which it takes this value, or the nearer end. It must not be flat.
    [[nodiscard]] double where(double y) const {
        const double x = std::isfinite(from) ? from + (y - first) / slope : to + (y - last) / slope;
        return std::min(std::max(x, from), to);
    }
};

/// One line, or the polynomial that stands for several.
struct Arc {
    static constexpr std::size_t terms = 8;

    /// From end to end.
    Line chord;
    /// The lines that it stands for.
    std::size_t begin = 0;
    std::size_t end = 0;
    /// Its height above the chord, in powers of a variable that runs from −1 to 1.
    std::array<double, terms> bulge{};
    /// max |A(x)|.
    double area = 0;
    /// The same, weighted by 1/slope where the lines are nearly flat. The density of actions is
    /// high there, so the payoff is sensitive to the action.
    double crowdedArea = 0;
    /// The second-order term ∫ (s − p)² / unit, which does not cancel.
    double rippleArea = 0;
    /// As SmoothingLimits gave it.
    double importance = 1;

    [[nodiscard]] bool curved() const { return end > begin + 1; }
    [[nodiscard]] double at(double x) const {
        if (!curved())
            return chord.at(x);
        const double u = 2 * (x - chord.from) / (chord.to - chord.from) - 1;
        return chord.at(x) + numerics::horner(bulge, u);
    }
    /// An estimate of |∫ w·(s − p)| over a part of the arc, for a weight of about 1 that varies
    /// over distances of `unit`. A is zero at the arc's own ends, so only the part's other ends
    /// count.
    [[nodiscard]] double errorOver(Interval part, double unit, bool crowded = false) const {
        if (!curved())
            return 0;
        constexpr double variations = 8;
        const double ends = (part.lo > chord.from ? 1 : 0) + (part.hi < chord.to ? 1 : 0);
        return (crowded ? crowdedArea : area) *
                   (ends + std::min(1.0, variations * part.width() / unit)) +
               rippleArea * part.width() / (chord.to - chord.from);
    }
    /// The point at which it takes the value y, given the point at which the lines do.
    [[nodiscard]] double where(double y, double guess) const;
};

struct SmoothingLimits {
    /// The area that is always accepted, and the most that is if shorter arcs would not reduce it.
    double fineArea = 0;
    double coarseArea = 0;
    /// The size of the values. A ripple r over a width w counts as an area of r²·w/unit.
    double unit = 1;
    /// A slope less than this is nearly level.
    double slope = 1;
    /// How much an area matters within the chord's range, which is 1 at a usual density.
    std::function<double(const Line& chord)> importance;
};

/// Appends arcs for lines[begin, end), which must be finite, sloped one way, and joined. It takes
/// O(n log n) at worst.
void appendArcs(std::span<const Line> lines, std::size_t begin, std::size_t end,
                const SmoothingLimits& limits, std::vector<Arc>& arcs);

} // namespace riposte::numerical::integration
