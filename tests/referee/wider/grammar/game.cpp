#include "referee/wider/grammar/game.h"

#include <cmath>

namespace riposte::referee::grammar {
namespace {

Law binned(const Law& smooth, int bins) {
    Law law{Law::Kind::Histogram, smooth.lo, smooth.hi, 0, 0, {smooth.lo}};
    for (int i = 1; i <= bins; ++i) {
        const double edge = std::lerp(smooth.lo, smooth.hi, 1.0 * i / bins);
        law.weights.push_back(smooth.cdf(edge) - smooth.cdf(law.values.back()));
        law.values.push_back(edge);
    }
    return law;
}

Law typesGiven(Signal signal, const Part& role, double state) {
    switch (signal) {
    case Signal::Normal:
        return {Law::Kind::Normal, -endless, endless, state, role.noise};
    case Signal::Lognormal:
        return {Law::Kind::Lognormal, 0, endless, state - 1, role.noise};
    case Signal::Uniform:
        return {Law::Kind::Uniform, state - role.noise, state + role.noise};
    case Signal::Exponent:
        return {Law::Kind::Power, 0, 1, role.noise * state};
    case Signal::Gamma:
        return {Law::Kind::Gamma, 0, endless, role.noise, state / role.noise};
    case Signal::Binary:
        return Law::listing(role.types.values, {2 - state, state});
    default:
        return role.bins > 0 ? binned(role.types, role.bins) : role.types;
    }
}

/// Values of the state, with weights in proportion to their chances.
std::vector<std::pair<double, double>> stateNodesOf(const Law& state, bool fine) {
    std::vector<std::pair<double, double>> nodes;
    const auto add = [&](double at, double width) {
        nodes.emplace_back(state.typeAt(at), width * state.density(at));
    };
    if (state.listed()) {
        for (int i = 0; i < state.hi; ++i)
            add(i + 0.5, 1);
    } else if (state.kind == Law::Kind::Normal) {
        // The trapezoid rule converges faster than any power on the whole line.
        const int steps = fine ? 30 : 13;
        const double reach = state.q * (fine ? 9 : 7.5);
        for (int i = -steps; i <= steps; ++i)
            add(state.p + reach * i / steps, 1);
    } else {
        const int panels = fine ? 6 : 2;
        for (int i = 0; i < panels; ++i)
            wider::forGaussNodes(8, std::lerp(state.lo, state.hi, 1.0 * i / panels),
                                 std::lerp(state.lo, state.hi, (i + 1.0) / panels), add);
    }
    return nodes;
}

/// The mean of h, which is h·f over the tilted density at any type.
double meanOfTilt(const Law& law, const Tilt& tilt) {
    const double position = law.listed() ? 0.5 : law.quantile(0.5);
    const double x = (law.typeAt(position) - tilt.origin) / tilt.width;
    return (tilt.exponential ? std::exp(x) : x) * law.density(position) /
           tilt.law.density(position);
}

double demandOf(const Game& game, double worth, double action, const Outlook& outlook) {
    return worth - action + game.rivalry * outlook.mean;
}

double benefitOf(const Game& game, double worth, double action, const Outlook& outlook) {
    const double crowding = game.rivalry * action * outlook.mean;
    switch (game.benefit) {
    case Benefit::Linear:
        return worth * action - crowding;
    case Benefit::Root:
        return worth * std::sqrt(action) - crowding;
    case Benefit::Log:
        return worth * std::log(game.offset + action) - crowding;
    case Benefit::Cournot:
        return action * (worth - action) - (game.players() - 1) * crowding;
    case Benefit::Bertrand:
        return action * demandOf(game, worth, action, outlook);
    case Benefit::Loss:
        return -(1 - game.rivalry) * (action - worth) * (action - worth) -
               game.rivalry *
                   ((action - outlook.mean) * (action - outlook.mean) + outlook.variance);
    default:
        return worth * outlook.good;
    }
}

double costOf(Place place, const Part& role, double type, double quantity) {
    const double cost = (role.linear + role.quadratic * quantity) * quantity;
    switch (place) {
    case Place::Factor:
        return type * cost;
    case Place::Divisor:
        return cost / type;
    case Place::Term:
        return cost + type * quantity;
    default:
        return cost;
    }
}

double prizeOf(const Game& game, const Part& role, double worth, double action,
               const Outlook& outlook) {
    if (game.rule == Rule::Tender)
        return outlook.share * (action - worth) * (game.demand ? role.highest - action : 1);
    if (game.averse) {
        // Neither a bid within rounding of the value, nor one that all but never wins, is closed.
        constexpr double rounding = 1e-11;
        const double surplus = worth - action;
        // A change of units leaves a last bit between a bid and the value, whose root would be
        // 1e-8.
        const bool lastBit = std::abs(surplus) < 1e-15 * std::abs(worth);
        if (lastBit || (surplus <= 0 && (surplus > -rounding || outlook.share < rounding)))
            return 0;
        return outlook.share * std::sqrt(surplus);
    }
    // Where all pay, the payment is the cost.
    return outlook.share * worth - (game.rule == Rule::AllPay ? 0 : outlook.payment);
}

} // namespace

double Units::of(Measure measure) const {
    if (measure == Measure::One || measure == Measure::Type)
        return measure == Measure::One ? 1 : types;
    return measure == Measure::Product ? actions * types : actions;
}

int Game::players() const {
    int count = 0;
    for (const Part& role : roles)
        count += role.count;
    return count;
}

std::vector<Scenario> Game::scenarios(bool fine) const {
    std::vector<Scenario> all;
    for (const auto& [value, weight] :
         hasState() ? stateNodesOf(state, fine) : std::vector{std::pair{0.0, 1.0}}) {
        all.push_back({weight, value});
        for (const Part& role : roles)
            all.back().types.push_back(typesGiven(signal, role, value));
    }
    if (signal == Signal::Joint) {
        all.push_back({link});
        for (const Part& role : roles) {
            const Tilt tilt = tiltOf(role.types).value();
            all.back().types.push_back(tilt.law);
            all.back().chance *= std::pow(meanOfTilt(role.types, tilt), role.count);
        }
    }
    double total = 0;
    for (const Scenario& scenario : all)
        total += scenario.chance;
    for (Scenario& scenario : all)
        scenario.chance /= total;
    return all;
}

std::optional<Tilt> tiltOf(const Law& law) {
    Law tilted = law;
    switch (law.kind) {
    case Law::Kind::Uniform:
        return Tilt{{Law::Kind::Power, law.lo, law.hi, 2}, law.lo, law.hi - law.lo};
    case Law::Kind::Power:
    case Law::Kind::Beta:
        ++tilted.p;
        return Tilt{tilted, law.lo, law.hi - law.lo};
    case Law::Kind::Exponential:
        return Tilt{{Law::Kind::Gamma, law.lo, law.hi, 2, 1 / law.p}};
    case Law::Kind::Gamma:
        ++tilted.p;
        return Tilt{tilted};
    case Law::Kind::Normal:
        tilted.p += law.q;
        return Tilt{tilted, law.p, law.q, true};
    case Law::Kind::Lognormal:
        tilted.p += law.q * law.q;
        return Tilt{tilted};
    case Law::Kind::Pareto:
        // A quadratic payoff needs a variance.
        --tilted.p;
        return tilted.p >= 3 ? std::optional(Tilt{tilted}) : std::nullopt;
    case Law::Kind::Listed:
        for (std::size_t i = 0; i < law.values.size(); ++i)
            tilted.weights[i] *= law.values[i];
        return law.values.size() > 1 ? std::optional(Tilt{tilted}) : std::nullopt;
    default:
        return {};
    }
}

double payoffOf(const Game& game, const Part& role, double type, double state, double action,
                const Outlook& outlook) {
    if (game.benefit == Benefit::Matrix) {
        const std::vector<wider::Entry>& row = role.matrix.at(static_cast<std::size_t>(action));
        double payoff = 0;
        for (std::size_t i = 0; i < row.size(); ++i)
            payoff += outlook.chances.at(i) *
                      (row[i].constant + row[i].perType * type + row[i].perState * state);
        return payoff;
    }
    const double worth = (1 - game.common) * (game.place == Place::Worth ? type : 1) +
                         game.common * state + game.interdependence * outlook.meanType;
    const double quantity = game.benefit == Benefit::Bertrand
                                ? demandOf(game, role.level * worth, action, outlook)
                                : action;
    return benefitOf(game, role.level * worth, action, outlook) + game.spillover * outlook.mean +
           prizeOf(game, role, worth, action, outlook) - costOf(game.place, role, type, quantity);
}

} // namespace riposte::referee::grammar
