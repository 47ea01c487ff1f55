#include <riposte/engine/role.h>

#include "engine/rearranged.h"
#include "model/tolerance.h"
#include "response/action_distribution.h"

#include <array>
#include <cmath>

namespace riposte {
namespace {

bool rises(const Strategy& strategy, double rounding) {
    double reached = -infinity;
    for (const Piece& piece : strategy.pieces) {
        if (std::min(piece.at(piece.from), piece.at(piece.to) + rounding) < reached - rounding ||
            piece.at(piece.to) < piece.at(piece.from) - rounding)
            return false;
        reached = piece.at(piece.to);
    }
    return true;
}

} // namespace

Strategy detail::rearranged(Strategy strategy, double rounding) {
    if (rises(strategy, rounding))
        return strategy;
    const std::array alone{WeightedStrategy{&strategy}};
    const ActionDistribution distribution = distributionOf(Prior(), alone, rounding);
    std::vector<Knot> knots;
    for (const Level& level : distribution.levels)
        for (const double draw : {level.below.mass, level.upTo.mass})
            knots.push_back(
                {std::clamp(draw, knots.empty() ? 0 : knots.back().type, 1.0), level.action});
    Strategy result = Strategy::through(knots);
    result.pieces.back().to = 1;
    return result;
}

std::vector<ActionShare> Mixture::shares() const {
    std::vector<ActionShare> result;
    for (const Piece& piece : actions.pieces) {
        const Interval taken{piece.at(piece.from), piece.at(piece.to)};
        if (result.empty() || result.back().actions != taken)
            result.push_back({taken});
        result.back().probability += piece.to - piece.from;
    }
    return result;
}

std::size_t Listed::nearest(double value) const {
    const auto above = std::lower_bound(values.begin(), values.end() - 1, value);
    const bool below = above != values.begin() && value - *(above - 1) <= *above - value;
    return static_cast<std::size_t>(above - values.begin()) - (below ? 1 : 0);
}

double Role::typeAt(double position) const {
    if (listedTypes.empty())
        return position;
    const auto last = static_cast<double>(listedTypes.size() - 1);
    return listedTypes
        .values[static_cast<std::size_t>(std::clamp(std::ceil(position) - 1, 0.0, last))];
}

double Role::positionOf(double type) const {
    return listedTypes.empty() ? type : static_cast<double>(listedTypes.nearest(type)) + 0.5;
}

Interval Role::typicalTypes() const {
    const Interval all = prior.support();
    const Interval bulk{prior.quantile(tolerance::rareTypes),
                        prior.quantile(1 - tolerance::rareTypes)};
    if (!listedTypes.empty() || !(bulk.width() > 0))
        return all;
    // A tail goes if it is long, or if it dies away as a normal one does, so that its outer half
    // holds under a hundredth of it.
    const auto thin = [&](Interval tail, double outerHalf) {
        return tail.width() > bulk.width() / 2 || outerHalf < tolerance::rareTypes / 100;
    };
    const Interval low{all.lo, bulk.lo};
    const Interval high{bulk.hi, all.hi};
    return {thin(low, prior.cdf(low.middle())) ? bulk.lo : all.lo,
            thin(high, 1 - prior.cdf(high.middle())) ? bulk.hi : all.hi};
}

std::vector<Mixture> Role::mixtures(const Strategy& strategy) const {
    std::vector<Mixture> result;
    auto first = strategy.pieces.begin();
    for (std::size_t i = 0; i < listedTypes.size(); ++i) {
        const auto start = static_cast<double>(i);
        Mixture mixture{listedTypes.values[i], prior.masses()[i]};
        while (first != strategy.pieces.end() && first->to <= start)
            ++first;
        for (auto piece = first; piece != strategy.pieces.end() && piece->from < start + 1; ++piece)
            mixture.actions.pieces.push_back({std::max(piece->from - start, 0.0),
                                              std::min(piece->to - start, 1.0), piece->slope,
                                              piece->at(start)});
        // A slope that is only what a solver's rounding left must not read as mixing.
        for (Piece& piece : mixture.actions.pieces)
            if (std::abs(piece.slope) <= tolerance::convergence * scale.actions)
                piece = {piece.from, piece.to, 0, piece.at((piece.from + piece.to) / 2)};
        mixture.actions = detail::rearranged(std::move(mixture.actions), scale.actionRounding);
        result.push_back(std::move(mixture));
    }
    return result;
}

bool Role::allows(const Strategy& strategy) const {
    const auto allowed = [this](double action) {
        const double nearest = listedActions.empty()
                                   ? actions.clamp(action)
                                   : listedActions.values[listedActions.nearest(action)];
        return std::abs(action - nearest) <= scale.actionRounding;
    };
    return std::all_of(strategy.pieces.begin(), strategy.pieces.end(), [&](const Piece& piece) {
        return allowed(piece.at(piece.from)) && allowed(piece.at(piece.to)) &&
               (listedActions.empty() || piece.slope == 0);
    });
}

Strategy Role::nearestAllowed(const Strategy& strategy) const {
    if (listedActions.empty())
        return clamped(strategy, actions);
    const std::vector<double>& values = listedActions.values;
    Strategy steps;
    const auto extend = [&](double from, double to, std::size_t index) {
        if (to <= from)
            return;
        if (!steps.pieces.empty() && steps.pieces.back().intercept == values[index])
            steps.pieces.back().to = to;
        else
            steps.pieces.push_back({from, to, 0, values[index]});
    };
    for (const Piece& piece : strategy.pieces) {
        const std::size_t last = listedActions.nearest(piece.at(piece.to));
        double from = piece.from;
        for (std::size_t index = listedActions.nearest(piece.at(from)); index != last;) {
            const std::size_t next = index < last ? index + 1 : index - 1;
            const double halfway = (values[index] + values[next]) / 2;
            const double to = std::clamp((halfway - piece.intercept) / piece.slope, from, piece.to);
            extend(from, to, index);
            from = to;
            index = next;
        }
        extend(from, piece.to, last);
    }
    return steps;
}

} // namespace riposte
