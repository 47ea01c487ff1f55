#include "exact/grid/action_grid.h"

#include "model/tolerance.h"

#include <riposte/model/scale.h>

namespace riposte::detail {

ActionGrid::ActionGrid(const Game& game, std::vector<Interval> windows, int parts)
    : windows_(std::move(windows)), nodes_(windows_.size()) {
    constexpr int cells = 16;
    std::vector<std::pair<std::size_t, double>> atoms;
    for (std::size_t seat = 0; seat < seats(); ++seat) {
        roundings_.push_back(scaleOf(game, seat).actionRounding);
        nodes_[seat] = {{windows_[seat].lo, true}, {windows_[seat].hi, true}};
        const Arrangement arrangement(game.player(seat).payoff, windows_[seat], roundings_[seat]);
        for (const double corner : arrangement.corners())
            atoms.emplace_back(seat, corner);
        for (const Boundary& line : arrangement.boundaries()) {
            if (line.slope == 0) {
                atoms.emplace_back(other(seat), line.intercept);
                continue;
            }
            links_.push_back({seat, line});
            links_.push_back({other(seat), {1 / line.slope, -line.intercept / line.slope}});
        }
    }
    for (const auto& [seat, action] : atoms)
        insert(seat, action, true);
    for (std::size_t seat = 0; seat < seats(); ++seat)
        for (bool wide = true; wide;) {
            wide = false;
            for (const Interval& slot : slots(seat))
                if (slot.width() * cells > windows_[seat].width())
                    wide = split(seat, slot, parts) || wide;
        }
}

std::vector<Interval> ActionGrid::slots(std::size_t seat) const {
    std::vector<Interval> slots;
    for (const auto& [action, atom] : nodes_[seat]) {
        if (!slots.empty())
            slots.push_back({slots.back().hi, action});
        if (atom)
            slots.push_back({action, action});
    }
    return slots;
}

bool ActionGrid::split(std::size_t seat, Interval cell, int parts) {
    if (nodes_[seat].upper_bound(cell.lo)->first < cell.hi ||
        cell.width() < 2 * tolerance::stepOverRounding * roundings_[seat] * parts)
        return false;
    for (int k = 1; k < parts; ++k)
        insert(seat, cell.lo + cell.width() * k / parts, false);
    return true;
}

void ActionGrid::insert(std::size_t seat, double action, bool atom) {
    // A node needs one at each action that ties with it, and those need others in turn. The chain
    // may never end, as when actions tie at a′ = a + c.
    constexpr std::size_t longestChain = 12;
    std::vector<std::pair<std::size_t, double>> chain{{seat, action}};
    for (std::size_t next = 0, added = 0; next < chain.size() && added < longestChain; ++next) {
        const auto [at, node] = chain[next];
        const double slack = roundings_[at];
        const auto near = nodes_[at].lower_bound(node - slack);
        if (near != nodes_[at].end() && near->first <= node + slack) {
            if (next > 0 && (near->second || !atom))
                continue;
            near->second = near->second || atom;
        } else if (windows_[at].contains(node)) {
            nodes_[at].emplace(node, atom);
        } else {
            continue;
        }
        ++added;
        for (const Link& link : links_)
            if (link.from == at)
                chain.emplace_back(other(at), link.line.at(node));
    }
}

} // namespace riposte::detail
