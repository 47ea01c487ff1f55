#pragma once

#include "model/large_vector.h"

#include <riposte/model/game.h>

namespace riposte::detail {

/// A run of one player's types, with the moments of its type and action and a region that holds
/// them: the band between the chord from its first to its last action, moved by `offsets`.
struct TypeRun {
    double mass = 0;
    double meanType = 0;
    double meanAction = 0;
    double typeVariance = 0;
    double covariance = 0;
    double actionVariance = 0;
    Knot first;
    Knot last;
    Interval offsets{0, 0};

    /// Holds every value of perType·t + perAction·a in the run.
    [[nodiscard]] Interval range(double perType, double perAction) const;
};

/// A balanced tree of runs, whose leaves are the types that share a bin and a piece.
class TypeTree {
public:
    /// A subtree: where its run is kept, and how many leaves it has.
    struct Node {
        std::size_t index = 0;
        std::size_t leaves = 1;

        [[nodiscard]] Node left() const { return {index + 1, leaves / 2}; }
        [[nodiscard]] Node right() const { return {index + leaves / 2 * 2, leaves - leaves / 2}; }
    };

    TypeTree(const Prior& prior, const Strategy& strategy);

    [[nodiscard]] Node root() const { return {0, (runs_.size() + 1) / 2}; }
    [[nodiscard]] const TypeRun& operator[](Node node) const { return runs_[node.index]; }

private:
    LargeVector<TypeRun> runs_;
};

} // namespace riposte::detail
