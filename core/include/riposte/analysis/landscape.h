#pragma once

#include <riposte/response/best_response.h>

namespace riposte {

/// A finite range of actions that holds the strategy of `seat` and its best response, within the
/// player's bounds. It is never a single point unless the bounds are.
Interval playRange(const Game& game, const Strategies& strategies, std::size_t seat);

struct CurvePoint {
    double x = 0;
    double y = 0;
    bool operator==(const CurvePoint&) const = default;
};

/// The graph of a function, as polylines in order of x. It jumps from one run to the next.
struct Curve {
    std::vector<std::vector<CurvePoint>> runs;
    /// The function's own value at each jump. The runs' ends there are only its limits.
    std::vector<CurvePoint> closed;
};

/// EU(t, ·) for one type. In each point x is an action and y its expected payoff.
struct PayoffSlice {
    Curve curve;
    /// What the type does now.
    CurvePoint current;
    /// The best response and the supremum. Empty if the payoff is unbounded.
    std::optional<CurvePoint> best;
    /// Set if the supremum is only approached, from this side of best->x.
    std::optional<Side> approachedFrom;
};

/// V(t) − EU(t, a) at the centres of equal cells.
struct RegretGrid {
    Interval types;
    Interval actions;
    std::size_t columns = 0;
    std::size_t rows = 0;
    /// Row by row from the lowest action. NaN for actions out of bounds, for types of zero density
    /// and for types whose payoff is unbounded.
    std::vector<double> values;
    /// The largest value that is a number.
    double highest = 0;

    [[nodiscard]] double at(std::size_t column, std::size_t row) const {
        return values[row * columns + column];
    }
};

/// One seat's payoffs in a profile, in forms that can be drawn. Building it costs a best response.
/// It keeps no reference to its arguments, and may be shared between threads.
class Landscape {
public:
    Landscape(const Game& game, const Strategies& strategies, std::size_t seat);

    /// playRange with a margin, within the player's bounds.
    [[nodiscard]] Interval actionRange() const;

    /// EU(t, ·) over the finite range `actions`, cut to the bounds. It has a small multiple of
    /// `resolution` points, with every kink and jump unless there are more of them than that.
    [[nodiscard]] PayoffSlice slice(double type, Interval actions,
                                    std::size_t resolution = 400) const;

    /// EU(t, s(t)) and V(t) − EU(t, s(t)) for one type. The regret is infinite if V(t) is.
    [[nodiscard]] double payoffAt(double type) const;
    [[nodiscard]] double regretAt(double type) const;

    /// The same over the types of positive density, leaving out infinite values. The regret's curve
    /// passes through the worst type.
    [[nodiscard]] Curve payoffByType(std::size_t resolution = 400) const;
    [[nodiscard]] Curve regretByType(std::size_t resolution = 400) const;

    /// Columns run over all the player's types, and rows over `actions`.
    [[nodiscard]] RegretGrid regretGrid(Interval actions, std::size_t columns,
                                        std::size_t rows) const;

private:
    struct Data;
    std::shared_ptr<const Data> data_;
};

} // namespace riposte
