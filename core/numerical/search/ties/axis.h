#pragma once

#include "numerical/model/model.h"

namespace riposte::numerical {

/// Everyone's actions laid along one line, on which payoffs jump where two players meet. In an
/// auction a place on it is a bid, and in a tender minus the price. With a head start it is a
/// score.
struct Axis {
    /// The players who follow one strategy.
    struct Seat {
        std::size_t role = 0;
        std::size_t count = 1;
        double slope = 1;
        double shift = 0;
        /// The places of its action bounds.
        Interval bounds;

        [[nodiscard]] double action(double place) const { return slope * place + shift; }
        [[nodiscard]] double place(double action) const { return (action - shift) / slope; }
    };

    std::vector<Seat> seats;
    /// A finite range that probably holds the equilibrium.
    Interval window;
    /// In order: the places, such as reserves and bounds, where a payoff may jump or kink whatever
    /// the others do. Only these can hold an atom. Where actions are listed, they are the list.
    std::vector<double> corners;
    /// A step that settles which side of a place is meant, and changes nothing else.
    double nudge = 0;

    [[nodiscard]] Axis reversed() const;
};

/// The axis with a seat for each seed, or nothing if payoffs do not turn on who is ahead.
std::optional<Axis> axisOf(const Model& model, const Strategies& seeds);

} // namespace riposte::numerical
