#include "referee/wider/dice.h"
#include "referee/wider/game.h"

#include <algorithm>
#include <cmath>
#include <set>

namespace riposte::referee::wider {
namespace {

class Maker : Dice {
public:
    Maker(Family family, std::uint64_t seed)
        : Dice(3 * seed + static_cast<std::uint64_t>(family)) {}

    Game two() && {
        seat(2, chance(55) ? 2 : 1);
        switch (pick({42, 9, 5, 11, 12, 4, 3, 14})) {
        case 0:
            auction();
            break;
        case 1:
            tender();
            break;
        case 2:
            bertrand();
            break;
        case 3:
            lottery();
            break;
        case 4:
            oligopoly(static_cast<Format>(static_cast<int>(Format::Cournot) + between(0, 3)));
            break;
        case 5:
            headStart();
            break;
        case 6:
            poker();
            break;
        default:
            matrix();
        }
        game_.compared = game_.compared || chance(35);
        return std::move(game_);
    }

    Game many() && {
        const int players = chance(60) ? between(3, 6) : between(3, 12);
        seat(players, std::min(1 + pick({35, 35, 18, 12}), players));
        switch (pick({55, 8, 12, 3, 2, 20})) {
        case 0:
            auction();
            break;
        case 1:
            tender();
            break;
        case 2:
            lottery();
            break;
        case 3:
            oligopoly(Format::Cournot);
            break;
        case 4:
            entry();
            break;
        default:
            withState();
        }
        return std::move(game_);
    }

    Game correlated() && {
        seat(2, chance(35) ? 2 : 1);
        chance(20) ? globalGame() : withState();
        return std::move(game_);
    }

private:
    static double rounded(double x) { return std::round(x * 1000) / 1000; }
    /// A number() in the game's units.
    double amount(double lo, double hi) { return rounded(number(lo, hi) * game_.size); }

    void seat(int players, int roles) {
        game_.roles.resize(static_cast<std::size_t>(roles));
        for (int extra = roles; extra < players; ++extra)
            ++game_.roles[static_cast<std::size_t>(between(0, roles - 1))].count;
    }
    [[nodiscard]] bool pair() const { return game_.players() == 2; }

    Law bounded(double lo, double hi) {
        using enum Law::Kind;
        const auto inside = [&](double from, double to) {
            return rounded(lo + (hi - lo) * number(from, to));
        };
        switch (pick({32, 18, 10, 12, 10, 12, 6})) {
        case 0:
            return {Uniform, lo, hi};
        case 1:
            return {Power, lo, hi, number(1, 4)};
        case 2:
            return {Sloping, lo, hi, number(-0.9, 3)};
        case 3:
            return {Beta, lo, hi, 1.0 * between(1, 4), 1.0 * between(1, 4)};
        case 4:
            return {Triangular, lo, hi, inside(0.2, 0.8)};
        case 5:
            return {Normal, lo, hi, inside(0.3, 0.7), rounded((hi - lo) * number(0.15, 0.5))};
        default:
            return {Histogram,
                    lo,
                    hi,
                    0,
                    0,
                    {lo, inside(0.2, 0.4), inside(0.6, 0.8), hi},
                    {number(0.5, 2), number(0.5, 2), number(0.5, 2)}};
        }
    }

    /// A prior on the positive numbers, cut off at `hi` if that is finite.
    Law tailed(int kind, double hi) {
        using enum Law::Kind;
        switch (kind) {
        case 0:
            return {Lognormal, 0, hi, rounded(std::log(amount(0.5, 1))), number(0.2, 0.6)};
        case 1:
            return {Exponential, 0, hi, number(1, 2.5) / game_.size};
        case 2:
            return {Weibull, 0, hi, number(1.2, 3.5), amount(0.6, 1.2)};
        case 3:
            return {Gamma, 0, hi, 1.0 * between(2, 4), amount(0.2, 0.4)};
        default:
            const double least = amount(0.4, 0.7);
            return {Pareto, least, hi, number(3, 5), least};
        }
    }

    Law listing(int least, int most) {
        std::set<double> values;
        for (const int count = between(least, most); std::ssize(values) < count;)
            values.insert(rounded(between(2, 12) * game_.size / 10));
        std::vector<double> weights(values.size());
        for (double& weight : weights)
            weight = between(1, 4);
        return Law::listing({values.begin(), values.end()}, weights);
    }

    /// Priors of one broad kind for all roles. Supports start at `floor` or above.
    void priors(int listedChance, int tailedChance, double floor = 0) {
        const int kind = pick({listedChance, tailedChance, 100});
        const int tail = pick({40, 20, 18, 14, 8});
        const double cut = chance(30) ? amount(2, 3) : endless;
        const bool ownBottoms = chance(20);
        const bool ownTops = chance(50);
        double lo = 0, hi = 0;
        for (Part& role : game_.roles) {
            if (hi == 0 || ownBottoms)
                lo = rounded(floor + (chance(ownBottoms ? 60 : 30) ? amount(0.1, 0.4) : 0));
            if (hi == 0 || ownTops)
                hi = rounded(floor + (chance(35) ? game_.size : amount(0.7, 1.6)));
            role.types = kind == 0   ? listing(1, 4)
                         : kind == 1 ? tailed(tail, cut)
                                     : bounded(lo, hi);
        }
    }

    void riskAttitudes(int percent, bool canLose) {
        if (!chance(percent))
            return;
        const bool relative = !canLose && chance(55);
        for (Part& role : game_.roles)
            if (&role == &game_.roles.front() || chance(70))
                (relative ? role.power : role.aversion) =
                    relative ? number(0.3, 0.9) : number(0.3, 2.5) / game_.size;
    }

    void bidSteps(int percent, double top) {
        if (!chance(percent))
            return;
        const int steps = 4 * between(1, 5);
        for (Part& role : game_.roles)
            for (int i = 0; i <= steps; ++i)
                role.actions.push_back(rounded(top * i / steps));
    }

    void severalPrizes(int percent) {
        if (pair() || !chance(percent))
            return;
        game_.prizes.resize(static_cast<std::size_t>(between(2, std::min(3, game_.players() - 1))),
                            1);
        if (game_.allPay && chance(60))
            for (std::size_t rank = 1; rank < game_.prizes.size(); ++rank)
                game_.prizes[rank] = rounded(game_.prizes[rank - 1] * number(0.3, 0.7));
    }

    void auction() {
        game_.size = chance(15) ? 100 : 1;
        const int rule = pick({52, 13, 7, 28});
        game_.allPay = rule == 3;
        game_.secondPrice = rule == 1 ? 1 : rule == 2 ? number(0.2, 0.8) : 0;
        priors(pair() ? 20 : 6, 25);
        severalPrizes(22);
        if (chance(game_.allPay ? 12 : 35))
            game_.reserve = game_.allPay ? amount(0.02, 0.15) : amount(0.15, 0.55);
        if (game_.allPay && game_.size == 1 && chance(20))
            game_.cost = number(1.2, 2);
        if (game_.secondPrice == 0 && game_.prizes.back() == 1)
            riskAttitudes(pair() ? 45 : 30, game_.allPay);
        const int listedBids = !pair() ? 4 : game_.roles[0].types.listed() ? 50 : 14;
        bidSteps(listedBids, game_.size);
    }

    void tender() {
        game_.format = Format::Tender;
        game_.size = chance(15) ? 100 : 1;
        priors(pair() ? 12 : 0, 0);
        severalPrizes(15);
        riskAttitudes(30, false);
        double dearest = 0;
        for (const Part& role : game_.roles)
            dearest = std::max(dearest, role.types.typeAt(role.types.hi));
        game_.reserve = chance(40) ? dearest : rounded(dearest * number(0.7, 1.3));
        // The highest listed ask is past the reserve, so that a firm can stay out.
        bidSteps(pair() ? 15 : 0, 1.4 * dearest);
    }

    void bertrand() {
        game_.format = Format::Bertrand;
        priors(15, 0);
        game_.level = number(1.6, 3);
        for (Part& role : game_.roles)
            role.highest = game_.level;
    }

    void lottery() {
        game_.format = Format::Lottery;
        const double floor = chance(60) ? number(0.2, 1) : 0;
        priors(25, 15, floor);
        game_.exponent = chance(30) ? number(0.5, 0.95) : 1;
        game_.cost = chance(20) ? number(1.2, 2) : 1;
        bidSteps(pair() ? 10 : 0, 0.6);
    }

    void entry() {
        game_.format = Format::Entry;
        priors(20, 20);
        game_.level = number(0.8, 3);
        for (Part& role : game_.roles)
            role.actions = {0, 1};
    }

    void oligopoly(Format format) {
        game_.format = format;
        priors(30, 0, format == Format::Isoelastic ? 0.5 : 0);
        game_.level = number(2, 5);
        if (format == Format::PublicGood || (format == Format::Cournot && chance(50)))
            game_.curvature = number(0.1, 1);
    }

    void headStart() {
        game_.roles.assign(2, {});
        game_.compared = true;
        game_.allPay = chance(60);
        priors(25, 15);
        game_.roles[0].headStart = number(0.03, 0.2);
        riskAttitudes(25, game_.allPay);
    }

    void poker() {
        game_.format = Format::Poker;
        game_.level = number(1.5, 5);
        for (Part& role : game_.roles) {
            role.types = bounded(0, 1);
            role.actions = {0, 1};
        }
    }

    void matrix() {
        game_.format = Format::Matrix;
        for (Part& role : game_.roles) {
            const int kind = pick({25, 40, 35});
            role.types = kind == 0 ? listing(1, 1) : kind == 1 ? listing(2, 4) : bounded(0, 1);
            for (int count = between(2, 4); std::ssize(role.actions) < count;)
                role.actions.push_back(static_cast<double>(role.actions.size()));
        }
        for (Part& role : game_.roles) {
            const Part& other = &role == &game_.roles[0] ? game_.roles.back() : game_.roles[0];
            role.matrix.assign(role.actions.size(), std::vector<Entry>(other.actions.size()));
            for (std::vector<Entry>& row : role.matrix) {
                const double cost = number(-2, 2);
                for (Entry& cell : row)
                    cell = {number(-2, 2), chance(70) ? cost : number(-2, 2)};
            }
        }
    }

    void globalGame() {
        game_.format = Format::Matrix;
        game_.signal = chance(50) ? Signal::Uniform : Signal::Normal;
        game_.state = {Law::Kind::Uniform, -0.5, 1.5};
        for (Part& role : game_.roles) {
            role.noise = game_.signal == Signal::Uniform ? number(0.05, 0.3) : number(0.25, 0.5);
            role.actions = {0, 1};
            role.matrix = {{{}, {}}, {{-number(0.5, 1), 0, 1}, {number(-0.2, 0.2), 0, 1}}};
        }
    }

    /// Signals are affiliated, so that first price has a monotone equilibrium (Reny and Zamir).
    /// Second price has a common value only between equals (Milgrom and Weber).
    void withState() {
        const int kind = pick({30, 25, 20, 25});
        game_.signal = kind == 0   ? Signal::Exponent
                       : kind == 1 ? Signal::Normal
                       : kind == 2 ? Signal::Lognormal
                                   : Signal::Uniform;
        const bool listedState = kind == 0 || (kind != 3 && chance(50));
        const double lo = game_.signal == Signal::Lognormal ? -0.5 : 1;
        game_.state = listedState
                          ? Law::listing({lo, lo + 1}, {1.0 * between(1, 3), 1.0 * between(1, 3)})
                          : Law{Law::Kind::Uniform, lo, lo + 1};
        for (Part& role : game_.roles)
            role.noise = kind == 0 ? number(1, 2) : number(0.25, 0.5);
        if (kind == 0 && pair() && chance(50)) {
            game_.signal = Signal::Joint;
            for (Part& role : game_.roles)
                role.noise = 1;
        }

        const int rule = kind == 3 ? 0 : pick({60, 25, listedState ? 15 : 0});
        const bool canShare = game_.signal != Signal::Lognormal && game_.signal != Signal::Joint;
        if (canShare && (rule != 1 || game_.roles.size() == 1) && chance(65))
            game_.common = chance(50) ? 1 : number(0.3, 0.7);
        game_.secondPrice = rule == 1 ? 1 : 0;
        if (rule == 2)
            game_.format = Format::Lottery;
        // A normal signal can be negative, and such a bidder must be able to stay out.
        else if (chance(20) || (game_.signal == Signal::Normal && game_.common < 1))
            game_.reserve = rounded(game_.typesOf(0).quantile(number(0.1, 0.4)));
        if (rule == 0 && game_.common == 0)
            riskAttitudes(25, false);
    }

    Game game_;
};

} // namespace

Game gameOf(Family family, std::uint64_t seed) {
    Maker maker(family, seed);
    return family == Family::Two    ? std::move(maker).two()
           : family == Family::Many ? std::move(maker).many()
                                    : std::move(maker).correlated();
}

} // namespace riposte::referee::wider
