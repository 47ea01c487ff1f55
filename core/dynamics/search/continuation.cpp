#include "dynamics/search/continuation.h"

#include <utility>

namespace riposte::detail {
namespace {

/// Few enough cells that the path costs next to nothing while it finds the equilibrium's shape.
constexpr double firstPathSize = 1.0 / 8;
/// The most that the barrier falls in one step: as much as from one level to the next.
constexpr double fallPerStep = 32;
/// A barrier within this factor of the one wanted serves as well.
constexpr double nearBarrier = 1.5;
/// Above this barrier, play is too even to show where cells are needed.
constexpr double barrierToRefine = 2e-2;
/// Where the path is lost the barrier rises by this, a little over a level, and at most so often.
constexpr double barrierRise = 64;
constexpr int mostRises = 3;
/// Times the barrier: a slot with less regret is in use, however little mass it has.
constexpr double usedRegret = 256;
/// Each round cuts a cell in four at most, so this many take one of 1/256 down to rounding.
constexpr int mostSharpenings = 14;
/// Newton's steps at one level, about ten times what most need. Counting these, and not seconds,
/// makes results repeatable.
constexpr int mostStepsAtLevel = 600;

} // namespace

std::optional<Profile> Continuation::follow(Refinable method) {
    method.firstSize = firstPathSize;
    method.solve = [this](Level next) { return solveAt(next); };
    return refineByLevels(search_, method);
}

void Continuation::countStep() {
    search_.check();
    if (++steps_ > mostStepsAtLevel)
        throw Lost();
}

CentralPath Continuation::path() {
    return {conditions(), [this] { countStep(); }};
}

bool Continuation::correct(PathPoint& rough) {
    return path().leap(rough) || path().settle(rough);
}

bool Continuation::lowerTo(double barrier) {
    PathPoint lower{point().play, barrier};
    if (!path().leap(lower))
        return path().descend(point(), barrier);
    point() = std::move(lower);
    return true;
}

// To keep mass·regret = barrier·weight, a slot in use raises its regret, and any other its mass.
bool Continuation::ease(int times) {
    if (times == mostRises)
        return false;
    point().barrier *= barrierRise;
    for (auto& [masses, regrets] : point().play)
        for (std::size_t j = 0; j < masses.size(); ++j) {
            const bool used =
                masses[j] > barrierRise * regrets[j] || regrets[j] < usedRegret * point().barrier;
            (used ? regrets[j] : masses[j]) *= barrierRise;
        }
    return true;
}

bool Continuation::lowerTowards(double barrier) {
    return lowerTo(std::max(barrier, point().barrier / fallPerStep));
}

bool Continuation::tryToRegain() {
    const double barrier = point().barrier;
    for (int times = 0; !correct(point()); ++times)
        if (!ease(times))
            return false;
    while (point().barrier > nearBarrier * barrier && lowerTowards(barrier))
        continue;
    return true;
}

void Continuation::regain() {
    if (!tryToRegain())
        throw Lost();
}

bool Continuation::adopt(Stage stage) {
    std::swap(stage, stage_);
    if (tryToRegain())
        return true;
    stage_ = std::move(stage);
    return false;
}

Strategies Continuation::solveAt(Level next) {
    level_ = next;
    steps_ = 0;
    if (!stage_.conditions) {
        stage_ = first();
        if (point().play.empty() ? !path().start(point()) : !tryToRegain())
            throw Lost();
    }
    const auto high = [this] { return point().barrier > nearBarrier * level_.barrier(); };
    int failures = 0;
    do {
        if (std::optional<Stage> finer =
                point().barrier < barrierToRefine ? evened() : std::nullopt;
            finer && !adopt(std::move(*finer)))
            throw Lost();
        failures += high() && !lowerTowards(level_.barrier()) ? 1 : 0;
    } while (high() && failures < 2);

    Stage even = stage_;
    for (int round = 0; round < mostSharpenings; ++round) {
        std::optional<Stage> finer = sharpened(round);
        if (!finer)
            break;
        if (adopt(std::move(*finer)))
            continue;
        // A level that was no finer than the last would hide the error that they share.
        if (sharpCells_ == SharpCells::Kept)
            throw Lost();
        break;
    }
    Strategies result = strategies();
    if (sharpCells_ == SharpCells::Dropped)
        stage_ = std::move(even);
    return result;
}

} // namespace riposte::detail
