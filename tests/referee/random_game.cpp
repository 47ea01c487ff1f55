#include "referee/random_game.h"

#include <cmath>
#include <random>
#include <set>

namespace riposte::referee {
namespace {

/// Uses the engine's raw output, and one draw a statement, so that a seed means the same game
/// under any compiler.
class GameMaker {
public:
    GameMaker(std::uint64_t seed, Difficulty difficulty, double ignored)
        : random_(2 * seed + (difficulty == Difficulty::Hard ? 1 : 0)),
          hard_(difficulty == Difficulty::Hard), jagged_(difficulty == Difficulty::Jagged),
          ignored_(ignored), denominator_(oneOf({2, 3, 4, 4, 6, 10})) {}

    RandomGame make() && {
        result_.game.resize(chance(30) ? 2 : 1);
        for (ExactPlayer& player : result_.game) {
            makePrior(player);
            makeBounds(player);
            makePayoff(player);
            player.strategy = jagged_ ? zigzagFor(player) : strategyFor(player);
            if (chance(8))
                player.alternative = strategyFor(player);
            for (std::optional<Rational>* bound : {&player.lowest, &player.highest})
                if (*bound)
                    **bound += (bound == &player.lowest ? -1 : 1) * abs(ulps());
        }
        return std::move(result_);
    }

private:
    int between(int lo, int hi) {
        return lo + static_cast<int>(random_() % static_cast<std::uint64_t>(hi - lo + 1));
    }
    bool chance(int percent) { return between(1, 100) <= percent; }
    int oneOf(std::initializer_list<int> values) {
        return values.begin()[between(0, static_cast<int>(values.size()) - 1)];
    }
    Rational sixths(std::initializer_list<int> values) { return Rational(oneOf(values)) / 6; }
    Rational coefficient() { return sixths({0, 0, 0, 0, 0, 6, 6, -6, -6, 3, -3, 2, -4, 12}); }
    Rational gridPoint() {
        const int beyond = chance(25) ? denominator_ / 2 : 0;
        return Rational(between(-beyond, denominator_ + beyond)) / denominator_;
    }

    Rational nudge(double size) {
        const double direction = chance(50) ? 1 : -1;
        result_.nudges.push_back(size);
        return size > ignored_ ? direction * size : 0;
    }
    Rational ulps() { return hard_ && chance(30) ? nudge(between(1, 4) * 0x1p-53) : 0; }
    /// From 2^−47, which is under 1e-14, to 2^−10.
    double tinySize() {
        const int digits = between(16, 31);
        return std::ldexp(digits, -between(15, 51));
    }

    /// The ends, and up to `most` other points between them.
    std::vector<Rational> cuts(const Rational& lo, const Rational& hi, int most) {
        std::set<Rational> points{lo, hi};
        for (int count = between(0, most); count > 0; --count)
            points.insert(lo + (hi - lo) * between(0, 2 * denominator_) / (2 * denominator_));
        return {points.begin(), points.end()};
    }

    void makePrior(ExactPlayer& player) {
        const Rational lo = sixths({0, 0, 0, 0, -3, 2});
        player.edges = cuts(lo, lo + sixths({6, 6, 6, 3, 12}), 3);
        Rational total;
        while (total == 0) {
            player.masses.clear();
            for (std::size_t bin = 1; bin < player.edges.size(); ++bin)
                total += player.masses.emplace_back(between(0, 3));
        }
        for (Rational& mass : player.masses)
            mass /= total;
    }

    void makeBounds(ExactPlayer& player) {
        const int kind = between(1, 10);
        if (kind <= 7)
            player.lowest = sixths({0, 0, 0, -3, -6, 2});
        if (kind <= 5 || kind == 8)
            player.highest = sixths({6, 6, 3, 9, 12, 2});
    }

    ExactTerms terms() {
        ExactTerms result;
        for (Rational& term : result)
            term = coefficient();
        return result;
    }

    void makeAuction(ExactPlayer& player) {
        ExactTerms lose;
        ExactTerms win{1};
        win[A] = -sixths({6, 6, 3, 0});
        win[B] = -1 - win[A];
        if (chance(30))
            lose[chance(60) ? A : B] = sixths({-6, -3, 3});
        for (ExactTerms* side : {&win, &lose})
            if (const int term = between(0, 19); term <= static_cast<int>(One))
                side->at(static_cast<std::size_t>(term)) += coefficient();
        ExactTerms tie;
        const Rational share = sixths({3, 3, 3, 0, 6});
        for (std::size_t i = 0; i <= One; ++i)
            tie[i] = share * win[i] + (1 - share) * lose[i];
        if (chance(35))
            player.cases.push_back({{{1, 0, -gridPoint(), Relation::Less}}, {}});
        player.cases.push_back({{{1, -1, 0, Relation::Greater}}, win});
        player.cases.push_back({{{1, -1, 0, Relation::Equal}}, tie});
        player.cases.push_back({{}, lose});
    }

    void makeTable(ExactPlayer& player) {
        const Rational alpha = sixths({-6, -6, 6, 6, 0, 3, -3, 12, -12, 2});
        Rational cut = gridPoint() + (alpha < 0 ? alpha / 2 : Rational(0));
        for (int i = 0, count = between(1, 3); i < count; ++i) {
            const Relation relation = i % 2 == 0 ? Relation::Less : Relation::LessEqual;
            player.cases.push_back({{{1, alpha, -cut, relation}}, terms()});
            cut += Rational(between(0, 2)) / denominator_;
        }
        player.cases.push_back({{}, terms()});
    }

    void makeCases(ExactPlayer& player) {
        for (int count = between(0, 3); count > 0; --count) {
            ExactCase& each = player.cases.emplace_back();
            each.terms = terms();
            for (int comparisons = between(1, 2); comparisons > 0; --comparisons) {
                ExactComparison& c = each.when.emplace_back();
                c.own = sixths({6, 6, 6, -6, 0, 12, 2});
                c.other = sixths({-6, -6, 6, 0, 0, 3, -12});
                c.constant = -c.own * gridPoint();
                c.constant -= c.other * gridPoint();
                c.relation = static_cast<Relation>(oneOf({0, 0, 1, 1, 2, 3, 3, 4, 4}));
            }
        }
        player.cases.push_back({{}, terms()});
    }

    void makePayoff(ExactPlayer& player) {
        const int kind = between(0, 2);
        kind == 0 ? makeAuction(player) : kind == 1 ? makeTable(player) : makeCases(player);
        for (ExactCase& each : player.cases)
            for (ExactComparison& c : each.when)
                if (c.own != 0 || c.other != 0)
                    c.constant += ulps();
        if (!chance(35))
            return;
        for (std::size_t i = 0; i < One; ++i)
            for (std::size_t j = i; j < One; ++j)
                player.products[i][j] = chance(50) ? coefficient() : 0;
        player.products[A][A] = sixths({-6, -6, -3, -12, 0, 0, 3});
    }

    Rational feasible(const ExactPlayer& player, const Rational& action) const {
        if (player.lowest && action < *player.lowest)
            return *player.lowest;
        return player.highest && action > *player.highest ? *player.highest : action;
    }

    /// Tilts an atom or moves it, unless that would take it out of bounds.
    void nudgeAtom(const ExactPlayer& player, Rational& first, Rational& last) {
        const int kind = between(0, 3);
        const double size = tinySize();
        const Rational atom = first;
        Rational change = nudge(size);
        if (feasible(player, atom + change) != atom + change)
            change = -change;
        first = feasible(player, atom + (kind == 0 ? 0 : kind == 1 ? -change : change));
        last = feasible(player, atom + (kind == 2 ? 0 : change));
    }

    ExactStrategy zigzagFor(const ExactPlayer& player) {
        constexpr int pieces = 60;
        const Rational lowest = feasible(player, 0);
        const Rational range = feasible(player, 1) - lowest;
        const Rational width = (player.edges.back() - player.edges.front()) / pieces;
        ExactStrategy strategy;
        Rational last = lowest;
        for (int i = 0; i < pieces; ++i) {
            const Rational from = player.edges.front() + i * width;
            const Rational first = last;
            last = lowest + range * (between(0, 127) + (i % 2 == 0 ? 128 : 0)) / 256;
            const Rational slope = (last - first) / width;
            strategy.push_back({from, from + width, slope, first - slope * from});
        }
        return strategy;
    }

    ExactStrategy strategyFor(const ExactPlayer& player) {
        std::vector<Rational> types = cuts(player.edges.front(), player.edges.back(), 3);
        for (std::size_t i = 1; i + 1 < types.size(); ++i)
            types[i] += ulps();
        ExactStrategy strategy;
        Rational end = feasible(player, gridPoint());
        for (std::size_t i = 1; i < types.size(); ++i) {
            Rational first = chance(45) ? end : feasible(player, gridPoint());
            Rational last = end = chance(hard_ ? 55 : 35) ? first : feasible(player, gridPoint());
            if (first == last && hard_ && chance(60))
                nudgeAtom(player, first, last);
            const Rational slope = (last - first) / (types[i] - types[i - 1]);
            strategy.push_back(
                {types[i - 1], types[i], slope, first - slope * types[i - 1] + ulps()});
        }
        if (hard_ && chance(15)) {
            // A few ulps of types that do something else entirely.
            const Rational sliver = abs(nudge(0x1p-50));
            const Rational action = feasible(player, gridPoint());
            ExactPiece& piece = strategy.back();
            piece.from += sliver;
            if (sliver > 0)
                strategy.insert(strategy.end() - 1, {piece.from - sliver, piece.from, 0, action});
        }
        return strategy;
    }

    std::mt19937_64 random_;
    bool hard_;
    bool jagged_;
    double ignored_;
    int denominator_;
    RandomGame result_;
};

} // namespace

RandomGame randomGame(std::uint64_t seed, Difficulty difficulty, double ignored) {
    return GameMaker(seed, difficulty, ignored).make();
}

} // namespace riposte::referee
