#include "numerical/search/methods.h"

#include "numerical/integration/integrator.h"

#include <cmath>

namespace riposte::numerical {
namespace {

/// The tails tried, by their probability.
constexpr std::array tailChances{1e-9, 1e-8, 3e-8, 1e-7, 3e-7, 1e-6, 3e-6, 1e-5};
/// A stretch of a tail is halved until its lines serve, as far as rounding, since an action may
/// grow without bound towards the end of the types. Past this many knots it is given up.
constexpr std::size_t mostTailKnots = 1500;

struct TailMender {
    Integrator integrator;
    const Strategy& strategy;
    double aim;

    /// The best knot at a position, if `action` loses more than the aim there.
    [[nodiscard]] std::optional<Knot> better(double position, double action) const {
        const BestAction best = bestAction(integrator, position, action);
        const bool gains = best.payoff.value - integrator.at(position, action).value > aim;
        return gains && std::isfinite(best.action) ? std::optional(Knot{position, best.action})
                                                   : std::nullopt;
    }

    /// Adds knots after the last of `knots`, up to `end`.
    void extend(std::vector<Knot>& knots, Knot end) const {
        const Knot start = knots.back();
        if (const std::optional<Knot> middle =
                knots.size() < mostTailKnots &&
                        std::abs(end.type - start.type) > integrator.role().scale.typeRounding
                    ? better((start.type + end.type) / 2, (start.action + end.action) / 2)
                    : std::nullopt) {
            extend(knots, *middle);
            extend(knots, end);
        } else {
            knots.push_back(end);
        }
    }

    /// New knots from one end inwards. Empty if that tail needs none.
    [[nodiscard]] std::vector<Knot> tail(const TypeDistribution& types, bool upper) const {
        std::vector<Knot> marks;
        std::size_t needed = 0;
        const auto mark = [&](double position) {
            const std::optional<Knot> best = better(position, strategy.at(position));
            marks.push_back(best.value_or(Knot{position, strategy.at(position)}));
            needed = best ? marks.size() + 1 : needed;
        };
        // The very last type may have no best action, so one just inside stands for it.
        const double end = upper ? strategy.types().hi : strategy.types().lo;
        mark(end + (upper ? -1 : 1) * integrator.role().scale.typeRounding);
        marks[0].type = end;
        for (const double chance : tailChances) {
            const double position =
                upper ? types.upperQuantile(chance, 0) : types.quantile(chance, 0);
            if ((marks.back().type - position) * (upper ? 1 : -1) >
                integrator.role().scale.typeRounding)
                mark(position);
        }
        if (needed == 0 || marks.size() == 1)
            return {};
        std::vector<Knot> knots{marks[0]};
        for (std::size_t k = 1; k < std::min(needed, marks.size()); ++k)
            extend(knots, marks[k]);
        return knots;
    }
};

Strategies withTailsMended(const detail::Search& search, const SharedModel& model,
                           const Strategies& strategies) {
    Strategies mended = strategies;
    for (std::size_t seat = 0; seat < strategies.size(); ++seat) {
        search.check();
        const std::size_t role = seat % model->roles.size();
        if (!model->roles[role].listedTypes.empty())
            continue;
        const TailMender mender{Integrator(model, seat, std::array{&strategies}), strategies[seat],
                                search.aim(seat)};
        const std::vector<Knot> lower = mender.tail(*model->parts[role].marginal, false);
        const std::vector<Knot> upper = mender.tail(*model->parts[role].marginal, true);
        const Interval all = strategies[seat].types();
        const Interval kept{lower.empty() ? all.lo : lower.back().type,
                            upper.empty() ? all.hi : upper.back().type};
        std::vector<Piece> pieces = Strategy::through(lower).pieces;
        for (const Piece& piece : strategies[seat].pieces)
            if (kept.clamp(piece.from) < kept.clamp(piece.to))
                pieces.push_back(
                    {kept.clamp(piece.from), kept.clamp(piece.to), piece.slope, piece.intercept});
        for (const Piece& piece :
             Strategy::through(std::vector(upper.rbegin(), upper.rend())).pieces)
            pieces.push_back(piece);
        mended[seat] = model->roles[role].nearestAllowed({std::move(pieces)});
    }
    return mended;
}

} // namespace

Strategies responsesTo(const detail::Search& search, Strategies strategies, bool keepMixtures) {
    const std::vector<ExpectedPayoff> payoffs = search.engine().facing(strategies);
    for (std::size_t seat = 0; seat < strategies.size(); ++seat)
        if (!keepMixtures || search.engine().role(seat).listedTypes.empty())
            if (Response response = payoffs[seat].respond(strategies[seat], search.stop());
                !response.unbounded)
                strategies[seat] = std::move(response.strategy);
    return strategies;
}

std::function<Profile(Strategies, detail::Level)> mendingTails(const detail::Search& search,
                                                               SharedModel model) {
    return [&search, model = std::move(model)](const Strategies& strategies, detail::Level) {
        Profile profile = search.certify(strategies);
        if (!search.meetsTarget(profile))
            if (Strategies mended = withTailsMended(search, model, strategies);
                mended != strategies)
                if (Profile other = search.certify(std::move(mended));
                    search.excess(other) < search.excess(profile))
                    return other;
        return profile;
    };
}

} // namespace riposte::numerical
