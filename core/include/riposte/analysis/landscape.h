#pragma once

#include <riposte/engine/engine.h>

namespace riposte {

/// A finite range of actions that holds the strategy of `seat` and its best response, within the
/// player's bounds. It is never a single point unless the bounds are.
Interval playRange(const Engine& engine, const Strategies& strategies, std::size_t seat);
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
    /// Whether the curve is as high at an action that lies visibly apart from best->x.
    bool severalBest = false;
};

/// V(t) − EU(t, a) at the centres of equal cells.
struct RegretGrid {
    Interval types;
    Interval actions;
    std::size_t columns = 0;
    std::size_t rows = 0;
    /// Row by row from the lowest action. NaN for actions out of bounds or closed to the type,
    /// for types of zero density and for types whose payoff is unbounded. Where actions are listed,
    /// a cell has the regret of the nearest.
    std::vector<double> values;
    /// The largest value that is a number.
    double highest = 0;

    [[nodiscard]] double at(std::size_t column, std::size_t row) const {
        return values[row * columns + column];
    }
};

/// Types for whom a whole range of actions is best, their own among them.
struct Indifference {
    Interval types;
    /// The actions that are best for every one of those types. An end may be an action bound, and
    /// so infinite.
    Interval actions;
    /// Over `types`, an action of that range that a person would expect. The others' strategies
    /// need not be best responses to it, so it is no part of any result.
    Strategy natural;
};

/// The strategy with the natural action in each of the ranges. The ε of the one is not that of the
/// other.
Strategy withNaturalActions(const Strategy& strategy, std::span<const Indifference> ranges);

/// One seat's payoffs in a profile, in forms that can be drawn. Building it costs a best response.
/// It keeps no reference to its arguments, and may be shared between threads.
class Landscape {
public:
    Landscape(const Engine& engine, const Strategies& strategies, std::size_t seat);
    Landscape(const Game& game, const Strategies& strategies, std::size_t seat);

    /// The same, with its curves by type and its grid cut to these types, such as the typical ones.
    [[nodiscard]] Landscape over(Interval types) const;

    /// The best response, with ties broken towards the seat's own strategy.
    [[nodiscard]] const Response& response() const;

    /// In order of type. Ranges too narrow to see are left out, as are listed actions. It costs a
    /// few thousand expected payoffs.
    [[nodiscard]] std::vector<Indifference> indifference() const;

    /// playRange with a margin, within the player's bounds.
    [[nodiscard]] Interval actionRange() const;

    /// EU(t, ·) over the finite range `actions`, cut to the bounds. It has a small multiple of
    /// `resolution` points, with every kink and jump unless there are more of them than that.
    /// Listed actions give no runs, and a closed point each.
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
    Interval types_;
};

} // namespace riposte
