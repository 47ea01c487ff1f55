#pragma once

#include "numerical/search/curve/curve.h"

namespace riposte::numerical {

/// The slots of a Curve, and play on them.
struct CurveMesh {
    std::vector<double> shares;
    std::vector<double> places;
    detail::GridPlay play;
};

/// How a path is begun. One that is lost from one beginning often is not from another.
struct Beginning {
    /// The barrier's weight on staying out.
    double outShare = 0;
    std::size_t cells = 0;
};

/// Even cells, and even play at this barrier.
CurveMesh firstMesh(const TieGame& game, const Footing& footing, Beginning beginning,
                    double barrier);

/// For each slot: the most regret within it, as a multiple of that `allowed`.
std::vector<double> regretsInCells(const TieGame& game, const Footing& footing,
                                   std::span<const CurveNode> nodes, double allowed);

/// For each slot: the parts that it needs, so that none has much more probability than `size`, nor
/// more regret than is allowed. It need not be a whole number.
std::vector<double> evenParts(std::span<const CurveNode> nodes, const detail::GridPlay& play,
                              std::span<const double> regrets, double size);
/// The same for regrets alone, in whole numbers, so that the other cells stay as they are.
std::vector<double> sharpParts(std::span<const double> regrets);

CurveMesh cutInto(std::span<const double> parts, const Curve& curve,
                  std::span<const CurveNode> nodes, const detail::PathPoint& point);

/// The strategies, less the mass that the barrier alone keeps in slots of over `regret`.
Strategies strategiesThrough(const TieGame& game, const Footing& footing,
                             std::span<const CurveNode> nodes, double regret);

} // namespace riposte::numerical
