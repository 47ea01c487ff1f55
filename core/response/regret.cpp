#include "response/regret.h"

#include "response/cell_walk.h"
#include "response/stretch_tree.h"

namespace riposte::detail {
namespace {

/// Simpson's rule, which is exact for a quadratic.
double meanOf(const std::array<double, 3>& values) {
    return (values[0] + 4 * values[1] + values[2]) / 6;
}

/// The type at which a quadratic with these three values is highest, and its value there.
std::pair<double, double> peakAmong(Interval types, const std::array<double, 3>& values) {
    const auto [start, middle, end] = values;
    const double slope = (end - start) / 2;
    const double sag = middle - (start + end) / 2;
    if (std::abs(slope) < 2 * sag) {
        const double x = slope / (2 * sag);
        return {types.middle() + x * types.width() / 2, middle + slope * x / 2};
    }
    return start > end ? std::pair{types.lo, start} : std::pair{types.hi, end};
}

/// Keeps the worst regret of the cells that it is shown.
struct WorstCell {
    const PayoffCurve& curve;
    Regret& regret;

    /// Whether the cell has any regret that counts.
    bool note(const Cell& cell) {
        const auto [type, worst] = peakAmong(cell.types, cell.regret);
        if (cell.isolated || !(worst > curve.tieAt(cell.payoff[1])))
            return false;
        if (worst > regret.worst) {
            regret.worst = worst;
            regret.worstType = type;
        }
        return true;
    }
    bool visit(const Cell& cell) {
        note(cell);
        return true;
    }
};

/// Building a StretchTree costs about as much as this many walks through all the stretches.
constexpr std::size_t passesBeforeTree = 8;

class RegretSum {
public:
    RegretSum(const PayoffCurve& curve, const Envelope& envelope, const Prior& prior,
              const std::stop_token& stop)
        : curve_(curve), envelope_(envelope), prior_(prior),
          stop_(stop), regret_{.worstType = prior.quantile(0)},
          budget_(passesBeforeTree * curve.breakpoints.size()) {}

    [[nodiscard]] const Regret& regret() const { return regret_; }

    bool visit(const Cell& cell) {
        const double mass = cell.density * cell.types.width();
        regret_.payoff += mass * meanOf(cell.payoff);
        if (WorstCell{curve_, regret_}.note(cell))
            regret_.exAnte += mass * std::max(0.0, meanOf(cell.regret));
        return !stop_.stop_requested();
    }

    /// Sums a piece's regret over many stretches at once, from a StretchTree. Building the tree
    /// pays only if the strategy passes each breakpoint many times, so the first pieces are
    /// declined.
    bool leap(const Crossing& crossing, std::size_t stretches) {
        budget_ -= std::min(budget_, stretches);
        if (budget_ > 0 || crossing.types.width() <= curve_.scale.typeRounding)
            return false;
        if (!tree_)
            tree_.emplace(curve_);
        const std::vector<double>& edges = prior_.edges();
        for (std::size_t bin = prior_.binOf(crossing.types.lo);
             bin < prior_.bins() && edges[bin] < crossing.types.hi; ++bin) {
            const Interval types{crossing.types.clamp(edges[bin]),
                                 crossing.types.clamp(edges[bin + 1])};
            if (prior_.masses()[bin] > 0 && types.width() > curve_.scale.typeRounding)
                add(*tree_, {types, crossing.actionAt(types.lo), crossing.actionAt(types.hi)},
                    prior_.density(bin));
        }
        return true;
    }

private:
    void add(const StretchTree& tree, const Crossing& crossing, double density) {
        const auto [lo, hi] = std::minmax(crossing.first, crossing.last);
        if (lo == hi)
            return;
        const double typePerAction = crossing.types.width() / (crossing.last - crossing.first);
        const double payoff = std::abs(typePerAction) *
                              tree.integral(tree.root(), {lo, hi},
                                            {crossing.types.lo, crossing.first}, typePerAction);
        double best = 0;
        auto segment = segmentAt(envelope_, crossing.types.lo);
        for (double from = crossing.types.lo; from < crossing.types.hi; ++segment) {
            const double to = std::min(segment->to, crossing.types.hi);
            const ValueCurve& value = segment->value;
            best += (to - from) * meanOf({value.at(from), value.at((from + to) / 2), value.at(to)});
            from = to;
        }
        regret_.payoff += density * payoff;
        if (best - payoff > crossing.types.width() * curve_.scale.payoffRounding)
            regret_.exAnte += density * (best - payoff);
        search(tree, tree.root(), crossing);
    }

    /// Branch and bound for the worst regret. V is convex, so it lies under its chord.
    void search(const StretchTree& tree, StretchTree::Node node, const Crossing& whole) {
        const Interval actions = tree.actions(node);
        const double first = actions.clamp(whole.first), last = actions.clamp(whole.last);
        const Crossing part{{whole.typeAt(first), whole.typeAt(last)}, first, last};
        if (first == last || part.types.width() <= 0)
            return;
        if (node.leaf()) {
            WorstCell worst{curve_, regret_};
            CellWalk(curve_, envelope_, prior_, worst).over(part, curve_.stretch(node.first));
            return;
        }
        const auto [lo, hi] = part.types;
        const double start = segmentAt(envelope_, lo)->value.at(lo);
        const double end = segmentAt(envelope_, hi)->value.at(hi);
        const std::array bound{start - tree.lowerBound(node, lo, first),
                               (start + end) / 2 -
                                   tree.lowerBound(node, part.types.middle(), (first + last) / 2),
                               end - tree.lowerBound(node, hi, last)};
        const auto [type, most] = peakAmong(part.types, bound);
        if (most <= regret_.worst + curve_.tieAt(start))
            return;
        const auto [lower, upper] = node.halves();
        const bool lowerFirst = part.actionAt(type) <= tree.actions(lower).hi;
        search(tree, lowerFirst ? lower : upper, whole);
        search(tree, lowerFirst ? upper : lower, whole);
    }

    const PayoffCurve& curve_;
    const Envelope& envelope_;
    const Prior& prior_;
    const std::stop_token& stop_;
    Regret regret_;
    /// How many more stretches may be walked through before the tree is worth building.
    std::size_t budget_;
    std::optional<StretchTree> tree_;
};

/// Stops at the first cell whose types do not take a best action.
struct BestActionCheck {
    const PayoffCurve& curve;

    [[nodiscard]] bool visit(const Cell& cell) const {
        if (cell.isolated)
            return true;
        return peakAmong(cell.types, cell.regret).second <= curve.tieAt(cell.payoff[1]) &&
               (cell.types.width() <= tolerance::stationary * curve.scale.types ||
                (stationary(cell, cell.types.lo, cell.action[0]) &&
                 stationary(cell, cell.types.hi, cell.action[2])));
    }
    static bool leap(const Crossing& /*crossing*/, std::size_t /*stretches*/) { return false; }

    [[nodiscard]] bool stationary(const Cell& cell, double type, double action) const {
        const Scale& scale = curve.scale;
        return std::abs(cell.stretch->gradient(type, action)) <=
               (tolerance::stationary * scale.payoffs + scale.payoffRounding) / scale.actions +
                   2 * std::abs(cell.stretch->expansion.h2) *
                       (tolerance::stationary * scale.actions + scale.actionRounding);
    }
};

} // namespace

Regret regretOf(const PayoffCurve& curve, const Envelope& envelope, const Prior& prior,
                const Strategy& strategy, const std::stop_token& stop) {
    RegretSum sum(curve, envelope, prior, stop);
    if (!CellWalk(curve, envelope, prior, sum).over(strategy))
        throw Cancelled();
    return sum.regret();
}

bool isBest(const PayoffCurve& curve, const Envelope& envelope, const Prior& prior,
            const Strategy& strategy) {
    const BestActionCheck check{curve};
    return curve.allows(strategy) && CellWalk(curve, envelope, prior, check).over(strategy);
}

} // namespace riposte::detail
