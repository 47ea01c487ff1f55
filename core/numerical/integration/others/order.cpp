#include "model/tolerance.h"
#include "numerical/integration/others/by_parts.h"
#include "numerical/integration/others/counts.h"
#include "numerical/integration/others/query_cache.h"

#include <deque>
#include <stdexcept>

// Method::Order. If N(y) of the other players are above y, then
//
//     the k-th highest ≤ y  ⇔  N(y) < k,   and   rank = 1 + N(a).
//
// The switches' roots cut each statistic's axis into ranges, and one case applies in each cell of
// their product. A cell's probability is found by inclusion–exclusion over its corners, each an
// event for Counts. A value that depends on the statistic is integrated by parts.
namespace riposte::numerical::integration {
namespace {

/// The heights at which the distribution of the others' actions is not smooth.
struct Stops { // NOLINT(bugprone-exception-escape)
    /// Rising heights.
    Points heights;
    /// Those of them at which it has an atom or a gap.
    Points sharp;
    /// Outside these heights the probability is under rounding.
    Interval reach;
};

class OrderOthers final : public Others {
public:
    OrderOthers(const Plan& plan, std::vector<Conduct> conducts);

    using Others::plan;
    [[nodiscard]] Estimate mean(const Query& query) const override;
    void appendJumps(const Values& values, const Conduct& rival, Points& positions) const override;
    [[nodiscard]] const Stops& stops() const;

    const Counts counts;
    const OrderShape& shape;
    /// For each case, if one RunningIntegral serves every type and action.
    std::deque<std::optional<QueryCache<RunningIntegral>>> tables;
    /// Of all the others' actions.
    Domain domain{{infinity, -infinity}, {infinity, -infinity}, 0, 0};

private:
    Lazy<Stops> stops_;
};

OrderOthers::OrderOthers(const Plan& plan, std::vector<Conduct> conducts)
    : Others(plan, std::move(conducts)), counts(rivals()), shape(plan.order) {
    for (const Conduct& rival : rivals())
        domain = {hull(domain.range, rival.actions()), hull(domain.core, rival.finiteActions()),
                  std::max(domain.unit, rival.unit()), std::max(domain.rounding, rival.rounding())};
    for (std::size_t i = 0; i < shape.slopes.size(); ++i) {
        std::optional<QueryCache<RunningIntegral>>& table = tables.emplace_back();
        const Variables used = variablesOf(shape.slopes[i]);
        if (shape.axes.size() == 1 && (plan.caseVariables[i] & othersBits) != 0 &&
            (used & ~(othersBits | bitOf(State))) == 0)
            table.emplace(anyDependsOnState(rivals()) ? bitOf(State) : used & bitOf(State),
                          [](const RunningIntegral& each) {
                              return each.heights.size() * 2 * sizeof(Estimate);
                          });
    }
}

void OrderOthers::appendJumps(const Values& values, const Conduct& rival, Points& positions) const {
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
    if (plan().valuesUseOthers)
        Others::appendJumps(values, rival, positions);
}

const Stops& OrderOthers::stops() const {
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
        sharp.push_back(shape.sign * domain.core.middle());
        sortApart(sharp, domain.rounding);
        return Stops{heights, sharp, reach};
    });
}

/// A range on one axis, as the event `upper` less the event `lower`. A bound without a level always
/// holds, unless it allows nobody.
struct Slab {
    CountBound lower;
    CountBound upper;
};

/// One evaluation.
class OrderIntegral final : Accumulation {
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
        // The n-th power of a probability has n times its relative error.
        total_.error += static_cast<double>(others_.counts.total()) *
                        std::numeric_limits<double>::epsilon() * total_.size;
        return total_;
    }

private:
    using Levels = Few<Level, 3>;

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
                if (std::ranges::any_of(cuts, near))
                    continue;
                if (!shape_.classes.empty() && near(own_))
                    cuts.push_back(own_);
                else
                    set(cuts.emplace_back(), sign_ * root, each.uses(query_.moving));
            }
        }
        std::ranges::sort(cuts, {}, &Level::height);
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
                     upper.level != nullptr ? upper.level->height : +infinity};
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
        Points stops(std::ranges::upper_bound(all, range.lo),
                     std::ranges::lower_bound(all, range.hi));
        for (std::size_t i = 0; i < types_.size(); ++i) {
            const Conduct& rival = others_.rivals()[i];
            const auto addAt = [&](double position) {
                for (const Run& run : rival.runs())
                    if (std::isfinite(position) && rival.holds(run, position))
                        stops.push_back(sign_ * rival.actionAt(run, position));
            };
            addAt(types_[i].support().lo);
            addAt(types_[i].support().hi);
            for (const double position : types_[i].breaks())
                addAt(position);
        }
        eraseIf(stops,
                [&](double y) { return y - range.lo <= rounding || range.hi - y <= rounding; });
        sortApart(stops, rounding);
        return stops;
    }

    /// The chance of the cell, with the axis that is being integrated along cut off at a height.
    Interval upTo(double height, bool smooth) override {
        set(level_, height, smooth);
        const auto cutAt = [this](Cut cut) {
            const CountBound upper =
                std::exchange(slabs_[along_].upper, {&level_, cut, shape_.axes[along_].k});
            const double chance = chanceOfCell();
            slabs_[along_].upper = upper;
            return chance;
        };
        const double over = cutAt(Cut::Over);
        return {level_.tied() ? cutAt(Cut::Under) : over, over};
    }

    void upToEach(std::span<const double> heights, Row& found) override {
        // For the maximum, below the own action, M(y) is just ∏ F(y)^n over the roles.
        const double top = *std::ranges::max_element(heights);
        const bool plain =
            shape_.axes.size() == 1 && shape_.axes[0].k == 1 && !query_.aim.rough() &&
            (slabs_.size() == 1 || (slabs_.back().lower.most == 0 && top < own_.height));
        if (!plain) {
            for (std::size_t i = 0; i < heights.size(); ++i)
                found[i] = upTo(heights[i], true).hi;
            return;
        }
        Row actions, under;
        for (std::size_t i = 0; i < heights.size(); ++i) {
            actions[i] = sign_ * heights[i];
            found[i] = 1;
        }
        total_.work += heights.size() * (types_.size() - 1);
        for (std::size_t role = 0; role < types_.size(); ++role) {
            const Conduct& rival = others_.rivals()[role];
            rival.chancesShortOf(types_[role], sign_, {actions.data(), heights.size()}, under);
            for (std::size_t i = 0; i < heights.size(); ++i)
                found[i] *= toPower(under[i], rival.count());
        }
        const CountBound& lower = slabs_[0].lower;
        const double start = lower.most > 0 ? others_.counts.chanceOf({&lower, 1}) : 0;
        for (std::size_t i = 0; i < heights.size(); ++i)
            found[i] -= start;
    }

    [[nodiscard]] double blurOver(Interval heights, bool cutOff) const override {
        double blur = 0;
        for (const Conduct& rival : others_.rivals())
            blur +=
                static_cast<double>(rival.count()) *
                rival.blurOver(sign_ > 0 ? heights : Interval{-heights.hi, -heights.lo}, cutOff);
        return blur;
    }

    [[nodiscard]] Integrand integrandOf(std::size_t which) const {
        return {plan_.valueOf(which),
                shape_.slopes[which],
                values_,
                shape_.axes[along_].variable,
                sign_,
                others_.domain,
                query_.aim};
    }

    /// The shared running integral, or null. It applies if the cell's condition on the rank holds
    /// whenever the statistic is below the own action, so that M there is free of that action.
    [[nodiscard]] std::shared_ptr<const RunningIntegral> tableFor(std::size_t which) const {
        const bool unranked =
            shape_.classes.empty() ||
            (slabs_.back().lower.most == 0 && slabs_.back().upper.most >= shape_.axes[0].k);
        if (!query_.recurs || !unranked || !others_.tables[which])
            return nullptr;
        return others_.tables[which]->get(query_, [&] {
            Query plain{.statePosition = query_.statePosition, .aim = {tolerance::convergence}};
            plain.values[State] = values_[State];
            // A state in which a height is very unlikely adds little to the mean over states, so
            // the aim gets an absolute floor.
            constexpr double slightShare = 0.01;
            if (anyDependsOnState(others_.rivals()))
                plain.aim.rest = slightShare * others_.domain.unit *
                                 std::abs(shape_.slopes[which].constant().value_or(0));
            OrderIntegral alone(others_, plain);
            alone.slabs_ = {{{nullptr, Cut::Over, 0}, {}}};
            return std::make_shared<const RunningIntegral>(
                alone.integrandOf(which), static_cast<Accumulation&>(alone), alone.stopsWithin({}));
        });
    }

    /// The stops that the type and its action make.
    [[nodiscard]] Points ownStops() const {
        Points stops;
        if (!shape_.classes.empty())
            stops.push_back(own_.height);
        for (const Levels& cuts : cuts_)
            for (const Level& cut : cuts)
                stops.push_back(cut.height);
        // Stops at geometric distances lead out to a far one, so that the tail does not fall
        // between nodes.
        constexpr double stride = 8;
        const Domain& domain = others_.domain;
        for (std::size_t i = stops.size(); i-- > 0;) {
            const double start = sign_ * domain.core.clamp(sign_ * stops[i]);
            const double distance = sign_ * domain.range.clamp(sign_ * stops[i]) - start;
            for (double away = stride * domain.unit; away < std::abs(distance); away *= stride)
                stops.push_back(start + std::copysign(away, distance));
        }
        sortApart(stops);
        return stops;
    }

    /// Adds the integral of a case's value over an axis's range, which has this chance.
    void addAlong(std::size_t index, std::size_t which, double chance) {
        along_ = index;
        const Interval range = ranges_[index], clear = inset(range, others_.domain.rounding);
        ByParts integral(integrandOf(which), *this, range.lo, chance, others_.stops().reach);
        const Points own = ownStops();
        const std::shared_ptr<const RunningIntegral> table = tableFor(which);
        const Points found = table ? Points{} : stopsWithin(range);
        const std::span<const double> stops =
            table ? std::span<const double>(table->heights) : spanOf(found);
        const auto indexOf = [&](double height) {
            return static_cast<std::size_t>(std::ranges::upper_bound(stops, height) -
                                            stops.begin());
        };
        std::size_t next = indexOf(clear.lo);
        double reached = clear.lo;
        const double ceiling = shape_.classes.empty()
                                   ? clear.hi
                                   : std::min(clear.hi, own_.height - others_.domain.rounding);
        if (const std::size_t end = indexOf(ceiling); table && end > next + 1) {
            integral.advanceTo(stops[next]);
            integral.skip(*table, next, end - 1);
            reached = stops[end - 1] + others_.domain.rounding;
            next = end;
        }
        for (auto mine = own.begin(); integral.goesOn();) {
            const double theirs = next < stops.size() ? stops[next] : +infinity;
            const bool ownFirst = mine != own.end() && *mine <= theirs + others_.domain.rounding;
            const double stop = ownFirst ? *mine++ : theirs;
            next += ownFirst ? 0 : 1;
            if (stop >= clear.hi)
                break;
            if (stop > reached) {
                integral.advanceTo(stop);
                reached = stop + others_.domain.rounding;
            }
        }
        total_.add(integral.finishAt(range.hi));
    }

    const OrderOthers& others_;
    const Plan& plan_;
    const OrderShape& shape_;
    const Query& query_;
    Values values_;
    double sign_;
    Few<Conditional, 4> types_;
    Level own_;
    /// The axis that is being integrated along, and the height that has been reached on it.
    std::size_t along_ = 0;
    Level level_;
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
