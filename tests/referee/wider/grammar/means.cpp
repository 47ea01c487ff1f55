#include "referee/wider/grammar/means.h"

#include <algorithm>
#include <cmath>

namespace riposte::referee::grammar {
namespace {

/// With G the cdf of the highest or the lowest action, and any knot m, the mean of that action is
/// m + ∫ (1 − G) above m − ∫ G below it.
double extremeOf(const Play& play, std::size_t scenario, bool highest) {
    const std::vector<double>& knots = play.knots();
    const double middle = knots[knots.size() / 2];
    double mean = middle;
    for (std::size_t i = 1; i < knots.size(); ++i)
        play.forLevels(knots[i - 1], knots[i], [&](double level, double weight) {
            double all = 1;
            for (std::size_t role = 0; role < play.game().roles.size(); ++role) {
                const double lower = play.under(scenario, role, level);
                all *= std::pow(highest ? lower : 1 - lower, play.game().roles[role].count);
            }
            const double cdf = highest ? all : 1 - all;
            mean += weight * (knots[i] > middle ? 1 - cdf : -cdf);
        });
    return mean;
}

} // namespace

Means meansOf(const Play& play, const std::vector<Rivals>& rivals) {
    const Game& game = play.game();
    Means means{std::vector<double>(game.roles.size())};
    std::map<Measure, double> sums{{Measure::One, 1}};
    for (std::size_t k = 0; k < rivals.size(); ++k) {
        const Scenario& scenario = play.scenarios()[k];
        for (std::size_t role = 0; role < game.roles.size(); ++role) {
            const Part& part = game.roles[role];
            Outlook outlook;
            double last = endless, meanType = 0, meanAction = 0, product = 0, paid = 0;
            for (const auto& [type, action, given] : play.nodes(k, role)) {
                if (action != last)
                    outlook = rivals[k].outlook(role, action);
                last = action;
                const double chance = scenario.chance * given;
                // Closed actions are a fault of their own.
                if (const double payoff =
                        payoffOf(game, part, type, scenario.state, action, outlook);
                    std::isfinite(payoff))
                    means.payoffs[role] += chance * payoff;
                meanType += chance * type;
                meanAction += chance * action;
                product += chance * action * type;
                paid += chance * outlook.payment;
            }
            sums[Measure::Total] += part.count * meanAction;
            sums[Measure::Revenue] += part.count * paid;
            if (role == 0) {
                sums[Measure::Type] += meanType;
                sums[Measure::Action] += meanAction;
                sums[Measure::Product] += product;
            }
        }
        for (const Measure measure : game.measures)
            if (measure == Measure::Highest || measure == Measure::Lowest)
                sums[measure] += scenario.chance * extremeOf(play, k, measure == Measure::Highest);
    }
    for (const Measure measure : game.measures)
        means.measures.push_back(sums[measure]);
    return means;
}

} // namespace riposte::referee::grammar
