#include "response/stretch_tree.h"

namespace riposte::detail {

StretchTree::StretchTree(const PayoffCurve& curve)
    : curve_(curve), summaries_(2 * curve.breakpoints.size() - 3) {
    summarise(root());
}

StretchTree::Summary StretchTree::summaryOf(std::size_t stretch, Interval range) const {
    const Stretch s = curve_.stretch(stretch);
    const PayoffLine start = s.lineAt(range.lo), end = s.lineAt(range.hi);
    const double width = range.width();
    const double sag = s.expansion.h2 * width * width;
    const double dip = std::max(sag / 4, 0.0);
    return {width * (start.g + end.g) / 2,
            width * width * (start.g + 2 * end.g) / 6,
            width * ((start.h + end.h) / 2 - sag / 6),
            {dip, dip}};
}

double StretchTree::chord(Node node, double type, double action) const {
    const Breakpoint& start = curve_.breakpoints[node.first - 1];
    const Breakpoint& end = curve_.breakpoints[node.end - 1];
    const double low = start.above.at(type);
    return low +
           (end.below.at(type) - low) * ((action - start.action) / (end.action - start.action));
}

void StretchTree::summarise(Node node) {
    Summary& sum = summaries_[node.index];
    if (node.leaf()) {
        sum = summaryOf(node.first, actions(node));
        return;
    }
    for (const Node half : node.halves()) {
        summarise(half);
        const Summary& part = summaries_[half.index];
        const Interval range = actions(half);
        sum.g += part.g;
        sum.moment += part.moment + part.g * (range.lo - actions(node).lo);
        sum.h += part.h;
        for (std::size_t side = 0; side < 2; ++side) {
            const double type = side == 0 ? curve_.types.lo : curve_.types.hi;
            for (const double end : {range.lo, range.hi})
                sum.dip[side] = std::max(sum.dip[side], part.dip[side] + chord(node, type, end) -
                                                            chord(half, type, end));
        }
    }
}

double StretchTree::integral(Node node, Interval range, Knot start, double typePerAction) const {
    const Interval all = actions(node);
    const Interval part{std::max(all.lo, range.lo), std::min(all.hi, range.hi)};
    if (part.width() <= 0)
        return 0;
    if (part != all && !node.leaf()) {
        const auto [lower, upper] = node.halves();
        return integral(lower, range, start, typePerAction) +
               integral(upper, range, start, typePerAction);
    }
    const Summary sum = part == all ? summaries_[node.index] : summaryOf(node.first, part);
    const double type = start.type + typePerAction * (part.lo - start.action);
    return type * sum.g + typePerAction * sum.moment + sum.h;
}

double StretchTree::lowerBound(Node node, double type, double action) const {
    // The deepest dip is a maximum of lines in the type, and so lies under its own chord.
    const auto [lowest, highest] = summaries_[node.index].dip;
    return chord(node, type, action) - lowest -
           (highest - lowest) * (type - curve_.types.lo) / curve_.types.width();
}

} // namespace riposte::detail
