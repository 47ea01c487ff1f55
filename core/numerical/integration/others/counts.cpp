#include "numerical/integration/others/counts.h"

#include <numeric>

namespace riposte::numerical::integration {
namespace {

Tails tailsOf(const CountBound& bound, std::size_t role, double draw) {
    const Chances& chances = bound.level->chances[role];
    const double under = bound.cut == Cut::Under ? 0 : bound.cut == Cut::Over ? 1 : draw;
    return {chances.below + under * chances.at, chances.above + (1 - under) * chances.at};
}

/// The first `size` terms of (below + between·x)^count.
void binomialTerms(double below, double between, std::size_t count, std::size_t size,
                   Points& terms) {
    terms.assign(std::min(size, count + 1), 0.0);
    terms[0] = toPower(below, count);
    if (below <= 0 || between <= 0) {
        if (below <= 0 && count < terms.size())
            terms[count] = toPower(between, count);
        return;
    }
    const auto ratio = [count](std::size_t j) {
        return static_cast<double>(count + 1 - j) / static_cast<double>(j);
    };
    if (terms[0] > leastChance) {
        for (std::size_t j = 1; j < terms.size(); ++j)
            terms[j] = terms[j - 1] * ratio(j) * between / below;
        return;
    }
    double logarithm = static_cast<double>(count) * std::log(below);
    for (std::size_t j = 1; j < terms.size(); ++j) {
        logarithm += std::log(ratio(j) * between) - std::log(below);
        terms[j] = std::max(std::exp(logarithm), leastChance);
    }
}

} // namespace

Counts::Counts(const std::vector<Conduct>& rivals) {
    for (const Conduct& rival : rivals)
        total_ += players_.emplace_back(rival.count());
}

double Counts::chanceOfNone(const CountBound& line, double draw) const {
    double chance = 1;
    for (std::size_t role = 0; role < players_.size() && chance > 0; ++role) {
        const double factor = toPower(tailsOf(line, role, draw).below, players_[role]);
        chance = factor > 0 ? std::max(chance * factor, leastChance) : 0;
    }
    return chance;
}

void Counts::countsBetween(const CountBound* ceiling, const CountBound& floor, double draw,
                           Points& counts) const {
    counts.assign(floor.most, 0.0);
    counts[0] = floor.most == 1 ? chanceOfNone(floor, draw) : 1;
    if (floor.most == 1)
        return;
    Points terms;
    std::size_t filled = 1;
    for (std::size_t role = 0; role < players_.size(); ++role) {
        const Tails lower = tailsOf(floor, role, draw);
        binomialTerms(lower.below,
                      ceiling != nullptr ? lower.upTo(tailsOf(*ceiling, role, draw)) : lower.above,
                      players_[role], floor.most, terms);
        const std::size_t before =
            std::exchange(filled, std::min(floor.most, filled + players_[role]));
        for (std::size_t j = filled; j-- > 0;) {
            double sum = 0;
            for (std::size_t i = j < before ? 0 : j - before + 1; i <= j && i < terms.size(); ++i)
                sum += terms[i] * counts[j - i];
            counts[j] = sum;
        }
    }
}

Points Counts::ranks(const Level& level, std::size_t size) const {
    const CountBound floor{&level, Cut::Lottery, size};
    Points counts;
    if (!level.tied()) {
        countsBetween(nullptr, floor, 0, counts);
        return counts;
    }
    Points sum(size, 0.0);
    for (const auto& [draw, weight] : gaussLegendre(total_ / 2 + 1)) {
        countsBetween(nullptr, floor, draw, counts);
        for (std::size_t j = 0; j < size; ++j)
            sum[j] += weight * counts[j];
    }
    return sum;
}

double Counts::chanceOf(std::span<const CountBound> given) const {
    // N falls as the level rises, so a bound is redundant unless it allows fewer than all below it.
    const auto lower = [](const CountBound& x, const CountBound& y) {
        return std::tie(x.level->height, x.cut, x.most) < std::tie(y.level->height, y.cut, y.most);
    };
    // The usual case: nobody is above the lowest level, which implies all the other bounds.
    if (const auto lowest = std::ranges::min_element(given, lower);
        lowest != given.end() && lowest->most == 1 && lowest->cut != Cut::Lottery)
        return chanceOfNone(*lowest, 0);
    Few<CountBound, 4> bounds(given.begin(), given.end());
    std::ranges::sort(bounds, lower);
    std::size_t kept = 0, most = total_ + 1;
    bool lottery = false;
    for (const CountBound& bound : bounds)
        if (bound.most < most) {
            most = bound.most;
            lottery = lottery || (bound.cut == Cut::Lottery && bound.level->tied());
            bounds[kept++] = bound;
        }
    if (kept == 0 || most == 0)
        return kept == 0 ? 1 : 0;
    const std::span needed(bounds.data(), kept);
    std::ranges::reverse(needed);
    if (!lottery)
        return chanceGiven(needed, 0);
    double sum = 0;
    for (const auto& [draw, weight] : gaussLegendre(total_ / 2 + 1))
        sum += weight * chanceGiven(needed, draw);
    return sum;
}

double Counts::chanceGiven(std::span<const CountBound> bounds, double draw) const {
    // A first bound that allows nobody is a ceiling, and needs no count.
    const std::size_t first = bounds.size() > 1 && bounds[0].most == 1 ? 1 : 0;
    if (bounds.size() > first + 1)
        return chanceOfSeveral(bounds, first, draw);
    Points counts;
    countsBetween(first > 0 ? &bounds[0] : nullptr, bounds.back(), draw, counts);
    return std::accumulate(counts.begin(), counts.end(), 0.0);
}

double Counts::chanceOfSeveral(std::span<const CountBound> bounds, std::size_t first,
                               double draw) const {
    // The joint distribution of the counts above each level, by dynamic programming over the
    // players.
    Few<std::size_t> strides{1};
    for (std::size_t i = first; i < bounds.size(); ++i)
        strides.push_back(strides.back() * bounds[i].most);
    const std::size_t lines = bounds.size() - first;
    Few<double, 64> table(strides.back(), 0.0);
    table[0] = 1;
    Points between(lines);
    for (std::size_t role = 0; role < players_.size(); ++role) {
        for (std::size_t i = first; i < bounds.size(); ++i) {
            const Tails lower = tailsOf(bounds[i], role, draw);
            between[i - first] =
                i > 0 ? lower.upTo(tailsOf(bounds[i - 1], role, draw)) : lower.above;
        }
        const double below = tailsOf(bounds.back(), role, draw).below;
        for (std::size_t player = 0; player < players_[role]; ++player)
            for (std::size_t cell = table.size(); cell-- > 0;) {
                double sum = below * table[cell];
                // One who is above a line is above all those under it too.
                for (std::size_t i = lines, source = cell;
                     i-- > 0 && cell % strides[i + 1] >= strides[i];) {
                    source -= strides[i];
                    sum += between[i] * table[source];
                }
                table[cell] = sum;
            }
    }
    return std::accumulate(table.begin(), table.end(), 0.0);
}

} // namespace riposte::numerical::integration
