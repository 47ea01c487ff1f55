#include "numerical/integration/others/others.h"

// Method::Pair: ∫ u(t, a, x, s(x))·w(t, x) dF(x) over the one other player's position x, where s is
// that player's strategy and w is `joint` or 1. It is cut at the switches' roots, so that one case
// applies on each cell.
namespace riposte::numerical::integration {
namespace {

/// A range of positions on one arc, over which one case applies.
struct PairPart {
    const Run* run = nullptr;
    const Arc* arc = nullptr;
    std::size_t which = 0;
    double weight = 1;
    double rank = 1;
    /// The other's type, if types are listed.
    double type = 0;
    /// The arc is kept within the actions that are really taken.
    Interval actions;
};

/// Finds where the case may change along a run.
class PairCutter {
public:
    PairCutter(const Plan& plan, const Conduct& rival, const Values& values, Variables moving)
        : plan_(plan), rival_(rival), values_(values), moving_(moving),
          listed_(!rival.role().listedTypes.empty()) {}

    /// Leaves out the switches that use any of `ignored`.
    void appendCuts(const Run& run, Interval range, Variables ignored, Points& cuts) {
        const Line& first = rival_.lines()[run.begin];
        const bool level = run.end == run.begin + 1 && first.flat();
        const double typeUnit = rival_.role().scale.types;
        if (listed_)
            values_[OtherType] = rival_.role().typeAt(pointWithin(range, typeUnit));
        values_[OtherAction] = first.first;
        if (plan_.uses(bitOf(Rank)) && !level)
            appendLevel(run, values_[Action], (moving_ & bitOf(Action)) != 0, cuts);
        for (const Switch& each : plan_.switches) {
            const bool byType = !listed_ && each.uses(bitOf(OtherType));
            const bool byAction = !level && each.uses(bitOf(OtherAction));
            if (each.uses(ignored) || !(byType || byAction))
                continue;
            for (const double rank : {1.0, 2.0}) {
                values_[Rank] = rank;
                if (byType && byAction)
                    appendAlong(each, run, range, cuts);
                else if (byType)
                    each.appendRoots(values_, OtherType, Domain::over(range, typeUnit), cuts);
                else
                    appendLevels(each, run, cuts);
                if (!each.uses(bitOf(Rank)))
                    break;
            }
        }
    }

private:
    void appendLevel(const Run& run, double level, bool smooth, Points& cuts) const {
        const Interval found = rival_.locate(run, level, smooth);
        cuts.push_back(found.lo);
        if (found.hi > found.lo)
            cuts.push_back(found.hi);
    }

    void appendLevels(const Switch& each, const Run& run, Points& cuts) const {
        const double first = rival_.lines()[run.begin].first,
                     last = rival_.lines()[run.end - 1].last;
        const Interval range{std::min(first, last), std::max(first, last)};
        Points levels;
        each.appendRoots(
            values_, OtherAction,
            {range, overlap(range, rival_.finiteActions()), rival_.unit(), rival_.rounding()},
            levels);
        for (const double level : levels)
            appendLevel(run, level, each.uses(moving_), cuts);
    }

    void appendAlong(const Switch& each, const Run& run, Interval range, Points& cuts) {
        rival_.forEachArc(run, range, [&](const Arc& arc, Interval within) {
            const Run lines{arc.begin, arc.end};
            const auto along = [&](double x) {
                values_[OtherType] = x;
                values_[OtherAction] = each.uses(moving_) ? arc.at(x) : rival_.actionAt(lines, x);
                return each.formula.at(values_);
            };
            const int steps = rival_.isShort(within.lo, within.hi) ? 2 : 16;
            const Samples points = Domain::over(within, rival_.role().scale.types).samples(steps);
            cuts.push_back(within.lo);
            appendSignChanges(std::cref(along), spanOf(points), each.rounding, cuts);
        });
    }

    const Plan& plan_;
    const Conduct& rival_;
    Values values_;
    Variables moving_;
    bool listed_;
};

/// One evaluation.
class PairIntegral {
public:
    PairIntegral(const Plan& plan, const Conduct& rival, const Query& query)
        : plan_(plan), rival_(rival), query_(query), values_(query.values),
          types_(rival.positions().given(query.statePosition)),
          listed_(!rival.role().listedTypes.empty()), typeUnit_(rival.role().scale.types) {}

    Estimate result() {
        PairCutter cutter(plan_, rival_, values_, query_.moving);
        Points cuts;
        for (const Run& run : rival_.runs()) {
            if (types_.atom() > 0 && rival_.holds(run, types_.support().lo))
                addAtom(run);
            const Interval range = overlap(run.positions, types_.support());
            if (range.lo >= range.hi)
                continue;
            cuts.clear();
            cutter.appendCuts(run, range, 0, cuts);
            std::ranges::sort(cuts);
            // Cuts within rounding are merged, since the case on a sliver between them would be
            // arbitrary.
            const double rounding = rival_.role().scale.typeRounding;
            double from = range.lo;
            for (const double cut : cuts)
                if (cut - from > rounding && range.hi - cut > rounding)
                    addCell(run, {std::exchange(from, cut), cut});
            addCell(run, {from, range.hi});
        }
        if (!panels_.empty() && total_.real())
            total_.add(integrate(panels_, query_.aim, [this](Panel& panel) { sumOver(panel); }));
        return total_;
    }

private:
    void moveTo(const Run& run, double position) {
        values_[OtherType] = rival_.role().typeAt(position);
        values_[OtherAction] = rival_.actionAt(run, position);
    }

    /// Calls `use` with the chance of each rank at the current values, and the case that applies.
    template <class Use>
    void forEachRank(const Use& use) {
        const double lead =
            plan_.uses(bitOf(Rank)) ? values_[Action] - values_[OtherAction] : infinity;
        const double first = lead > rival_.rounding() ? 1 : lead < -rival_.rounding() ? 0 : 0.5;
        for (const auto& [rank, chance] : {std::pair{1.0, first}, std::pair{2.0, 1 - first}})
            if (chance > 0) {
                values_[Rank] = rank;
                use(chance, plan_.match(values_));
            }
    }

    void addPoint(std::size_t which, double mass) {
        total_.add(Estimate::of(plan_.valueOf(which).at(values_)),
                   mass * (plan_.joint ? plan_.joint->at(values_) : 1));
    }

    void addAtom(const Run& run) {
        const double position = types_.support().lo;
        moveTo(run, position);
        forEachRank([&](double chance, std::size_t which) {
            // The atom of a player who sees the state moves with it.
            const double action = values_[OtherAction];
            if ((query_.moving & bitOf(State)) != 0 && types_.support().width() == 0)
                values_[OtherAction] = rival_.actions().clamp(
                    rival_.arcs()[rival_.arcOf(rival_.lineAt(run, position))].at(position));
            addPoint(which, run.weight * chance * types_.atom());
            values_[OtherAction] = action;
        });
    }

    void addCell(const Run& run, Interval cell) {
        if (plan_.rule->rows.empty())
            return addCase(run, cell);
        // Each of the other's actions has its own column of the matrix.
        for (std::size_t i = rival_.lineAt(run, cell.lo); i < run.end; ++i) {
            const Interval part = overlap(cell, {rival_.lines()[i].from, rival_.lines()[i].to});
            if (part.lo < part.hi)
                addCase(run, part);
        }
    }

    void addCase(const Run& run, Interval cell) {
        moveTo(run, pointWithin(cell, typeUnit_));
        total_.work += 2;
        forEachRank([&](double chance, std::size_t which) {
            const Variables used = plan_.caseVariables[which];
            const bool byType = !listed_ && (plan_.joint || (used & bitOf(OtherType)) != 0);
            if (plan_.valueOf(which).constant() == 0.0)
                return;
            const double weight = run.weight * chance;
            if (!byType && (used & bitOf(OtherAction)) == 0) {
                addPoint(which, weight * types_.mass(cell.lo, cell.hi));
            } else if (plan_.straightCases[which] && !plan_.joint && rival_.positions().uniform()) {
                // The mean of an affine function is its value at the mean.
                const Values inside = values_;
                values_[OtherType] = listed_ ? values_[OtherType] : cell.middle();
                values_[OtherAction] = rival_.meanAction(run, cell);
                addPoint(which, weight * types_.mass(cell.lo, cell.hi));
                values_ = inside;
            } else {
                addArcs({&run, nullptr, which, weight, values_[Rank], values_[OtherType]}, cell,
                        byType);
            }
        });
    }

    void addArcs(PairPart part, Interval cell, bool byType) {
        if (!breaks_)
            breaks_ = types_.breaks();
        const double action = values_[OtherAction];
        rival_.forEachArc(*part.run, cell, [&](const Arc& arc, Interval range) {
            if (arc.chord.flat() && !byType) {
                values_[OtherAction] = arc.chord.first;
                addPoint(part.which, part.weight * types_.mass(range.lo, range.hi));
                return;
            }
            part.arc = &arc;
            part.actions = rival_.actionsWithin(arc, range);
            parts_.push_back(part);
            forEachPart(range, *breaks_, [&](Interval each) {
                panels_.push_back({each.lo, each.hi,
                                   query_.aim.rough() || rival_.isShort(each.lo, each.hi),
                                   parts_.size() - 1, typeUnit_});
            });
        });
        values_[OtherAction] = action;
    }

    void sumOver(Panel& panel) {
        const PairPart& part = parts_[panel.tag];
        const double mass = types_.mass(panel.lo, panel.hi);
        if (mass <= 0) {
            panel.sum = {};
            panel.doubt = panel.mass = 0;
            return;
        }
        const Nodes nodes(panel, false);
        const Row density = types_.densities(nodes, part.weight);
        Row types, actions, found;
        for (std::size_t i = 0; i < nodes.size(); ++i) {
            types[i] = nodes[i];
            actions[i] = part.actions.clamp(part.arc->at(nodes[i]));
        }
        // One more row gives ∂u/∂a′ by a finite difference, to weigh the arc's error.
        const std::size_t middle = nodes.size() / 2, extra = nodes.size();
        const double nudge = (part.actions.middle() - actions[middle] < 0 ? -1e-4 : 1e-4) *
                             std::min(part.actions.width(), rival_.unit());
        types[extra] = types[middle];
        actions[extra] = actions[middle] + nudge;
        Columns columns{};
        columns[OtherType] = listed_ ? nullptr : types.data();
        columns[OtherAction] = actions.data();
        values_[OtherType] = part.type;
        values_[Rank] = part.rank;
        const std::span rows(found.data(), extra + 1);
        plan_.valueOf(part.which).evaluate(values_, columns, rows);
        if (part.arc->curved() &&
            !std::ranges::all_of(rows.first(extra), [](double x) { return std::isfinite(x); })) {
            // The arc may stray where the formula is not real, although the strategy does not.
            for (std::size_t i = 0; i < nodes.size(); ++i)
                actions[i] = rival_.actionAt(*part.run, nodes[i]);
            plan_.valueOf(part.which).evaluate(values_, columns, rows);
        }
        if (plan_.joint) {
            Row weights;
            plan_.joint->evaluate(values_, columns, {weights.data(), rows.size()});
            for (std::size_t i = 0; i < rows.size(); ++i)
                found[i] = weights[i] > 0 ? weights[i] * found[i] : 0;
        }
        types_.sumOver(panel, nodes, found, density, part.weight, mass);
        const double slope = std::abs((found[extra] - found[middle]) / nudge);
        if (part.arc->curved() && std::isfinite(slope))
            panel.sum.error = part.arc->errorOver({panel.lo, panel.hi}, typeUnit_) * slope *
                              panel.mass / (panel.hi - panel.lo);
    }

    const Plan& plan_;
    const Conduct& rival_;
    const Query& query_;
    Values values_;
    Conditional types_;
    bool listed_;
    double typeUnit_;
    Estimate total_;
    Few<PairPart, 12> parts_;
    Panels panels_;
    std::optional<std::vector<double>> breaks_;
};

class PairOthers final : public Others {
public:
    using Others::Others;

    [[nodiscard]] Estimate mean(const Query& query) const override {
        return PairIntegral(plan(), rivals().front(), query).result();
    }

    void appendJumps(const Values& values, const Conduct& rival, Points& positions) const override {
        Others::appendJumps(values, rival, positions);
        PairCutter cutter(plan(), rival, values, 0);
        for (const Run& run : rival.runs())
            cutter.appendCuts(run, run.positions, bitOf(State), positions);
    }
};

} // namespace

std::unique_ptr<Others> othersAsPair(const Plan& plan, std::vector<Conduct> rivals) {
    return std::make_unique<PairOthers>(plan, std::move(rivals));
}

} // namespace riposte::numerical::integration
