#include "exact/grid/refinement.h"

namespace riposte::detail {
namespace {

/// More parts at once would take Newton's method too far from the last solution.
constexpr double mostParts = 4;
/// Slightly more parts than the error asks for save a second round.
constexpr double spareParts = 1.05;
/// A cell whose regret is within this many times its error may yet come into use.
constexpr double nearUse = 3;

} // namespace

bool splitCells(const GridGame& game, const GridPlay& play, double allowance, ActionGrid& grid) {
    struct Request {
        int parts;
        std::size_t seat;
        Interval cell;
    };
    std::vector<Request> requests;
    for (std::size_t seat = 0; seat < game.seats(); ++seat) {
        const auto& [mass, regret] = play[seat];
        const std::vector<CellError> errors = game.errors(play, seat);
        for (std::size_t j = 0; j < errors.size(); ++j) {
            // A cell with next to no mass can be left out, unless it holds a better action.
            const double excess = std::max(std::min(errors[j].regret, mass[j]),
                                           (errors[j].undervaluation - regret[j]) / 2) /
                                  allowance;
            const double parts = errors[j].firstOrder ? excess : spareParts * std::sqrt(excess);
            if (excess > 1 && regret[j] <= nearUse * errors[j].regret)
                requests.push_back({static_cast<int>(std::ceil(std::min(parts, mostParts))), seat,
                                    game.slots(seat)[j]});
        }
    }
    // Splitting a cell also splits the other seat's cell that ties with it, so of two such requests
    // the one for more parts goes first.
    std::stable_sort(requests.begin(), requests.end(),
                     [](const Request& x, const Request& y) { return x.parts > y.parts; });
    bool split = false;
    for (const Request& request : requests)
        split = grid.split(request.seat, request.cell, request.parts) || split;
    return split;
}

GridPlay carriedOver(const GridPlay& play, const GridGame& coarse, const GridGame& fine) {
    GridPlay carried(play.size());
    for (std::size_t seat = 0; seat < play.size(); ++seat) {
        std::size_t old = 0;
        for (const Interval& slot : fine.slots(seat)) {
            const Interval parent = coarse.slots(seat)[old];
            const double share = slot.width() > 0 ? slot.width() / parent.width() : 1;
            carried[seat].mass.push_back(share * play[seat].mass[old]);
            carried[seat].regret.push_back(play[seat].regret[old]);
            old += slot.hi == parent.hi ? 1 : 0;
        }
    }
    return carried;
}

} // namespace riposte::detail
