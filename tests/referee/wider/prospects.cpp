#include "referee/wider/prospects.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <numeric>
#include <utility>

namespace riposte::referee::wider {
namespace {

/// One state, with its prior weight and each role's types in it.
struct World {
    double state = 0;
    double weight = 1;
    std::vector<Law> types;
};

World worldAt(const Game& game, double state, double weight) {
    World world{state, weight, std::vector<Law>(game.roles.size())};
    for (std::size_t role = 0; role < game.roles.size(); ++role)
        world.types[role] = game.typesOf(role, state);
    return world;
}

/// The states to sum over, where the signals' densities are smooth in the state.
std::vector<World> worldsOf(const Game& game) {
    if (game.signal == Signal::Independent)
        return {worldAt(game, 0, 1)};
    const Law& state = game.state;
    std::vector<World> worlds;
    worlds.reserve(state.values.size());
    for (std::size_t i = 0; i < state.values.size(); ++i)
        worlds.push_back(worldAt(game, state.values[i], state.weights[i]));
    constexpr int panels = 6;
    const double width = (state.hi - state.lo) / panels;
    for (int i = 0; i < panels && !state.listed(); ++i)
        forGaussNodes(8, state.lo + i * width, state.lo + (i + 1) * width,
                      [&](double s, double weight) { worlds.push_back(worldAt(game, s, weight)); });
    return worlds;
}

/// What all formats share: who the rivals are, and the payoff given the chance of winning.
class Seat : public Prospects {
public:
    Seat(const Game& game, std::size_t role, const std::vector<Conduct>& conduct)
        : game_(game), role_(role), part_(game.roles[role]), conduct_(conduct),
          worlds_(worldsOf(game)), other_((role + 1) % game.roles.size()),
          tie_(sameAction * game.size) {}

    [[nodiscard]] Belief beliefOf(double type) const override {
        if (game_.signal == Signal::Independent)
            return {type, {1}};
        Belief belief{type, {}};
        belief.chances.reserve(worlds_.size());
        double total = 0;
        for (const World& world : worlds_)
            total += belief.chances.emplace_back(world.weight * world.types[role_].density(type));
        for (double& chance : belief.chances)
            chance /= total;
        return belief;
    }

protected:
    [[nodiscard]] int rivalsIn(std::size_t role) const {
        return game_.roles[role].count - (role == role_ ? 1 : 0);
    }

    /// Calls `use(index, world, chance)` for the states that the type thinks possible. With uniform
    /// noise, chances kink where an end of a role's support meets an end of one of `ranges`, so the
    /// nodes differ from one action to the next and have no index.
    template <class Use>
    void forWorlds(const Belief& belief, const std::vector<Ranges>& ranges, Use use) const {
        if (game_.signal != Signal::Uniform) {
            for (std::size_t i = 0; i < worlds_.size(); ++i)
                use(i, worlds_[i], belief.chances[i]);
            return;
        }
        const double lo = std::max(game_.state.lo, belief.type - part_.noise);
        const double hi = std::min(game_.state.hi, belief.type + part_.noise);
        std::vector<double> cuts{lo, hi};
        for (const Ranges& each : ranges)
            for (const auto& [from, to] : each)
                for (const Part& role : game_.roles)
                    for (const double cut :
                         {from - role.noise, from + role.noise, to - role.noise, to + role.noise})
                        if (cut > lo && cut < hi)
                            cuts.push_back(cut);
        std::sort(cuts.begin(), cuts.end());
        // The two ends of a tie make the same kink twice.
        const auto same = [&](double x, double y) { return y - x < 16 * tie_ * (hi - lo); };
        cuts.erase(std::unique(cuts.begin(), cuts.end(), same), cuts.end());
        cuts.back() = hi;
        World world = worlds_.front();
        for (std::size_t i = 1; i < cuts.size(); ++i)
            forGaussNodes(8, cuts[i - 1], cuts[i], [&](double s, double weight) {
                world.state = s;
                for (std::size_t role = 0; role < game_.roles.size(); ++role) {
                    world.types[role].lo = s - game_.roles[role].noise;
                    world.types[role].hi = s + game_.roles[role].noise;
                }
                use(worlds_.size(), world, weight / (hi - lo));
            });
    }

    [[nodiscard]] double worth(double type, double state) const {
        return type + game_.common * (state - type);
    }

    const Game& game_;
    std::size_t role_;
    const Part& part_;
    const std::vector<Conduct>& conduct_;
    std::vector<World> worlds_;
    /// With two players, the other's role.
    std::size_t other_;
    double tie_;
};

/// Auctions, tenders and Bertrand. The odds hold, for each state, the expected share of the prize,
/// and what the winner saves by paying the best losing bid.
class RankSeat : public Seat {
public:
    RankSeat(const Game& game, std::size_t role, const std::vector<Conduct>& conduct)
        : Seat(game, role, conduct) {
        if (game.secondPrice == 0)
            return;
        // The saving at a is the integral of the chance of winning, from the reserve up to a.
        bids_ = {game.reserve.value_or(0)};
        for (const Conduct& each : conduct)
            for (const Line& cell : each.cells())
                for (const double bid : {cell.at(cell.from), cell.at(cell.to)})
                    if (bid > bids_.front())
                        bids_.push_back(bid);
        std::sort(bids_.begin(), bids_.end());
        bids_.erase(std::unique(bids_.begin(), bids_.end(),
                                [this](double x, double y) { return y - x < tie_; }),
                    bids_.end());
        savings_.assign(bids_.size(), std::vector<double>(worlds_.size()));
        for (std::size_t i = 1; i < bids_.size(); ++i)
            savings_[i] = savingsFrom(i - 1, bids_[i]);
    }

    [[nodiscard]] Odds oddsOf(double action) const override {
        Odds odds{action, {}, rangesAt(action)};
        if (game_.signal == Signal::Uniform)
            return odds;
        odds.numbers.resize(2 * worlds_.size());
        for (std::size_t i = 0; i < worlds_.size(); ++i)
            odds.numbers[i] = shareIn(worlds_[i], odds);
        if (const auto above = std::upper_bound(bids_.begin(), bids_.end(), action);
            above != bids_.begin()) {
            const std::vector<double> savings =
                savingsFrom(static_cast<std::size_t>(above - bids_.begin()) - 1, action);
            std::copy(savings.begin(), savings.end(), odds.numbers.end() - std::ssize(savings));
        }
        return odds;
    }

    [[nodiscard]] double payoff(const Belief& belief, const Odds& odds) const override {
        const double t = belief.type, a = odds.action;
        double share = 0, prize = 0, saving = 0;
        forWorlds(belief, odds.ranges, [&](std::size_t i, const World& world, double chance) {
            const bool tabled = i < worlds_.size();
            const double won = chance * (tabled ? odds.numbers[i] : shareIn(world, odds));
            share += won;
            prize += won * worth(t, world.state);
            saving += tabled ? chance * odds.numbers[worlds_.size() + i] : 0;
        });
        if (game_.format == Format::Bertrand)
            return share * (a - t) * (game_.level - a);
        const double sunk = game_.allPay ? std::pow(std::max(a, 0.0), game_.cost) : 0;
        const double price = game_.allPay ? 0 : a;
        if (part_.riskNeutral() && !game_.lowWins())
            return prize - share * price - sunk + game_.secondPrice * saving;
        const double won =
            share > 0 ? share * utility(game_.lowWins() ? a - t : t - price - sunk) : 0;
        return won + (1 - share) * utility(-sunk);
    }

private:
    [[nodiscard]] double utility(double money) const {
        if (part_.aversion != 0)
            return -std::expm1(-part_.aversion * money) / part_.aversion;
        if (part_.power == 1)
            return money;
        return money < -tie_ ? -endless : std::pow(std::max(money, 0.0), part_.power);
    }

    /// For each role, the positions that bid under the action, and those that bid up to it.
    [[nodiscard]] std::vector<Ranges> rangesAt(double action) const {
        std::vector<Ranges> ranges;
        ranges.reserve(2 * conduct_.size());
        for (std::size_t role = 0; role < conduct_.size(); ++role)
            for (const double side : {-tie_, tie_})
                ranges.push_back(conduct_[role].under(action + part_.headStart -
                                                      game_.roles[role].headStart + side));
        return ranges;
    }

    /// Ties are broken as if each bidder drew a uniform number, so a bidder who draws u is beaten
    /// by each rival with the chance of a better bid plus u times that of the same one.
    [[nodiscard]] double shareIn(const World& world, const Odds& odds) const {
        const double sign = game_.lowWins() ? -1 : 1;
        if (game_.reserve && sign * (odds.action - *game_.reserve) < -tie_)
            return 0;
        constexpr std::size_t mostRoles = 10, mostPrizes = 3;
        std::array<double, mostRoles> better{}, same{};
        for (std::size_t role = 0; role < conduct_.size(); ++role) {
            const double under = chanceOf(odds.ranges[2 * role], world.types[role]);
            const double upTo = chanceOf(odds.ranges[2 * role + 1], world.types[role]);
            better.at(role) = game_.lowWins() ? under : 1 - upTo;
            same.at(role) = upTo - under;
        }
        const auto shareGiven = [&](double draw) {
            std::array<double, mostPrizes> beatenBy{1};
            for (std::size_t role = 0; role < conduct_.size(); ++role) {
                const double p = better[role] + draw * same[role];
                for (int rival = rivalsIn(role); rival > 0; --rival) {
                    for (std::size_t k = game_.prizes.size() - 1; k > 0; --k)
                        beatenBy[k] += p * (beatenBy[k - 1] - beatenBy[k]);
                    beatenBy[0] *= 1 - p;
                }
            }
            return std::inner_product(game_.prizes.begin(), game_.prizes.end(), beatenBy.begin(),
                                      0.0);
        };
        // The midpoint is off by the square of the chance of a tie. Eight nodes are exact.
        constexpr double rareTie = 1e-8;
        if (*std::max_element(same.begin(), same.end()) < rareTie)
            return shareGiven(0.5);
        double share = 0;
        forGaussNodes(8, 0, 1,
                      [&](double draw, double weight) { share += weight * shareGiven(draw); });
        return share;
    }

    [[nodiscard]] std::vector<double> savingsFrom(std::size_t bid, double action) const {
        std::vector<double> savings = savings_[bid];
        if (action > bids_[bid])
            forGaussNodes(4, bids_[bid], action, [&](double between, double weight) {
                const Odds odds{between, {}, rangesAt(between)};
                for (std::size_t i = 0; i < worlds_.size(); ++i)
                    savings[i] += weight * shareIn(worlds_[i], odds);
            });
        return savings;
    }

    std::vector<double> bids_;
    std::vector<std::vector<double>> savings_;
};

/// Lotteries and entry. With x = a^exponent and S the rivals' sum of the same, the mean of
/// x/(x + S) is the integral over λ > 0 of x·exp(−λx)·E exp(−λS), and the last factor is a product
/// over the rivals. In log λ the trapezoid rule is good to exp(−π²/step).
class LotterySeat : public Seat {
public:
    LotterySeat(const Game& game, std::size_t role, const std::vector<Conduct>& conduct)
        : Seat(game, role, conduct) {
        constexpr int nodes = 220, underOne = 100;
        for (int k = 0; k < nodes; ++k)
            rates_.push_back(std::exp(step * (k - underOne)));
        for (const World& world : worlds_) {
            std::vector<double>& product = transforms_.emplace_back(rates_.size(), 1);
            double& nobody = nobodyTries_.emplace_back(1);
            for (std::size_t rival = 0; rival < conduct.size(); ++rival) {
                std::vector<double> mean(rates_.size());
                conduct[rival].forNodes(world.types[rival], [&](double action, double chance) {
                    const double x = impact(action);
                    for (std::size_t k = 0; k < rates_.size() && rates_[k] * x < vanishes; ++k)
                        mean[k] += chance * decay(rates_[k] * x);
                });
                for (std::size_t k = 0; k < rates_.size(); ++k)
                    product[k] *= std::pow(mean[k], rivalsIn(rival));
                nobody *= std::pow(chanceOf(conduct[rival].under(tie_), world.types[rival]),
                                   rivalsIn(rival));
            }
        }
    }

    [[nodiscard]] Odds oddsOf(double action) const override {
        Odds odds{action, std::vector<double>(worlds_.size())};
        const double x = impact(action);
        for (std::size_t i = 0; i < worlds_.size() && x == 0; ++i)
            odds.numbers[i] = nobodyTries_[i] / game_.players();
        for (std::size_t k = 0; k < rates_.size() && x > 0 && rates_[k] * x < vanishes; ++k) {
            const double weight = step * rates_[k] * x * decay(rates_[k] * x);
            for (std::size_t i = 0; i < worlds_.size(); ++i)
                odds.numbers[i] += weight * transforms_[i][k];
        }
        return odds;
    }

    [[nodiscard]] double payoff(const Belief& belief, const Odds& odds) const override {
        if (game_.format == Format::Entry)
            return odds.action > tie_ ? game_.level * odds.numbers[0] - belief.type : 0;
        double prize = 0;
        for (std::size_t i = 0; i < worlds_.size(); ++i)
            prize += belief.chances[i] * odds.numbers[i] * worth(belief.type, worlds_[i].state);
        return prize - std::pow(std::max(odds.action, 0.0), game_.cost);
    }

private:
    static constexpr double step = 0.3;
    /// exp(−vanishes) is under 1e-13.
    static constexpr double vanishes = 30;

    static double decay(double x) { return x < 1e-7 ? 1 - x : std::exp(-x); }
    [[nodiscard]] double impact(double action) const {
        return action < tie_ ? 0 : std::pow(action, game_.exponent);
    }

    std::vector<double> rates_;
    std::vector<std::vector<double>> transforms_;
    std::vector<double> nobodyTries_;
};

/// Payoffs that are linear in the type and smooth in the rivals' total action. The total is
/// replaced by weights on Chebyshev points, or for Cournot, which is linear in it, by its mean.
class SmoothSeat : public Seat {
public:
    SmoothSeat(const Game& game, std::size_t role, const std::vector<Conduct>& conduct)
        : Seat(game, role, conduct) {
        if (game.format == Format::Cournot) {
            totals_ = {{0, 1}};
            for (std::size_t rival = 0; rival < conduct.size(); ++rival)
                conduct[rival].forNodes(game.roles[rival].types, [&](double action, double chance) {
                    totals_[0].first += rivalsIn(rival) * chance * action;
                });
            return;
        }
        constexpr std::size_t points = 48;
        double top = 1;
        for (const Line& line : conduct[other_].lines())
            top = std::max({top, line.at(line.from), line.at(line.to)});
        std::array<double, points> moments{};
        conduct[other_].forNodes(game.roles[other_].types, [&](double action, double chance) {
            const double x = 2 * action / top - 1;
            double last = x, next = 1;
            for (double& moment : moments) {
                moment += chance * next;
                last = std::exchange(next, 2 * x * next - last);
            }
        });
        for (std::size_t j = 0; j < points; ++j) {
            const double angle = std::numbers::pi * (static_cast<double>(j) + 0.5) / points;
            double weight = moments[0];
            for (std::size_t k = 1; k < points; ++k)
                weight += 2 * moments[k] * std::cos(static_cast<double>(k) * angle);
            totals_.emplace_back(top * (1 + std::cos(angle)) / 2, weight / points);
        }
    }

    [[nodiscard]] Odds oddsOf(double action) const override {
        Odds odds{action, {0, 0}};
        for (const auto& [others, weight] : totals_) {
            odds.numbers[0] += weight * outcome(0, action, others);
            odds.numbers[1] += weight * outcome(1, action, others);
        }
        return odds;
    }

    [[nodiscard]] double payoff(const Belief& belief, const Odds& odds) const override {
        return odds.numbers[0] + belief.type * (odds.numbers[1] - odds.numbers[0]);
    }

private:
    [[nodiscard]] double outcome(double t, double a, double others) const {
        const double level = game_.level;
        switch (game_.format) {
        case Format::Isoelastic:
            return a * (level / (1 + a + others) - t);
        case Format::Logit:
            return (a - t) / (1 + std::exp(a - level) + std::exp(a - others));
        case Format::PublicGood:
            return level * t * std::log1p(a + others) - a - game_.curvature * a * a;
        default:
            return a * (level - a - others - t) - game_.curvature * a * a;
        }
    }

    std::vector<std::pair<double, double>> totals_;
};

/// Two players whose actions are 0, 1, 2, ...
class TableSeat : public Seat {
public:
    TableSeat(const Game& game, std::size_t role, const std::vector<Conduct>& conduct)
        : Seat(game, role, conduct) {
        for (const double action : game.roles[other_].actions)
            upTo_.push_back(conduct[other_].under(action + 0.5));
    }

    [[nodiscard]] Odds oddsOf(double action) const override { return {std::round(action)}; }

    [[nodiscard]] double payoff(const Belief& belief, const Odds& odds) const override {
        if (game_.format == Format::Poker)
            return odds.action == 0 ? -1 : betting(belief.type);
        const std::vector<Entry>& row = part_.matrix.at(static_cast<std::size_t>(odds.action));
        double sum = 0;
        forWorlds(belief, upTo_, [&](std::size_t /*index*/, const World& world, double chance) {
            double before = 0;
            for (std::size_t column = 0; column < row.size(); ++column) {
                const double upTo = chanceOf(upTo_[column], world.types[other_]);
                const auto& [constant, perType, perState] = row[column];
                sum += chance * (upTo - std::exchange(before, upTo)) *
                       (constant + perType * belief.type + perState * world.state);
            }
        });
        return sum;
    }

private:
    [[nodiscard]] double betting(double type) const {
        const Law& law = game_.roles[other_].types;
        const double folds = chanceOf(upTo_[0], law);
        double betsAndLoses = law.cdf(type);
        for (const auto& [from, to] : upTo_[0])
            betsAndLoses -= law.cdf(std::min(to, type)) - law.cdf(std::min(from, type));
        return folds + game_.level * (2 * betsAndLoses - (1 - folds));
    }

    /// For each of the other's actions, the positions that take it or a lower one.
    std::vector<Ranges> upTo_;
};

} // namespace

std::unique_ptr<Prospects> prospectsOf(const Game& game, std::size_t role,
                                       const std::vector<Conduct>& conduct) {
    switch (game.format) {
    case Format::Auction:
    case Format::Tender:
    case Format::Bertrand:
        return std::make_unique<RankSeat>(game, role, conduct);
    case Format::Lottery:
    case Format::Entry:
        return std::make_unique<LotterySeat>(game, role, conduct);
    case Format::Poker:
    case Format::Matrix:
        return std::make_unique<TableSeat>(game, role, conduct);
    default:
        return std::make_unique<SmoothSeat>(game, role, conduct);
    }
}

} // namespace riposte::referee::wider
