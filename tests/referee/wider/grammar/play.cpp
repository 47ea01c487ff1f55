#include "referee/wider/grammar/play.h"

#include <algorithm>
#include <cmath>

namespace riposte::referee::grammar {
namespace {

/// Positions that cut a prior into cells of little chance, which halves towards each end. An
/// unbounded tail goes on in widening cells until even a Pareto tail has no variance left.
void addCuts(const Law& law, std::vector<double>& cuts) {
    const std::vector<double> breaks = law.breaks();
    cuts.insert(cuts.end(), breaks.begin(), breaks.end());
    for (const double end : {law.lo, law.hi})
        if (std::isfinite(end))
            cuts.push_back(end);
    if (law.listed())
        return;
    constexpr int even = 32, halvings = 46, widenings = 70;
    for (int i = 1; i < even; ++i)
        cuts.push_back(law.quantile(1.0 * i / even));
    for (int i = 6; i <= halvings; ++i)
        cuts.insert(cuts.end(),
                    {law.quantile(std::ldexp(1.0, -i)), law.quantile(1 - std::ldexp(1.0, -i))});
    if (law.kind == Law::Kind::Pareto || law.kind == Law::Kind::Lognormal)
        for (int i = 0; i < widenings && std::isinf(law.hi) && law.density(cuts.back()) > 1e-45;
             ++i)
            cuts.push_back(1.25 * cuts.back());
}

/// The lines over the positions from `from` to `to`, and held to the bounds on actions.
Lines extended(Lines lines, double from, double to, const Part& role) {
    lines.front().from = std::min(lines.front().from, from);
    lines.back().to = std::max(lines.back().to, to);
    Lines held;
    for (const wider::Line& line : lines) {
        std::vector<double> cuts{line.from, line.to};
        for (const double bound : {role.lowest, role.highest})
            if (line.slope != 0)
                cuts.push_back(
                    std::clamp((bound - line.intercept) / line.slope, line.from, line.to));
        std::sort(cuts.begin(), cuts.end());
        for (std::size_t i = 1; i < cuts.size(); ++i) {
            const double action = line.at((cuts[i - 1] + cuts[i]) / 2);
            const double allowed = std::clamp(action, role.lowest, role.highest);
            if (cuts[i] > cuts[i - 1])
                held.push_back({cuts[i - 1], cuts[i], allowed == action ? line.slope : 0,
                                allowed == action ? line.intercept : allowed});
        }
    }
    return held;
}

std::optional<wider::Conduct> mirrorOf(Lines lines, const Law& typical) {
    const auto falling = std::count_if(lines.begin(), lines.end(),
                                       [](const wider::Line& line) { return line.slope < 0; });
    if (2 * falling <= std::ssize(lines))
        return {};
    for (wider::Line& line : lines)
        line = {line.from, line.to, -line.slope, -line.intercept};
    return wider::Conduct(std::move(lines), typical);
}

} // namespace

Play::Play(Game game, const std::vector<Lines>& strategies, bool fine)
    : game_(std::move(game)), fine_(fine), scenarios_(game_.scenarios(fine)) {
    const std::size_t count = scenarios_.size();
    for (std::size_t role = 0; role < game_.roles.size(); ++role) {
        const Part& part = game_.roles[role];
        // The first, middle and last scenario are all of them, unless the state is continuous.
        std::vector<double> cuts;
        addCuts(scenarios_.front().types[role], cuts);
        if (count > 2)
            addCuts(scenarios_[count / 2].types[role], cuts);
        if (count > 1)
            addCuts(scenarios_.back().types[role], cuts);
        const auto [from, to] = std::minmax_element(cuts.begin(), cuts.end());
        conducts_.emplace_back(extended(strategies[role], *from, *to, part),
                               scenarios_[count / 2].types[role], cuts);
        mirrors_.push_back(mirrorOf(conducts_.back().lines(), scenarios_[count / 2].types[role]));
        for (const wider::Line& cell : conducts_.back().cells())
            for (const double position : {cell.from, cell.to})
                knots_.push_back(std::clamp(cell.at(position), part.lowest, part.highest));
    }
    if (game_.reserve)
        knots_.push_back(*game_.reserve);
    std::sort(knots_.begin(), knots_.end());
    const auto same = [](double x, double y) { return y - x <= 1e-15 * std::abs(y); };
    knots_.erase(std::unique(knots_.begin(), knots_.end(), same), knots_.end());

    for (const Scenario& scenario : scenarios_) {
        nodes_.emplace_back();
        for (std::size_t role = 0; role < game_.roles.size(); ++role)
            nodes_.back().push_back(nodesOf(role, scenario.types[role]));
    }
}

double Play::under(std::size_t scenario, std::size_t role, double level) const {
    const Law& law = scenarios_[scenario].types[role];
    return mirrors_[role] ? 1 - wider::chanceOf(mirrors_[role]->under(-level), law)
                          : wider::chanceOf(conducts_[role].under(level), law);
}

double Play::tieWidth(double action) const {
    return fine_ ? 3e-12 * std::max(std::abs(action), 1.0) : 4e-15 * std::abs(action) + 1e-300;
}

/// Each cell gets a Gauss rule in the position, which is weighted by the density and then scaled to
/// the cell's chance from the cdf. So no chance is lost, however narrow the prior. Under a rule of
/// ranks, a cell is also cut wherever its action passes a knot.
std::vector<Play::Node> Play::nodesOf(std::size_t role, const Law& law) const {
    const Part& part = game_.roles[role];
    std::vector<Node> nodes;
    const auto addCell = [&](const wider::Line& line, double from, double to) {
        const auto nodeAt = [&](double position, double chance) {
            return Node{law.typeAt(position),
                        std::clamp(line.at(position), part.lowest, part.highest), chance};
        };
        const double below = law.cdf(from), mass = law.cdf(to) - below;
        // Far up an unbounded tail, the density has the digits that a difference of the cdf lacks.
        const bool far = std::isinf(law.hi) && below > 1 - 1e-7;
        if (mass <= 0 && !far)
            return;
        const std::size_t first = nodes.size();
        double total = 0;
        wider::forGaussNodes(fine_ ? 8 : 4, from, to, [&](double position, double weight) {
            total += nodes.emplace_back(nodeAt(position, weight * law.density(position))).chance;
        });
        if (total > 0 && std::isfinite(total)) {
            for (std::size_t i = first; i < nodes.size() && !far; ++i)
                nodes[i].chance *= mass / total;
        } else {
            nodes.resize(first);
            if (mass > 0)
                nodes.push_back(nodeAt((from + to) / 2, mass));
        }
    };
    for (const wider::Line& cell : conducts_[role].cells()) {
        std::vector<double> cuts{cell.from, cell.to};
        const double first = cell.at(cell.from), last = cell.at(cell.to);
        const double margin = 1e-14 * std::max(std::abs(first), std::abs(last));
        if (game_.rule != Rule::None)
            for (auto knot =
                     std::upper_bound(knots_.begin(), knots_.end(), std::min(first, last) + margin);
                 knot != knots_.end() && *knot < std::max(first, last) - margin; ++knot)
                cuts.push_back(
                    std::clamp((*knot - cell.intercept) / cell.slope, cell.from, cell.to));
        std::sort(cuts.begin(), cuts.end());
        for (std::size_t i = 1; i < cuts.size(); ++i)
            addCell(cell, cuts[i - 1], cuts[i]);
    }
    return nodes;
}

} // namespace riposte::referee::grammar
