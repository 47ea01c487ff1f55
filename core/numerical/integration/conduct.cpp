#include "numerical/integration/conduct.h"

namespace riposte::numerical::integration {
namespace {

/// SmoothingLimits' areas, as shares of (type scale)·(action scale). They are about the relative
/// error that arcs add to a payoff, so they are kept well under tolerance::search.
constexpr double fineArcArea = 1e-9;
constexpr double coarseArcArea = 2e-8;

/// Extends the line that starts at `knot` with this slope out to `end`, within the bounds. The
/// lines come in order from the knot outwards.
Few<Line, 2> tailFrom(Knot knot, double slope, double end, Interval bounds) {
    const auto line = [](Knot inner, Knot outer, double rise) {
        return inner.type < outer.type
                   ? Line{inner.type, outer.type, inner.action, outer.action, rise}
                   : Line{outer.type, inner.type, outer.action, inner.action, rise};
    };
    if (slope == 0 || !bounds.contains(knot.action))
        return {line(knot, {end, knot.action}, 0)};
    const double reached = knot.action + slope * (end - knot.type);
    const double bound = bounds.clamp(reached);
    if (bound == reached)
        return {line(knot, {end, reached}, slope)};
    const Knot stop{knot.type + (bound - knot.action) / slope, bound};
    return {line(knot, stop, slope), line(stop, {end, bound}, 0)};
}

std::vector<Line> linesOver(const Strategy& strategy, Interval support, const Role& role,
                            bool byType) {
    std::vector<Line> lines;
    lines.reserve(strategy.pieces.size() + 4);
    const Piece& first = strategy.pieces.front();
    if (support.lo < first.from) {
        const auto tail =
            tailFrom({first.from, first.at(first.from)}, first.slope, support.lo, role.actions);
        lines.assign(tail.rbegin(), tail.rend());
    }
    for (const Piece& piece : strategy.pieces)
        for (double from = piece.from; from < piece.to;) {
            const double to = byType ? std::min(piece.to, std::floor(from) + 1) : piece.to;
            lines.push_back({from, to, piece.at(from), piece.at(to), piece.slope});
            from = to;
        }
    if (const Piece& last = strategy.pieces.back(); support.hi > last.to) {
        const auto tail =
            tailFrom({last.to, last.at(last.to)}, last.slope, support.hi, role.actions);
        lines.insert(lines.end(), tail.begin(), tail.end());
    }
    return lines;
}

void appendGuide(const Arc& arc, std::span<const Line> lines, std::vector<std::size_t>& guide) {
    const double step =
        (arc.chord.last - arc.chord.first) / static_cast<double>(arc.end - arc.begin);
    for (std::size_t part = arc.begin, line = arc.begin; part < arc.end; ++part) {
        const double start = arc.chord.first + step * static_cast<double>(part - arc.begin);
        while (line + 1 < arc.end && (start - lines[line].last) * step > 0)
            ++line;
        guide.push_back(line);
    }
}

} // namespace

double pointWithin(Interval range, double unit) {
    // 1/√5, which no typed fraction equals.
    constexpr double offCentre = 0.4472135955;
    if (std::isfinite(range.width()))
        return range.lo + offCentre * range.width();
    return std::isfinite(range.lo)   ? range.lo + offCentre * unit
           : std::isfinite(range.hi) ? range.hi - offCentre * unit
                                     : offCentre * unit;
}

Conduct::Conduct(const Model& model, std::size_t role, std::size_t count,
                 std::span<const Strategy* const> strategies, bool byType)
    : model_(&model), role_(role), count_(count),
      byType_(byType && !model.roles[role].listedTypes.empty()), positions_(model, role),
      unit_(model.roles[role].scale.actions), rounding_(model.roles[role].scale.actionRounding) {
    const Interval support = model.parts[role].marginal->support(0);
    for (const Strategy* strategy : strategies)
        addStrategy(linesOver(*strategy, support, model.roles[role], byType_),
                    1 / static_cast<double>(strategies.size()));
}

void Conduct::addStrategy(const std::vector<Line>& lines, double weight) {
    // A short piece of a steep curve has its ends within rounding too, so an atom must also have a
    // tiny slope.
    constexpr double mostTilt = 100;
    const double levelSlope = mostTilt * rounding_ / role().scale.types;
    const std::size_t start = lines_.size();
    if (start == 0)
        lines_.reserve(lines.size());
    int direction = 0;
    for (Line line : lines) {
        if (line.to <= line.from)
            continue;
        const bool opens =
            lines_.size() == start || (byType_ && line.from == std::floor(line.from));
        const double before = lines_.size() == start ? line.first : lines_.back().last;
        const bool level =
            std::abs(line.last - line.first) <= rounding_ && std::abs(line.slope) <= levelSlope;
        if (std::abs(line.first - before) <= rounding_ &&
            (level || (line.last - before) * line.slope > 0))
            line.first = before;
        if (level)
            line = {line.from, line.to, line.first, line.first, 0};

        const int jump = int{line.first > before} - int{line.first < before};
        const int rise = int{line.slope > 0} - int{line.slope < 0};
        if (opens || jump * rise < 0 || jump * direction < 0 || rise * direction < 0) {
            runs_.push_back({lines_.size(), lines_.size(), 1, weight, {line.from, line.to}});
            direction = rise;
        } else if (direction == 0) {
            direction = jump != 0 ? jump : rise;
        }
        if (!lines_.empty() && line.from == lines_.back().to &&
            (line.first != lines_.back().last || line.flat() != lines_.back().flat()))
            jumps_.push_back(line.from);
        Run& run = runs_.back();
        if (run.end > run.begin && line.flat() && lines_.back().flat() && jump == 0)
            lines_.back().to = line.to;
        else
            lines_.push_back(line);
        run.end = lines_.size();
        run.sign = direction < 0 ? -1 : 1;
        run.positions.hi = line.to;
        for (const double action : {line.first, line.last}) {
            actions_ = hull(actions_, {action, action});
            if (std::isfinite(action))
                finiteActions_ = hull(finiteActions_, {action, action});
        }
    }
}

std::size_t Conduct::lineAt(const Run& run, double position) const {
    const Line* first = &lines_[run.begin];
    const Line* found = std::partition_point(first, first + (run.end - run.begin - 1),
                                             [position](const Line& x) { return x.to < position; });
    return static_cast<std::size_t>(found - lines_.data());
}

double Conduct::meanAction(const Run& run, Interval positions) const {
    const std::size_t first = lineAt(run, positions.lo), last = lineAt(run, positions.hi);
    if (first == last)
        return lines_[first].at(positions.middle());
    // Heights are taken from a typical action, so that a shift of origin costs no digits.
    const double base = finiteActions_.lo;
    const auto areaOf = [base](const Line& line, Interval range) {
        return range.width() * (line.at(range.middle()) - base);
    };
    const std::vector<double>& areas = areas_.get([&] {
        std::vector<double> sums{0};
        sums.reserve(lines_.size() + 1);
        for (const Line& line : lines_)
            sums.push_back(sums.back() + (std::isfinite(line.to - line.from)
                                              ? areaOf(line, {line.from, line.to})
                                              : 0));
        return sums;
    });
    return base + (areaOf(lines_[first], {positions.lo, lines_[first].to}) +
                   (areas[last] - areas[first + 1]) +
                   areaOf(lines_[last], {lines_[last].from, positions.hi})) /
                      positions.width();
}

bool Conduct::holds(const Run& run, double position) const {
    const bool opens = run.positions.lo == runs_.front().positions.lo;
    const bool closes = run.positions.hi == runs_.back().positions.hi;
    return (opens || position > run.positions.lo) && (closes || position <= run.positions.hi);
}

Interval Conduct::locate(const Run& run, double action, bool smooth) const {
    const double sign = run.sign, level = sign * action;
    const Line* const end = lines_.data() + run.end;
    const Line* line = std::partition_point(&lines_[run.begin], end, [&](const Line& each) {
        return sign * each.last < level - rounding_;
    });
    Interval tie{infinity, -infinity};
    const Line* crossed = nullptr;
    for (; line != end && sign * line->first <= level + rounding_; ++line) {
        if (line->flat())
            tie = {std::min(tie.lo, line->from), line->to};
        else if (crossed == nullptr && sign * line->last >= level)
            crossed = line;
    }
    if (tie.lo < tie.hi)
        return tie;
    double position = crossed != nullptr ? crossed->where(action)
                      : line == end      ? run.positions.hi
                                         : line->from;
    if (smooth && crossed != nullptr)
        position = arcs()[arcOf(static_cast<std::size_t>(crossed - lines_.data()))].where(action,
                                                                                          position);
    return {position, position};
}

Chances Conduct::chances(const Conditional& types, double action, bool smooth) const {
    Chances sum;
    for (const Run& run : runs_) {
        const Interval found = locate(run, action, smooth);
        const Tails lower = types.tails(found.lo);
        const Tails upper = found.hi > found.lo ? types.tails(found.hi) : lower;
        const bool whole = runs_.size() == 1;
        const double before = whole ? lower.below : types.tails(run.positions.lo).upTo(lower);
        const double after = whole ? upper.above : upper.upTo(types.tails(run.positions.hi));
        sum.below += run.weight * (run.sign > 0 ? before : after);
        sum.above += run.weight * (run.sign > 0 ? after : before);
        sum.at += run.weight * lower.upTo(upper);
        if (types.atom() > 0 && holds(run, types.support().lo)) {
            const double gap = actionAt(run, types.support().lo) - action;
            (gap < -rounding_  ? sum.below
             : gap > rounding_ ? sum.above
                               : sum.at) += run.weight * types.atom();
        }
    }
    return sum;
}

void Conduct::chancesShortOf(const Conditional& types, double way, std::span<const double> actions,
                             Row& found) const {
    const Run& run = runs_.front();
    const Arc& arc = arcAt(run, actions[actions.size() / 2]);
    const double share =
        (actions[actions.size() / 2] - arc.chord.first) / (arc.chord.last - arc.chord.first);
    if (runs_.size() > 1 || types.atom() > 0 || !(share > 0 && share < 1)) {
        for (std::size_t i = 0; i < actions.size(); ++i) {
            const Chances each = chances(types, actions[i], true);
            found[i] = each.at + (way > 0 ? each.below : each.above);
        }
        return;
    }
    // Separate passes keep the rows independent, so that the processor overlaps them.
    const std::vector<std::size_t>& guide = smoothed().guide;
    const auto parts = static_cast<double>(arc.end - arc.begin);
    const double perAction = parts / (arc.chord.last - arc.chord.first);
    for (std::size_t i = 0; i < actions.size(); ++i) {
        const std::size_t part =
            arc.begin + static_cast<std::size_t>(
                            std::clamp((actions[i] - arc.chord.first) * perAction, 0.0, parts - 1));
        const Line* line = &lines_[guide[part]];
        for (std::size_t left = (part + 1 < arc.end ? guide[part + 1] + 1 : arc.end) - guide[part];
             left > 1; left -= left / 2)
            line += run.sign * line[left / 2].first <= run.sign * actions[i] ? left / 2 : 0;
        found[i] = line->where(actions[i]);
    }
    for (std::size_t i = 0; i < actions.size(); ++i)
        found[i] = arc.where(actions[i], found[i]);
    for (std::size_t i = 0; i < actions.size(); ++i) {
        const Tails tails = types.tails(found[i]);
        found[i] = way * run.sign > 0 ? tails.below : tails.above;
    }
}

const Arc& Conduct::arcAt(const Run& run, double action) const {
    return *std::partition_point(
        &arcs()[arcOf(run.begin)], &arcs()[arcOf(run.end - 1)],
        [&](const Arc& arc) { return run.sign * (arc.chord.last - action) < 0; });
}

Interval Conduct::likelyPositions() const {
    constexpr double farthest = 1e-16;
    const TypeDistribution& marginal = *model_->parts[role_].marginal;
    const Interval support = marginal.support(0);
    return {std::isfinite(support.lo) ? support.lo : marginal.quantile(farthest, 0),
            std::isfinite(support.hi) ? support.hi : marginal.upperQuantile(farthest, 0)};
}

Interval Conduct::actionsWithin(const Arc& arc, Interval positions) const {
    const Run lines{arc.begin, arc.end};
    const double first = actionAt(lines, positions.lo), last = actionAt(lines, positions.hi);
    return inset({std::min(first, last), std::max(first, last)}, 2 * rounding_);
}

double Conduct::blurOver(Interval actions, bool cutOff) const {
    double blur = blur_ * std::min(1.0, actions.width() / unit_);
    const double action = pointWithin(actions, unit_), types = role().scale.types;
    for (const Run& run : runs_) {
        const Arc& arc = arcAt(run, action);
        if (!arc.curved() || (action - arc.chord.first) * (action - arc.chord.last) >= 0)
            continue;
        const double share =
            std::min(1.0, actions.width() / std::abs(arc.chord.last - arc.chord.first));
        blur += run.weight * arc.importance *
                (share * arc.errorOver({arc.chord.from, arc.chord.to}, types) +
                 (cutOff ? arc.area : 0)) *
                2 / types;
    }
    return blur;
}

std::vector<std::size_t> Conduct::notableKnots(std::size_t most) const {
    std::vector<std::size_t> knots;
    for (const Arc& arc : arcs()) {
        if (std::isfinite(arc.chord.from))
            knots.push_back(arc.begin);
        const auto height = [&](std::size_t i) { return lines_[i].first - arc.at(lines_[i].from); };
        std::size_t lowest = arc.begin, highest = arc.begin;
        Interval heights{infinity, -infinity};
        for (std::size_t i = arc.begin + 1; i < arc.end; ++i) {
            const double here = height(i);
            lowest = here < heights.lo ? i : lowest;
            highest = here > heights.hi ? i : highest;
            heights = hull(heights, {here, here});
        }
        if (heights.width() > rounding_)
            knots.insert(knots.end(), {std::min(lowest, highest), std::max(lowest, highest)});
    }
    if (knots.size() <= most)
        return knots;
    const auto offset = [this](std::size_t i) {
        const Line &before = lines_[i > 0 ? i - 1 : 0], &line = lines_[i];
        return std::abs(line.first - before.last) +
               std::abs(line.slope - before.slope) *
                   std::min(before.to - before.from, line.to - line.from);
    };
    std::vector<std::size_t> few;
    few.reserve(most);
    for (std::size_t i = 0; i < most; ++i)
        few.push_back(*std::max_element(
            knots.data() + i * knots.size() / most, knots.data() + (i + 1) * knots.size() / most,
            [&](std::size_t x, std::size_t y) { return offset(x) < offset(y); }));
    return few;
}

bool Conduct::isShort(double from, double to) const {
    constexpr double shortShare = 1.0 / 24;
    return to - from < shortShare * role().scale.types;
}

const Conduct::Smoothed& Conduct::smoothed() const {
    return smoothed_.get([this] {
        const double types = role().scale.types;
        // The errors of a role's players add up, so the limits shrink with their number.
        const double box = types * unit_ / std::sqrt(static_cast<double>(count_));
        // Given the state or the other's type, even a far tail may be likely.
        const bool correlated = positions_.dependOnState() || model_->joint;
        const SmoothingLimits limits{
            fineArcArea * box, coarseArcArea * box, unit_, unit_ / types / 4,
            [&](const Line& chord) {
                if (correlated)
                    return 1.0;
                const double mass = positions_.given(0).mass(chord.from, chord.to);
                const double density = mass * types / std::min(types, chord.to - chord.from);
                // The limits allow for a density up to this many times 1/(type scale). Above that,
                // they tighten in proportion.
                constexpr double usualPeak = 8;
                return std::max(std::min(1.0, density), density / usualPeak);
            }};
        const auto plain = [&](std::size_t i) {
            return lines_[i].flat() || std::isinf(lines_[i].to - lines_[i].from);
        };
        Smoothed result;
        for (const Run& run : runs_)
            for (std::size_t begin = run.begin, end = begin + 1; begin < run.end; begin = end++) {
                while (end < run.end && !plain(begin) && !plain(end) &&
                       lines_[end].first == lines_[end - 1].last)
                    ++end;
                appendArcs(lines_, begin, end, limits, result.arcs);
            }
        result.ofLine.reserve(lines_.size());
        result.guide.reserve(lines_.size());
        for (std::size_t i = 0; i < result.arcs.size(); ++i) {
            result.ofLine.resize(result.arcs[i].end, i);
            appendGuide(result.arcs[i], lines_, result.guide);
        }
        return result;
    });
}

} // namespace riposte::numerical::integration
