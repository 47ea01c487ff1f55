#include "referee/wider/grammar/means.h"

#include <algorithm>
#include <cmath>

namespace riposte::referee::grammar {
namespace {

/// Where one type's payoff is a·(p + q·M) − d·a²/2 and terms without a, it takes (p + q·M)/d, or
/// the nearer bound.
struct Response {
    double chance = 0;
    double type = 0;
    double intercept = 0;
    double slope = 0;
};

std::vector<Response> responsesOf(const Play& play, std::size_t role, double meanType) {
    std::vector<Response> responses;
    for (const Play::Node& node : play.nodes(0, role)) {
        // Steps as large as the type keep the differences clear of rounding.
        const double step = 1 + std::abs(node.type);
        const auto payoff = [&](double action, double mean) {
            return payoffOf(play.game(), play.game().roles[role], node.type, 0, action * step,
                            {.mean = mean * step, .meanType = meanType});
        };
        const double d = 2 * payoff(0, 0) - payoff(1, 0) - payoff(-1, 0);
        const double p = (payoff(1, 0) - payoff(-1, 0)) / 2;
        const double q = (payoff(1, 1) - payoff(-1, 1)) / 2 - p;
        responses.push_back({node.chance, node.type, step * p / d, q / d});
    }
    return responses;
}

/// The mean actions x solve x = E (p + q·M)/d. There is one solution if the game's potential is
/// concave: if E q/d is under 1, and above 1 − players. Empty otherwise, or if a bound puts a kink
/// between the nodes.
std::map<Measure, double> quadraticTruthOf(const Play& play) {
    const Game& game = play.game();
    const std::size_t roles = game.roles.size();
    const double others = game.players() - 1;
    const auto meanOfOthers = [&](const std::vector<double>& means, std::size_t role) {
        double sum = -means[role];
        for (std::size_t rival = 0; rival < roles; ++rival)
            sum += game.roles[rival].count * means[rival];
        return sum / others;
    };
    std::vector<double> types(roles), actions(roles);
    for (std::size_t role = 0; role < roles; ++role)
        for (const Play::Node& node : play.nodes(0, role))
            types[role] += node.chance * node.type;
    std::vector<std::vector<Response>> responses;
    for (std::size_t role = 0; role < roles; ++role) {
        responses.push_back(responsesOf(play, role, meanOfOthers(types, role)));
        double slope = 0;
        for (const Response& response : responses.back())
            slope += response.chance * response.slope;
        if (!(slope < 0.8 && slope > -0.8 * others))
            return {};
    }

    constexpr int rounds = 800;
    double product = 0, kinked = 0;
    for (int round = 0; round < rounds; ++round) {
        product = kinked = 0;
        for (std::size_t role = 0; role < roles; ++role) {
            const Part& part = game.roles[role];
            const double faced = meanOfOthers(actions, role);
            double mean = 0, held = 0;
            for (const auto& [chance, type, intercept, slope] : responses[role]) {
                const double wanted = intercept + slope * faced;
                const double action = std::clamp(wanted, part.lowest, part.highest);
                mean += chance * action;
                held += action == wanted ? 0 : chance;
                product += role == 0 ? chance * action * type : 0;
            }
            kinked += part.types.listed() ? 0 : std::min(held, 1 - held);
            actions[role] += (mean - actions[role]) / game.players();
        }
    }
    if (kinked > 1e-10)
        return {};
    return {{Measure::Action, actions[0]},
            {Measure::Product, product},
            {Measure::Total, actions[0] + others * meanOfOthers(actions, 0)}};
}

bool obeysRevenueEquivalence(const Game& game, const Lines& lines) {
    const Part& role = game.roles[0];
    const bool paysBid = game.rule == Rule::AllPay && role.linear == 1;
    if (game.roles.size() > 1 || game.rule == Rule::Tender || game.benefit != Benefit::None ||
        game.place != Place::Worth || game.averse || role.quadratic != 0 ||
        (!paysBid && role.linear != 0) || role.types.listed() || std::isfinite(role.highest) ||
        role.types.cdf(role.lowest) > 1e-13)
        return false;
    // With one prize the only symmetric equilibrium rises. With two it need not.
    for (std::size_t i = 0; i < lines.size() && game.secondPrize > 0; ++i)
        if (lines[i].slope <= 0 ||
            (i > 0 && lines[i].at(lines[i].from) < lines[i - 1].at(lines[i].from) - 1e-12))
            return false;
    return true;
}

/// Prizes of 1 and q are 1 − q of one unit and q of two. Revenue and payoffs are those of truthful
/// bids for these units at the highest losing bid.
void addEquivalents(const Play& play, const Lines& lines, double& revenue, double& payoff) {
    Game truthful = play.game();
    const double second = truthful.secondPrize;
    truthful.rule = Rule::SecondPrice;
    truthful.roles[0].linear = 0;
    truthful.measures = {Measure::Revenue};
    for (const auto& [secondPrize, share] : {std::pair{0.0, 1 - second}, {1.0, second}}) {
        if (share == 0)
            continue;
        truthful.secondPrize = secondPrize;
        const Play bids(truthful, {{{lines.front().from, lines.back().to, 1, 0}}}, play.fine());
        const Means means = meansOf(bids, rivalsOf(bids));
        revenue += share * means.measures[0];
        payoff += share * means.payoffs[0];
    }
}

} // namespace

Means trueMeansOf(const Play& play, const std::vector<Lines>& strategies) {
    const Game& game = play.game();
    Means means{std::vector<double>(game.roles.size(), std::nan(""))};
    std::map<Measure, double> truths;
    const bool quadratic = game.benefit == Benefit::Linear ||
                           (game.benefit >= Benefit::Cournot && game.benefit <= Benefit::Loss);
    if (game.signal == Signal::None && game.roles[0].actions.empty()) {
        if (game.rule == Rule::None && quadratic) {
            truths = quadraticTruthOf(play);
        } else if (game.rule != Rule::None && obeysRevenueEquivalence(game, strategies[0])) {
            means.payoffs[0] = 0;
            addEquivalents(play, strategies[0], truths[Measure::Revenue], means.payoffs[0]);
        }
    }
    for (const Measure measure : game.measures)
        means.measures.push_back(truths.contains(measure) ? truths[measure] : std::nan(""));
    return means;
}

} // namespace riposte::referee::grammar
