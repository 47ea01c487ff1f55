#pragma once

#include "referee/wider/law.h"

#include <cstdint>
#include <optional>

/// Judges the product on games outside the paper's class. A game is a handful of plain numbers,
/// from which come both a game file for the product and the judge's own payoffs. Only trial.cpp
/// knows the product. docs/development/referees.md describes the families and the allowances.
namespace riposte::referee::wider {

enum class Format {
    /// The highest bids win the prizes.
    Auction,
    /// The lowest asks win, and are paid. The type is the cost.
    Tender,
    /// The lowest price takes the demand `level` − a.
    Bertrand,
    /// The prize is won with the chance a^exponent over the sum of all such.
    Lottery,
    /// Entering costs t, and the entrants share `level`.
    Entry,
    /// a·(level − total output − t) − curvature·a².
    Cournot,
    /// For two: a·(level/(1 + a + a′) − t).
    Isoelastic,
    /// For two: (a − t) times a logit share, with the quality `level` and an outside good.
    Logit,
    /// For two: level·t·log(1 + a + a′) − a − curvature·a².
    PublicGood,
    /// For two: fold and lose 1, or bet `level`. The higher type wins a showdown.
    Poker,
    /// For two.
    Matrix
};

/// How types depend on the state s.
enum class Signal {
    /// There is no state.
    Independent,
    /// The cdf is t^(noise·s) on [0, 1].
    Exponent,
    /// The same with s = 1 or 2, and written as a `joint` of two uniform types.
    Joint,
    /// Normal about s with the deviation `noise`, or the exponential of that.
    Normal,
    Lognormal,
    /// Uniform within `noise` of s, which is uniform too.
    Uniform
};

/// constant + perType·t + perState·s.
struct Entry {
    double constant = 0;
    double perType = 0;
    double perState = 0;
};

struct Part {
    int count = 1;
    /// Without a state.
    Law types;
    /// With one.
    double noise = 0;
    /// Empty if any action from 0 to `highest` may be taken.
    std::vector<double> actions;
    double highest = endless;
    /// Utility is x^power, or (1 − exp(−aversion·x))/aversion, or with neither x.
    double power = 1;
    double aversion = 0;
    /// Added to the bid before it is compared with the other player's.
    double headStart = 0;
    std::vector<std::vector<Entry>> matrix;

    [[nodiscard]] bool riskNeutral() const { return power == 1 && aversion == 0; }
};

struct Game {
    Format format = Format::Auction;
    std::vector<Part> roles;
    /// About the size of types, actions and payoffs.
    double size = 1;

    Signal signal = Signal::Independent;
    /// Listed or uniform.
    Law state;
    /// The prize is worth (1 − common)·t + common·s.
    double common = 0;

    /// What each rank gets, as a share of the prize's worth. Unequal only if all pay.
    std::vector<double> prizes{1};
    bool allPay = false;
    /// The winner pays this share of the best losing bid or the reserve, and the rest of its own.
    double secondPrice = 0;
    /// The worst bid that can win.
    std::optional<double> reserve;
    /// Where all pay, effort costs a^cost.
    double cost = 1;
    double exponent = 1;
    double level = 1;
    double curvature = 0;
    /// Whether two players' bids are compared as a > a', and not by rank.
    bool compared = false;

    [[nodiscard]] int players() const;
    [[nodiscard]] bool lowWins() const {
        return format == Format::Tender || format == Format::Bertrand;
    }
    /// A role's types, given the state.
    [[nodiscard]] Law typesOf(std::size_t role, double given) const;
    /// The same in a middling state.
    [[nodiscard]] Law typesOf(std::size_t role) const;
};

enum class Family {
    /// Two players with independent types.
    Two,
    /// 3 to 12 players in 1 to 4 roles, with or without a state.
    Many,
    /// Two players with a state or a joint prior.
    Correlated
};

/// The game with this seed, which is the same under every compiler. It has an equilibrium, or one
/// that needs only "just above".
Game gameOf(Family family, std::uint64_t seed);

/// A game file. An auction has the measure `revenue`.
std::string fileOf(const Game& game);

/// One line.
std::string describe(const Game& game);

/// What revenue equivalence gives, for an auction to which it applies.
std::optional<double> equivalentRevenue(const Game& game);

} // namespace riposte::referee::wider
