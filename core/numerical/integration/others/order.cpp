#include "model/tolerance.h"
#include "numerical/integration/others/counts.h"
#include "numerical/integration/others/others.h"

#include <stdexcept>

// Ranks and order statistics. "The k-th highest is under y" is "fewer than k are above y", and the
// rank is one more than the number above one's own action. So each case's chance is a sum of
// chances of such bounds.
namespace riposte::numerical::integration {
namespace {

/// A range on one axis: what holds at its top, less what holds at its bottom. A bound without a
/// level always holds, unless it allows nobody.
struct Slab {
    CountBound lower;
    CountBound upper;
};

/// Where the others' distribution changes its formula.
struct Stops {
    /// Rising heights.
    Points heights;
    /// Those of them at which it has an atom or a gap.
    Points sharp;
    /// The heights past which there is a chance under rounding.
    Interval reach;
};

class OrderOthers final : public Others {
public:
    OrderOthers(const Plan& plan, std::vector<Conduct> conducts)
        : Others(plan, std::move(conducts)), counts(playersOf(rivals())), shape(plan.order) {
        for (const Conduct& rival : rivals())
            domain = {hull(domain.range, rival.actions()), hull(domain.core, rival.finiteActions()),
                      std::max(domain.unit, rival.unit()),
                      std::max(domain.rounding, rival.rounding())};
    }

    using Others::plan;
    [[nodiscard]] Estimate mean(const Query& query) const override;

    void appendJumps(const Values& values, const Conduct& rival, Points& positions) const override {
        Points levels;
        if (!shape.classes.empty())
            levels.push_back(values[Action]);
        for (const Axis& axis : shape.axes)
            for (const Switch& each : plan().switches)
                if (each.uses(bitOf(axis.variable)) && !each.uses(bitOf(State)))
                    each.appendRoots(values, axis.variable, domain, levels);
        for (const double level : levels)
            for (const Run& run : rival.runs()) {
                const Interval found = rival.locate(run, level);
                positions.insert(positions.end(), {found.lo, found.hi});
            }
        const auto usesOthers = [](Variables used) { return (used & othersBits) != 0; };
        if (std::any_of(plan().caseVariables.begin(), plan().caseVariables.end(), usesOthers))
            Others::appendJumps(values, rival, positions);
    }

    [[nodiscard]] const Stops& stops() const {
        return stops_.get([this] {
            Points heights, sharp;
            Interval reach{infinity, -infinity};
            for (const Conduct& rival : rivals()) {
                const std::vector<Line>& lines = rival.lines();
                for (std::size_t i = 0; i < lines.size(); ++i)
                    if (lines[i].flat() || (i > 0 && lines[i].first != lines[i - 1].last))
                        sharp.insert(sharp.end(), {shape.sign * lines[i].first,
                                                   shape.sign * lines[i > 0 ? i - 1 : 0].last});
                for (const Arc& arc : rival.arcs())
                    for (const double action : {arc.chord.first, arc.chord.last})
                        if (std::isfinite(action))
                            heights.push_back(shape.sign * action);
                const Interval likely = rival.likelyPositions();
                for (const Run& run : rival.runs())
                    for (const double end : {likely.lo, likely.hi}) {
                        const double height =
                            shape.sign * rival.actionAt(run, run.positions.clamp(end));
                        reach = hull(reach, {height, height});
                    }
            }
            sortApart(heights, domain.rounding);
            sortApart(sharp, domain.rounding);
            return Stops{heights, sharp, reach};
        });
    }

    const Counts counts;
    const OrderShape& shape;
    Domain domain{{infinity, -infinity}, {infinity, -infinity}, 0, 0};

private:
    static Few<std::size_t, 4> playersOf(const std::vector<Conduct>& rivals) {
        Few<std::size_t, 4> players;
        for (const Conduct& rival : rivals)
            players.push_back(rival.count());
        return players;
    }

    Lazy<Stops> stops_;
};

/// One evaluation.
class OrderIntegral {
public:
    OrderIntegral(const OrderOthers& others, const Query& query)
        : others_(others), plan_(others.plan()), shape_(others.shape), query_(query),
          values_(query.values), sign_(others.shape.sign) {
        for (const Conduct& rival : others.rivals())
            types_.push_back(rival.positions().given(query.statePosition));
        if (!shape_.classes.empty())
            set(own_, sign_ * values_[Action], (query.moving & bitOf(Action)) != 0);
    }

    Estimate result() {
        if (shape_.axes.empty()) {
            addRanks();
        } else {
            for (const Axis& axis : shape_.axes)
                cutsOn(axis, cuts_.emplace_back());
            slabs_.resize(shape_.axes.size());
            ranges_.resize(shape_.axes.size());
            addCells(0, 0);
        }
        // A power of a chance multiplies that chance's rounding.
        total_.error += static_cast<double>(others_.counts.total()) *
                        std::numeric_limits<double>::epsilon() * total_.size;
        return total_;
    }

private:
    using Levels = Few<Level, 3>;

    /// A range of one statistic between two stops, and its chance within the cell up to each.
    struct Stretch {
        Interval heights;
        Interval chances;
        /// The integral is taken by parts, from this end.
        bool fromTop = true;
        double blur = 0;
    };

    void set(Level& level, double height, bool smooth) {
        level.height = height;
        total_.work += types_.size();
        if (level.chances.empty())
            level.chances.resize(types_.size());
        for (std::size_t i = 0; i < types_.size(); ++i) {
            Chances& chances = level.chances[i];
            chances = others_.rivals()[i].chances(types_[i], sign_ * height, smooth);
            if (sign_ < 0)
                std::swap(chances.below, chances.above);
        }
    }

    void addRanks() {
        const std::vector<RankClass>& classes = shape_.classes;
        const Points ranks =
            others_.counts.ranks(own_, classes.size() > 1 ? classes[classes.size() - 2].last : 1);
        double rest = 1;
        for (std::size_t i = 0, next = 0; i < classes.size(); ++i) {
            double chance = rest > tolerance::arithmetic ? rest : 0;
            if (i + 1 < classes.size())
                for (chance = 0; next < classes[i].last; ++next)
                    chance += ranks[next];
            rest -= chance;
            values_[Rank] = classes[i].rank;
            if (chance > 0)
                total_.add(Estimate::of(plan_.valueOf(plan_.match(values_)).at(values_)), chance);
        }
    }

    void cutsOn(const Axis& axis, Levels& cuts) {
        const double rounding = others_.domain.rounding;
        Points roots;
        for (const Switch& each : plan_.switches) {
            if (!each.uses(bitOf(axis.variable)))
                continue;
            roots.clear();
            each.appendRoots(values_, axis.variable, others_.domain, roots);
            for (const double root : roots) {
                const auto near = [&](const Level& level) {
                    return std::abs(level.height - sign_ * root) <= rounding;
                };
                if (std::any_of(cuts.begin(), cuts.end(), near))
                    continue;
                if (!shape_.classes.empty() && near(own_))
                    cuts.push_back(own_);
                else
                    set(cuts.emplace_back(), sign_ * root, each.uses(query_.moving));
            }
        }
        std::sort(cuts.begin(), cuts.end(),
                  [](const Level& x, const Level& y) { return x.height < y.height; });
    }

    /// Goes through every range of this axis and of those after it. On the `open` ones, the values
    /// lie strictly between two cuts.
    void addCells(std::size_t index, Variables open) {
        if (index == shape_.axes.size()) {
            if (shape_.classes.empty())
                addCell(open);
            for (std::size_t i = 0; i < shape_.classes.size(); ++i) {
                values_[Rank] = shape_.classes[i].rank;
                slabs_.push_back({{&own_, Cut::Lottery, i > 0 ? shape_.classes[i - 1].last : 0},
                                  {&own_, Cut::Lottery, shape_.classes[i].last}});
                addCell(open);
                slabs_.pop_back();
            }
            return;
        }
        const std::size_t variable = shape_.axes[index].variable, k = shape_.axes[index].k;
        const Interval all = others_.domain.range;
        const Interval heights = sign_ > 0 ? all : Interval{-all.hi, -all.lo};
        CountBound lower{nullptr, Cut::Over, 0};
        const auto addUpTo = [&](const CountBound& upper, bool point) {
            Interval& range = ranges_[index];
            range = {lower.level != nullptr ? lower.level->height : -infinity,
                     upper.level != nullptr ? upper.level->height : infinity};
            const Interval taken = point ? range : overlap(range, heights);
            values_[variable] = sign_ * pointWithin(taken, others_.domain.unit);
            slabs_[index] = {std::exchange(lower, upper), upper};
            if (taken.lo <= taken.hi)
                addCells(index + 1, open | (point ? 0 : bitOf(variable)));
        };
        for (const Level& cut : cuts_[index]) {
            if (cut.tied())
                addUpTo({&cut, Cut::Under, k}, false);
            addUpTo({&cut, Cut::Over, k}, cut.tied());
        }
        addUpTo({nullptr, Cut::Over, k}, false);
    }

    /// The chance of the cell that the slabs make, given bounds for those before `index`.
    double chanceOfCell(std::size_t index = 0) {
        if (index == slabs_.size()) {
            ++total_.work;
            return others_.counts.chanceOf(spanOf(bounds_));
        }
        const auto given = [&](const CountBound& bound) {
            if (bound.level == nullptr || bound.most == 0)
                return bound.most == 0 ? 0 : chanceOfCell(index + 1);
            bounds_.push_back(bound);
            const double chance = chanceOfCell(index + 1);
            bounds_.pop_back();
            return chance;
        };
        const double upper = given(slabs_[index].upper);
        const double chance = upper > 0 ? upper - given(slabs_[index].lower) : 0;
        return chance > tolerance::arithmetic * upper ? chance : 0;
    }

    void addCell(Variables open) {
        const std::size_t which = plan_.match(values_, open);
        const Expression& value = plan_.valueOf(which);
        if (value.constant() == 0.0)
            return;
        const double chance = chanceOfCell();
        if (chance <= 0)
            return;
        for (std::size_t i = 0; i < shape_.axes.size(); ++i)
            if ((plan_.caseVariables[which] & open & bitOf(shape_.axes[i].variable)) != 0) {
                addAlong(i, which, chance);
                return;
            }
        total_.add(Estimate::of(value.at(values_)), chance);
    }

    [[nodiscard]] Points stopsWithin(Interval range) const {
        const double rounding = others_.domain.rounding;
        const Points& all = query_.aim.rough() ? others_.stops().sharp : others_.stops().heights;
        Points stops(std::upper_bound(all.begin(), all.end(), range.lo),
                     std::lower_bound(all.begin(), all.end(), range.hi));
        if (!shape_.classes.empty())
            stops.push_back(own_.height);
        for (const Levels& cuts : cuts_)
            for (const Level& cut : cuts)
                stops.push_back(cut.height);
        std::vector<double> room;
        for (std::size_t i = 0; i < types_.size(); ++i) {
            const Conduct& rival = others_.rivals()[i];
            const auto addAt = [&](double position) {
                for (const Run& run : rival.runs())
                    if (std::isfinite(position) && rival.holds(run, position))
                        stops.push_back(sign_ * rival.actionAt(run, position));
            };
            addAt(types_[i].support().lo);
            addAt(types_[i].support().hi);
            for (const double position : types_[i].breaks(room))
                addAt(position);
        }
        stops.erase(std::remove_if(stops.begin(), stops.end(),
                                   [&](double height) {
                                       return height - range.lo <= rounding ||
                                              range.hi - height <= rounding;
                                   }),
                    stops.end());
        sortApart(stops, rounding);
        return stops;
    }

    /// The chance of the cell, with this axis cut off at a level.
    double chanceUpTo(std::size_t index, const Level& level, Cut cut) {
        const CountBound upper =
            std::exchange(slabs_[index].upper, {&level, cut, shape_.axes[index].k});
        const double chance = chanceOfCell();
        slabs_[index].upper = upper;
        return chance;
    }

    /// The error in the chance of a height's being passed, summed over a stretch around it.
    [[nodiscard]] double blurAt(double height, double width) const {
        double blur = 0;
        for (const Conduct& rival : others_.rivals())
            blur += static_cast<double>(rival.count()) * rival.blurNear(sign_ * height, width);
        return blur;
    }

    /// Adds ∫ g dM over an axis's range, where g is the case's value and M is chanceUpTo().
    void addAlong(std::size_t index, std::size_t which, double chance) {
        Values values = values_;
        const std::size_t variable = shape_.axes[index].variable;
        const auto at = [&](const Expression& formula, double height) {
            values[variable] = sign_ * height;
            return formula.at(values);
        };
        const Expression& value = plan_.valueOf(which);
        const Expression& slope = shape_.slopes[which];
        Few<Stretch> stretches;
        Panels panels;
        Estimate sum;
        const auto addStretch = [&](Interval heights, Interval chances) {
            const double mass = chances.width();
            if (mass <= tolerance::arithmetic * chances.hi)
                return;
            const double inside = pointWithin(heights, others_.domain.unit);
            const double middling = at(value, inside);
            if (mass < tolerance::tie * chance || !std::isfinite(middling) ||
                std::isinf(heights.lo) + std::isinf(heights.hi) == 2) {
                sum.add({middling, std::abs(middling), std::abs(middling)}, mass);
                return;
            }
            const bool fromTop =
                std::isinf(heights.lo) ||
                std::isfinite(heights.hi + at(value, heights.hi) + at(slope, heights.hi));
            const double pivot = at(value, fromTop ? heights.hi : heights.lo);
            sum.add({pivot, 0, std::max(std::abs(pivot), std::abs(middling))}, mass);
            if (std::isinf(heights.width())) {
                // Chances under rounding are lost, and with them the end of a heavy tail.
                const Interval reach = others_.stops().reach;
                const double far = std::abs(at(value, fromTop ? reach.lo : reach.hi) - pivot);
                sum.error += std::isfinite(far) ? tolerance::arithmetic * far : 0;
            }
            stretches.push_back(
                {heights, chances, fromTop, chances.hi * blurAt(inside, heights.width())});
            const bool brief = query_.aim.rough() || heights.width() < others_.domain.unit / 12;
            panels.push_back(
                {heights.lo, heights.hi, brief, stretches.size() - 1, others_.domain.unit});
        };

        Level level;
        double from = ranges_[index].lo, reached = 0;
        for (const double stop : stopsWithin(ranges_[index])) {
            if (reached >= chance)
                break;
            set(level, stop, false);
            const double under = chanceUpTo(index, level, Cut::Under);
            addStretch({from, stop}, {reached, under});
            reached = level.tied() ? chanceUpTo(index, level, Cut::Over) : under;
            if (reached > under)
                sum.add(Estimate::of(at(value, stop)), reached - under);
            from = stop;
        }
        addStretch({from, ranges_[index].hi}, {reached, chance});

        const Aim aim{query_.aim.share, query_.aim.stakes, sum.size};
        sum.add(integrate(panels, aim, [&](Panel& panel) {
            const Stretch& stretch = stretches[panel.tag];
            const Nodes nodes(panel, true);
            Row actions, terms;
            for (std::size_t i = 0; i < nodes.size(); ++i)
                actions[i] = sign_ * nodes[i];
            Columns columns{};
            columns[variable] = actions.data();
            slope.evaluate(values, columns, {terms.data(), nodes.size()});
            const double steepness = std::abs(terms[nodes.inner() / 2]);
            for (std::size_t i = 0; i < nodes.size(); ++i) {
                const Interval clear = inset(stretch.heights, 2 * others_.domain.rounding);
                set(level, clear.clamp(nodes[i]), true);
                const double gap = (stretch.fromTop ? stretch.chances.lo : stretch.chances.hi) -
                                   chanceUpTo(index, level, Cut::Over);
                terms[i] = gap == 0 ? 0 : sign_ * terms[i] * gap;
            }
            nodes.sum(panel, terms);
            const double share = (panel.hi - panel.lo) / stretch.heights.width();
            panel.sum.error =
                stretch.blur > 0 && std::isfinite(share) ? steepness * stretch.blur * share : 0;
        }));
        total_.add(sum);
    }

    const OrderOthers& others_;
    const Plan& plan_;
    const OrderShape& shape_;
    const Query& query_;
    Values values_;
    double sign_;
    Few<Conditional, 4> types_;
    Level own_;
    /// One for each axis. The slabs have one more for the rank.
    Few<Levels, 2> cuts_;
    Few<Interval, 2> ranges_;
    Few<Slab, 4> slabs_;
    Few<CountBound, 4> bounds_;
    Estimate total_;
};

Estimate OrderOthers::mean(const Query& query) const {
    return OrderIntegral(*this, query).result();
}

} // namespace

std::unique_ptr<Others> othersInOrder(const Plan& plan, std::vector<Conduct> rivals) {
    if (const Few<std::size_t> used = plan.statistics();
        !used.empty() && !plan.statistic(used[0]).ofActions)
        for (Conduct& rival : rivals) {
            const Statistic& statistic = plan.statistic(used[0]);
            std::optional<Conduct> mapped =
                rival.through(statistic.term, {}, plan.units[used[0]], plan.roundings[used[0]]);
            if (!mapped)
                throw std::range_error(statistic.text +
                                       " is not a real number under these strategies");
            rival = std::move(*mapped);
        }
    return std::make_unique<OrderOthers>(plan, std::move(rivals));
}

} // namespace riposte::numerical::integration
