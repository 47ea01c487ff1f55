#pragma once

#include <riposte/model/interval.h>

#include <vector>

namespace riposte {

/// A piecewise-uniform distribution of types. Bin i is (edges[i], edges[i + 1]].
class Prior {
public:
    /// Uniform on [0, 1].
    Prior() : Prior({0, 1}, {1}) {}
    /// `weights` are relative masses, and may be zero. Throws std::invalid_argument unless the
    /// edges are finite and rising, with one weight a bin, none negative and some positive.
    Prior(std::vector<double> edges, std::vector<double> weights);
    static Prior uniform(double lo, double hi) { return Prior({lo, hi}, {1}); }

    [[nodiscard]] const std::vector<double>& edges() const { return edges_; }
    /// Each bin's probability.
    [[nodiscard]] const std::vector<double>& masses() const { return masses_; }
    [[nodiscard]] std::size_t bins() const { return masses_.size(); }
    [[nodiscard]] Interval types() const { return {edges_.front(), edges_.back()}; }
    /// The types, less any empty bins at either end.
    [[nodiscard]] Interval support() const { return {quantile(0), quantile(1)}; }
    [[nodiscard]] double density(std::size_t bin) const {
        return masses_[bin] / (edges_[bin + 1] - edges_[bin]);
    }
    /// The bin that holds `type`, or the nearest one.
    [[nodiscard]] std::size_t binOf(double type) const;
    [[nodiscard]] double cdf(double type) const;
    /// The type with this much probability below it. It never lies inside an empty bin.
    [[nodiscard]] double quantile(double probability) const;

    bool operator==(const Prior&) const = default;

private:
    std::vector<double> edges_;
    std::vector<double> masses_;
    std::vector<double> cumulative_;
};

} // namespace riposte
