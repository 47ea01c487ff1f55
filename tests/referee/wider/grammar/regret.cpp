#include "referee/wider/grammar/regret.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

namespace riposte::referee::grammar {
namespace {

/// One for each scenario.
using Outlooks = std::vector<Outlook>;

Outlooks outlooksOf(const std::vector<Rivals>& rivals, std::size_t role, double action) {
    Outlooks outlooks;
    outlooks.reserve(rivals.size());
    for (const Rivals& scenario : rivals)
        outlooks.push_back(scenario.outlook(role, action));
    return outlooks;
}

/// One type, who weighs the scenarios by Bayes' rule.
class Believer {
public:
    Believer(const Play& play, std::size_t role, double position)
        : play_(play), role_(role), type_(play.scenarios()[0].types[role].typeAt(position)) {
        for (const Scenario& scenario : play.scenarios())
            density_ +=
                beliefs_.emplace_back(scenario.chance * scenario.types[role].density(position));
    }

    [[nodiscard]] bool exists() const { return density_ > 1e-100 && std::isfinite(density_); }

    /// Minus infinity if the action is closed.
    [[nodiscard]] double payoff(double action, const Outlooks& outlooks) const {
        double sum = 0;
        for (std::size_t k = 0; k < beliefs_.size(); ++k)
            if (beliefs_[k] > 0)
                sum += beliefs_[k] * payoffOf(play_.game(), play_.game().roles[role_], type_,
                                              play_.scenarios()[k].state, action, outlooks[k]);
        return std::isfinite(sum) ? sum / density_ : -endless;
    }

    [[nodiscard]] double gain(double played, double better) const {
        constexpr double rounding = 1e-10;
        return std::isinf(played)
                   ? endless
                   : better - played - rounding * (1 + std::abs(type_) + std::abs(played));
    }

private:
    const Play& play_;
    std::size_t role_;
    double type_;
    std::vector<double> beliefs_;
    double density_ = 0;
};

double actionAt(const Lines& lines, const Part& role, double position) {
    const auto line = std::partition_point(lines.begin(), lines.end() - 1,
                                           [&](const wider::Line& l) { return l.to < position; });
    return std::clamp(line->at(position), role.lowest, role.highest);
}

/// What a type earns by its own play. The manual judges a listed type that mixes by the mean over
/// its actions, which are those of its positions (i, i + 1].
double ownPayoff(const Play& play, const std::vector<Rivals>& rivals, const Lines& lines,
                 std::size_t role, double position) {
    const Believer believer(play, role, position);
    const auto payoffAt = [&](double x) {
        const double action = actionAt(lines, play.game().roles[role], x);
        return believer.payoff(action, outlooksOf(rivals, role, action));
    };
    if (!play.scenarios()[0].types[role].listed())
        return payoffAt(position);
    const double end = std::ceil(position);
    double mean = 0;
    for (const wider::Line& line : lines) {
        const double from = std::max(line.from, end - 1), to = std::min(line.to, end);
        if (from >= to)
            continue;
        // The payoff kinks wherever the action passes a knot of anybody's strategy.
        std::vector<double> cuts{from, to};
        const auto [least, most] = std::minmax({line.at(from), line.at(to)});
        const std::vector<double>& knots = play.knots();
        for (auto knot = std::upper_bound(knots.begin(), knots.end(), least);
             knot != knots.end() && *knot < most; ++knot)
            cuts.push_back(std::clamp((*knot - line.intercept) / line.slope, from, to));
        std::sort(cuts.begin(), cuts.end());
        for (std::size_t i = 1; i < cuts.size(); ++i)
            if (cuts[i] - cuts[i - 1] > 1e-14)
                play.forLevels(cuts[i - 1], cuts[i],
                               [&](double x, double weight) { mean += weight * payoffAt(x); });
    }
    return mean;
}

/// At most about `most` of the numbers, evenly taken.
std::vector<double> thinned(const std::vector<double>& numbers, std::size_t most) {
    std::vector<double> kept;
    // An odd stride does not always fall on the same end of a line.
    for (std::size_t i = 0; i < numbers.size(); i += (numbers.size() / most) | 1U)
        kept.push_back(numbers[i]);
    return kept;
}

class Search {
public:
    Search(const Play& play, const std::vector<Rivals>& rivals,
           const std::vector<Lines>& strategies, std::size_t role)
        : play_(play), rivals_(rivals), strategies_(strategies), role_(role),
          part_(play.game().roles[role]), lines_(strategies[role]),
          typical_(play.scenarios()[rivals.size() / 2].types[role]),
          effort_(play.game().continuousState() ? 1 : 6), grid_(grid()) {
        for (const double action : grid_)
            outlooks_.push_back(outlooksOf(rivals_, role_, action));
    }

    Findings run() && {
        std::vector<double> tried = positions();
        for (const double position : tried)
            tryType(position);
        // Close in on the worst type, between its neighbours.
        const auto worst = std::lower_bound(tried.begin(), tried.end(), worst_.position);
        if (worst_.gain > 0 && std::isfinite(worst_.gain) && worst != tried.end()) {
            double lo = worst == tried.begin() ? *worst : worst[-1];
            double hi = worst + 1 == tried.end() ? *worst : worst[1];
            for (int i = 0; i < 6; ++i) {
                lo = (lo + worst_.position) / 2;
                hi = (hi + worst_.position) / 2;
                tryType(lo);
                tryType(hi);
            }
        }
        return {worst_, stakes()};
    }

private:
    /// The list, or else the bounds, the knots, both sides of each atom, and ever smaller and
    /// larger actions.
    [[nodiscard]] std::vector<double> grid() const {
        if (!part_.actions.empty())
            return part_.actions;
        std::vector<double> grid = thinned(play_.knots(), 40 * effort_), atoms;
        for (const Lines& lines : strategies_)
            for (const wider::Line& line : lines)
                if (std::abs(line.slope) * (line.to - line.from) < 1e-9)
                    atoms.push_back(line.at(line.to));
        atoms = thinned(atoms, 50);
        atoms.insert(atoms.end(), {play_.game().reserve.value_or(0), part_.lowest, part_.highest});
        for (const double atom : atoms) {
            const double step = 1e-10 * std::max(std::abs(atom), 1.0);
            grid.insert(grid.end(), {atom - step, atom, atom + step});
        }
        for (int i = -24; i <= 12; ++i)
            grid.insert(grid.end(), {std::ldexp(1.0, i), -std::ldexp(1.0, i)});
        for (int i = 1; i < 24; ++i)
            grid.push_back(i / 8.0);
        std::erase_if(grid, [this](double action) {
            const bool tiny = action != 0 && std::abs(action) < 1e-12;
            return tiny || !(std::abs(action) < 1e6) || action < part_.lowest ||
                   action > part_.highest;
        });
        std::sort(grid.begin(), grid.end());
        grid.erase(std::unique(grid.begin(), grid.end()), grid.end());
        return grid;
    }

    /// Quantiles out to 1e-6 of each tail, the ends and middles of lines, and both sides of jumps.
    [[nodiscard]] std::vector<double> positions() const {
        std::vector<double> along, beside;
        for (std::size_t i = 0; i < lines_.size(); ++i) {
            const wider::Line& line = lines_[i];
            if (line.to - line.from < 1e-9)
                continue;
            // A line that rises from an atom is clear of it, but its first types tie by rounding.
            const double clear = line.slope == 0 ? 0 : 1e-11 / std::abs(line.slope);
            const double inset = std::max(
                {1e-6 * (line.to - line.from), 1e-10, std::min(clear, (line.to - line.from) / 2)});
            along.insert(along.end(), {line.from + inset, (line.from + line.to) / 2});
            if (i == 0 || std::abs(line.at(line.from) - lines_[i - 1].at(line.from)) > 1e-9)
                beside.push_back(line.from + inset);
            if (i + 1 == lines_.size() ||
                std::abs(line.at(line.to) - lines_[i + 1].at(line.to)) > 1e-9)
                beside.push_back(line.to - inset);
        }
        std::vector<double> all = thinned(along, 24 * effort_);
        beside = thinned(beside, 12 * effort_);
        all.insert(all.end(), beside.begin(), beside.end());
        const std::size_t even = 8 * effort_;
        for (std::size_t i = 0; i < even; ++i)
            all.push_back(
                typical_.quantile((static_cast<double>(i) + 0.47) / static_cast<double>(even)));
        for (const double tail : {1e-6, 1e-5, 1e-4, 1e-3, 1e-2})
            all.insert(all.end(), {typical_.quantile(tail), typical_.quantile(1 - tail)});
        // ε need not hold in the last 1e-9 of a tail, and the nodes of a continuous state do not
        // reach the beliefs of the furthest types.
        const double leftOut = play_.game().continuousState() ? 1e-6 : 2e-9;
        std::erase_if(all, [&](double position) {
            double lower = 0;
            for (const Scenario& scenario : play_.scenarios())
                lower += scenario.chance * scenario.types[role_].cdf(position);
            return std::min(lower, 1 - lower) < leftOut;
        });
        std::sort(all.begin(), all.end());
        return all;
    }

    [[nodiscard]] double payoffOf(const Believer& believer, double action) const {
        return believer.payoff(action, outlooksOf(rivals_, role_, action));
    }

    /// Golden section for the best action between two others. `keep` gives an action's payoff.
    static void climb(double lo, double hi, const std::function<double(double)>& keep) {
        constexpr double golden = 0.6180339887498949;
        double left = std::lerp(hi, lo, golden), right = std::lerp(lo, hi, golden);
        // Nearer than this to an atom, it is a matter of rounding who wins.
        const auto wide = [&] { return hi - lo > 1e-9 * std::max(std::abs(hi), 1.0); };
        if (!wide())
            return;
        double atLeft = keep(left), atRight = keep(right);
        for (int i = 0; i < 18 && wide(); ++i)
            if (atLeft > atRight) {
                hi = std::exchange(right, left);
                left = std::lerp(hi, lo, golden);
                atRight = std::exchange(atLeft, keep(left));
            } else {
                lo = std::exchange(left, right);
                right = std::lerp(lo, hi, golden);
                atLeft = std::exchange(atRight, keep(right));
            }
    }

    void tryType(double position) {
        const Believer believer(play_, role_, position);
        if (!believer.exists())
            return;
        const double played = actionAt(lines_, part_, position);
        const double type = typical_.typeAt(position);
        if (!own_.contains(type))
            own_[type] = ownPayoff(play_, rivals_, lines_, role_, position);
        const double own = own_[type];
        const auto keep = [&](double action, double payoff) {
            if (const double gain = believer.gain(own, payoff); gain > worst_.gain)
                worst_ = {gain, role_, position, played, action};
            return payoff;
        };
        std::vector<double> payoffs;
        payoffs.reserve(grid_.size());
        for (std::size_t i = 0; i < grid_.size(); ++i)
            payoffs.push_back(keep(grid_[i], believer.payoff(grid_[i], outlooks_[i])));
        if (!part_.actions.empty())
            return;
        const auto refine = [&](double action) { return keep(action, payoffOf(believer, action)); };
        const auto best =
            grid_.begin() + (std::max_element(payoffs.begin(), payoffs.end()) - payoffs.begin());
        const double lo = best == grid_.begin() ? *best : best[-1];
        const double hi = best + 1 == grid_.end() ? *best : best[1];
        climb(lo, hi, refine);
        // The peak beside the action played may be another.
        const auto next = std::upper_bound(grid_.begin(), grid_.end(), played);
        if ((played < lo || played > hi) && next != grid_.begin() && next != grid_.end())
            climb(next[-1], *next, refine);
    }

    [[nodiscard]] double stakes() const {
        std::vector<double> positions, inPlay = part_.actions;
        for (const double chance : {0.05, 0.27, 0.51, 0.73, 0.95}) {
            positions.push_back(typical_.quantile(chance));
            inPlay.push_back(actionAt(lines_, part_, positions.back()));
        }
        double most = 0;
        for (const double position : positions) {
            const Believer believer(play_, role_, position);
            const double played = actionAt(lines_, part_, position);
            std::vector<double> actions = inPlay;
            if (part_.actions.empty())
                actions.insert(actions.end(), {played / 2, played * 2, played - 1, played + 1});
            for (const double action : actions)
                if (const double change =
                        payoffOf(believer, std::clamp(action, part_.lowest, part_.highest)) -
                        payoffOf(believer, played);
                    std::isfinite(change))
                    most = std::max(most, std::abs(change));
        }
        return most;
    }

    const Play& play_;
    const std::vector<Rivals>& rivals_;
    const std::vector<Lines>& strategies_;
    std::size_t role_;
    const Part& part_;
    const Lines& lines_;
    const Law& typical_;
    /// Fewer types and actions are tried where each payoff is costly.
    std::size_t effort_;
    std::vector<double> grid_;
    std::vector<Outlooks> outlooks_;
    /// ownPayoff() of each type that has been tried.
    std::map<double, double> own_;
    Regret worst_;
};

} // namespace

Findings search(const Play& play, const std::vector<Rivals>& rivals,
                const std::vector<Lines>& strategies, std::size_t role) {
    return Search(play, rivals, strategies, role).run();
}

double gainOf(const Play& play, const std::vector<Rivals>& rivals, const Lines& lines,
              const Regret& regret) {
    const Believer believer(play, regret.role, regret.position);
    return believer.gain(
        ownPayoff(play, rivals, lines, regret.role, regret.position),
        believer.payoff(regret.better, outlooksOf(rivals, regret.role, regret.better)));
}

} // namespace riposte::referee::grammar
