#include "exact/grid/ranked_types.h"

#include "model/tolerance.h"

namespace riposte::detail {

RankedTypes::RankedTypes(const Prior& prior, bool rising)
    : centre_(prior.quantile(0.5)), rising_(rising) {
    double rank = 0;
    double sum = 0;
    for (std::size_t k = 0; k < prior.bins(); ++k) {
        const std::size_t bin = rising ? k : prior.bins() - 1 - k;
        const double mass = prior.masses()[bin];
        if (mass <= tolerance::arithmetic || rank >= 1 - tolerance::arithmetic)
            continue;
        const double first = prior.edges()[rising ? bin : bin + 1] - centre_;
        const double last = prior.edges()[rising ? bin + 1 : bin] - centre_;
        bins_.push_back({rank, rank + mass, first, last, sum});
        rank += mass;
        sum += mass * (first + last) / 2;
    }
    bins_.back().lastRank = 1;
}

const RankedTypes::Bin& RankedTypes::binOf(double rank) const {
    return *std::partition_point(bins_.begin(), bins_.end() - 1,
                                 [rank](const Bin& bin) { return bin.lastRank < rank; });
}

double RankedTypes::integral(double rank) const {
    const Bin& bin = binOf(rank);
    return bin.before + (rank - bin.firstRank) * (bin.firstType + bin.at(rank)) / 2;
}

RankedTypes::Mean RankedTypes::mean(double first, double last) const {
    if (first < 0 || last > 1) {
        const Mean inside = mean(std::max(first, 0.0), std::min(last, 1.0));
        return {inside.value, first < 0 ? 0 : inside.byFirst, last > 1 ? 0 : inside.byLast};
    }
    const Bin& low = binOf(first);
    const Bin& high = binOf(last);
    if (&low >= &high)
        return {low.at((first + last) / 2), low.slope() / 2, low.slope() / 2};
    const double sum = (low.lastRank - first) * (low.at(first) + low.lastType) / 2 +
                       (high.before - (&low + 1)->before) +
                       (last - high.firstRank) * (high.firstType + high.at(last)) / 2;
    const double value = sum / (last - first);
    return {value, (value - low.at(first)) / (last - first),
            (high.at(last) - value) / (last - first)};
}

} // namespace riposte::detail
