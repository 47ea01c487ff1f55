#include <riposte/analysis/outline.h>

#include <cmath>

namespace riposte {
namespace {

/// Adds a chance of actions spread over a range to the bins that it overlaps.
void pourInto(std::vector<ActionShare>& histogram, const ActionShare& chance) {
    const auto below = [&](const ActionShare& bin) { return bin.actions.hi <= chance.actions.lo; };
    for (auto bin = std::partition_point(histogram.begin(), histogram.end(), below);
         bin != histogram.end() && bin->actions.lo < chance.actions.hi; ++bin) {
        const double overlap =
            chance.actions.clamp(bin->actions.hi) - chance.actions.clamp(bin->actions.lo);
        bin->probability += chance.probability * overlap / chance.actions.width();
    }
}

} // namespace

Interval actionsOver(const Strategy& strategy, Interval types) {
    Interval range{infinity, -infinity};
    for (const Piece& piece : strategy.pieces) {
        if (piece.to <= types.lo || piece.from >= types.hi)
            continue;
        for (const double end : {piece.from, piece.to}) {
            const double action = piece.at(types.clamp(end));
            range = {std::min(range.lo, action), std::max(range.hi, action)};
        }
    }
    return range;
}

Strategy spliced(const Strategy& strategy, const Strategy& part) {
    Strategy result;
    double from = strategy.types().lo;
    const auto copyUpTo = [&](const Strategy& source, double to) {
        for (const Piece& piece : source.pieces)
            if (std::min(piece.to, to) > std::max(piece.from, from))
                result.pieces.push_back({std::max(piece.from, from), std::min(piece.to, to),
                                         piece.slope, piece.intercept});
        from = to;
    };
    copyUpTo(strategy, part.types().lo);
    copyUpTo(part, part.types().hi);
    copyUpTo(strategy, strategy.types().hi);
    return result;
}

std::vector<ActionShare> histogramOf(const Mixture& mixture, double grain, std::size_t bins) {
    const std::vector<ActionShare> parts = mixture.shares();
    // A short piece of a rising curve covers few actions too, but only in proportion to its chance.
    const auto single = [grain](const ActionShare& part) {
        return part.actions.width() <= grain * part.probability;
    };
    std::vector<ActionShare> chances;
    Interval spread{infinity, -infinity};
    for (const ActionShare& part : parts) {
        if (!single(part))
            spread = {std::min(spread.lo, part.actions.lo), std::max(spread.hi, part.actions.hi)};
        else if (!chances.empty() && part.actions.lo - chances.back().actions.lo <= grain)
            chances.back().probability += part.probability;
        else
            chances.push_back({{part.actions.lo, part.actions.lo}, part.probability});
    }
    if (spread.lo > spread.hi)
        return chances;

    std::vector<ActionShare> histogram(std::max<std::size_t>(bins, 1));
    const auto edge = [&](std::size_t bin) {
        return std::lerp(spread.lo, spread.hi,
                         static_cast<double>(bin) / static_cast<double>(histogram.size()));
    };
    for (std::size_t bin = 0; bin < histogram.size(); ++bin)
        histogram[bin].actions = {edge(bin), edge(bin + 1)};
    for (const ActionShare& part : parts)
        if (!single(part))
            pourInto(histogram, part);
    std::erase_if(histogram, [](const ActionShare& bin) { return bin.probability <= 0; });
    chances.insert(chances.end(), histogram.begin(), histogram.end());
    return chances;
}

} // namespace riposte
