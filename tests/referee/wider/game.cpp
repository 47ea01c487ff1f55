#include "referee/wider/game.h"

#include <algorithm>
#include <cmath>

namespace riposte::referee::wider {
namespace {

/// The share of the prize that a bidder expects whose value beats each other's with this chance.
double expectedPrize(const Game& game, double beats) {
    const int others = game.players() - 1;
    double share = 0;
    double ways = 1;
    for (int above = 0; above < static_cast<int>(game.prizes.size()); ++above) {
        share += game.prizes[static_cast<std::size_t>(above)] * ways * std::pow(1 - beats, above) *
                 std::pow(beats, others - above);
        ways = ways * (others - above) / (above + 1);
    }
    return share;
}

} // namespace

int Game::players() const {
    int count = 0;
    for (const Part& role : roles)
        count += role.count;
    return count;
}

Law Game::typesOf(std::size_t role, double given) const {
    const double noise = roles[role].noise;
    switch (signal) {
    case Signal::Independent:
        break;
    case Signal::Exponent:
    case Signal::Joint:
        return {Law::Kind::Power, 0, 1, noise * given};
    case Signal::Normal:
        return {Law::Kind::Normal, -endless, endless, given, noise};
    case Signal::Lognormal:
        return {Law::Kind::Lognormal, 0, endless, given, noise};
    case Signal::Uniform:
        return {Law::Kind::Uniform, given - noise, given + noise};
    }
    return roles[role].types;
}

Law Game::typesOf(std::size_t role) const {
    return typesOf(role, state.typeAt((state.lo + state.hi) / 2));
}

std::optional<double> equivalentRevenue(const Game& game) {
    const Part& role = game.roles[0];
    const Law& law = role.types;
    if (game.format != Format::Auction || game.roles.size() > 1 || !role.riskNeutral() ||
        game.signal != Signal::Independent || law.listed() || !role.actions.empty() ||
        game.cost != 1)
        return {};

    // The lowest type that takes part expects nothing. Where all pay, its prize is worth the
    // reserve.
    constexpr int halvings = 60;
    constexpr double farTail = 1e-15;
    const double top = law.quantile(1 - farTail);
    double cutoff = std::max(law.lo, game.reserve.value_or(0));
    if (game.allPay && game.reserve)
        for (int i = 1; i < halvings; ++i)
            if (const double next = cutoff + std::ldexp(top - law.lo, -i);
                next * expectedPrize(game, law.cdf(next)) < *game.reserve)
                cutoff = next;

    // Myerson: each bidder pays the mean of its share of the prize times t − (1 − F)/f.
    // The cells widen geometrically, which suits both a root at the low end and a long tail.
    constexpr double narrowest = 1e-9, growth = 1.02;
    std::vector<double> cuts = law.breaks();
    cuts.insert(cuts.end(), {cutoff, top});
    for (double width = top - cutoff; width > narrowest * game.size; width /= growth)
        cuts.push_back(cutoff + width);
    std::sort(cuts.begin(), cuts.end());
    double payment = 0;
    for (std::size_t i = 1; i < cuts.size(); ++i)
        if (cuts[i] > cutoff)
            forGaussNodes(8, cuts[i - 1], cuts[i], [&](double t, double weight) {
                const double below = law.cdf(t);
                payment += weight * expectedPrize(game, below) * (t * law.density(t) - (1 - below));
            });
    return game.players() * payment;
}

} // namespace riposte::referee::wider
