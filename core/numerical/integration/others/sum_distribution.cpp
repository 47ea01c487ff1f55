#include "numerical/integration/others/sum_distribution.h"

#include "numerical/integration/others/summand.h"

namespace riposte::numerical::integration {
namespace {

/// The sum over every player, by doubling within each role.
template <class Part, class One, class Add>
Part overAll(const std::vector<Conduct>& rivals, const One& one, const Add& add) {
    std::optional<Part> total;
    for (const Conduct& rival : rivals) {
        Part power = one(rival);
        for (std::size_t count = rival.count(); count > 0; count /= 2) {
            if (count % 2 == 1)
                total = total ? add(*total, power) : power;
            if (count > 1)
                power = add(power, power);
        }
    }
    return total ? std::move(*total) : Part{};
}

Grain grainOf(const std::vector<Conduct>& rivals) {
    Grain grain;
    for (const Conduct& rival : rivals)
        grain = {std::max(grain.unit, rival.unit()), std::max(grain.rounding, rival.rounding())};
    return grain;
}

PointMasses columnsOf(Masses masses) {
    sortByPoint(masses);
    PointMasses columns;
    for (const auto& [point, weight] : masses) {
        columns.points.push_back(point);
        columns.weights.push_back(weight);
    }
    return columns;
}

/// A Summand whose continuous part is a distribution function.
struct FittedSummand {
    Masses atoms;
    Cumulative below;
    /// Where its density jumps or kinks, while there are few such places.
    std::vector<double> corners;
    double error = 0;
};

FittedSummand fittedOf(const Conduct& rival, const Conditional& types, FitLimits limits) {
    FittedSummand one{atomsOf(rival, types)};
    const Interval likely = rival.likelyPositions();
    std::vector<double> room;
    const std::span<const double> breaks = types.breaks(room);
    Points edges;
    forEachSlope(rival, types, [&](const Run& run, const Arc& arc, Interval range) {
        const Run lines{arc.begin, arc.end};
        for (const double end : {range.lo, range.hi})
            edges.push_back(rival.actionAt(lines, range.clamp(likely.clamp(end))));
        for (const double position : breaks)
            if (range.contains(position))
                edges.push_back(rival.actionAt(run, position));
    });
    sortApart(edges, rival.rounding());
    while (edges.size() > limits.cells) {
        Points fewer;
        for (std::size_t i = 0; i + 1 < edges.size(); i += 2)
            fewer.push_back(edges[i]);
        fewer.push_back(edges.back());
        edges = fewer;
    }
    one.corners.assign(edges.begin(), edges.end());
    one.below = Cumulative(
        [&](double x) {
            const Chances chances = rival.chances(types, x);
            double below = chances.below + chances.at;
            for (const WeightedPoint& atom : one.atoms)
                below -= atom.point <= x + rival.rounding() ? atom.weight : 0;
            return below;
        },
        edges, limits);
    one.error = one.below.error() + rival.blur() / rival.unit();
    return one;
}

FittedSummand fittedSumOf(const FittedSummand& first, const FittedSummand& second, Grain grain,
                          FitLimits limits) {
    FittedSummand sum;
    sum.atoms = sumOf(Summand{first.atoms}, Summand{second.atoms}, grain).atoms;
    Interval range{infinity, -infinity};
    Points corners;
    for (const auto& [one, other] : {std::pair{&first, &second}, std::pair{&second, &first}}) {
        if (one->below.empty())
            continue;
        std::vector<double> shifts = other->corners;
        for (const WeightedPoint& atom : other->atoms)
            shifts.push_back(atom.point);
        for (const double shift : shifts) {
            range = hull(range, {one->corners.front() + shift, one->corners.back() + shift});
            for (const double corner : one->corners)
                corners.push_back(corner + shift);
        }
    }
    if (range.lo >= range.hi)
        return sum;
    sortApart(corners, grain.rounding);
    // Each convolution smooths the corners, so that a crowd of them needs no cells of its own.
    if (corners.size() > limits.cells / 2)
        corners = {range.lo, range.hi};
    sum.below = Cumulative(
        [&](double x) {
            double below = first.below.sumBelow(second.below, x);
            for (const auto& [point, weight] : first.atoms)
                below += weight * second.below.at(x - point);
            for (const auto& [point, weight] : second.atoms)
                below += weight * first.below.at(x - point);
            return below;
        },
        corners, limits);
    sum.corners.assign(corners.begin(), corners.end());
    sum.error = first.error + second.error + sum.below.error();
    return sum;
}

} // namespace

SumDistribution::SumDistribution(std::shared_ptr<const std::vector<Conduct>> rivals,
                                 double statePosition)
    : rivals_(std::move(rivals)), statePosition_(statePosition) {
    const Grain grain = grainOf(*rivals_);
    auto sum = overAll<Summand>(
        *rivals_,
        [&](const Conduct& rival) {
            return summandOf(rival, rival.positions().given(statePosition), grain.unit);
        },
        [&](const Summand& x, const Summand& y) { return sumOf(x, y, grain); });
    atoms_ = columnsOf(std::move(sum.atoms));
    coarse_ = columnsOf(compressed(sum.rule, grain.unit, coarseOrder));
    fine_ = columnsOf(std::move(sum.rule));
    range_ = sum.range;
    blur_ = sum.blur;
    crowded_ = sum.crowded;
}

const SumDistribution::Fitted& SumDistribution::fitted() const {
    return fitted_.get([this] {
        const Grain grain = grainOf(*rivals_);
        // Where each state needs a fit of its own, there is time only for a rougher one.
        const bool many = std::any_of(rivals_->begin(), rivals_->end(), [](const Conduct& rival) {
            return rival.positions().dependOnState();
        });
        const FitLimits limits = many ? FitLimits{2e-8, 20} : FitLimits{1e-9, 64};
        auto sum = overAll<FittedSummand>(
            *rivals_,
            [&](const Conduct& rival) {
                return fittedOf(rival, rival.positions().given(statePosition_), limits);
            },
            [&](const FittedSummand& x, const FittedSummand& y) {
                return fittedSumOf(x, y, grain, limits);
            });
        return Fitted{std::move(sum.below), sum.error};
    });
}

} // namespace riposte::numerical::integration
