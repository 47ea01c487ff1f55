#include "design/bidders.h"

#include "numerics/parallel.h"
#include "text/text.h"

#include <riposte/analysis/sweep.h>
#include <riposte/design/bids.h>

// The standard library's calls lgamma, which writes to a global variable.
#include <boost/random/binomial_distribution.hpp>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <random>

namespace riposte::design {
namespace {

constexpr std::size_t bandPoints = 61;
constexpr std::size_t bandSteps = 256;
constexpr double mostObservations = 2e7;

/// A prior, and the data that it was made from.
struct DataSource {
    Prior prior;
    std::size_t size = 0;
    /// Unset if the values themselves were counted.
    std::optional<Bidding> bidding;

    /// The prior that another sample from this one would have given.
    [[nodiscard]] Prior resampled(std::uint64_t seed) const {
        if (bidding)
            return recoverValues(drawBids(prior, *bidding, size, seed), *bidding).prior;
        std::mt19937_64 random(seed);
        std::vector<double> counts(prior.bins());
        auto left = static_cast<long>(size);
        double massLeft = 1;
        for (std::size_t bin = 0; bin < counts.size() && left > 0; ++bin) {
            const double mass = prior.masses()[bin];
            const long count = boost::random::binomial_distribution<long>(
                left, mass / std::max(mass, massLeft))(random);
            counts[bin] = static_cast<double>(count);
            left -= count;
            massLeft -= mass;
        }
        return {prior.edges(), std::move(counts)};
    }
};

/// Bins say so if they were recovered from bids. Otherwise whole weights are counts of values,
/// unless they are so few and small that they are more likely typed proportions.
std::optional<DataSource> sourceOf(const AnyPriorSpec& types) {
    constexpr double fewestCounted = 30;
    const auto* bins = std::get_if<BinsSpec>(&types);
    if (bins == nullptr)
        return {};
    std::vector<double> edges = plainNumbers(bins->edges);
    std::vector<double> weights = plainNumbers(bins->weights);
    if (edges.empty() || weights.empty())
        return {};
    double size = plainNumber(bins->sample.size).value_or(0);
    if (size == 0 && weights.size() > 2 &&
        std::ranges::all_of(weights, [](double w) { return w == std::floor(w); })) {
        size = std::accumulate(weights.begin(), weights.end(), 0.0);
        size = size < fewestCounted ? 0 : size;
    }
    if (size < 2 || size > mostObservations)
        return {};
    DataSource source{{std::move(edges), std::move(weights)}, static_cast<std::size_t>(size)};
    if (const std::optional<BidFormat> format = bidFormatNamed(bins->sample.bids)) {
        const double bidders =
            std::clamp(plainNumber(bins->sample.bidders).value_or(2), 2.0, size + 1000);
        source.bidding = {*format, static_cast<std::size_t>(bidders), bins->sample.winningOnly};
    }
    return source;
}

Interval middleOf(std::vector<double> draws) {
    std::ranges::sort(draws);
    const std::size_t outside = draws.size() / 20;
    return {draws[outside], draws[draws.size() - 1 - outside]};
}

} // namespace

std::optional<SamplingBand> samplingBand(const Bidders& bidders, Interval reserves,
                                         const std::stop_token& stop) {
    std::vector<std::optional<DataSource>> sources;
    SamplingBand band;
    double bids = 1;
    for (const BidderSpec& bidder : bidders.form.bidders)
        if (const auto& source = sources.emplace_back(sourceOf(bidder.types))) {
            band.observations =
                band.observations == 0 ? source->size : std::min(band.observations, source->size);
            bids += source->bidding ? static_cast<double>(source->size) : 0;
        }
    if (band.observations == 0)
        return {};
    // Each resample of bids costs a sort.
    band.resamples = static_cast<std::size_t>(std::clamp(mostObservations / bids, 40.0, 200.0));
    band.reserves = evenlySpaced(reserves.lo, reserves.hi, bandPoints);
    const auto flipped = [&bidders](double reserve) {
        return bidders.form.tender ? bidders.buyerValue - reserve : reserve;
    };
    const double advised = SecondPriceCurve(bidders.market, bandSteps).bestReserve();

    std::vector<std::vector<double>> revenues(bandPoints, std::vector<double>(band.resamples));
    std::vector<double> bestReserves(band.resamples);
    std::vector<double> gains(band.resamples);
    numerics::inParallel(band.resamples, 0, [&](std::size_t draw) {
        if (stop.stop_requested())
            throw Cancelled();
        Market market = bidders.market;
        for (std::size_t i = 0; i < market.size(); ++i) {
            const std::optional<DataSource>& source = sources[i];
            if (!source)
                continue;
            market[i] =
                ValueCurve::of(source->resampled(draw * market.size() + i), market[i].count);
            if (bidders.form.tender)
                market[i] = market[i].savedFrom(bidders.buyerValue);
        }
        const SecondPriceCurve curve(std::move(market), bandSteps);
        for (std::size_t k = 0; k < bandPoints; ++k)
            revenues[k][draw] = curve.revenue(flipped(band.reserves[k]));
        bestReserves[draw] = flipped(curve.bestReserve());
        gains[draw] = curve.gain(advised);
    });
    band.revenue.resize(bandPoints);
    std::ranges::transform(revenues, band.revenue.begin(), middleOf);
    band.bestReserve = middleOf(std::move(bestReserves));
    band.gain = middleOf(std::move(gains));
    return band;
}

} // namespace riposte::design
