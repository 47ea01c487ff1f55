#include "dynamics/search/levels.h"

#include "model/tolerance.h"

#include <cmath>

namespace riposte::detail {
namespace {

/// However loose the target, the last level has earlier ones to give its errors.
constexpr double coarsestLast = 1.0 / 32;
/// Levels past the expected last. Each doubles the cost, and three divide the error by 64.
constexpr int spareLevels = 3;
/// A level that leaves this share of the ε before it has stopped gaining, for it should leave 1/4.
constexpr double leastProgress = 0.7;
/// A mean regret of this many allowances is no error of the mesh, but a wrong answer. The worst
/// regret does not tell, since it may be that of one rare type.
constexpr double hopelessLag = 600;

double lastSizeFor(const Search& search) {
    Level level{coarsestLast};
    while (level.allowance() > std::max(search.relativeAim(), tolerance::finestGrid))
        level.size /= 2;
    return level.size;
}

} // namespace

double Level::barrier() const {
    constexpr double least = 1e-14;
    return std::max(std::pow(size, 5), least);
}

std::optional<Profile> refineByLevels(Search& search, const Refinable& method) {
    const bool exact = search.engine().accuracy() == Accuracy::Exact;
    double payoffs = 0;
    for (const Role& role : search.engine().roles())
        payoffs = std::max(payoffs, role.scale.payoffs);
    std::optional<Profile> best;
    std::vector<Strategies> levels;
    const auto evidence = [&] {
        std::vector<Strategies> earlier;
        for (std::size_t back = 2; back > 0; --back)
            if (const std::size_t apart = back + (method.slow ? 1 : 0); apart < levels.size())
                earlier.push_back(levels[levels.size() - 1 - apart]);
        return Evidence{std::move(earlier), method.doubt ? method.doubt() : Strategies()};
    };
    const auto offerLast = [&](Level level) {
        Profile profile = method.certify(levels.back(), level);
        levels.back() = profile.strategies;
        if (!best || search.excess(profile) < search.excess(*best) || search.meetsTarget(profile)) {
            best = profile;
            search.offer(profile, method.description, evidence());
        }
        return profile;
    };

    Level level{.lastSize = lastSizeFor(search)};
    double before = infinity;
    bool lagged = false;
    for (level.size = std::max(method.firstSize, 4 * level.lastSize);
         level.size >= std::ldexp(level.lastSize, -spareLevels); level.size /= 2) {
        search.check();
        try {
            levels.push_back(method.solve(level));
        } catch (const Lost&) {
            if (!best && !levels.empty())
                offerLast(level);
            break;
        }
        if (!exact && !level.final()) {
            search.preview(levels.back(), level.size * level.size * payoffs, method.description);
            continue;
        }
        const Profile profile = offerLast(level);
        const bool lags = !(profile.epsilonExAnte < hopelessLag * level.allowance() * payoffs);
        if (!level.final()) {
            if (std::exchange(lagged, lags) && lags)
                break;
            continue;
        }
        const double excess = search.excess(profile);
        // Exact measures are cheap, so levels are added until they are accurate, if that is in
        // reach.
        const double shortfall = exact && excess <= 1 ? search.shortfall(profile, evidence()) : 0;
        const double reach = std::pow(std::ldexp(level.coarseness(), spareLevels), 2);
        if (excess <= 1 ? shortfall <= 1 || shortfall > reach
                        : lags || (!exact && excess > leastProgress * before))
            break;
        before = excess;
    }
    return best;
}

} // namespace riposte::detail
