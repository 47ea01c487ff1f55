#include <riposte/analysis/monte_carlo.h>

#include "analysis/indifference.h"
#include "analysis/spacing.h"
#include "engine/implementation.h"
#include "engine/pointwise.h"
#include "model/families.h"
#include "model/tolerance.h"
#include "numerics/parallel.h"

#include <riposte/analysis/response_check.h>
#include <riposte/analysis/sweep.h>

#include <cmath>
#include <stdexcept>

namespace riposte {
namespace {

/// Each finer grid divides the step by this.
constexpr int gridDivisor = 4;
/// A coarse grid can miss the top of a sharp peak, so this many peaks are refined.
constexpr std::size_t peaksRefined = 6;
/// In standard errors. The best of hundreds of equal actions is often two or three ahead.
constexpr double beyondDoubt = 4.5;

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

/// Evenly spaced along the support, as if its gaps were closed.
std::vector<double> alongSupport(const Prior& prior, Interval within, std::size_t count) {
    std::vector<Interval> support = analysis::supportOf(prior);
    for (Interval& part : support)
        part = {within.clamp(part.lo), within.clamp(part.hi)};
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

std::vector<double> typesToEstimate(const Engine& engine, std::size_t seat, std::size_t count) {
    const Role& role = engine.role(seat);
    return role.listedTypes.empty()
               ? alongSupport(role.prior, analysis::gridTypes(engine, seat), count)
               : analysis::listedPositions(role, count);
}

/// What the searches of all types share.
struct Trial {
    const Sampler& sampler;
    const Role& role;
    /// How many standard errors behind the best an action must be to be shown worse.
    double margin = 0;
};

/// One type's actions, in order, as its grid is refined.
class Contest {
public:
    Contest(const Trial& trial, double type)
        : trial_(trial), grid_(trial.sampler.grid()), scorer_(trial.sampler.scorer(type)),
          type_(type), step_(grid_.step) {
        scores_.reserve(grid_.actions.size());
        for (const double action : grid_.actions)
            scores_.push_back({action, scores_.size(), scorer_->mean(scores_.size())});
    }

    Estimate run(const std::stop_token& stop) {
        rank();
        while (step_ > 0 && step_ / gridDivisor >= grid_.finestStep) {
            if (stop.stop_requested())
                throw Cancelled();
            refine();
            rank();
        }
        return {type_, scores_[best_].action, widened(lowest_, lowest_ - 1, -1),
                widened(highest_, highest_ + 1, 1)};
    }

    /// After run(): whether the samples show this action to be worse than the best by more than
    /// `slack`, beyond doubt.
    [[nodiscard]] bool refutes(double action, double slack) {
        const auto lead = scorer_->advantage(scores_[best_].number, scorer_->add(action));
        return !(lead.mean <= beyondDoubt * lead.standardError + rounding() + slack);
    }

    /// After run(): its range, without the actions inside that are shown to be worse.
    [[nodiscard]] std::vector<Interval> contenders() const {
        const bool listed = !trial_.role.listedActions.empty();
        const bool join = analysis::actionsJoin(trial_.role);
        std::vector<Interval> parts;
        for (std::size_t i = lowest_, last = i; i <= highest_; ++i) {
            if (worse(i, listed ? trial_.margin : std::max(trial_.margin, beyondDoubt)))
                continue;
            // Between close actions there may be no sample, so a narrow gap shows nothing.
            const bool near =
                i == last + 1 || scores_[i].action - scores_[last].action <= 2 * grid_.step;
            if (parts.empty() || !join || !near)
                parts.push_back({widened(i, i - 1, -1), 0});
            parts.back().hi = widened(i, i + 1, 1);
            last = i;
        }
        return parts;
    }

    /// After run(): the actions that were scored in this range, in order.
    [[nodiscard]] std::vector<double> actionsIn(Interval range) const {
        std::vector<double> actions;
        for (const Scored& score : scores_)
            if (range.contains(score.action))
                actions.push_back(score.action);
        return actions;
    }

private:
    struct Scored {
        double action = 0;
        /// As the scorer knows it.
        std::size_t number = 0;
        double mean = 0;
    };

    [[nodiscard]] double mean(std::size_t index) const { return scores_[index].mean; }

    /// A large constant in the payoff is no part of its scale, but leaves its rounding in the
    /// means.
    [[nodiscard]] double rounding() const {
        const double best = mean(best_);
        return trial_.role.scale.payoffRounding +
               (std::isfinite(best) ? tolerance::arithmetic * std::abs(best) : 0);
    }

    /// Finds the best action, the one nearest to the type if several tie, and the outer contenders.
    void rank() {
        best_ = 0;
        for (std::size_t i = 1; i < scores_.size(); ++i)
            if (mean(i) > mean(best_))
                best_ = i;
        const double tied = mean(best_) - rounding();
        const double own = trial_.role.typeAt(type_);
        for (std::size_t i = 0; i < scores_.size(); ++i)
            if (mean(i) >= tied &&
                std::abs(scores_[i].action - own) < std::abs(scores_[best_].action - own))
                best_ = i;
        for (lowest_ = 0; worse(lowest_, trial_.margin);)
            ++lowest_;
        for (highest_ = scores_.size() - 1; worse(highest_, trial_.margin);)
            --highest_;
    }

    [[nodiscard]] bool worse(std::size_t index, double margin) const {
        const auto lead = scorer_->advantage(scores_[best_].number, scores_[index].number);
        return lead.mean > margin * lead.standardError + rounding();
    }

    /// The best, the outer contenders and the highest peaks that lie apart from each other.
    [[nodiscard]] std::vector<double> foci() const {
        std::vector<std::size_t> peaks;
        for (std::size_t i = 0; i < scores_.size(); ++i)
            if ((i == 0 || mean(i) > mean(i - 1) + rounding()) &&
                (i + 1 == scores_.size() || mean(i) >= mean(i + 1)))
                peaks.push_back(i);
        std::stable_sort(peaks.begin(), peaks.end(),
                         [&](std::size_t x, std::size_t y) { return mean(x) > mean(y); });
        peaks.resize(std::min(peaks.size(), peaksRefined));
        peaks.insert(peaks.end(), {best_, lowest_, highest_});
        std::vector<double> actions;
        actions.reserve(peaks.size());
        for (const std::size_t index : peaks)
            actions.push_back(scores_[index].action);
        return actions;
    }

    void refine() {
        step_ /= gridDivisor;
        for (const double focus : foci())
            for (int offset = 1 - gridDivisor; offset < gridDivisor; ++offset) {
                const double action = focus + offset * step_;
                const auto place =
                    std::partition_point(scores_.begin(), scores_.end(), [&](const Scored& score) {
                        return score.action < action - step_ / 2;
                    });
                const bool known = place != scores_.end() && place->action <= action + step_ / 2;
                if (known || !trial_.role.actions.contains(action))
                    continue;
                const std::size_t number = scorer_->add(action);
                scores_.insert(place, {action, number, scorer_->mean(number)});
            }
    }

    /// One step out from a contender: of the finest grid, or as far as the next action scored.
    [[nodiscard]] double widened(std::size_t contender, std::size_t next, double direction) const {
        const double action = scores_[contender].action;
        const double gap = next < scores_.size() ? std::abs(scores_[next].action - action) : 0;
        return trial_.role.actions.clamp(action + direction * std::clamp(gap, step_, grid_.step));
    }

    const Trial& trial_;
    const FirstGrid& grid_;
    std::unique_ptr<Scorer> scorer_;
    double type_;
    double step_;
    std::vector<Scored> scores_;
    std::size_t best_ = 0;
    std::size_t lowest_ = 0;
    std::size_t highest_ = 0;
};

/// Marks the estimate, whose type gets `level` from each of the actions `own`, which rise.
void markLevel(CheckedEstimate& estimate, const std::vector<double>& own, double level,
               const Role& role, const ExpectedPayoff& payoff, double slack,
               const Contest& contest) {
    estimate.indifferent = true;
    estimate.low = std::min(estimate.low, own.front());
    estimate.high = std::max(estimate.high, own.back());
    std::vector<double> actions = contest.actionsIn({estimate.low, estimate.high});
    if (role.listedActions.empty()) {
        actions.insert(actions.end(), own.begin(), own.end());
        actions.insert(actions.end(), {estimate.low, estimate.high});
        std::ranges::sort(actions);
    }
    estimate.parts = analysis::actionsPaying(level, estimate.type, actions, role, payoff, slack);
}

/// Actions that stand for the mixture of the type at this position, in order: its atoms and some
/// quantiles. Empty unless they lie visibly apart.
std::vector<double> mixedActions(const Role& role, std::span<const Mixture> mixtures,
                                 double position) {
    constexpr int quantiles = 16;
    constexpr double leastChance = 5e-4;
    if (mixtures.empty())
        return {};
    const Strategy& mixed = mixtures[role.listedTypes.nearest(role.typeAt(position))].actions;
    std::vector<double> actions;
    for (const Piece& piece : mixed.pieces)
        if (piece.slope == 0 && piece.to - piece.from >= leastChance)
            actions.push_back(piece.intercept);
    for (int i = 0; i < quantiles; ++i)
        actions.push_back(mixed.at((i + 0.5) / quantiles));
    std::ranges::sort(actions);
    actions.erase(std::unique(actions.begin(), actions.end()), actions.end());
    if (actions.back() - actions.front() <= tolerance::numericalAction * role.scale.actions)
        return {};
    return actions;
}

void markMixture(CheckedEstimate& estimate, const std::vector<double>& own, const Role& role,
                 const ExpectedPayoff& payoff, double slack, Contest& contest) {
    // A rival's curved distribution is made of lines, which leave ripples in the payoff.
    constexpr double mostRipple = 100;
    // Right beside the samples' favourite there may be no sample to give a standard error.
    const double beside = role.listedActions.empty() ? (own.back() - own.front()) / 100 : 0;
    Interval paid{infinity, -infinity};
    for (const double action : own) {
        if (std::abs(action - estimate.action) > beside && contest.refutes(action, slack))
            return;
        const double value = payoff.at(estimate.type, action);
        paid = {std::min(paid.lo, value), std::max(paid.hi, value)};
    }
    if (paid.width() <= mostRipple * slack)
        markLevel(estimate, own, paid.middle(), role, payoff, slack + 2 * paid.width(), contest);
}

void markIndifference(CheckedEstimate& estimate, double action, const Role& role,
                      const ExpectedPayoff& payoff, double slack, Contest& contest) {
    if (analysis::tiesWithin(estimate, action, role, payoff, slack) &&
        !contest.refutes(action, slack))
        markLevel(estimate, {action}, payoff.at(estimate.type, action), role, payoff, slack,
                  contest);
}

} // namespace

FirstGrid firstGrid(const Role& role, Interval range, std::span<const double> jumps,
                    std::size_t count, double finestStep) {
    if (!role.listedActions.empty())
        return {role.listedActions.values};
    const Scale& scale = role.scale;
    std::vector<double> actions = evenlySpaced(range.lo, range.hi, count);
    actions.insert(actions.end(), {role.actions.lo, role.actions.hi});
    const double step = std::max(tolerance::step * scale.actions,
                                 tolerance::stepOverRounding * scale.actionRounding);
    for (const double jump : jumps)
        actions.insert(actions.end(), {jump - step, jump, jump + step});
    std::erase_if(actions,
                  [&](double a) { return !std::isfinite(a) || !role.actions.contains(a); });
    std::sort(actions.begin(), actions.end());
    actions.erase(std::unique(actions.begin(), actions.end()), actions.end());
    return {std::move(actions), range.width() / static_cast<double>(count - 1),
            std::max(finestStep, 4 * scale.actionRounding)};
}

std::vector<CheckedEstimate> checkResponse(const Engine& engine, std::size_t seat,
                                           const Profile& profile, const Strategy& response,
                                           const MonteCarloOptions& options,
                                           const std::function<void(double)>& onProgress,
                                           const std::stop_token& stop) {
    const Strategies& strategies = profile.strategies;
    checkOptions(options);
    if (!engine.seats(strategies.size()))
        throw std::invalid_argument("a simulation needs a strategy for each role");
    const auto report = [&](double share) {
        if (onProgress)
            onProgress(share);
    };
    // The share of the time that goes into drawing. Only the exact sampler scores in O(log n).
    const double drawing = engine.accuracy() == Accuracy::Exact ? 0.8 : 0.1;
    const auto game = engine.implementation().pointwise();
    const auto sampler = game->sampler(
        {seat, strategies, options, [&](double share) { report(drawing * share); }, stop});
    const Trial trial{*sampler, engine.role(seat),
                      detail::normalQuantile(detail::Tail::Upper, (1 - options.confidence) / 2)};

    const std::vector<double> types = typesToEstimate(engine, seat, options.types);
    // Payoffs can be no more level than the search's target leaves them.
    const Scale& stakes = scaleAt(engine, profile, seat);
    const double slack = 2 * tolerance::search * stakes.payoffs + stakes.payoffRounding;
    std::optional<ExpectedPayoff> payoff;
    std::vector<Mixture> mixtures;
    if (!response.pieces.empty()) {
        payoff = engine.facing(seat, strategies);
        mixtures = trial.role.mixtures(response);
    }
    std::vector<CheckedEstimate> estimates(types.size());
    double done = 0;
    numerics::inParallel(
        types.size(), options.threads,
        [&](std::size_t i) {
            Contest contest(trial, types[i]);
            estimates[i] = {contest.run(stop)};
            const std::vector<double> own = mixedActions(trial.role, mixtures, types[i]);
            if (payoff && !own.empty())
                markMixture(estimates[i], own, trial.role, *payoff, slack, contest);
            else if (payoff)
                markIndifference(estimates[i], response.at(types[i]), trial.role, *payoff, slack,
                                 contest);
            if (!estimates[i].indifferent)
                estimates[i].parts = contest.contenders();
        },
        [&](std::size_t) {
            report(std::lerp(drawing, 1.0, ++done / static_cast<double>(types.size())));
        });
    return estimates;
}

std::vector<Estimate> simulate(const Engine& engine, std::size_t seat, const Strategies& strategies,
                               const MonteCarloOptions& options,
                               const std::function<void(double)>& onProgress,
                               const std::stop_token& stop) {
    const std::vector<CheckedEstimate> estimates =
        checkResponse(engine, seat, {strategies}, {}, options, onProgress, stop);
    return {estimates.begin(), estimates.end()};
}

} // namespace riposte
