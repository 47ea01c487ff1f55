#pragma once

#include "response/payoff_curve.h"

#include <array>

namespace riposte::detail {

/// A balanced tree over a curve's inner stretches. It sums and bounds the payoff along a line
/// through many of them without visiting each.
class StretchTree {
public:
    /// The stretches from `first` up to but excluding `end`.
    struct Node {
        std::size_t index = 0;
        std::size_t first = 0;
        std::size_t end = 0;

        [[nodiscard]] bool leaf() const { return end - first == 1; }
        [[nodiscard]] std::array<Node, 2> halves() const {
            const std::size_t half = (end - first) / 2;
            return {Node{index + 1, first, first + half},
                    Node{index + 2 * half, first + half, end}};
        }
    };

    /// Keeps a reference to the curve, which needs two breakpoints.
    explicit StretchTree(const PayoffCurve& curve);

    [[nodiscard]] Node root() const { return {0, 1, curve_.breakpoints.size()}; }
    [[nodiscard]] Interval actions(Node node) const {
        return {curve_.breakpoints[node.first - 1].action, curve_.breakpoints[node.end - 1].action};
    }
    /// The integral of EU over the node's actions in `range`, where the type that takes the action
    /// a is start.type + typePerAction·(a − start.action).
    [[nodiscard]] double integral(Node node, Interval range, Knot start,
                                  double typePerAction) const;
    /// At most EU(type, action), for an action of the node. It is a quadratic along any line.
    [[nodiscard]] double lowerBound(Node node, double type, double action) const;

private:
    /// Moments are taken about the node's own lowest action, so that none is a small difference.
    struct Summary {
        /// ∫G, ∫G·(a − lowest) and ∫H.
        double g = 0, moment = 0, h = 0;
        /// How far EU dips under its chord, for the lowest and the highest type.
        std::array<double, 2> dip{};
    };

    [[nodiscard]] Summary summaryOf(std::size_t stretch, Interval range) const;
    [[nodiscard]] double chord(Node node, double type, double action) const;
    void summarise(Node node);

    const PayoffCurve& curve_;
    LargeVector<Summary> summaries_;
};

} // namespace riposte::detail
