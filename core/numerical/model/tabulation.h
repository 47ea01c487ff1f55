#pragma once

#include "numerical/model/type_distribution.h"
#include "numerics/roots.h"

#include <array>

// A density becomes a piecewise Chebyshev interpolant of degree 15, with power laws for its tails.
// Every prior is then equally quick to use, and its distribution function, density and quantiles
// agree with each other to rounding.
namespace riposte::numerical {

struct DensitySource {
    /// The density up to a factor. It is asked only strictly inside the support.
    numerics::Univariate density;
    Interval support;
    /// Where it jumps or kinks.
    std::vector<double> breaks;
    /// Points spread over where the probability lies, so that no peak is overlooked.
    std::vector<double> landmarks;
    /// The chance of the support's lowest point.
    double atom = 0;
    /// The error allowed in a probability, as a share of the smaller of it and its complement.
    double accuracy = 1e-12;
};

struct Tabulated {
    SharedDistribution distribution;
    /// The integral of the source's density.
    double mass = 0;
};

/// Throws std::invalid_argument if the density has no finite integral, or no finite mean.
Tabulated tabulated(const DensitySource& source);

/// Landmarks for a density that has these values at these rising points.
std::vector<double> landmarksFrom(std::span<const double> points, std::span<const double> values);

/// A polynomial on [0, 1], from the constant term up.
inline constexpr std::size_t panelTerms = 16;
using PanelPolynomial = std::array<double, panelTerms>;

/// The Chebyshev points of the first kind on [0, 1], and the coefficients of the series that
/// interpolates samples at them, by a discrete cosine transform.
const PanelPolynomial& panelNodes();
PanelPolynomial chebyshevSeries(const PanelPolynomial& samples);

/// The part of a distribution below its median, counted from the outside in so that small chances
/// keep their digits. The part above the median is held as its mirror image.
struct LowerHalf {
    /// The end of the support, which may be infinite.
    double end = 0;
    double atom = 0;
    /// The chance between the end and the first edge, where it follows a power of the distance.
    double tailMass = 0;
    std::vector<double> edges;
    /// The density between each pair of edges, as a Chebyshev series.
    std::vector<PanelPolynomial> series;
};

SharedDistribution distributionOfHalves(const LowerHalf& lower, const LowerHalf& mirroredUpper,
                                        std::vector<double> breaks);

} // namespace riposte::numerical
