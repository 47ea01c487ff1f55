#include "numerical/search/ties/tie_search.h"

#include "numerical/search/levels.h"
#include "numerical/search/listed/cutoffs.h"
#include "numerical/search/ties/march.h"
#include "numerical/search/ties/tie_grid.h"

namespace riposte::numerical {
namespace {

/// Of the action scale: the tolerance of the march that is usually the last, and the finest tried.
constexpr double usualTolerance = 1e-7;
constexpr double finestTolerance = 1e-11;

// A level of the path is named by its mesh h: about the most probability in one cell. The scheme's
// error goes as h², so each level halves h, and the other allowances follow it.
constexpr double firstMesh = 1.0 / 8;
constexpr double usualMesh = 1.0 / 256;
constexpr double finestMesh = 1.0 / 4096;
/// Times h²: the regret allowed within a cell.
constexpr double regretPerMesh = 0.01;
/// Times h³: the probability allowed in the cell where a seat's actions start or stop. The edge's
/// place within that cell is unknown, which is an error of the first order.
constexpr double edgePerMesh = 0.25;
/// Densities in this ratio mark such an edge.
constexpr double edgeContrast = 2.5;
/// Times h⁶: the barrier. It must end far below the stakes of the lowest types.
constexpr double barrierPerMesh = 0.064;
constexpr double lowestBarrier = 1e-17;
/// Ranks are stretched by this times a logarithm towards both ends, down to this rank, so that the
/// rare types there get cells of their own.
constexpr double tailStretch = 0.1;
constexpr double tailRank = 1e-4;
/// In nudges of the axis.
constexpr double narrowestCell = 100;
constexpr int mostParts = 4;
constexpr int mostPasses = 8;
/// In slots times seats, over all of Newton's steps. Counting these makes the result repeatable.
constexpr double effortPerSeat = 1.5e6;

constexpr std::string_view pathMethod = "path following";

double stretched(long double rank) {
    return static_cast<double>(rank) +
           tailStretch * std::log(static_cast<double>((rank + tailRank) / (1 - rank + tailRank)));
}

class TieDescent {
public:
    TieDescent(detail::Search& search, TieGame& game)
        : search_(search), game_(game), effort_(effortPerSeat * static_cast<double>(game.seats())) {
    }

    void run() {
        Levels levels(search_, pathMethod);
        try {
            build(firstSlots(game_));
            game_.soften(firstMesh * game_.axis().window.width());
            if (!path_->start(point_))
                return;
            for (double mesh = firstMesh; mesh >= finestMesh; mesh /= 2) {
                Strategies strategies = solveAt(mesh);
                if (mesh <= usualMesh && !game_.role(0).listedActions.empty())
                    return search_.offer(search_.certify(withSettledCutoffs(search_, game_.model(),
                                                                            std::move(strategies))),
                                         pathMethod);
                if (mesh > usualMesh)
                    levels.pass(std::move(strategies), mesh * mesh);
                else if (!levels.offer(std::move(strategies)))
                    return;
            }
        } catch (const Exhausted&) {
            if (getenv("RTRACE"))
                fprintf(stderr, "  exhausted, barrier %g steps %d\n", point_.barrier,
                        steps_); // TRACE
            if (!last_.empty())
                levels.offer(std::move(last_));
        }
    }

private:
    struct Exhausted {};

    void build(std::vector<AxisSlot> slots) {
        grid_ = std::make_unique<TieGrid>(game_, std::move(slots));
        path_ = std::make_unique<detail::CentralPath>(*grid_, [this] {
            search_.check();
            ++steps_; // TRACE
            if ((effort_ -= static_cast<double>(grid_->unknowns()) / 2) < 0)
                throw Exhausted();
        });
    }

    /// Finds the path again after the conditions have changed. A higher barrier smooths them until
    /// Newton's method can.
    void regain(double barrier) {
        while (!path_->settle(point_)) {
            if (getenv("RTRACE"))
                fprintf(stderr, "   lost at barrier %g steps %d\n", point_.barrier,
                        steps_); // TRACE
            if (point_.barrier > 1)
                throw Exhausted();
            point_.barrier *= 100;
            for (detail::SlotPlay& seat : point_.play)
                for (double& regret : seat.regret)
                    regret += point_.barrier;
        }
        path_->descend(point_, barrier);
    }

    Strategies solveAt(double mesh) {
        const double barrier = std::max(barrierPerMesh * std::pow(mesh, 6), lowestBarrier);
        game_.soften(mesh * mesh * game_.axis().window.width());
        regain(point_.barrier);
        for (int pass = 0; pass < mostPasses; ++pass) {
            if (pass == 1 || mesh == firstMesh)
                path_->descend(point_, barrier);
            if (!refine(mesh) && pass > 0)
                break;
        }
        const double regret = regretPerMesh * mesh * mesh;
        last_ = game_.corrected(
            [&] {
                // The path is followed loosely, and each further step doubles the digits.
                regain(point_.barrier);
                path_->settle(point_);
                return grid_->strategiesOf(point_, regret);
            },
            10 * regret);
        if (getenv("RTRACE"))
            fprintf(stderr, "  mesh 1/%g slots %zu barrier %.2g steps %d cpu %.3f\n", 1 / mesh,
                    grid_->slots().size(), point_.barrier, steps_, clock() / 1e6); // TRACE
        if (getenv("RDUMP") && atof(getenv("RDUMP")) == 1 / mesh)
            for (std::size_t k = 0; k < grid_->slots().size(); ++k) {
                fprintf(stderr, "%.9f %.2e", grid_->slots()[k].places.lo,
                        grid_->slots()[k].places.width());
                for (std::size_t s = 0; s < game_.seats(); ++s)
                    if (grid_->plays(s, k))
                        fprintf(stderr, " | t %.6f m %.3e l %.2e",
                                game_.ranking(s).positionAt(grid_->ranksOf(point_.play, s)[k]),
                                point_.play[s].mass[k - grid_->firstSlot(s)],
                                point_.play[s].regret[k - grid_->firstSlot(s)]);
                fprintf(stderr, "\n");
            } // TRACE
        return last_;
    }

    /// Into how many parts each slot should be cut.
    [[nodiscard]] std::vector<int> partsFor(double mesh) const {
        const std::vector<AxisSlot>& slots = grid_->slots();
        const auto checks = grid_->check(point_.play);
        const double allowed = regretPerMesh * mesh * mesh;
        const double edgeMass = edgePerMesh * mesh * mesh * mesh;
        std::vector<double> wanted(slots.size(), 1);
        for (std::size_t seat = 0; seat < game_.seats(); ++seat) {
            const std::vector<long double> ranks = grid_->ranksOf(point_.play, seat);
            const auto massOf = [&](std::size_t k) {
                return static_cast<double>(ranks[k + 1] - ranks[k]);
            };
            std::optional<std::size_t> previous;
            for (std::size_t k = 0; k < slots.size(); ++k) {
                if (!grid_->plays(seat, k) || slots[k].places.width() == 0 ||
                    checks[seat][k].idle) {
                    previous.reset();
                    continue;
                }
                const auto want = [&](std::size_t slot, double parts) {
                    wanted[slot] = std::max(wanted[slot], parts);
                };
                want(k, (stretched(ranks[k + 1]) - stretched(ranks[k])) / mesh);
                if (point_.play[seat].regret[k - grid_->firstSlot(seat)] <
                    std::min(massOf(k), 3 * checks[seat][k].regret))
                    want(k, std::sqrt(checks[seat][k].regret / allowed));
                if (previous) {
                    const double here = massOf(k) / slots[k].places.width();
                    const double before = massOf(*previous) / slots[*previous].places.width();
                    const double denser = std::max(here, before);
                    if (denser > edgeContrast * std::min(here, before) &&
                        massOf(here > before ? k : *previous) > edgeMass)
                        for (const std::size_t slot : {*previous, k})
                            want(slot, denser * slots[slot].places.width() / edgeMass);
                }
                previous = k;
            }
        }
        std::vector<int> parts(slots.size());
        for (std::size_t k = 0; k < slots.size(); ++k) {
            const double room = slots[k].places.width() / (narrowestCell * game_.axis().nudge);
            parts[k] = static_cast<int>(
                std::clamp(std::min(std::ceil(wanted[k]), room), 1.0, 1.0 * mostParts));
        }
        return parts;
    }

    /// Splits the cells that are too coarse for the mesh. False if there are none.
    bool refine(double mesh) {
        const std::vector<int> parts = partsFor(mesh);
        if (*std::max_element(parts.begin(), parts.end()) == 1)
            return false;
        std::vector<AxisSlot> slots;
        detail::GridPlay play(game_.seats());
        for (std::size_t k = 0; k < parts.size(); ++k) {
            const auto [places, weight] = grid_->slots()[k];
            const double share = 1.0 / parts[k];
            for (int part = 0; part < parts[k]; ++part) {
                slots.push_back({{std::lerp(places.lo, places.hi, 1.0 * part / parts[k]),
                                  std::lerp(places.lo, places.hi, (part + 1.0) / parts[k])},
                                 share * weight});
                for (std::size_t seat = 0; seat < play.size(); ++seat)
                    if (grid_->plays(seat, k)) {
                        const std::size_t j = k - grid_->firstSlot(seat);
                        play[seat].mass.push_back(share * point_.play[seat].mass[j]);
                        play[seat].regret.push_back(point_.play[seat].regret[j]);
                    }
            }
        }
        build(std::move(slots));
        point_.play = std::move(play);
        regain(point_.barrier);
        return true;
    }

    detail::Search& search_;
    TieGame& game_;
    double effort_;
    int steps_ = 0; // TRACE
    std::unique_ptr<TieGrid> grid_;
    std::unique_ptr<detail::CentralPath> path_;
    detail::PathPoint point_;
    Strategies last_;
};

} // namespace

void searchByMarching(detail::Search& search, TieGame& game) {
    Levels levels(search, "marching from the lowest type");
    game.soften(0);
    for (double tolerance = 16 * usualTolerance; tolerance > finestTolerance; tolerance /= 4) {
        search.check();
        Strategies strategies = game.corrected(
            [&] { return Strategies{march(game, tolerance, search.stop())}; }, tolerance);
        if (tolerance > usualTolerance)
            levels.pass(std::move(strategies), tolerance);
        else if (!levels.offer(std::move(strategies)))
            return;
    }
}

void searchByPath(detail::Search& search, TieGame& game) {
    TieDescent(search, game).run();
}

} // namespace riposte::numerical
