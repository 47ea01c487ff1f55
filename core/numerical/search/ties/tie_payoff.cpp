#include "numerical/search/ties/tie_payoff.h"

#include "model/tolerance.h"
#include "numerics/quadrature.h"

namespace riposte::numerical {
namespace {

/// The numbers of players ahead past which the payoff may change.
std::vector<std::size_t> stepsOf(const Rule& rule, std::size_t others, bool aheadIsHigher) {
    const auto usesRank = [](const Rule::Case& each) { return each.value.uses(Rank); };
    const auto matters = [&](std::size_t higher) {
        for (const Rule::Test& test : rule.tests) {
            for (std::size_t i = 0; i < rule.statistics.size(); ++i)
                if (rule.statistics[i].kind == Statistic::Kind::Kth &&
                    rule.statistics[i].k == higher + 1 && test.difference.uses(FirstStatistic + i))
                    return true;
            if (!test.difference.uses(Rank))
                continue;
            for (std::size_t variable = 0; variable < variableCount; ++variable)
                if (variable != Rank && test.difference.uses(variable))
                    return true;
            const auto holdsAt = [&test](std::size_t rank) {
                Values values{};
                values[Rank] = static_cast<double>(rank);
                const double difference = test.difference.at(values);
                return holds(test.relation, (difference > 0 ? 1 : 0) - (difference < 0 ? 1 : 0));
            };
            if (holdsAt(higher + 1) != holdsAt(higher + 2))
                return true;
        }
        return std::any_of(rule.cases.begin(), rule.cases.end(), usesRank);
    };
    std::vector<std::size_t> steps;
    for (std::size_t ahead = 0; ahead < others; ++ahead)
        if (matters(aheadIsHigher ? ahead : others - 1 - ahead))
            steps.push_back(ahead);
    if (steps.empty())
        steps.push_back(0);
    return steps;
}

} // namespace

double Correction::at(double position) const {
    if (positions.empty())
        return 0;
    // The cubic through the four nearest samples, and a line beyond the ends.
    const auto count = std::ssize(positions);
    const bool inside = position >= positions.front() && position <= positions.back();
    const std::ptrdiff_t points = std::min<std::ptrdiff_t>(inside ? 4 : 2, count);
    const auto above = std::lower_bound(positions.begin(), positions.end(), position);
    const auto first = static_cast<std::size_t>(
        std::clamp<std::ptrdiff_t>(above - positions.begin() - points / 2, 0, count - points));
    const std::size_t end = first + static_cast<std::size_t>(points);
    double sum = 0;
    for (std::size_t i = first; i < end; ++i) {
        double term = values[i];
        for (std::size_t j = first; j < end; ++j)
            if (j != i)
                term *= (position - positions[j]) / (positions[i] - positions[j]);
        sum += term;
    }
    return sum;
}

void Value::add(const Value& other, double weight) {
    base += weight * other.base;
    prizes += weight * other.prizes;
    chances += weight * other.chances;
    stake += weight * other.stake;
}

TiePayoff::TiePayoff(const Model& model, const Axis& axis, const std::vector<Ranking>& rankings,
                     std::size_t seat, const Correction& correction, double softness)
    : model_(model), axis_(axis), rankings_(rankings), seat_(axis.seats[seat]),
      other_(axis.seats[(seat + 1) % axis.seats.size()]), rule_(model.parts[seat_.role].payoff),
      correction_(correction), others_(model.players() - 1),
      steps_(stepsOf(rule_, others_, seat_.slope > 0)),
      standing_(model, axis, rankings, seat, steps_), usesRivalType_(rule_.uses(OtherType)),
      usesState_(rule_.uses(State)) {
    std::vector<Expression> switches;
    for (const Rule::Test& test : rule_.tests) {
        switches.push_back(test.difference);
        testsUseState_ = testsUseState_ || test.difference.uses(State);
    }
    for (const Statistic& statistic : rule_.statistics)
        testsUseState_ = testsUseState_ || statistic.term.uses(State);
    for (const Rule::Case& each : rule_.cases) {
        const std::vector<Expression> kinks = each.value.kinks();
        switches.insert(switches.end(), kinks.begin(), kinks.end());
        std::vector<Expression>& byAhead = continued_.emplace_back();
        for (std::size_t ahead = 0; ahead <= (kinks.empty() ? 0 : others_); ++ahead) {
            const Expression value = each.value.onBranches(
                [&](const Expression& kink) { return signBesideTie(kink, ahead); });
            byAhead.push_back(value.continued(softness));
            noteUses(value);
        }
    }
    std::copy_if(switches.begin(), switches.end(), std::back_inserter(stateSwitches_),
                 [](const Expression& each) { return each.uses(State) && each.affineIn({State}); });
}

void TiePayoff::noteUses(const Expression& value) {
    // At the only step, the statistic of that order is the action of the rival being passed.
    const std::size_t passed = seat_.slope > 0 ? steps_[0] + 1 : others_ - steps_[0];
    priced_ = priced_ || value.uses(Action);
    const Expression marginal = value.derivative(Action);
    for (std::size_t variable = OtherType; variable < variableCount; ++variable) {
        if (!value.uses(variable))
            continue;
        usesRival_ = true;
        local_ = local_ && !marginal.uses(variable);
        if (variable >= FirstStatistic) {
            const Statistic& statistic = rule_.statistics[variable - FirstStatistic];
            local_ = local_ && statistic.kind == Statistic::Kind::Kth && statistic.ofActions &&
                     steps_.size() == 1 && statistic.k == passed;
        }
    }
}

int TiePayoff::signBesideTie(const Expression& kink, std::size_t ahead) const {
    const auto at = [&](double place, double hair) {
        return kink.at(valuesBeside(0, 0, place, hair, 0, ahead));
    };
    const auto ofActions = [&](const Statistic& each) {
        return each.kind == Statistic::Kind::Kth && each.ofActions;
    };
    if (kink.uses(Type) || kink.uses(OtherType) || kink.uses(State) ||
        !kink.affineIn({Action, OtherAction}) || !std::ranges::all_of(rule_.statistics, ofActions))
        return 0;
    const double beside = at(axis_.window.middle(), axis_.window.width());
    for (const double place : {axis_.window.lo, axis_.window.middle(), axis_.window.hi})
        if (!(std::abs(at(place, 0)) < tolerance::convergence * std::abs(beside)))
            return 0;
    return beside > 0 ? 1 : -1;
}

Values TiePayoff::valuesBeside(double type, double state, double place, double hair,
                               double otherType, std::size_t ahead) const {
    Values values =
        valuesAt(type, state, place, place + (ahead > 0 ? hair : -hair), otherType, ahead);
    for (std::size_t i = 0; i < rule_.statistics.size(); ++i)
        if (const Statistic& statistic = rule_.statistics[i];
            statistic.ofActions && statistic.kind == Statistic::Kind::Kth)
            values[FirstStatistic + i] =
                values[Action] + (static_cast<double>(statistic.k) < values[Rank] ? hair : -hair);
    return values;
}

Values TiePayoff::valuesAt(double type, double state, double place, double otherPlace,
                           double otherType, std::size_t ahead) const {
    Values values{};
    values[Type] = type;
    values[State] = state;
    values[Action] = seat_.action(place);
    values[Rank] = static_cast<double>(1 + (seat_.slope > 0 ? ahead : others_ - ahead));
    values[OtherType] = otherType;
    values[OtherAction] = other_.action(otherPlace);
    fillStatistics(rule_, others_, values);
    return values;
}

const Expression& TiePayoff::caseAt(Values& values, double type, double state, Approach at,
                                    const Rival& rival, std::size_t ahead, bool tie) const {
    // The case is chosen with the others a hair ahead or behind, and valued with them at the rival.
    const double otherType = usesRivalType_ ? model_.roles[other_.role].typeAt(rival.position) : 0;
    const double place = std::max(at.place, at.floor) + at.side * axis_.nudge;
    values = valuesBeside(type, state, place, tie ? 0 : axis_.nudge / 4, otherType, ahead);
    const std::size_t chosen = rule_.match(values, axis_.nudge / 64);
    values[Action] = seat_.action(at.place);
    if (usesRival_) {
        values[OtherAction] = other_.action(rival.place);
        fillStatistics(rule_, others_, values);
    }
    return continued_[chosen][std::min(ahead, continued_[chosen].size() - 1)];
}

void TiePayoff::findPayoffs(double type, Approach at, const Rival& rival, std::size_t ahead,
                            bool tie, std::span<double> payoffs) const {
    Values values;
    if (states_.size() > 1 && !testsUseState_) {
        Columns columns{};
        columns[State] = states_.data();
        caseAt(values, type, 0, at, rival, ahead, tie).evaluate(values, columns, payoffs);
        return;
    }
    for (std::size_t node = 0; node < states_.size(); ++node)
        payoffs[node] = caseAt(values, type, states_[node], at, rival, ahead, tie).at(values);
}

bool TiePayoff::real(double position, double place) const {
    if (usesState_ || usesRivalType_)
        return true;
    const double type = model_.roles[seat_.role].typeAt(position);
    for (const std::size_t ahead : {std::size_t{0}, others_}) {
        const double otherPlace = place + (ahead > 0 ? axis_.nudge : -axis_.nudge) / 4;
        const std::size_t chosen = rule_.match(valuesAt(type, 0, place, otherPlace, 0, ahead));
        if (!std::isfinite(rule_.cases[chosen].value.at(valuesAt(type, 0, place, place, 0, ahead))))
            return false;
    }
    return true;
}

void TiePayoff::findOdds(double position, std::span<const Cut> cuts, double place, bool withSlopes,
                         Odds& odds) const {
    std::vector<double> states;
    for (const Expression& formula : stateSwitches_) {
        const double type = model_.roles[seat_.role].typeAt(position);
        const double atZero = formula.at(valuesAt(type, 0, place, place, 0, 0));
        const double root = atZero / (atZero - formula.at(valuesAt(type, 1, place, place, 0, 0)));
        if (std::isfinite(root))
            states.push_back(root);
    }
    standing_.find(position, cuts, states, withSlopes, odds);
}

Value TiePayoff::valueOf(double position, const Odds& odds, Approach at, const Rival& rival,
                         Part part, Wide weight, std::span<double> byRank) const {
    const double type = model_.roles[seat_.role].typeAt(position);
    const std::size_t steps = steps_.size();
    const double correction = correction_.at(position) * (part == Part::Whole ? 1 : 0.5);
    states_.resize(usesState_ ? odds.states.size() : 1);
    for (std::size_t node = 0; node < states_.size(); ++node)
        states_[node] = odds.states[node].state;
    // A row for each step, one for coming last, and two for the sides of a tie's lottery.
    payoffs_.resize((steps + 3) * states_.size());
    const auto row = [this](std::size_t k) {
        return std::span(&payoffs_[k * states_.size()], states_.size());
    };
    for (std::size_t k = 0; k <= steps; ++k)
        findPayoffs(type, at, rival, k < steps ? steps_[k] : others_, false, row(k));
    if (part != Part::Whole) {
        findPayoffs(type, at, rival, 0, true, row(2));
        findPayoffs(type, at, rival, 1, true, row(3));
        std::ranges::transform(row(2), row(3), row(part == Part::UpToTie ? 0 : 1).begin(),
                               [](double x, double y) { return (x + y) / 2; });
    }

    Value value;
    for (std::size_t node = 0; node < odds.states.size(); ++node) {
        const double chance = odds.states[node].weight;
        const auto payoff = [&](std::size_t k) { return row(k)[usesState_ ? node : 0]; };
        value.base += part == Part::PastTie ? 0 : chance * payoff(steps);
        value.stake += chance * (payoff(0) - payoff(steps) + correction);
        for (std::size_t k = 0, index = node * steps; k < steps; ++k, ++index) {
            const double prize = payoff(k) - payoff(k + 1) + correction;
            value.prizes += odds.chances[index] * prize;
            value.chances += odds.chances[index];
            for (std::size_t other = 0; other < byRank.size(); ++other)
                byRank[other] += static_cast<double>(weight * prize *
                                                     odds.slopes[index * byRank.size() + other]);
        }
    }
    return value;
}

Value TiePayoff::valueOf(double position, std::span<const Cut> cuts, Approach at,
                         const Rival& rival, Part part, double weight,
                         std::span<double> byRank) const {
    findOdds(position, cuts, at.place, !byRank.empty(), odds_);
    const Value value = valueOf(position, odds_, at, rival, part, weight, byRank);
    // The cut of a player who sees the state is a limit of the integral, and not a term in it.
    for (std::size_t other = 0; other < byRank.size(); ++other) {
        if (!model_.parts[axis_.seats[other].role].seesState)
            continue;
        std::vector<Cut> moved(cuts.begin(), cuts.end());
        const double step = cuts[other].rank < 0.5 ? tolerance::difference : -tolerance::difference;
        moved[other].rank += step;
        moved[other].position = rankings_[other].positionAt(moved[other].rank);
        const Value there = valueOf(position, moved, at, rival, part, 0, {});
        byRank[other] += weight * static_cast<double>(there.total() - value.total()) / step;
    }
    return value;
}

Value TiePayoff::value(double position, std::span<const Cut> cuts, Approach at, const Rival& rival,
                       double weight, std::span<double> byRank) const {
    return valueOf(position, cuts, at, rival, Part::Whole, weight, byRank);
}

Value TiePayoff::tied(double position, std::span<const Cut> start, std::span<const Cut> end,
                      double place, const Rival& rival, double weight, std::span<double> byStart,
                      std::span<double> byEnd) const {
    if (others_ == 1) {
        Value sum = valueOf(position, end, {place}, rival, Part::UpToTie, weight, byEnd);
        sum.add(valueOf(position, start, {place}, rival, Part::PastTie, weight, byStart), 1);
        sum.chances *= 0.5;
        return sum;
    }
    // A fair lottery is a uniform draw of a place among those who tie. With many players the
    // chances rise steeply at its end, so the parts of the rule shrink towards there.

    constexpr double degreesPerPart = 12;
    Value sum;
    std::vector<Cut> cuts(start.size());
    std::vector<double> slopes(byStart.size());
    const auto addNode = [&](double draw, double share) {
        for (std::size_t other = 0; other < cuts.size(); ++other) {
            cuts[other].rank = start[other].rank + draw * (end[other].rank - start[other].rank);
            if (model_.state)
                cuts[other].position = rankings_[other].positionAt(cuts[other].rank);
        }
        std::fill(slopes.begin(), slopes.end(), 0);
        sum.add(value(position, cuts, {place}, rival, weight * share, slopes), share);
        for (std::size_t other = 0; other < slopes.size(); ++other) {
            byStart[other] += (1 - draw) * slopes[other];
            byEnd[other] += draw * slopes[other];
        }
    };
    for (double left = 1; left > 0;) {
        const double width = left * static_cast<double>(others_) > degreesPerPart ? left / 2 : left;
        // The chances are polynomials in the draw, of degree up to the number of others.
        for (const auto& [draw, share] :
             numerics::gaussLegendre(std::min<std::size_t>(others_ / 2 + 2, 8)))
            addNode(1 - left + width * draw, width * share);
        left -= width;
    }
    return sum;
}

} // namespace riposte::numerical
