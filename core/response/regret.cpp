#include "response/regret.h"

#include <array>

namespace riposte::detail {
namespace {

/// Types that share a piece, a stretch, a bin and a reign, so that both EU(t, s(t)) and V(t) are
/// quadratics. The arrays hold their values at the start, middle and end.
struct Cell {
    Interval types;
    double density = 0;
    const Stretch* stretch = nullptr;
    std::array<double, 3> action{};
    std::array<double, 3> payoff{};
    std::array<double, 3> regret{};
    /// A piece, or its overlap with the prior's support, that is as narrow as rounding.
    bool isolated = false;
};

/// Cuts a strategy into cells, in order of type. `visit` returns false to stop the walk.
template <class Visit>
class CellWalk {
public:
    CellWalk(const PayoffCurve& curve, const std::vector<Reign>& envelope, const Prior& prior,
             Visit visit)
        : curve_(curve), reign_(envelope.begin()), prior_(prior), visit_(visit) {}

    bool over(const Strategy& strategy) {
        return std::all_of(strategy.pieces.begin(), strategy.pieces.end(),
                           [this](const Piece& piece) { return overPiece(piece); });
    }

private:
    bool overPiece(const Piece& whole) {
        piece_ = {std::max(whole.from, curve_.types.lo), std::min(whole.to, curve_.types.hi)};
        if (piece_.width() <= 0)
            return true;
        const double first = whole.at(piece_.lo), last = whole.at(piece_.hi);
        const double rise = std::abs(last - first);
        const double rounding = curve_.roundingAt(first);
        if (rise <= rounding) {
            const double action = curve_.actions.clamp((first + last) / 2);
            const Place place = curve_.locate(action);
            const Stretch stretch =
                place.onBreakpoint
                    ? Stretch{{action, action}, action, curve_.breakpoints[place.index].on, {}}
                    : curve_.stretch(place.index);
            return overPart(piece_, action, action, stretch);
        }
        // An end that passes a breakpoint by no more than rounding has not passed it.
        const double margin = std::copysign(
            std::min(rise / 2, rounding + std::abs(whole.slope) * curve_.scale.typeRounding),
            last - first);
        const std::size_t end = stretchOf(last - margin);
        double from = piece_.lo;
        double action = first;
        for (std::size_t i = stretchOf(first + margin);; i = i < end ? i + 1 : i - 1) {
            const Stretch stretch = curve_.stretch(i);
            const double exit = i == end ? last : i < end ? stretch.actions.hi : stretch.actions.lo;
            const double to =
                i == end
                    ? piece_.hi
                    : piece_.clamp(piece_.lo + piece_.width() * (exit - first) / (last - first));
            if (!overPart({from, to}, stretch.actions.clamp(action), stretch.actions.clamp(exit),
                          stretch))
                return false;
            if (i == end)
                return true;
            from = to;
            action = exit;
        }
    }

    /// Consecutive pieces mostly lie in the same stretch or the next, which saves the search.
    std::size_t stretchOf(double action) {
        const std::vector<Breakpoint>& points = curve_.breakpoints;
        const auto holds = [&](std::size_t i) {
            return i <= points.size() && (i == 0 || points[i - 1].action < action) &&
                   (i == points.size() || action <= points[i].action);
        };
        if (!holds(hint_) && !holds(++hint_))
            hint_ = curve_.firstFrom(action);
        if (curve_.feasible(hint_))
            return hint_;
        return hint_ == 0 ? 1 : hint_ - 1;
    }

    bool overPart(Interval types, double first, double last, const Stretch& stretch) {
        const std::vector<double>& edges = prior_.edges();
        for (double from = types.lo; from < types.hi;) {
            while (edges[bin_ + 1] <= from)
                ++bin_;
            while (reign_->to <= from)
                ++reign_;
            const double to = std::min({types.hi, edges[bin_ + 1], reign_->to});
            if (prior_.masses()[bin_] > 0) {
                Cell cell{{from, to}, prior_.density(bin_), &stretch};
                const std::array at{from, (from + to) / 2, to};
                const double rate = (last - first) / types.width();
                for (std::size_t k = 0; k < at.size(); ++k) {
                    cell.action[k] = first + rate * (at[k] - types.lo);
                    cell.payoff[k] = stretch.worth(cell.action[k]).at(at[k]);
                    cell.regret[k] = reign_->value.at(at[k]) - cell.payoff[k];
                }
                cell.isolated =
                    std::min(piece_.hi, edges[bin_ + 1]) - std::max(piece_.lo, edges[bin_]) <=
                    curve_.scale.typeRounding;
                if (!visit_(cell))
                    return false;
            }
            from = to;
        }
        return true;
    }

    const PayoffCurve& curve_;
    std::vector<Reign>::const_iterator reign_;
    const Prior& prior_;
    Visit visit_;
    Interval piece_;
    std::size_t bin_ = 0;
    std::size_t hint_ = 0;
};

/// Simpson's rule, which is exact for a quadratic.
double meanOf(const std::array<double, 3>& values) {
    return (values[0] + 4 * values[1] + values[2]) / 6;
}

/// The type with the most regret in a cell, and that regret.
std::pair<double, double> worstOf(const Cell& cell) {
    const auto [start, middle, end] = cell.regret;
    const double slope = (end - start) / 2;
    const double sag = middle - (start + end) / 2;
    if (std::abs(slope) < 2 * sag) {
        const double x = slope / (2 * sag);
        return {cell.types.middle() + x * cell.types.width() / 2, middle + slope * x / 2};
    }
    return start > end ? std::pair{cell.types.lo, start} : std::pair{cell.types.hi, end};
}

} // namespace

Regret regretOf(const PayoffCurve& curve, const std::vector<Reign>& envelope, const Prior& prior,
                const Strategy& strategy, const std::stop_token& stop) {
    Regret regret{.worstType = prior.quantile(0)};
    const auto visit = [&](const Cell& cell) {
        const double mass = cell.density * cell.types.width();
        regret.payoff += mass * meanOf(cell.payoff);
        if (const auto [type, worst] = worstOf(cell);
            !cell.isolated && worst > curve.tieAt(cell.payoff[1])) {
            regret.exAnte += mass * std::max(0.0, meanOf(cell.regret));
            if (worst > regret.worst) {
                regret.worst = worst;
                regret.worstType = type;
            }
        }
        return !stop.stop_requested();
    };
    if (!CellWalk(curve, envelope, prior, visit).over(strategy))
        throw Cancelled();
    return regret;
}

bool isBest(const PayoffCurve& curve, const std::vector<Reign>& envelope, const Prior& prior,
            const Strategy& strategy) {
    const Scale& scale = curve.scale;
    const auto stationary = [&](const Cell& cell, double type, double action) {
        return std::abs(cell.stretch->gradient(type, action)) <=
               (tolerance::stationary * scale.payoffs + scale.payoffRounding) / scale.actions +
                   2 * std::abs(cell.stretch->bend.h2) *
                       (tolerance::stationary * scale.actions + scale.actionRounding);
    };
    const auto visit = [&](const Cell& cell) {
        if (cell.isolated)
            return true;
        return worstOf(cell).second <= curve.tieAt(cell.payoff[1]) &&
               (cell.types.width() <= tolerance::stationary * scale.types ||
                (stationary(cell, cell.types.lo, cell.action[0]) &&
                 stationary(cell, cell.types.hi, cell.action[2])));
    };
    const auto feasible = [&](const Piece& piece) {
        const auto within = [&](double action) {
            return std::abs(curve.actions.clamp(action) - action) <= curve.roundingAt(action);
        };
        return within(piece.at(piece.from)) && within(piece.at(piece.to));
    };
    return std::all_of(strategy.pieces.begin(), strategy.pieces.end(), feasible) &&
           CellWalk(curve, envelope, prior, visit).over(strategy);
}

} // namespace riposte::detail
