#include "numerical/play/draws.h"
#include "numerics/points.h"

#include <riposte/analysis/outline.h>
#include <riposte/analysis/sweep.h>

#include <cmath>
#include <map>
#include <numeric>

namespace riposte::numerical {
namespace {

/// A first look at an action takes this many samples.
constexpr std::size_t pilotSamples = 2 * Draws::block;
/// An action is dropped once it is behind by `hopelessErrors` standard errors plus `unseenPrizes`
/// payoff scales over n. The second term covers a rare prize that n samples have not yet met.
constexpr double hopelessErrors = 5;
constexpr double unseenPrizes = 8;

/// A racing algorithm on common random numbers: each action is compared with the best so far by
/// paired differences, block by block. Most are dropped early, and only close ones use every
/// sample.
class Race final : public Scorer {
public:
    Race(std::shared_ptr<const Draws> draws, const Role& role, double position,
         std::stop_token stop)
        : draws_(std::move(draws)), type_(role.typeAt(position)), stakes_(role.scale.payoffs),
          weights_(draws_->weights(type_)), stop_(std::move(stop)) {
        const double total = std::accumulate(weights_.begin(), weights_.end(), 0.0);
        for (double& weight : weights_)
            weight = total > 0 ? weight / (total / static_cast<double>(weights_.size())) : 1;
    }

    /// The mean over the first few samples, or −∞ if the action is closed.
    [[nodiscard]] double glance(double action) const {
        std::vector<double> payoffs(std::min(pilotSamples, draws_->size()));
        const double sum = play(action, 0, payoffs);
        return std::isfinite(sum) ? sum / static_cast<double>(payoffs.size()) : -infinity;
    }

    /// The most promising goes first, so that the rest have a leader to fall behind.
    void start(const std::vector<double>& actions) {
        entries_.reserve(actions.size());
        for (const double action : actions)
            entries_.push_back({action, glance(action)});
        std::vector<std::size_t> order(actions.size());
        std::iota(order.begin(), order.end(), 0);
        std::ranges::stable_sort(
            order, [this](std::size_t x, std::size_t y) { return mean(x) > mean(y); });
        for (const std::size_t number : order)
            run(number);
    }

    std::size_t add(double action) override {
        entries_.push_back({action});
        run(entries_.size() - 1);
        return entries_.size() - 1;
    }

    [[nodiscard]] double mean(std::size_t number) const override { return entries_[number].mean; }

    [[nodiscard]] Advantage advantage(std::size_t first, std::size_t second) const override {
        const Entry& behind = entries_[second];
        if (first == second || std::isinf(mean(first)))
            return {};
        if (std::isinf(behind.mean))
            return {infinity, 0};
        if (!behind.finished || behind.rival == first)
            return behind.lead;
        if (first != leader_ && first != compared_) {
            comparedPayoffs_.resize(draws_->size());
            play(entries_[first].action, 0, comparedPayoffs_);
            compared_ = first;
        }
        payoffs_.resize(draws_->size());
        play(behind.action, 0, payoffs_);
        Differences differences;
        differences.add(first == leader_ ? leaderPayoffs_ : comparedPayoffs_, payoffs_);
        behind.rival = first;
        behind.lead = differences.advantage();
        return behind.lead;
    }

private:
    static constexpr std::size_t nobody = std::numeric_limits<std::size_t>::max();

    struct Entry {
        double action = 0;
        double mean = 0;
        /// Whether it was played on every sample.
        bool finished = false;
        /// The last action that it was compared with, and how far ahead that was.
        mutable std::size_t rival = nobody;
        mutable Advantage lead;
    };

    /// Mean and variance by the shifted-data algorithm, so that a constant difference has a
    /// variance of exactly zero.
    struct Differences {
        double count = 0, origin = 0, sum = 0, squares = 0;

        void add(std::span<const double> first, std::span<const double> second) {
            origin = count == 0 ? first[0] - second[0] : origin;
            double total = 0;
            double totalSquares = 0;
            for (std::size_t i = 0; i < second.size(); ++i) {
                const double difference = first[i] - second[i] - origin;
                total += difference;
                totalSquares += difference * difference;
            }
            count += static_cast<double>(second.size());
            sum += total;
            squares += totalSquares;
        }
        [[nodiscard]] Advantage advantage() const {
            return {origin + sum / count,
                    std::sqrt(std::max(squares - sum * sum / count, 0.0) / (count * (count - 1)))};
        }
    };

    /// Fills `out` with weighted payoffs from sample `first` on, and returns their sum.
    double play(double action, std::size_t first, std::span<double> out) const {
        if (stop_.stop_requested())
            throw Cancelled();
        draws_->play({type_, action}, first, out);
        for (std::size_t i = 0; !weights_.empty() && i < out.size(); ++i)
            out[i] = weights_[first + i] > 0 ? weights_[first + i] * out[i] : 0;
        return std::reduce(out.begin(), out.end());
    }

    void run(std::size_t number) {
        Entry& entry = entries_[number];
        const std::size_t size = draws_->size();
        payoffs_.resize(size);
        Differences differences;
        double sum = 0;
        for (std::size_t first = 0; first < size; first += pilotSamples) {
            const std::span<double> part =
                std::span(payoffs_).subspan(first, std::min(pilotSamples, size - first));
            sum += play(entry.action, first, part);
            if (!std::isfinite(sum)) {
                entry.mean = -infinity;
                return;
            }
            if (leader_ == nobody)
                continue;
            differences.add(std::span(leaderPayoffs_).subspan(first), part);
            entry.rival = leader_;
            entry.lead = differences.advantage();
            entry.mean = mean(leader_) - entry.lead.mean;
            if (entry.lead.mean > hopelessErrors * entry.lead.standardError +
                                      unseenPrizes * stakes_ / differences.count)
                return;
        }
        entry.finished = true;
        if (leader_ == nobody)
            entry.mean = sum / static_cast<double>(size);
        if (leader_ == nobody || entry.lead.mean < 0) {
            leader_ = number;
            std::swap(leaderPayoffs_, payoffs_);
        }
    }

    std::shared_ptr<const Draws> draws_;
    double type_;
    double stakes_;
    std::vector<double> weights_;
    std::stop_token stop_;
    std::vector<Entry> entries_;
    std::size_t leader_ = nobody;
    std::vector<double> leaderPayoffs_;
    mutable std::vector<double> payoffs_;
    /// Where several actions tie, the one that the others are compared with may not be the leader.
    mutable std::size_t compared_ = nobody;
    mutable std::vector<double> comparedPayoffs_;
};

/// The actions that the typical types of any role take.
Interval actionsInPlay(const Model& model, const Strategies& strategies) {
    Interval range{infinity, -infinity};
    for (std::size_t seat = 0; seat < strategies.size(); ++seat)
        range =
            numerics::hull(range, actionsOver(strategies[seat], model.roleOf(seat).typicalTypes()));
    return range;
}

/// The likeliest of the actions that some role takes with positive chance, and its extreme ones.
std::vector<double> likelyTies(const Model& model, const Strategies& strategies) {
    constexpr std::size_t most = 32;
    std::map<double, double> chances;
    for (std::size_t seat = 0; seat < strategies.size(); ++seat) {
        const Prior& prior = model.roleOf(seat).prior;
        for (const Piece& piece : strategies[seat].pieces)
            if (piece.slope == 0)
                chances[piece.intercept] += prior.cdf(piece.to) - prior.cdf(piece.from);
        chances[strategies[seat].actions().lo] += 1;
        chances[strategies[seat].actions().hi] += 1;
    }
    std::vector<double> actions(chances.size());
    std::ranges::transform(chances, actions.begin(), [](const auto& each) { return each.first; });
    std::ranges::stable_sort(actions, [&](double x, double y) { return chances[x] > chances[y]; });
    actions.resize(std::min(actions.size(), most));
    return actions;
}

/// Those ties, and the roots in the own action of each test that is affine in it, with the others
/// all at one tie.
std::vector<double> likelyJumps(const Rule& rule, const std::vector<double>& ties) {
    std::vector<double> jumps = ties;
    for (const Rule::Test& test : rule.tests) {
        const Expression& difference = test.difference;
        if (!difference.uses(Action) || !difference.affineIn({Action}) || difference.uses(Type) ||
            difference.uses(OtherType) || difference.uses(State))
            continue;
        for (const double tie : ties) {
            Values values{};
            std::fill(values.begin() + OtherAction, values.end(), tie);
            const double atZero = difference.at(values);
            values[Action] = 1;
            jumps.push_back(atZero / (atZero - difference.at(values)));
        }
    }
    std::erase_if(jumps, [](double action) { return !std::isfinite(action); });
    return jumps;
}

class ModelSampler final : public Sampler {
public:
    ModelSampler(const Model& model, const SampleRequest& request)
        : model_(model), request_(request), role_(model.roleOf(request.seat)) {
        const std::size_t samples = request.options.samples;
        if (!Draws::dependOnType(model, request.seat))
            shared_ = drawsFor(role_.prior.quantile(0.5), samples, request.options.threads);
        const Rule& rule = partOf(model, request.seat).payoff;
        const std::vector<double> jumps = likelyJumps(rule, likelyTies(model, request.strategies));
        const Interval range = role_.listedActions.empty() ? gridRange() : role_.actions;
        // Sampling moves even a smooth peak by about 1/√n, so a much finer grid would only cost
        // time.
        const double finestStep = range.width() / (8 * std::sqrt(static_cast<double>(samples)));
        grid_ = firstGrid(role_, range, jumps, request.options.actions, finestStep);
        request.onProgress(1);
    }

    [[nodiscard]] const FirstGrid& grid() const override { return grid_; }

    [[nodiscard]] std::unique_ptr<Scorer> scorer(double type) const override {
        auto race = std::make_unique<Race>(drawsFor(type, request_.options.samples), role_, type,
                                           request_.stop);
        race->start(grid_.actions);
        return race;
    }

private:
    [[nodiscard]] std::shared_ptr<const Draws> drawsFor(double type, std::size_t count,
                                                        unsigned threads = 1) const {
        if (shared_)
            return shared_;
        const auto uniform = [seed = request_.options.randomSeed, stride = model_.players() + 1](
                                 std::size_t sample, std::size_t index) {
            return uniformDraw(seed, sample * stride + index);
        };
        const Rule& payoff = partOf(model_, request_.seat).payoff;
        return std::make_shared<const Draws>(
            model_, Deal{request_.seat, request_.strategies, payoff, type, count,
                         role_.scale.actionRounding, uniform, threads, request_.stop});
    }

    /// The actions in play, and as far beyond them as some type does better than within them.
    [[nodiscard]] Interval gridRange() const {
        const Interval bounds = role_.actions;
        const Interval played = actionsInPlay(model_, request_.strategies);
        const double margin =
            std::max(bounds.clamp(played.hi) - bounds.clamp(played.lo), role_.scale.actions) / 16;
        const Interval first{bounds.clamp(bounds.clamp(played.lo) - margin),
                             bounds.clamp(bounds.clamp(played.hi) + margin)};
        Interval range = first;
        const Interval types = role_.typicalTypes();
        constexpr std::size_t probedTypes = 5;
        constexpr std::size_t probedActions = 17;
        constexpr int doublings = 24;
        for (const double type : evenlySpaced(types.lo, types.hi, probedTypes)) {
            const Race race(drawsFor(type, pilotSamples), role_, type, request_.stop);
            double within = -infinity;
            for (const double action : evenlySpaced(first.lo, first.hi, probedActions))
                within = std::max(within, race.glance(action));
            for (const auto& [end, direction] : {std::pair{first.lo, -1.0}, {first.hi, 1.0}}) {
                double best = within;
                for (int i = 0; i < doublings; ++i) {
                    const double reach = direction * margin * std::exp2(i);
                    const double payoff = race.glance(bounds.clamp(end + reach));
                    if (payoff > best + role_.scale.payoffRounding) {
                        best = payoff;
                        const double beyond = bounds.clamp(end + 2 * reach);
                        range = {std::min(range.lo, beyond), std::max(range.hi, beyond)};
                    }
                    if (!bounds.contains(end + reach))
                        break;
                }
            }
        }
        return range;
    }

    const Model& model_;
    SampleRequest request_;
    const Role& role_;
    /// Set if one set of draws serves every own type.
    std::shared_ptr<const Draws> shared_;
    FirstGrid grid_;
};

} // namespace

std::unique_ptr<Sampler> samplerOf(const Model& model, const SampleRequest& request) {
    return std::make_unique<ModelSampler>(model, request);
}

} // namespace riposte::numerical
