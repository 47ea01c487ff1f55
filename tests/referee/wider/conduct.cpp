#include "referee/wider/conduct.h"

#include <algorithm>
#include <cmath>

namespace riposte::referee::wider {
namespace {

/// Cuts that are even in the position and in the rank, and that close in on each end of the
/// support.
std::vector<double> cutsFor(const Law& law, double from, double to) {
    constexpr int even = 48, halvings = 24;
    std::vector<double> cuts = law.breaks();
    for (int i = 1; i < even; ++i)
        cuts.insert(cuts.end(), {from + (to - from) * i / even, law.quantile(1.0 * i / even)});
    for (int i = 1; i <= halvings; ++i)
        cuts.insert(cuts.end(),
                    {from + std::ldexp(to - from, -i), law.quantile(1 - std::ldexp(1.0, -i))});
    return cuts;
}

} // namespace

double chanceOf(const Ranges& ranges, const Law& law) {
    double chance = 0;
    for (const auto& [from, to] : ranges)
        chance += law.cdf(to) - law.cdf(from);
    return chance;
}

Conduct::Conduct(std::vector<Line> lines, const Law& typical, std::vector<double> cuts)
    : lines_(std::move(lines)) {
    const std::vector<double> usual = cutsFor(typical, lines_.front().from, lines_.back().to);
    cuts.insert(cuts.end(), usual.begin(), usual.end());
    for (const Line& line : lines_) {
        // A lottery's odds and a root of the action change fastest near an action of zero.
        constexpr int halvings = 24;
        const double first = line.at(line.from), last = line.at(line.to);
        const double start = first < last ? line.from : line.to;
        const double end = first < last ? line.to : line.from;
        for (int i = 1;
             i <= halvings &&
             std::ldexp(std::abs(last - first), 2 - i) > std::abs(std::min(first, last)) &&
             first != last;
             ++i)
            cuts.push_back(start + std::ldexp(end - start, -i));
        cuts.push_back(line.to);
        highestSoFar_.push_back(
            std::max({first, last, highestSoFar_.empty() ? -endless : highestSoFar_.back()}));
        lowestToCome_.push_back(std::min(first, last));
    }
    for (std::size_t i = lines_.size() - 1; i-- > 0;)
        lowestToCome_[i] = std::min(lowestToCome_[i], lowestToCome_[i + 1]);

    std::sort(cuts.begin(), cuts.end());
    auto cut = cuts.begin();
    for (const Line& line : lines_)
        for (double from = line.from; from < line.to; from = *cut) {
            cut = std::upper_bound(cut, cuts.end(), from);
            cells_.push_back({from, *cut, line.slope, line.intercept});
        }
}

Ranges Conduct::under(double level) const {
    Ranges ranges;
    const auto add = [&](double from, double to) {
        if (to <= from)
            return;
        if (ranges.empty() || ranges.back().second < from)
            ranges.emplace_back(from == lines_.front().from ? -endless : from, to);
        ranges.back().second = to;
        if (to == lines_.back().to)
            ranges.back().second = endless;
    };
    auto i = static_cast<std::size_t>(
        std::lower_bound(highestSoFar_.begin(), highestSoFar_.end(), level) -
        highestSoFar_.begin());
    if (i > 0)
        add(lines_.front().from, lines_[i - 1].to);
    for (; i < lines_.size() && lowestToCome_[i] < level; ++i) {
        const Line& line = lines_[i];
        const bool starts = line.at(line.from) < level, ends = line.at(line.to) < level;
        const double crossing =
            starts == ends ? 0
                           : std::clamp((level - line.intercept) / line.slope, line.from, line.to);
        if (starts || ends)
            add(starts ? line.from : crossing, ends ? line.to : crossing);
    }
    return ranges;
}

void Conduct::forNodes(const Law& law, const std::function<void(double, double)>& use) const {
    double below = law.cdf(cells_.front().from);
    use(cells_.front().at(cells_.front().from), below);
    for (const Line& cell : cells_) {
        const double mass = law.cdf(cell.to) - below;
        below += mass;
        std::vector<std::pair<double, double>> nodes;
        double total = 0;
        if (cell.slope != 0)
            forGaussNodes(4, cell.from, cell.to, [&](double position, double weight) {
                total +=
                    nodes.emplace_back(cell.at(position), weight * law.density(position)).second;
            });
        if (total == 0)
            use(cell.at(cell.to), mass);
        else
            for (const auto& [action, weight] : nodes)
                use(action, weight * mass / total);
    }
    use(cells_.back().at(cells_.back().to), 1 - below);
}

} // namespace riposte::referee::wider
