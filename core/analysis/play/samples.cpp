#include "analysis/play/samples.h"

#include "model/tolerance.h"
#include "numerics/parallel.h"
#include <riposte/model/scale.h>

#include <boost/sort/pdqsort/pdqsort.hpp>

#include <array>
#include <cmath>

namespace riposte::analysis {
namespace {

// The work is cut into parts of fixed size, so that no result depends on the number of threads.
constexpr std::size_t samplesInChunk = std::size_t{1} << 15U;
constexpr std::size_t samplesInBlock = 32;

SampleSums plus(const SampleSums& x, const SampleSums& y, double sign = 1) {
    return {x.count + sign * y.count, x.u + sign * y.u,   x.b + sign * y.b,
            x.uu + sign * y.uu,       x.ub + sign * y.ub, x.bb + sign * y.bb};
}

/// Written in pairs of like operations, which compile to the two-wide vector instructions that
/// every 64-bit processor has.
SampleSums sumsOver(std::span<const Sample> samples, double centralAction) {
    std::array<double, 2> first{};
    std::array<double, 2> second{};
    double product = 0;
    for (const Sample& sample : samples) {
        const std::array<double, 2> x{sample.action - centralAction, sample.type};
        for (std::size_t lane = 0; lane < 2; ++lane) {
            first[lane] += x[lane];
            second[lane] += x[lane] * x[lane];
        }
        product += x[0] * x[1];
    }
    return {static_cast<double>(samples.size()), first[1], first[0], second[1], product, second[0]};
}

/// constant + u·t′ + b·a′, with t′ and a′ measured from the central ones.
struct SamplePayoff {
    double constant = 0;
    double u = 0;
    double b = 0;

    [[nodiscard]] double sum(const SampleSums& s) const {
        return constant * s.count + u * s.u + b * s.b;
    }
    [[nodiscard]] double sumOfSquares(const SampleSums& s) const {
        return constant * (constant * s.count + 2 * (u * s.u + b * s.b)) + u * u * s.uu +
               2 * u * b * s.ub + b * b * s.bb;
    }
};

/// The terms of the payoff that depend on the action or on the case.
SamplePayoff samplePayoff(const LinearTerms& l, const QuadraticTerms& q, const Play& centre) {
    const auto [t, a, u, b] = centre;
    const double perType = l.thetaOther + q.au * a;
    const double perAction = l.rhoOther + q.ab * a;
    return {t * (l.theta + q.ta * a) + a * (l.rho + q.aa * a) + perType * u + perAction * b + l.phi,
            perType, perAction};
}

} // namespace

Samples::Samples(const Game& game, std::size_t seat, const Strategy& opponent,
                 const MonteCarloOptions& options, const std::function<void(double)>& onProgress,
                 const std::stop_token& stop)
    : payoff_(game.player(seat).payoff), rounding_(scaleOf(game, seat).actionRounding),
      centralType_(game.opponent(seat).prior.quantile(0.5)), samples_(options.samples) {
    const Prior& prior = game.opponent(seat).prior;
    const std::size_t size = samples_.size();
    const auto at = [&](std::size_t index) { return samples_.data() + std::min(index, size); };
    const auto byAction = [](const Sample& x, const Sample& y) { return x.action < y.action; };
    const auto inParts = [&](std::size_t length, const std::function<void(std::size_t)>& work,
                             const std::function<void(std::size_t)>& onDone) {
        const auto part = [&](std::size_t index) {
            if (stop.stop_requested())
                throw Cancelled();
            work(index * length);
        };
        numerics::inParallel((size + length - 1) / length, options.threads, part, onDone);
    };

    std::size_t drawn = 0;
    inParts(
        samplesInChunk,
        [&](std::size_t first) {
            for (std::size_t i = first; i < std::min(first + samplesInChunk, size); ++i) {
                const double type = prior.quantile(uniformDraw(options.randomSeed, i));
                samples_[i] = {opponent.at(type), type - centralType_};
            }
            boost::sort::pdqsort_branchless(at(first), at(first + samplesInChunk), byAction);
        },
        [&](std::size_t) {
            drawn = std::min(drawn + samplesInChunk, size);
            onProgress(0.5 * static_cast<double>(drawn) / static_cast<double>(size));
        });
    for (std::size_t sorted = samplesInChunk; sorted < size; sorted *= 2) {
        inParts(2 * sorted,
                [&](std::size_t first) {
                    std::inplace_merge(at(first), at(first + sorted), at(first + 2 * sorted),
                                       byAction);
                },
                {});
        onProgress(0.5 + 0.5 * static_cast<double>(sorted) / static_cast<double>(size));
    }

    centralAction_ = samples_[size / 2].action;
    rounding_ += tolerance::arithmetic * std::abs(centralAction_);
    blocks_.resize(size / samplesInBlock + 1);
    for (std::size_t block = 1; block < blocks_.size(); ++block)
        blocks_[block] =
            plus(blocks_[block - 1],
                 sumsOver({at((block - 1) * samplesInBlock), samplesInBlock}, centralAction_));
}

SampleSums Samples::sumsBefore(std::size_t end) const {
    const std::size_t rest = end % samplesInBlock;
    return plus(blocks_[end / samplesInBlock],
                sumsOver(std::span(samples_).subspan(end - rest, rest), centralAction_));
}

Score Samples::score(double action) const {
    std::vector<std::size_t> ends{samples_.size()};
    for (const Case& each : payoff_.cases)
        for (const Comparison& comparison : each.when)
            for (const int passed : {0, 1}) {
                const auto before = [&](const Sample& sample) {
                    const int sign = comparison.sign(action, sample.action, rounding_);
                    return (comparison.other < 0 ? -sign : sign) < passed;
                };
                ends.push_back(static_cast<std::size_t>(
                    std::partition_point(samples_.begin(), samples_.end(), before) -
                    samples_.begin()));
            }
    std::sort(ends.begin(), ends.end());
    ends.erase(std::unique(ends.begin(), ends.end()), ends.end());

    Score score{action};
    SampleSums before;
    const auto size = static_cast<double>(samples_.size());
    for (const std::size_t end : ends) {
        if (end == 0)
            continue;
        const LinearTerms& terms = payoff_.match(action, samples_[end - 1].action, rounding_).terms;
        const SampleSums through = sumsBefore(end);
        const SampleSums run = plus(through, before, -1);
        const Play centre{0, action, centralType_, centralAction_};
        score.slope += (terms.theta + payoff_.shared.ta * action) * (run.count / size);
        score.level += samplePayoff(terms, payoff_.shared, centre).sum(run) / size;
        score.runs.push_back({&terms, through});
        before = through;
    }
    return score;
}

Advantage Samples::advantage(double type, const Score& first, const Score& second) const {
    const auto payoffOf = [&](const Score& score, const Score::Run& run) {
        return samplePayoff(*run.terms, payoff_.shared,
                            {type, score.action, centralType_, centralAction_});
    };
    const double mean = first.mean(type) - second.mean(type);
    double squares = 0;
    SampleSums before;
    for (auto p = first.runs.begin(), q = second.runs.begin(); p != first.runs.end();) {
        const SampleSums through = p->through.count <= q->through.count ? p->through : q->through;
        const SamplePayoff x = payoffOf(first, *p);
        const SamplePayoff y = payoffOf(second, *q);
        const SamplePayoff deviation{x.constant - y.constant - mean, x.u - y.u, x.b - y.b};
        squares += deviation.sumOfSquares(plus(through, before, -1));
        before = through;
        p += p->through.count == through.count ? 1 : 0;
        q += q->through.count == through.count ? 1 : 0;
    }
    return {mean, std::sqrt(std::max(squares, 0.0) / (before.count * (before.count - 1)))};
}

std::vector<double> Samples::atoms(std::size_t count) const {
    std::vector<std::pair<std::size_t, double>> shared;
    for (std::size_t first = 0, end = 0; first < samples_.size(); first = end) {
        while (end < samples_.size() && samples_[end].action <= samples_[first].action + rounding_)
            ++end;
        if (end - first > 1)
            shared.emplace_back(end - first, samples_[first].action);
    }
    std::sort(shared.rbegin(), shared.rend());
    std::vector<double> actions;
    for (std::size_t i = 0; i < std::min(count, shared.size()); ++i)
        actions.push_back(shared[i].second);
    return actions;
}

} // namespace riposte::analysis
