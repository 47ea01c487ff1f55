#include "exact/grid/grid_game.h"
#include "dynamics/search/tremble.h"
#include "numerics/roots.h"

namespace riposte::detail {
namespace {

/// The barrier's weight on a single action, where the whole window has 1.
constexpr double atomWeight = 1e-3;
/// In probability: the most by which the types are smoothed over an empty bin.
constexpr double widestBlur = 1e-2;

} // namespace

double GridGame::Seat::meanAction(const SlotPlay& play) const {
    double sum = 0;
    for (std::size_t j = 0; j < slots.size(); ++j)
        sum += play.mass[j] * middleOf(j);
    return sum;
}

std::vector<Prize> GridGame::Seat::prizesAfter(std::size_t slot, const GainBuilder& builder) const {
    return builder.prizes({slots[slot].hi, lowEnd ? -1 : 1, slots[crossed(slot)].width()});
}

double GridGame::Seat::chanceOf(const Prize& prize, const std::vector<double>& otherRanks) const {
    const double below = prize.tie.rank(otherRanks);
    return beatsLower(prize) ? below : 1 - below;
}

GridGame::GridGame(const Game& game, ActionGrid grid, std::vector<Orientation> orientations,
                   std::optional<std::size_t> facingTremble)
    : game_(game), grid_(std::move(grid)) {
    for (std::size_t s = 0; s < grid_.seats(); ++s) {
        Seat seat{grid_.slots(s), RankedTypes(game.player(s).prior, orientations[s].rising),
                  orientations[s].lowEnd, orientations[s].higherWins};
        for (const Interval& slot : seat.slots)
            seat.weights.push_back(slot.width() > 0 ? slot.width() / grid_.window(s).width()
                                                    : atomWeight);
        seat.offset = size_;
        size_ += 2 * static_cast<int>(seat.slots.size());
        seats_.push_back(std::move(seat));
    }
    for (std::size_t s = 0; s < seats(); ++s) {
        Seat& seat = seats_[s];
        const GainBuilder builder = builderFor(s);
        seat.across.resize(seat.slots.size());
        seat.onward.resize(seat.slots.size());
        for (std::size_t j = 0; j + 1 < seat.slots.size(); ++j) {
            const auto [lo, hi] = seat.slots[j];
            const int leaving = lo < hi ? -1 : 0;
            const int entering = seat.slots[j + 1].width() > 0 ? 1 : 0;
            if (lo < hi)
                seat.across[j] = builder.gain({{lo, 1, -1}, {hi, -1, 1}});
            seat.onward[j] = builder.gain({{hi, leaving, -1}, {hi, entering, 1}});
            if (facingTremble == s)
                seat.prizes.push_back(seat.prizesAfter(j, builder));
        }
    }
}

GainBuilder GridGame::builderFor(std::size_t seat) const {
    const Seat& own = seats_[seat];
    const Seat& other = seats_[(seat + 1) % seats()];
    return {
        game_,       seat,       {own.slots.front().lo, own.slots.back().hi}, own.types.centre(),
        other.slots, other.types};
}

/// Writes one seat's rows: for each slot its barrier condition, then the step to the next slot.
class GridGame::Assembly {
public:
    Assembly(const GridGame& game, const GridPlay& play, std::size_t seat, double barrier,
             Linearisation& out)
        : own_(game.seats_[seat]), other_(game.seats_[(seat + 1) % game.seats()]),
          play_(play[seat]), ranks_(play_.ranks()),
          otherRanks_(play[(seat + 1) % game.seats()].ranks()),
          otherMean_(other_.meanAction(play[(seat + 1) % game.seats()])), barrier_(barrier),
          meanMatters_(game.game_.opponent(seat).payoff.shared.ab != 0), out_(out) {}

    void run() {
        for (std::size_t j = 0; j < own_.slots.size(); ++j) {
            row_ = regretColumn(j);
            addBarrier(j);
            ++row_;
            if (j + 1 < own_.slots.size())
                addStep(j);
            else
                addMean();
        }
    }

private:
    [[nodiscard]] int regretColumn(std::size_t slot) const {
        return own_.offset + 2 * static_cast<int>(slot);
    }
    double& residual() { return out_.residual[static_cast<std::size_t>(row_)]; }

    void addByRank(const Seat& seat, std::size_t rank, double derivative) {
        if (rank > 0 && rank < seat.slots.size())
            out_.jacobian.push_back(
                {row_, seat.offset + 2 * static_cast<int>(rank) - 1, derivative});
    }

    void addBarrier(std::size_t j) {
        const double mass = play_.mass[j], regret = play_.regret[j];
        const double unit = 1 / (mass + regret);
        const double wanted = barrier_ * own_.weights[j];
        residual() = unit * (mass * regret - wanted);
        out_.byBarrier[static_cast<std::size_t>(row_)] = -unit * wanted;
        out_.jacobian.push_back({row_, regretColumn(j), unit * mass});
        addByRank(own_, j + 1, unit * regret);
        addByRank(own_, j, -unit * regret);
    }

    void addStep(std::size_t j) {
        residual() = play_.regret[j + 1] - play_.regret[j];
        out_.jacobian.push_back({row_, regretColumn(j + 1), 1});
        out_.jacobian.push_back({row_, regretColumn(j), -1});
        addGain(own_.onward[j], j + 1, j + 1);
        const std::size_t cell = own_.crossed(j);
        addGain(own_.across[cell], cell, cell + 1);
        if (!own_.prizes.empty())
            for (const Prize& prize : own_.prizes[j])
                addTremble(prize, j + 1);
    }

    /// Adds the gain of the mean type between two ranks, and returns that type. The blur turns the
    /// leap over an empty bin into a ramp, which steepens as the barrier falls.
    double addAtType(PayoffLine line, std::size_t first, std::size_t last) {
        const double blur = std::min(barrier_, widestBlur) + tolerance::rounding;
        const RankedTypes::Mean type = own_.types.mean(ranks_[first] - blur, ranks_[last] + blur);
        residual() += line.at(type.value);
        addByRank(own_, first, line.g * type.byFirst);
        addByRank(own_, last, line.g * type.byLast);
        if (barrier_ < widestBlur)
            out_.byBarrier[static_cast<std::size_t>(row_)] +=
                line.g * (type.byLast - type.byFirst) * barrier_;
        return type.value;
    }

    void addByPoint(SlotPoint point, double derivative) {
        addByRank(other_, point.slot, (1 - point.share) * derivative);
        if (point.share > 0)
            addByRank(other_, point.slot + 1, point.share * derivative);
    }

    /// The type at the node takes it. The mean type of a cell would let the masses zigzag unseen.
    void addTremble(const Prize& prize, std::size_t rank) {
        const auto [density, byChance, byBarrier] = tremble_.at(own_.chanceOf(prize, otherRanks_));
        const double type = addAtType({density * prize.gain.g, density * prize.gain.h}, rank, rank);
        const double gain = density * prize.gain.at(type);
        out_.byBarrier[static_cast<std::size_t>(row_)] += gain * byBarrier;
        addByPoint(prize.tie, own_.beatsLower(prize) ? gain * byChance : -gain * byChance);
    }

    /// Across a cell, the gain of the mean type is the midpoint rule.
    void addGain(const Gain& gain, std::size_t first, std::size_t last) {
        const double type = addAtType(gain.at(otherRanks_, other_.types, otherMean_), first, last);
        for (const auto& [rank, factor] : gain.rankTerms)
            addByRank(other_, rank, factor.at(type));
        for (const auto& [point, factor] : gain.typeTerms)
            addByPoint(point, factor * other_.types.at(point.rank(otherRanks_)));
        if (gain.meanFactor != 0)
            out_.jacobian.push_back({row_,
                                     other_.offset + 2 * static_cast<int>(other_.slots.size()) - 1,
                                     gain.meanFactor});
    }

    /// The mean action is an unknown of its own, or every row that uses it would be dense.
    void addMean() {
        out_.jacobian.push_back({row_, row_, 1});
        for (std::size_t rank = 1; meanMatters_ && rank < own_.slots.size(); ++rank)
            addByRank(own_, rank, own_.middleOf(rank) - own_.middleOf(rank - 1));
    }

    const Seat& own_;
    const Seat& other_;
    const SlotPlay& play_;
    std::vector<double> ranks_;
    std::vector<double> otherRanks_;
    double otherMean_;
    double barrier_;
    Tremble tremble_ = Tremble::firm(barrier_);
    bool meanMatters_;
    Linearisation& out_;
    int row_ = 0;
};

bool GridGame::factor(const PathPoint& point) {
    linear_.jacobian.clear();
    linear_.residual.assign(static_cast<std::size_t>(size_), 0);
    linear_.byBarrier.assign(static_cast<std::size_t>(size_), 0);
    for (std::size_t seat = 0; seat < seats(); ++seat)
        Assembly(*this, point.play, seat, point.barrier, linear_).run();
    return solver_.factor(size_, linear_.jacobian);
}

GridPlay GridGame::newtonChange(const GridPlay& play) const {
    return changeFor(play, linear_.residual);
}

GridPlay GridGame::changeByBarrier(const GridPlay& play) const {
    return changeFor(play, linear_.byBarrier);
}

GridPlay GridGame::changeFor(const GridPlay& play, const std::vector<double>& right) const {
    const std::vector<double> solution = solver_.solve(right);
    GridPlay change = play;
    auto unknown = solution.begin();
    for (SlotPlay& seat : change) {
        double start = 0;
        for (std::size_t j = 0; j < seat.mass.size(); ++j, unknown += 2) {
            const double end = j + 1 < seat.mass.size() ? unknown[1] : 0;
            seat.regret[j] = -unknown[0] / seat.regret[j];
            seat.mass[j] = (start - end) / seat.mass[j];
            start = end;
        }
    }
    return change;
}

// Within a cell a type's payoff is a parabola, which rises by the gain and is the bulge above its
// chord.
std::vector<CellError> GridGame::errors(const GridPlay& play, std::size_t seat) const {
    const std::size_t facing = (seat + 1) % seats();
    const Seat& own = seats_[seat];
    const Seat& other = seats_[facing];
    const std::vector<double> ranks = play[seat].ranks(), otherRanks = play[facing].ranks();
    const double mean = other.meanAction(play[facing]);
    const GainBuilder builder = builderFor(seat);
    std::vector<CellError> errors(own.slots.size());
    for (std::size_t j = 0; j < own.slots.size(); ++j) {
        const auto [lo, hi] = own.slots[j];
        if (lo == hi)
            continue;
        const PayoffLine gain = own.across[j].at(otherRanks, other.types, mean);
        const PayoffLine bulge =
            builder.gain({{lo, 1, -0.5}, {(lo + hi) / 2, 0, 1}, {hi, -1, -0.5}})
                .at(otherRanks, other.types, mean);
        for (const double x : {0.0, 0.25, 0.75, 1.0}) {
            const double type = own.types.at(std::lerp(ranks[j], ranks[j + 1], x));
            errors[j].regret =
                std::max(errors[j].regret,
                         numerics::belowTopOfParabola(gain.at(type), 4 * bulge.at(type), x));
        }
        const double first = own.types.at(ranks[j]), last = own.types.at(ranks[j + 1]);
        const double middle = (first + last) / 2;
        errors[j].undervaluation =
            numerics::belowTopOfParabola(gain.at(middle), 4 * bulge.at(middle), own.lowEnd ? 0 : 1);
        errors[j].firstOrder =
            errors[j].regret > std::abs(gain.g * (last - first)) + 4 * std::abs(bulge.at(first));
    }
    return errors;
}

bool GridGame::hasSureLosers(const GridPlay& play, std::size_t seat, double share) const {
    const std::size_t facing = (seat + 1) % seats();
    const Seat& own = seats_[seat];
    const Seat& other = seats_[facing];
    const std::vector<double> otherRanks = play[facing].ranks();
    const GainBuilder builder = builderFor(seat), otherBuilder = builderFor(facing);
    // The gain from winning, for the type that has a share of less keen types.
    const auto gainOf = [](const Seat& whose, const Prize& prize, double lessKeen) {
        return whose.higherWins ? prize.gain.at(whose.types.at(lessKeen))
                                : -prize.gain.at(whose.types.at(1 - lessKeen));
    };
    for (std::size_t j = 0; j + 1 < own.slots.size(); ++j)
        for (const Prize& prize : own.prizesAfter(j, builder)) {
            if (prize.tie.slot >= other.slots.size() || own.chanceOf(prize, otherRanks) > share ||
                gainOf(own, prize, share) >= 0)
                continue;
            for (const Prize& theirs : otherBuilder.prizes({other.slots[prize.tie.slot].lo, 1, 1}))
                if (gainOf(other, theirs, 0) > 0)
                    return true;
        }
    return false;
}

} // namespace riposte::detail
