#include "referee/wider/deviation.h"

#include "referee/wider/prospects.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace riposte::referee::wider {
namespace {

/// Of the game's size: how far "just above" is, and the error of the judge's own integrals.
constexpr double justBeside = 1e-10;
constexpr double integrationError = 1e-10;
/// The most probability that a strategy may leave uncovered at each end of an unbounded prior.
constexpr double uncoveredTail = 1.001e-9;

struct Choice {
    double action = 0;
    double payoff = -endless;
    bool operator<(const Choice& other) const { return payoff < other.payoff; }
};

/// Finds a type's best action. It scans a grid that holds every action at which some strategy has a
/// knot, first coarsely and then in full around each peak, and finishes between grid points.
class ActionSearch {
public:
    ActionSearch(const Game& game, std::size_t role, const std::vector<Conduct>& conduct)
        : prospects_(prospectsOf(game, role, conduct)), listed_(!game.roles[role].actions.empty()),
          grid_(game.roles[role].actions) {
        if (!listed_)
            layGrid(game, role, conduct);
        odds_.resize(grid_.size());
    }

    [[nodiscard]] const Prospects& prospects() const { return *prospects_; }
    [[nodiscard]] const std::vector<double>& grid() const { return grid_; }
    /// The reserve and the rivals' atoms, in order.
    [[nodiscard]] const std::vector<double>& jumps() const { return jumps_; }

    [[nodiscard]] Choice at(const Belief& belief, double action) const {
        return {action, prospects_->payoff(belief, prospects_->oddsOf(action))};
    }

    /// A thorough search scans the whole grid, and finishes by golden section.
    Choice best(const Belief& belief, double played, bool thorough) {
        std::vector<std::size_t> scanned =
            thorough || listed_ ? between(0, grid_.size() - 1) : coarse_;
        if (scanned.size() < grid_.size()) {
            std::vector<std::size_t> centres = peaksAmong(belief, scanned, 2);
            const auto own = std::partition_point(scanned.begin(), scanned.end() - 1,
                                                  [&](std::size_t i) { return grid_[i] < played; });
            centres.push_back(static_cast<std::size_t>(own - scanned.begin()));
            std::vector<std::size_t> fine;
            for (const std::size_t centre : centres) {
                const std::vector<std::size_t> window =
                    between(scanned[centre > 0 ? centre - 1 : 0],
                            scanned[std::min(centre + 1, scanned.size() - 1)]);
                fine.insert(fine.end(), window.begin(), window.end());
            }
            std::sort(fine.begin(), fine.end());
            fine.erase(std::unique(fine.begin(), fine.end()), fine.end());
            scanned = std::move(fine);
        }
        Choice best;
        for (const std::size_t peak : peaksAmong(belief, scanned, thorough ? 4 : 1)) {
            const std::size_t i = scanned[peak];
            best = std::max(best, onGrid(belief, i));
            if (listed_)
                continue;
            const std::size_t before = i > 0 ? i - 1 : i, after = std::min(i + 1, grid_.size() - 1);
            best = std::max(best, thorough ? golden(belief, grid_[before], grid_[after])
                                           : parabolic(belief, before, i, after));
        }
        return best;
    }

private:
    void layGrid(const Game& game, std::size_t role, const std::vector<Conduct>& conduct) {
        const Part& part = game.roles[role];
        const double step = justBeside * game.size;
        std::vector<double> knots, always{0};
        jumps_ = {game.reserve.value_or(0)};
        for (std::size_t other = 0; other < conduct.size(); ++other) {
            const double shift = game.roles[other].headStart - part.headStart;
            for (const Line& cell : conduct[other].cells())
                for (const double position : {cell.from, (cell.from + cell.to) / 2, cell.to})
                    knots.push_back(cell.at(position) + shift);
            for (const Line& line : conduct[other].lines())
                if (std::abs(line.slope) * (line.to - line.from) < step)
                    jumps_.push_back(line.at(line.to) + shift);
        }
        std::sort(jumps_.begin(), jumps_.end());
        for (const double jump : jumps_)
            always.insert(always.end(), {jump - step, jump, jump + step});
        constexpr int even = 32, halvings = 12, furthest = 4;
        const double top = *std::max_element(knots.begin(), knots.end()) + game.size * game.level;
        for (int i = 1; i <= even; ++i)
            always.push_back(top * i / even);
        for (int i = -furthest; i <= halvings; ++i)
            always.push_back(std::ldexp(top, -2 * i));

        for (std::vector<double>* actions : {&knots, &always})
            for (double& action : *actions)
                grid_.push_back(action = std::clamp(action, 0.0, part.highest));
        std::sort(grid_.begin(), grid_.end());
        std::sort(always.begin(), always.end());
        const double same = sameAction * game.size / 4;
        grid_.erase(std::unique(grid_.begin(), grid_.end(),
                                [same](double x, double y) { return y - x < same; }),
                    grid_.end());
        const auto stride = static_cast<std::size_t>(std::sqrt(grid_.size())) / 2 + 1;
        for (std::size_t i = 0; i < grid_.size(); ++i)
            if (const auto next = std::lower_bound(always.begin(), always.end(), grid_[i]);
                i % stride == 0 || (next != always.end() && *next < grid_[i] + same))
                coarse_.push_back(i);
    }

    static std::vector<std::size_t> between(std::size_t first, std::size_t last) {
        std::vector<std::size_t> indices(last - first + 1);
        std::iota(indices.begin(), indices.end(), first);
        return indices;
    }

    Choice onGrid(const Belief& belief, std::size_t i) {
        std::optional<Prospects::Odds>& odds = odds_[i];
        if (!odds)
            odds = prospects_->oddsOf(grid_[i]);
        return {grid_[i], prospects_->payoff(belief, *odds)};
    }

    /// The places in `indices` of the highest local peaks.
    std::vector<std::size_t> peaksAmong(const Belief& belief,
                                        const std::vector<std::size_t>& indices, std::size_t most) {
        std::vector<double> payoffs(indices.size());
        for (std::size_t k = 0; k < indices.size(); ++k)
            payoffs[k] = onGrid(belief, indices[k]).payoff;
        std::vector<std::size_t> peaks;
        for (std::size_t k = 0; k < indices.size(); ++k)
            if ((k == 0 || payoffs[k] >= payoffs[k - 1]) &&
                (k + 1 == indices.size() || payoffs[k] > payoffs[k + 1]))
                peaks.push_back(k);
        std::sort(peaks.begin(), peaks.end(),
                  [&](std::size_t x, std::size_t y) { return payoffs[x] > payoffs[y]; });
        peaks.resize(std::min(most, peaks.size()));
        return peaks;
    }

    Choice parabolic(const Belief& belief, std::size_t before, std::size_t i, std::size_t after) {
        const Choice left = onGrid(belief, before), peak = onGrid(belief, i),
                     right = onGrid(belief, after);
        const double rise = (peak.payoff - left.payoff) / (peak.action - left.action);
        const double fall = (peak.payoff - right.payoff) / (right.action - peak.action);
        const double share = rise / (rise + fall);
        if (!(share > 0 && share < 1))
            return peak;
        return at(belief, (left.action + peak.action + share * (right.action - left.action)) / 2);
    }

    [[nodiscard]] Choice golden(const Belief& belief, double lo, double hi) const {
        constexpr double share = 0.3819660112501051;
        constexpr int steps = 20;
        Choice left = at(belief, std::lerp(lo, hi, share));
        Choice right = at(belief, std::lerp(hi, lo, share));
        for (int i = 0; i < steps; ++i)
            if (left < right) {
                lo = left.action;
                left = std::exchange(right, at(belief, std::lerp(hi, lo, share)));
            } else {
                hi = right.action;
                right = std::exchange(left, at(belief, std::lerp(lo, hi, share)));
            }
        return std::max(left, right);
    }

    std::unique_ptr<Prospects> prospects_;
    bool listed_;
    std::vector<double> grid_;
    std::vector<double> jumps_;
    std::vector<std::size_t> coarse_;
    std::vector<std::optional<Prospects::Odds>> odds_;
};

/// The lines, cut wherever they pass one of `actions`, which are in order.
std::vector<Line> cutAt(const std::vector<Line>& lines, const std::vector<double>& actions) {
    std::vector<Line> parts;
    for (const Line& line : lines) {
        const auto [lowest, highest] = std::minmax({line.at(line.from), line.at(line.to)});
        std::vector<double> cuts{line.to};
        for (auto action = std::upper_bound(actions.begin(), actions.end(), lowest);
             action != actions.end() && *action < highest; ++action)
            cuts.push_back(std::clamp((*action - line.intercept) / line.slope, line.from, line.to));
        std::sort(cuts.begin(), cuts.end());
        double from = line.from;
        for (const double to : cuts)
            if (to > from)
                parts.push_back({std::exchange(from, to), to, line.slope, line.intercept});
    }
    return parts;
}

/// Finds the type of one role that gains most.
class TypeSearch {
public:
    TypeSearch(const Game& game, std::size_t role, const std::vector<Conduct>& conduct)
        : game_(game), role_(role), law_(game.typesOf(role)), conduct_(conduct[role]),
          actions_(game, role, conduct) {
        for (std::size_t other = 0; other < game.roles.size(); ++other) {
            const Law law = game.typesOf(other);
            const int tails = int{std::isinf(law.lo)} + int{std::isinf(law.hi)};
            uncovered_ += game.roles[other].count * tails * uncoveredTail;
        }
    }

    Deviation run() { return law_.listed() ? amongListed() : amongContinuous(); }

private:
    struct Probe {
        Line range;
        double share = 0;
        Deviation deviation;
        bool operator<(const Probe& other) const { return deviation.gain < other.deviation.gain; }
    };

    /// A type that mixes has the mean payoff of its draws.
    Deviation amongListed() {
        const std::vector<Line> cells = cutAt(conduct_.cells(), actions_.grid());
        Deviation worst;
        for (std::size_t i = 0; i < law_.values.size(); ++i) {
            const Belief belief = actions_.prospects().beliefOf(law_.values[i]);
            Choice mean{0, 0};
            for (const Line& cell : cells)
                if (std::floor(cell.from) == static_cast<double>(i))
                    forGaussNodes(4, cell.from, cell.to, [&](double position, double weight) {
                        mean.action += weight * cell.at(position);
                        mean.payoff += weight * ownAt(belief, cell, position).payoff;
                    });
            if (const Deviation found = deviationOf(belief, mean, true); found.gain > worst.gain)
                worst = found;
        }
        return worst;
    }

    /// Tries the ends and the middle of many ranges of types, and closes in on the worst of those.
    Deviation amongContinuous() {
        std::vector<Probe> probes;
        for (const Line& range : rangesToTry())
            for (const double share : {0.0, 0.5, 1.0})
                probes.push_back(probe(range, share, false));
        constexpr std::size_t closest = 4;
        constexpr int halvings = 5;
        std::sort(probes.rbegin(), probes.rend());
        probes.resize(std::min(closest, probes.size()));
        Probe worst;
        for (Probe each : probes) {
            for (int i = 2; i < 2 + halvings; ++i) {
                const double step = std::ldexp(1, -i);
                each = std::max({each, probe(each.range, each.share - step, false),
                                 probe(each.range, each.share + step, false)});
            }
            worst = std::max({worst, each, probe(each.range, each.share, true)});
        }
        return worst.deviation;
    }

    /// The lines, cut where the payoff may jump. If they are many, only those at the ends and
    /// beside jumps are all taken. If they are few, some of their cells are added.
    [[nodiscard]] std::vector<Line> rangesToTry() const {
        const std::vector<Line> lines = cutAt(conduct_.lines(), actions_.jumps());
        const std::size_t most = game_.signal == Signal::Uniform ? 40 : 250;
        constexpr std::size_t atEnds = 4;
        constexpr double jump = 1e-7, isolated = 1e-10;
        const auto jumpsAfter = [&](std::size_t i) {
            return i + 1 < lines.size() && (lines[i].slope == lines[i + 1].slope ||
                                            std::abs(lines[i + 1].at(lines[i].to) -
                                                     lines[i].at(lines[i].to)) > jump * game_.size);
        };
        std::vector<Line> ranges;
        for (std::size_t i = 0; i < lines.size(); ++i)
            if (i % (lines.size() / most + 1) == 0 || i < atEnds || i + atEnds >= lines.size() ||
                jumpsAfter(i) || jumpsAfter(i - 1))
                ranges.push_back(lines[i]);
        const std::vector<Line>& cells = conduct_.cells();
        for (std::size_t i = 0; i < cells.size() && lines.size() < most;
             i += cells.size() / most + 1)
            ranges.push_back(cells[i]);
        std::erase_if(ranges, [&](const Line& range) {
            return range.to - range.from < isolated * (lines.back().to - lines.front().from);
        });
        return ranges;
    }

    Probe probe(const Line& range, double share, bool thorough) {
        constexpr double inset = 1e-8;
        share = std::clamp(share, inset, 1 - inset);
        const double type = std::lerp(range.from, range.to, share);
        const Belief belief = actions_.prospects().beliefOf(type);
        return {range, share, deviationOf(belief, ownAt(belief, range, type), thorough)};
    }

    /// On a sloping line, an action within rounding of an atom is not really tied with it.
    [[nodiscard]] Choice ownAt(const Belief& belief, const Line& range, double position) const {
        const double played = range.at(position);
        const Choice own = actions_.at(belief, played);
        const double clear = 4 * sameAction * game_.size;
        const double toEnd =
            std::abs(range.slope) * std::min(position - range.from, range.to - position);
        if (range.slope == 0 || toEnd >= clear)
            return own;
        return std::max({own, actions_.at(belief, played + clear),
                         actions_.at(belief, std::max(played - clear, 0.0))});
    }

    Deviation deviationOf(const Belief& belief, const Choice& own, bool thorough) {
        const Choice best = actions_.best(belief, own.action, thorough);
        // Under exponential utility, paying a bid in vain costs far more than the bid.
        const double aversion = game_.allPay ? game_.roles[role_].aversion : 0;
        const double stakes = std::abs(belief.type) + std::abs(own.action) + game_.size +
                              (aversion > 0 ? std::exp(aversion * best.action) / aversion : 0);
        const double gain =
            best.payoff - own.payoff - integrationError * game_.size - uncovered_ * stakes;
        // A belief that is not a number belongs to a type that never occurs.
        return {std::isnan(gain) ? 0 : gain, role_, belief.type, own.action, best.action};
    }

    const Game& game_;
    std::size_t role_;
    Law law_;
    const Conduct& conduct_;
    ActionSearch actions_;
    /// The chance that some player's type lies beyond its strategy, where its action is not known.
    double uncovered_ = 0;
};

/// A line that takes an action which the role does not have, or that leaves types out.
std::optional<Deviation> faultIn(const Game& game, std::size_t role,
                                 const std::vector<Line>& lines) {
    const Part& part = game.roles[role];
    const Law law = game.typesOf(role);
    const double slack = 10 * sameAction * game.size;
    const auto allowed = [&](double action) {
        const auto matches = [&](double listed) { return std::abs(listed - action) < slack; };
        return part.actions.empty()
                   ? action > -slack && action < part.highest + slack
                   : std::any_of(part.actions.begin(), part.actions.end(), matches);
    };
    double reached = lines.front().from;
    for (const Line& line : lines) {
        for (const double position : {line.from, (line.from + line.to) / 2, line.to})
            if (!allowed(line.at(position)) || line.from != reached)
                return Deviation{endless, role, law.typeAt(position), line.at(position)};
        reached = line.to;
    }
    if (game.signal == Signal::Independent &&
        std::max(law.cdf(lines.front().from), 1 - law.cdf(reached)) > uncoveredTail)
        return Deviation{endless, role, law.typeAt(reached)};
    return {};
}

} // namespace

Deviation bestDeviation(const Game& game, const std::vector<std::vector<Line>>& strategies) {
    std::vector<Conduct> conduct;
    conduct.reserve(strategies.size());
    for (std::size_t role = 0; role < strategies.size(); ++role) {
        if (const std::optional<Deviation> fault = faultIn(game, role, strategies[role]))
            return *fault;
        conduct.emplace_back(strategies[role], game.typesOf(role));
    }
    Deviation best;
    for (std::size_t role = 0; role < strategies.size(); ++role)
        if (const Deviation found = TypeSearch(game, role, conduct).run(); found.gain > best.gain)
            best = found;
    return best;
}

} // namespace riposte::referee::wider
