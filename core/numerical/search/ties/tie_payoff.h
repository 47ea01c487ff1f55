#pragma once

#include "numerical/search/ties/standing.h"

namespace riposte::numerical {

/// A place on the axis, met if `side` is zero and otherwise approached from that side.
struct Approach {
    double place = 0;
    int side = 0;
    /// Short of this place, its case is taken to go on.
    double floor = -infinity;
};

/// The player who is being passed: its place and, in a game of two, its position.
struct Rival {
    double place = 0;
    double position = 0;
};

/// An expected payoff in two parts, so that a tiny chance of a prize is not lost beside the rest.
struct Value {
    /// The payoff of coming last, and what the chances of doing better add to it.
    double base = 0;
    Wide prizes = 0;
    /// The sum of those chances, and what coming first rather than last is worth.
    Wide chances = 0;
    double stake = 0;

    void add(const Value& other, double weight);
    [[nodiscard]] Wide total() const { return base + prizes; }
    /// What a prize is worth, given that one is won.
    [[nodiscard]] Wide prize() const { return chances > 0 ? prizes / chances : stake; }
};

/// What passing a rival is worth beyond what the rival alone says, as a smooth function of the own
/// position. It is zero unless a move depends on players further away, as in a third-price auction.
struct Correction {
    /// Rising.
    std::vector<double> positions;
    std::vector<double> values;

    [[nodiscard]] double at(double position) const;
};

/// One seat's expected payoff at a place x on the axis, as far as it depends on who is ahead:
///
///     V(t, x) = u_last(t, x) + Σₖ Pₖ(x)·(uₖ(t, x) − uₖ₊₁(t, x) + c(t)),
///
/// averaged over any state. Pₖ is the chance that few enough are ahead for the k-th prize, uₖ is
/// the payoff with that prize, and c is the Correction. In uₖ every other player's action and type
/// are those of the rival being passed. So only differences of V over small moves are true, and
/// they are all that a first-order condition needs: in a second-price auction, say, the prices paid
/// to those already beaten do not change. Keeps references to its arguments, and is for one thread.
class TiePayoff {
public:
    /// Roots and powers are continued past zero, and rounded off within `softness` of it.
    TiePayoff(const Model& model, const Axis& axis, const std::vector<Ranking>& rankings,
              std::size_t seat, const Correction& correction, double softness);

    /// Whether a small move depends on nothing more.
    [[nodiscard]] bool local() const { return local_; }
    /// Whether the own action changes the payoff other than by who is ahead.
    [[nodiscard]] bool priced() const { return priced_; }
    [[nodiscard]] bool usesRival() const { return usesRival_; }
    [[nodiscard]] bool usesRivalType() const { return usesRivalType_; }
    /// How many players can do better than the last.
    [[nodiscard]] std::size_t prizes() const { return steps_.back() + 1; }
    /// Whether the odds must be found again when the place changes.
    [[nodiscard]] bool oddsDependOnPlace() const { return !stateSwitches_.empty(); }

    void findOdds(double position, std::span<const Cut> cuts, double place, bool withSlopes,
                  Odds& odds) const;
    /// Unless `byRank` is empty, `weight` times the derivative by each cut's rank is added to it.
    [[nodiscard]] Value value(double position, const Odds& odds, Approach at, const Rival& rival,
                              Wide weight = 0, std::span<double> byRank = {}) const {
        return valueOf(position, odds, at, rival, Part::Whole, weight, byRank);
    }
    [[nodiscard]] Value value(double position, std::span<const Cut> cuts, Approach at,
                              const Rival& rival, double weight = 0,
                              std::span<double> byRank = {}) const;
    /// The value of tying with all the types between two sets of cuts.
    [[nodiscard]] Value tied(double position, std::span<const Cut> start, std::span<const Cut> end,
                             double place, const Rival& rival, double weight = 0,
                             std::span<double> byStart = {}, std::span<double> byEnd = {}) const;

    /// Whether the payoff is a real number wherever the player may come.
    [[nodiscard]] bool real(double position, double place) const;

private:
    /// Between two players, a tie is a third result that splits the step from losing to winning.
    enum class Part { Whole, UpToTie, PastTie };

    [[nodiscard]] Values valuesAt(double type, double state, double place, double otherPlace,
                                  double otherType, std::size_t ahead) const;
    /// The same with each other player a hair ahead or behind.
    [[nodiscard]] Values valuesBeside(double type, double state, double place, double hair,
                                      double otherType, std::size_t ahead) const;
    /// The sign that a kink has with this many ahead, if it lies just where the players tie, as
    /// that of min(a, a′) does. Otherwise zero. Such a kink is a change of case by another
    /// spelling.
    [[nodiscard]] int signBesideTie(const Expression& kink, std::size_t ahead) const;
    /// Takes note of what a case's value depends on.
    void noteUses(const Expression& value);
    /// The formula of the case that applies. It leaves `values` ready for it.
    [[nodiscard]] const Expression& caseAt(Values& values, double type, double state, Approach at,
                                           const Rival& rival, std::size_t ahead, bool tie) const;
    /// The payoff in each of states_, with this many ahead.
    void findPayoffs(double type, Approach at, const Rival& rival, std::size_t ahead, bool tie,
                     std::span<double> payoffs) const;
    [[nodiscard]] Value valueOf(double position, const Odds& odds, Approach at, const Rival& rival,
                                Part part, Wide weight, std::span<double> byRank) const;
    [[nodiscard]] Value valueOf(double position, std::span<const Cut> cuts, Approach at,
                                const Rival& rival, Part part, double weight,
                                std::span<double> byRank) const;

    const Model& model_;
    const Axis& axis_;
    const std::vector<Ranking>& rankings_;
    const Axis::Seat& seat_;
    const Axis::Seat& other_;
    const Rule& rule_;
    const Correction& correction_;
    std::size_t others_;
    std::vector<std::size_t> steps_;
    Standing standing_;
    /// Each case's value by the number ahead, or once if that does not matter.
    std::vector<std::vector<Expression>> continued_;
    /// The tests and kinks that are linear in the state.
    std::vector<Expression> stateSwitches_;
    bool local_ = true;
    bool priced_ = false;
    bool usesRival_ = false;
    bool usesRivalType_;
    bool usesState_;
    bool testsUseState_ = false;
    mutable Odds odds_;
    mutable std::vector<double> states_;
    mutable std::vector<double> payoffs_;
};

} // namespace riposte::numerical
