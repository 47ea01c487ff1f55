#pragma once

#include <deque>
#include <vector>

namespace riposte::numerics {

/// Anderson's acceleration of x ← x + step(x). It mixes the last few points so that their steps
/// cancel, and so reaches fixed points from which plain iteration runs away.
class Anderson {
public:
    /// `damping` is the share of a step that is taken where the past says nothing.
    explicit Anderson(double damping = 1) : damping_(damping) {}

    [[nodiscard]] std::vector<double> next(const std::vector<double>& point,
                                           const std::vector<double>& step);

private:
    struct Visit {
        std::vector<double> point;
        std::vector<double> step;
    };

    double damping_;
    std::deque<Visit> past_;
};

} // namespace riposte::numerics
