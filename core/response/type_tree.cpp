#include "response/type_tree.h"

namespace riposte::detail {
namespace {

struct UniformRun {
    double mass = 0;
    Knot first;
    Knot last;
};

LargeVector<UniformRun> uniformRuns(const Prior& prior, const Strategy& strategy) {
    LargeVector<UniformRun> runs;
    runs.reserve(prior.bins() + strategy.pieces.size());
    auto piece = strategy.pieces.begin();
    const auto lastPiece = strategy.pieces.end() - 1;
    for (std::size_t bin = 0; bin < prior.bins(); ++bin) {
        const Interval types{prior.edges()[bin], prior.edges()[bin + 1]};
        for (double from = types.lo; from < types.hi;) {
            while (piece != lastPiece && piece->to <= from)
                ++piece;
            const double to = piece == lastPiece ? types.hi : std::min(piece->to, types.hi);
            const double mass = prior.masses()[bin] * ((to - from) / types.width());
            if (mass > 0)
                runs.push_back({mass, {from, piece->at(from)}, {to, piece->at(to)}});
            from = to;
        }
    }
    return runs;
}

TypeRun leafRun(const UniformRun& run) {
    const double width = run.last.type - run.first.type;
    const double rise = run.last.action - run.first.action;
    return {run.mass,
            run.first.type + width / 2,
            run.first.action + rise / 2,
            width * width / 12,
            width * rise / 12,
            rise * rise / 12,
            run.first,
            run.last};
}

TypeRun joinedRun(const TypeRun& left, const TypeRun& right) {
    TypeRun run{.mass = left.mass + right.mass, .first = left.first, .last = right.last};
    const double share = right.mass / run.mass;
    const double types = right.meanType - left.meanType;
    const double actions = right.meanAction - left.meanAction;
    const auto pooled = [&](double TypeRun::*moment, double between) {
        run.*moment = (1 - share) * (left.*moment + share * between) + share * (right.*moment);
    };
    run.meanType = left.meanType + share * types;
    run.meanAction = left.meanAction + share * actions;
    pooled(&TypeRun::typeVariance, types * types);
    pooled(&TypeRun::covariance, types * actions);
    pooled(&TypeRun::actionVariance, actions * actions);

    const double slope = (run.last.action - run.first.action) / (run.last.type - run.first.type);
    for (const TypeRun* part : {&left, &right})
        for (const Knot& end : {part->first, part->last}) {
            const double offset =
                end.action - run.first.action - slope * (end.type - run.first.type);
            run.offsets = {std::min(run.offsets.lo, offset + part->offsets.lo),
                           std::max(run.offsets.hi, offset + part->offsets.hi)};
        }
    return run;
}

void growTree(LargeVector<TypeRun>& runs, TypeTree::Node node, const UniformRun* leaves) {
    if (node.leaves == 1) {
        runs[node.index] = leafRun(*leaves);
        return;
    }
    growTree(runs, node.left(), leaves);
    growTree(runs, node.right(), leaves + node.left().leaves);
    runs[node.index] = joinedRun(runs[node.left().index], runs[node.right().index]);
}

} // namespace

Interval TypeRun::range(double perType, double perAction) const {
    const double start = perType * first.type + perAction * first.action;
    const double end = perType * last.type + perAction * last.action;
    const double under = perAction * offsets.lo;
    const double over = perAction * offsets.hi;
    return {std::min(start, end) + std::min(under, over),
            std::max(start, end) + std::max(under, over)};
}

TypeTree::TypeTree(const Prior& prior, const Strategy& strategy) {
    const LargeVector<UniformRun> leaves = uniformRuns(prior, strategy);
    runs_.resize(2 * leaves.size() - 1);
    growTree(runs_, root(), leaves.data());
}

} // namespace riposte::detail
