#include "recognition/stretches.h"

#include <cmath>
#include <utility>

namespace riposte::recognition {
namespace {

/// More would not be read.
constexpr std::size_t mostStretches = 8;
/// A strategy of many pieces is searched for breaks at this many even steps.
constexpr int scanSteps = 400;
/// A second difference marks a break if it is this many times those a few steps away.
constexpr double prominence = 6;
/// A solver may blur a break over this many steps, and may stray within as many of an end.
constexpr int blurSteps = 3;
/// Of the action scale: a smaller change of slope over one step is noise, and a smaller jump a
/// kink.
constexpr double leastBend = 2e-5;
constexpr double leastJump = 1e-4;
/// Of the payoff scale: an action that loses no more than this serves as well.
constexpr double noLoss = 1e-12;

/// The largest jump within the range, or else the sharpest kink.
Stretch breakWithin(const Graph& graph, Interval range) {
    const std::vector<Piece>& pieces = graph.strategy().pieces;
    double jump = 0, kink = -1, jumpAt = 0, kinkAt = range.middle();
    for (std::size_t k = 1; k < pieces.size(); ++k) {
        const double at = pieces[k].from;
        if (!range.contains(at))
            continue;
        // A very steep piece is a jump too.
        const Piece& before = pieces[k - 1];
        const bool sliver =
            before.to - before.from < leastJump * leastJump * graph.domain().width();
        if (const double rise = std::abs(pieces[k].at(at) - before.at(sliver ? before.from : at));
            rise > jump)
            std::tie(jump, jumpAt) = std::pair(rise, at);
        if (const double turn = std::abs(pieces[k].slope - before.slope); turn > kink)
            std::tie(kink, kinkAt) = std::pair(turn, at);
    }
    const bool sharp = jump > leastJump * graph.role().scale.actions;
    return {{0, sharp ? jumpAt : kinkAt}, sharp};
}

/// Only the upper end of each is set.
std::vector<Stretch> breaksOf(const Graph& graph, Interval domain) {
    std::vector<Stretch> breaks;
    const Strategy& strategy = graph.strategy();
    if (strategy.pieces.size() <= mostStretches || !graph.role().listedActions.empty()) {
        const Strategy joined = simplified(strategy, graph.role().scale.actionRounding);
        for (const Piece& piece : joined.pieces)
            if (piece.to > domain.lo && piece.to < domain.hi && breaks.size() <= mostStretches)
                breaks.push_back(breakWithin(graph, {piece.to, piece.to}));
        return breaks;
    }
    const auto stepAt = [&](int step) { return domain.lo + domain.width() * step / scanSteps; };
    std::vector<double> bends(scanSteps + 1);
    const auto bendAt = [&](int step) {
        return bends[static_cast<std::size_t>(std::clamp(step, 1, scanSteps - 1))];
    };
    for (int i = 1; i < scanSteps; ++i)
        bends[static_cast<std::size_t>(i)] = std::abs(
            strategy.at(stepAt(i - 1)) - 2 * strategy.at(stepAt(i)) + strategy.at(stepAt(i + 1)));
    for (int i = blurSteps + 1; i < scanSteps - blurSteps; ++i)
        if (bendAt(i) > leastBend * graph.role().scale.actions && bendAt(i) >= bendAt(i + 1) &&
            bendAt(i) > prominence * std::max(bendAt(i - blurSteps), bendAt(i + blurSteps))) {
            breaks.push_back(breakWithin(graph, {stepAt(i - 1), stepAt(i + 1)}));
            i += blurSteps;
        }
    return breaks;
}

std::vector<Stretch> stretchesOver(const Graph& graph, Interval domain) {
    std::vector<Stretch> stretches = breaksOf(graph, domain);
    stretches.push_back({{0, domain.hi}});
    double from = domain.lo;
    for (Stretch& stretch : stretches)
        stretch.range.lo = std::exchange(from, stretch.range.hi);
    std::erase_if(stretches, [&](const Stretch& stretch) { return !graph.occurs(stretch.range); });
    return stretches.size() <= mostStretches ? stretches : std::vector<Stretch>();
}

/// The types from `end` towards `otherEnd` that some natural action serves as well as their own.
std::optional<Stretch> naturalEnd(const Graph& graph, double end, double otherEnd) {
    constexpr double leastShare = 0.01;
    constexpr int halvings = 36;
    for (const Natural natural :
         {Natural::Type, Natural::LowerBound, Natural::UpperBound, Natural::Zero}) {
        const auto serves = [&](double share) {
            const double type = std::lerp(end, otherEnd, share);
            const double action = naturalAction(natural, graph.role(), type);
            return std::isfinite(action) && graph.role().actions.contains(action) &&
                   std::abs(graph.loss(type, action)) <= noLoss;
        };
        if (!serves(leastShare / 2) || !serves(leastShare))
            continue;
        if (serves(1 - leastShare))
            return Stretch{graph.domain(), true, natural};
        Interval shares{leastShare, 1};
        for (int k = 0; k < halvings; ++k)
            (serves(shares.middle()) ? shares.lo : shares.hi) = shares.middle();
        const double edge = std::lerp(end, otherEnd, shares.middle());
        return Stretch{{std::min(end, edge), std::max(end, edge)}, true, natural};
    }
    return {};
}

} // namespace

double regretShare(const Engine& engine, const Profile& profile, double error) {
    double largest = 0;
    for (std::size_t seat = 0; seat < profile.regrets.size(); ++seat) {
        const Scale& scale = scaleAt(engine, profile, seat);
        largest = std::max(largest,
                           (profile.regrets[seat] - error - scale.payoffRounding) / scale.payoffs);
    }
    return largest;
}

Graph::Graph(const Engine& engine, const Profile& profile, std::size_t seat, std::size_t listedType)
    : engine_(engine), profile_(profile), seat_(seat), role_(engine.role(seat)),
      regret_(regretShare(engine, profile)) {
    if (role_.listedTypes.empty()) {
        domain_ = role_.typicalTypes();
        strategy_ = profile.strategies[seat];
    } else {
        origin_ = static_cast<double>(listedType);
        domain_ = {0, 1};
        strategy_ = role_.mixtures(profile.strategies[seat])[listedType].actions;
    }
}

bool Graph::occurs(Interval range) const {
    const double rounding = role_.scale.typeRounding;
    return range.width() > 2 * rounding &&
           (!role_.listedTypes.empty() ||
            role_.prior.cdf(range.hi - rounding) > role_.prior.cdf(range.lo + rounding));
}

double Graph::loss(double variable, double action) const {
    if (!payoff_)
        payoff_ = engine_.facing(seat_, profile_.strategies);
    const double position = origin_ + variable;
    return (payoff_->at(position, strategy_.at(variable)) - payoff_->at(position, action)) /
           role_.scale.payoffs;
}

double naturalAction(Natural natural, const Role& role, double type) {
    return std::array{type, role.actions.lo, role.actions.hi, 0.0}.at(
        static_cast<std::size_t>(natural));
}

std::vector<Stretch> stretchesOf(const Graph& graph) {
    return stretchesOver(graph, graph.domain());
}

std::vector<Stretch> stretchesWithNaturalEnds(const Graph& graph) {
    if (!graph.role().listedTypes.empty() || !graph.role().listedActions.empty())
        return {};
    const auto [lo, hi] = graph.domain();
    const std::optional<Stretch> low = naturalEnd(graph, lo, hi);
    if (low && low->range.hi == hi)
        return {*low};
    const std::optional<Stretch> high = naturalEnd(graph, hi, lo);
    const Interval rest{low ? low->range.hi : lo, high ? high->range.lo : hi};
    if ((!low && !high) || !(rest.width() > 0))
        return {};
    std::vector<Stretch> stretches = stretchesOver(graph, rest);
    if (stretches.empty())
        return {};
    stretches.back().endsSharply = true;
    if (low)
        stretches.insert(stretches.begin(), *low);
    if (high)
        stretches.push_back(*high);
    return stretches;
}

} // namespace riposte::recognition
