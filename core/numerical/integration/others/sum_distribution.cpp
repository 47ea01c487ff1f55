#include "numerical/integration/others/sum_distribution.h"

#include "model/tolerance.h"

#include <map>

namespace riposte::numerical::integration {
namespace {

using numerics::Cumulative, numerics::FitLimits;

/// The nodes in each bin. A singularity at 0 leaves n nodes on [x, 4x] an error of about 9^−n.
constexpr std::size_t fineOrder = 10;
constexpr std::size_t coarseOrder = 8;

/// The natural size of what is summed, and how close two sums must be to be equal.
struct Grain {
    double unit = 0;
    double rounding = 0;
};

/// The sum of some players' actions.
struct Summand {
    /// Rising.
    Masses atoms;
    /// For the continuous part. The rest are as in SumDistribution.
    Masses rule;
    Interval range{infinity, -infinity};
    double blur = 0;
    bool crowded = false;

    [[nodiscard]] Interval all() const {
        return atoms.empty() ? range : hull(range, {atoms.front().point, atoms.back().point});
    }
    /// Moves all but the heaviest `most` atoms into the rule.
    void crowd(std::size_t most, double unit);
};

/// The bins are [x, 4x] and their mirror images, down to 4^−9 of the unit.
constexpr double binRatio = 4;
constexpr int lowestBin = -9;
/// A bin of less probability than this is far under the tolerance, and gets two nodes.
constexpr double slightBin = 1e-11;
/// Lighter atoms are dropped. The two limits bound the memory and the time of one convolution.
constexpr double lightestAtom = 1e-40;
constexpr std::size_t mostAtoms = 20'000;
constexpr std::size_t mostAtomPairs = 1'000'000;

Masses merged(Masses atoms, double rounding) {
    std::ranges::sort(atoms, {}, &WeightedPoint::point);
    std::size_t kept = 0;
    for (const WeightedPoint& atom : atoms)
        if (kept > 0 && atom.point - atoms[kept - 1].point <=
                            rounding + tolerance::arithmetic * std::abs(atom.point))
            atoms[kept - 1].weight += atom.weight;
        else if (atom.weight > lightestAtom)
            atoms[kept++] = atom;
    atoms.resize(kept);
    return atoms;
}

void appendPairs(const Masses& first, const Masses& second, Masses& sums) {
    for (const WeightedPoint& x : first)
        for (const WeightedPoint& y : second)
            sums.push_back({x.point + y.point, x.weight * y.weight});
}

/// The atoms of the sum without sorting, if those of both parts lie on one short lattice.
std::optional<Masses> sumOnGrid(const Masses& first, const Masses& second, double rounding) {
    if (first.size() < 2 || second.size() < 2)
        return std::nullopt;
    double step = infinity;
    for (const Masses* part : {&first, &second})
        for (std::size_t i = 1; i < part->size(); ++i)
            step = std::min(step, (*part)[i].point - (*part)[i - 1].point);
    const double start = first[0].point + second[0].point;
    const double width = first.back().point + second.back().point - start;
    const double steps = std::round(width / step);
    if (steps > static_cast<double>(mostAtomPairs))
        return std::nullopt;
    step = width / steps;
    std::array<std::vector<std::size_t>, 2> places;
    for (const std::size_t which : {0U, 1U})
        for (const Masses& part = which == 0 ? first : second; const WeightedPoint& atom : part) {
            const double offset = atom.point - part[0].point, place = std::round(offset / step);
            if (std::abs(offset - place * step) >
                rounding + tolerance::arithmetic * std::abs(atom.point))
                return std::nullopt;
            places[which].push_back(static_cast<std::size_t>(place));
        }
    std::vector<double> weights(places[0].back() + places[1].back() + 1);
    for (std::size_t i = 0; i < first.size(); ++i)
        for (std::size_t j = 0; j < second.size(); ++j)
            weights[places[0][i] + places[1][j]] += first[i].weight * second[j].weight;
    Masses sums;
    for (std::size_t i = 0; i < weights.size(); ++i)
        if (weights[i] > lightestAtom)
            sums.push_back({start + static_cast<double>(i) * step, weights[i]});
    return sums;
}

/// Bins are numbered outwards from zero, with the sign of their points.
int binOf(double point, double unit) {
    const double size = std::abs(point) / unit;
    const int bin = size > 0 ? std::max((std::ilogb(size) - 2 * lowestBin + 2) / 2, 0) : 0;
    return point < 0 ? -bin : bin;
}

/// Calls `use` with each sloped arc, its run, and its positions within the support.
template <class Use>
void forEachSlope(const Conduct& rival, const Conditional& types, const Use& use) {
    for (const Run& run : rival.runs())
        rival.forEachArc(run, types.support(), [&](const Arc& arc, Interval range) {
            if (!arc.chord.flat() && types.mass(range.lo, range.hi) > 0)
                use(run, arc, range);
        });
}

/// Replaces the masses in each bin by their Gauss rule of this order.
Masses compressed(const Masses& masses, double unit, std::size_t order) {
    std::map<int, Masses> bins;
    Masses* last = nullptr;
    int lastBin = 0;
    for (const WeightedPoint& each : masses) {
        if (each.weight <= lightestAtom)
            continue;
        if (const int bin = binOf(each.point, unit); last == nullptr || bin != lastBin)
            last = &bins[lastBin = bin];
        last->push_back(each);
    }
    Masses rule;
    for (const auto& [bin, members] : bins) {
        double mass = 0;
        for (const WeightedPoint& each : members)
            mass += each.weight;
        appendGaussRule(members, mass < slightBin ? 2 : order, rule);
    }
    return rule;
}

void Summand::crowd(std::size_t most, double unit) {
    if (atoms.size() <= most)
        return;
    range = all();
    const auto cut = atoms.begin() + static_cast<std::ptrdiff_t>(most);
    std::ranges::nth_element(atoms, cut, std::greater(), &WeightedPoint::weight);
    rule.insert(rule.end(), cut, atoms.end());
    atoms.resize(most);
    std::ranges::sort(atoms, {}, &WeightedPoint::point);
    rule = compressed(rule, unit, fineOrder);
    crowded = true;
}

Masses atomsOf(const Conduct& rival, const Conditional& types) {
    Masses atoms;
    for (const Run& run : rival.runs()) {
        if (types.atom() > 0 && rival.holds(run, types.support().lo))
            atoms.push_back({rival.actionAt(run, types.support().lo), run.weight * types.atom()});
        for (std::size_t i = run.begin; i < run.end; ++i)
            if (const Line& line = rival.lines()[i]; line.flat())
                atoms.push_back({line.first, run.weight * types.mass(line.from, line.to)});
    }
    return merged(std::move(atoms), rival.rounding());
}

/// One player's action.
Summand summandOf(const Conduct& rival, const Conditional& types, double unit) {
    struct Part {
        const Arc* arc;
        double weight;
        Interval actions;
    };
    Summand one{.atoms = atomsOf(rival, types), .blur = rival.blur()};
    std::vector<Part> parts;
    Masses points;
    Panels panels;
    const std::vector<double> breaks = types.breaks();
    forEachSlope(rival, types, [&](const Run& run, const Arc& arc, Interval range) {
        const Interval actions = rival.actionsWithin(arc, range);
        parts.push_back({&arc, run.weight, actions});
        one.range = hull(one.range, actions);
        const double mass = types.mass(range.lo, range.hi);
        one.blur +=
            run.weight * mass * arc.errorOver(range, rival.role().scale.types) / range.width();
        if (mass < slightBin && std::isfinite(range.width())) {
            points.push_back({actions.middle(), run.weight * mass});
            one.blur += mass * actions.width();
            return;
        }
        Points cuts{range.lo, range.hi};
        std::ranges::copy_if(breaks, std::back_inserter(cuts),
                             [&](double x) { return range.contains(x); });
        for (double size = unit * std::pow(binRatio, lowestBin); size < unit; size *= binRatio)
            for (const double edge : {-size, size})
                if (actions.contains(edge))
                    cuts.push_back(range.clamp(rival.locate(run, edge).lo));
        sortApart(cuts);
        for (std::size_t i = 0; i + 1 < cuts.size(); ++i)
            panels.push_back({cuts[i], cuts[i + 1],
                              cuts.size() == 2 && rival.isShort(range.lo, range.hi),
                              parts.size() - 1, rival.role().scale.types});
    });
    Row actions, density;
    const auto sample = [&](const Panel& panel) {
        const Part& part = parts[panel.tag];
        const Nodes nodes(panel, false);
        for (std::size_t i = 0; i < nodes.size(); ++i) {
            actions[i] = part.actions.clamp(part.arc->at(nodes[i]));
            density[i] = types.density(nodes[i]);
        }
        return nodes;
    };
    one.blur += integrate(panels, {tolerance::stationary}, [&](Panel& panel) {
                    types.sumOver(panel, sample(panel), actions, density);
                }).error;
    for (const Panel& panel : panels) {
        const Nodes nodes = sample(panel);
        double found = 0;
        for (std::size_t i = 0; i < nodes.size(); ++i)
            found += nodes.weight(i) * density[i];
        for (std::size_t i = 0; i < nodes.size() && found > 0; ++i)
            points.push_back({actions[i], parts[panel.tag].weight * panel.mass * nodes.weight(i) *
                                              density[i] / found});
    }
    one.rule = compressed(points, unit, fineOrder);
    return one;
}

Summand sumOf(Summand first, Summand second, Grain grain) {
    Summand sum{.blur = first.blur + second.blur};
    if (std::optional<Masses> atoms = sumOnGrid(first.atoms, second.atoms, grain.rounding)) {
        sum.atoms = std::move(*atoms);
    } else {
        Summand& larger = first.atoms.size() > second.atoms.size() ? first : second;
        Summand& smaller = &larger == &first ? second : first;
        smaller.crowd(static_cast<std::size_t>(std::sqrt(mostAtomPairs)), grain.unit);
        larger.crowd(mostAtomPairs / std::max<std::size_t>(smaller.atoms.size(), 1), grain.unit);
        appendPairs(first.atoms, second.atoms, sum.atoms);
        sum.atoms = merged(std::move(sum.atoms), grain.rounding);
    }
    Masses points;
    appendPairs(first.rule, second.rule, points);
    for (const auto& [one, other] : {std::pair{&first, &second}, std::pair{&second, &first}})
        if (!one->rule.empty()) {
            appendPairs(one->rule, compressed(other->atoms, grain.unit, fineOrder), points);
            sum.range =
                hull(sum.range, {one->range.lo + other->all().lo, one->range.hi + other->all().hi});
        }
    sum.rule = compressed(points, grain.unit, fineOrder);
    sum.crowded = first.crowded || second.crowded;
    sum.crowd(mostAtoms, grain.unit);
    return sum;
}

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
    std::ranges::sort(masses, {}, &WeightedPoint::point);
    PointMasses columns;
    for (const auto& [point, weight] : masses) {
        columns.points.push_back(point);
        columns.weights.push_back(weight);
    }
    return columns;
}

FittedSummand fittedOf(const Conduct& rival, const Conditional& types, FitLimits limits) {
    FittedSummand one{atomsOf(rival, types)};
    const Interval likely = rival.likelyPositions();
    const std::vector<double> breaks = types.breaks();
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
    // Convolution makes kinks milder, so if there are many the adaptive fit is left to find them.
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

SumDistribution::SumDistribution(std::shared_ptr<const std::vector<Conduct>> terms,
                                 double statePosition)
    : rivals(std::move(terms)), statePosition_(statePosition) {
    const Grain grain = grainOf(*rivals);
    auto sum = overAll<Summand>(
        *rivals,
        [&](const Conduct& rival) {
            return summandOf(rival, rival.positions().given(statePosition), grain.unit);
        },
        [&](const Summand& x, const Summand& y) { return sumOf(x, y, grain); });
    atoms = columnsOf(std::move(sum.atoms));
    coarseRule = columnsOf(compressed(sum.rule, grain.unit, coarseOrder));
    fineRule = columnsOf(std::move(sum.rule));
    range = sum.range;
    blur = sum.blur;
    crowded = sum.crowded;
}

const FittedSummand& SumDistribution::fitted() const {
    return fitted_.get([this] {
        const Grain grain = grainOf(*rivals);
        // Where each state needs a fit of its own, there is time only for a rougher one.
        const FitLimits limits =
            anyDependsOnState(*rivals) ? FitLimits{2e-8, 20} : FitLimits{1e-9, 64};
        return overAll<FittedSummand>(
            *rivals,
            [&](const Conduct& rival) {
                return fittedOf(rival, rival.positions().given(statePosition_), limits);
            },
            [&](const FittedSummand& x, const FittedSummand& y) {
                return fittedSumOf(x, y, grain, limits);
            });
    });
}

} // namespace riposte::numerical::integration
