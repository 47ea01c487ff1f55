#include <riposte/analysis/monte_carlo.h>

#include "analysis/parallel.h"
#include "analysis/samples.h"
#include "analysis/spacing.h"
#include "model/tolerance.h"

#include <riposte/analysis/sweep.h>
#include <riposte/model/scale.h>

#include <cmath>
#include <deque>
#include <stdexcept>

namespace riposte {
namespace {

using analysis::Samples;
using analysis::Score;

/// Each finer grid divides the step by this.
constexpr int gridDivisor = 4;
/// A coarse grid can miss the top of a sharp peak, so this many peaks are refined.
constexpr std::size_t peaksRefined = 6;
/// The most that the heaviest atoms add to the first grid, in actions that tie with them.
constexpr std::size_t tiesOnGrid = 1024;

void checkOptions(const MonteCarloOptions& options) {
    const auto within = [](const char* name, std::size_t value, std::size_t lo, std::size_t hi) {
        if (value < lo || value > hi)
            throw std::invalid_argument(std::string("the number of ") + name + " must be from " +
                                        std::to_string(lo) + " to " + std::to_string(hi));
    };
    within("samples", options.samples, 2, MonteCarloOptions::maxSamples);
    within("types", options.types, 1, MonteCarloOptions::maxTypes);
    within("actions", options.actions, 2, MonteCarloOptions::maxActions);
    if (!(options.confidence > 0 && options.confidence < 1))
        throw std::invalid_argument("the confidence must be between 0 and 1");
}

/// The z for which a standard normal variable lies in [−z, z] with this probability.
double normalMargin(double probability) {
    Interval z{0, 10};
    for (int halving = 0; halving < 50; ++halving)
        (std::erf(z.middle() / std::sqrt(2.0)) < probability ? z.lo : z.hi) = z.middle();
    return z.middle();
}

/// Evenly spaced along the support, as if its gaps were closed.
std::vector<double> typesToEstimate(const Prior& prior, std::size_t count) {
    const std::vector<Interval> support = analysis::supportOf(prior);
    double length = 0;
    for (const Interval& part : support)
        length += part.width();
    std::vector<double> types = evenlySpaced(count > 1 ? 0 : length / 2, length, count);
    auto part = support.begin();
    double passed = 0;
    for (double& type : types) {
        while (type > passed + part->width() && part + 1 != support.end())
            passed += (part++)->width();
        type = part->clamp(part->lo + (type - passed));
    }
    return types;
}

/// The own actions at which some comparison is an equality, given the other's actions.
std::vector<double> tyingActions(const Payoff& payoff, const std::vector<double>& others) {
    std::vector<double> actions;
    for (const Case& each : payoff.cases)
        for (const Comparison& c : each.when)
            if (c.own != 0)
                for (const double other : others)
                    actions.push_back(-(c.other * other + c.constant) / c.own);
    std::sort(actions.begin(), actions.end());
    actions.erase(std::unique(actions.begin(), actions.end()), actions.end());
    return actions;
}

/// Holds every action at which a case changes or a case's payoff peaks. Beyond it, payoffs only
/// rise, fall or stay level on the way to a bound.
Interval gridRange(const Game& game, std::size_t seat, Interval others, double unit) {
    const Player& player = game.player(seat);
    const Interval types = player.prior.types();
    const Interval otherTypes = game.opponent(seat).prior.types();
    const QuadraticTerms& q = player.payoff.shared;
    std::vector<double> actions = tyingActions(player.payoff, {others.lo, others.hi});
    if (q.aa < 0) {
        const double centre =
            q.ta * types.middle() + q.au * otherTypes.middle() + q.ab * others.middle();
        const double spread = std::abs(q.ta) * types.width() + std::abs(q.au) * otherTypes.width() +
                              std::abs(q.ab) * others.width();
        for (const Case& each : player.payoff.cases)
            for (const double side : {-spread / 2, spread / 2})
                actions.push_back(-(each.terms.rho + centre + side) / (2 * q.aa));
    }
    if (actions.empty())
        actions.push_back(types.middle());
    const auto [lo, hi] = std::minmax_element(actions.begin(), actions.end());
    const Interval bounds = player.actions;
    Interval range{bounds.clamp(*lo), bounds.clamp(*hi)};

    // Indifferent types are often drawn at a = t or at a bound, so take those in if they are near.
    const double reach = 2 * std::max(range.width(), unit);
    const Interval near{range.lo - reach, range.hi + reach};
    for (const double action : {types.lo, types.hi, bounds.lo, bounds.hi})
        if (near.contains(action))
            range = {std::min(range.lo, action), std::max(range.hi, action)};
    const double margin = std::max(range.width(), unit) / 16;
    return {bounds.clamp(range.lo - margin), bounds.clamp(range.hi + margin)};
}

/// The even grid, the bounds, and the actions at and beside the jumps that a grid would miss.
std::vector<double> firstGrid(const Player& player, Interval range, Interval others,
                              const Samples& samples, std::size_t count, const Scale& scale) {
    std::vector<double> actions = evenlySpaced(range.lo, range.hi, count);
    actions.insert(actions.end(), {player.actions.lo, player.actions.hi});
    const std::size_t ties = tyingActions(player.payoff, {others.lo}).size();
    std::vector<double> atoms = samples.atoms(tiesOnGrid / std::max<std::size_t>(ties, 1));
    atoms.insert(atoms.end(), {others.lo, others.hi});
    const double step = std::max(tolerance::step * scale.actions,
                                 tolerance::stepOverRounding * scale.actionRounding);
    for (const double tie : tyingActions(player.payoff, atoms))
        actions.insert(actions.end(), {tie - step, tie, tie + step});
    std::erase_if(actions,
                  [&](double a) { return !std::isfinite(a) || !player.actions.contains(a); });
    std::sort(actions.begin(), actions.end());
    actions.erase(std::unique(actions.begin(), actions.end()), actions.end());
    return actions;
}

/// What the searches of all types share.
struct Trial {
    const Samples& samples;
    std::vector<Score> grid;
    Interval bounds;
    /// Of the first grid, and the least that any grid may have.
    double step = 0;
    double finestStep = 0;
    /// How many standard errors behind the best an action must be to be shown worse.
    double margin = 0;
    Scale scale;
};

/// One type's actions, in order, as its grid is refined.
class Contest {
public:
    Contest(const Trial& trial, double type) : trial_(trial), type_(type), step_(trial.step) {
        for (const Score& score : trial.grid)
            scores_.push_back(&score);
    }

    Estimate run(const std::stop_token& stop) {
        rank();
        while (step_ / gridDivisor >= trial_.finestStep) {
            if (stop.stop_requested())
                throw Cancelled();
            refine();
            rank();
        }
        return {type_, scores_[best_]->action, widened(lowest_, lowest_ - 1, -1),
                widened(highest_, highest_ + 1, 1)};
    }

private:
    [[nodiscard]] double mean(std::size_t index) const { return scores_[index]->mean(type_); }

    /// Finds the best action, the one nearest to the type if several tie, and the outer contenders.
    void rank() {
        best_ = 0;
        for (std::size_t i = 1; i < scores_.size(); ++i)
            if (mean(i) > mean(best_))
                best_ = i;
        const double tied = mean(best_) - trial_.scale.payoffRounding;
        for (std::size_t i = 0; i < scores_.size(); ++i)
            if (mean(i) >= tied &&
                std::abs(scores_[i]->action - type_) < std::abs(scores_[best_]->action - type_))
                best_ = i;
        const auto worse = [&](std::size_t index) {
            const auto lead = trial_.samples.advantage(type_, *scores_[best_], *scores_[index]);
            return lead.mean > trial_.margin * lead.standardError + trial_.scale.payoffRounding;
        };
        for (lowest_ = 0; worse(lowest_);)
            ++lowest_;
        for (highest_ = scores_.size() - 1; worse(highest_);)
            --highest_;
    }

    /// The best, the outer contenders and the highest peaks that lie apart from each other.
    [[nodiscard]] std::vector<double> foci() const {
        std::vector<std::size_t> peaks;
        for (std::size_t i = 0; i < scores_.size(); ++i)
            if ((i == 0 || mean(i) > mean(i - 1) + trial_.scale.payoffRounding) &&
                (i + 1 == scores_.size() || mean(i) >= mean(i + 1)))
                peaks.push_back(i);
        std::stable_sort(peaks.begin(), peaks.end(),
                         [&](std::size_t x, std::size_t y) { return mean(x) > mean(y); });
        peaks.resize(std::min(peaks.size(), peaksRefined));
        peaks.insert(peaks.end(), {best_, lowest_, highest_});
        std::vector<double> actions;
        actions.reserve(peaks.size());
        for (const std::size_t index : peaks)
            actions.push_back(scores_[index]->action);
        return actions;
    }

    void refine() {
        step_ /= gridDivisor;
        for (const double focus : foci())
            for (int offset = 1 - gridDivisor; offset < gridDivisor; ++offset) {
                const double action = focus + offset * step_;
                const auto place =
                    std::partition_point(scores_.begin(), scores_.end(), [&](const Score* score) {
                        return score->action < action - step_ / 2;
                    });
                const bool known = place != scores_.end() && (*place)->action <= action + step_ / 2;
                if (!known && trial_.bounds.contains(action))
                    scores_.insert(place, &finer_.emplace_back(trial_.samples.score(action)));
            }
    }

    /// One step out from a contender: of the finest grid, or as far as the next action scored.
    [[nodiscard]] double widened(std::size_t contender, std::size_t next, double direction) const {
        const double action = scores_[contender]->action;
        const double gap = next < scores_.size() ? std::abs(scores_[next]->action - action) : 0;
        return trial_.bounds.clamp(action + direction * std::clamp(gap, step_, trial_.step));
    }

    const Trial& trial_;
    double type_;
    double step_;
    std::vector<const Score*> scores_;
    std::deque<Score> finer_;
    std::size_t best_ = 0;
    std::size_t lowest_ = 0;
    std::size_t highest_ = 0;
};

} // namespace

std::vector<Estimate> simulate(const Game& game, std::size_t seat, const Strategy& opponent,
                               const MonteCarloOptions& options,
                               const std::function<void(double)>& onProgress,
                               const std::stop_token& stop) {
    checkOptions(options);
    const auto report = [&](double share) {
        if (onProgress)
            onProgress(share);
    };
    constexpr double drawing = 0.8;
    const Samples samples(
        game, seat, opponent, options, [&](double share) { report(drawing * share); }, stop);

    const Player& player = game.player(seat);
    const Scale scale = scaleOf(game, seat);
    const Interval others = opponent.actions();
    const Interval range = gridRange(game, seat, others, scale.actions);
    // A step that holds only a few samples cannot tell its ends apart.
    const double finestStep = std::max(4 * range.width() / static_cast<double>(options.samples),
                                       4 * scale.actionRounding);
    Trial trial{.samples = samples,
                .bounds = player.actions,
                .step = range.width() / static_cast<double>(options.actions - 1),
                .finestStep = finestStep,
                .margin = normalMargin(options.confidence),
                .scale = scale};
    for (const double action : firstGrid(player, range, others, samples, options.actions, scale))
        trial.grid.push_back(samples.score(action));

    const std::vector<double> types = typesToEstimate(player.prior, options.types);
    std::vector<Estimate> estimates(types.size());
    double done = 0;
    analysis::inParallel(
        types.size(), options.threads,
        [&](std::size_t i) { estimates[i] = Contest(trial, types[i]).run(stop); },
        [&](std::size_t) {
            report(std::lerp(drawing, 1.0, ++done / static_cast<double>(types.size())));
        });
    return estimates;
}

} // namespace riposte
