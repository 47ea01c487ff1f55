#pragma once

#include <functional>
#include <limits>
#include <string>
#include <vector>

namespace riposte::referee::wider {

inline constexpr double endless = std::numeric_limits<double>::infinity();

/// The shortest text that reads back as the number, and a TOML list of such.
std::string textOf(double number);
std::string textOf(const std::vector<double>& numbers);

/// Calls `use(x, weight)` at the nodes of the Gauss-Legendre rule of 4 or 8 points on [lo, hi].
void forGaussNodes(int points, double lo, double hi,
                   const std::function<void(double, double)>& use);

/// A distribution of positions, truncated to [lo, hi]. A position is the type itself, except that
/// listed type number i has the positions (i, i + 1].
struct Law {
    enum class Kind {
        Uniform,
        /// The cdf is x^p, where x runs from 0 at `lo` to 1 at `hi`.
        Power,
        /// The density is in proportion to 1 + p·x.
        Sloping,
        Beta,
        /// With its mode at p.
        Triangular,
        /// With the rate p.
        Exponential,
        /// With the mean p and deviation q, of the type or of its logarithm.
        Normal,
        Lognormal,
        /// With the shape p and scale q.
        Weibull,
        Gamma,
        Pareto,
        /// `values` are the edges.
        Histogram,
        Listed
    };

    Kind kind = Kind::Uniform;
    double lo = 0;
    double hi = 1;
    double p = 0;
    double q = 0;
    std::vector<double> values;
    std::vector<double> weights;

    static Law listing(std::vector<double> values, std::vector<double> weights);

    [[nodiscard]] bool listed() const { return kind == Kind::Listed; }
    [[nodiscard]] double cdf(double position) const;
    [[nodiscard]] double density(double position) const;
    [[nodiscard]] double quantile(double chance) const;
    [[nodiscard]] double typeAt(double position) const;
    /// The positions inside the support where the density jumps or kinks.
    [[nodiscard]] std::vector<double> breaks() const;

    /// The value of `types` in a game file, and one word for it.
    [[nodiscard]] std::string text() const;
    [[nodiscard]] std::string name() const;
};

} // namespace riposte::referee::wider
