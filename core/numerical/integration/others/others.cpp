#include "numerical/integration/others/others.h"

namespace riposte::numerical::integration {
namespace {

/// More corners than this are left to the survey, since each costs a search several evaluations.
constexpr std::size_t mostCorners = 96;

Landmark landmarkOn(const Conduct& rival, const Line& line, double position) {
    const Role& role = rival.role();
    const double inside = pointWithin({line.from, line.to}, role.scale.types);
    return {role.listedTypes.empty() ? position : role.typeAt(inside), line.at(position)};
}

void appendAt(const Conduct& rival, double position, std::vector<Landmark>& marks) {
    for (const Run& run : rival.runs())
        if (std::isfinite(position) && rival.holds(run, position))
            marks.push_back(
                landmarkOn(rival, rival.lines()[rival.lineAt(run, position)], position));
}

} // namespace

void Others::appendJumps(const Values& /*values*/, const Conduct& rival, Points& positions) const {
    positions.insert(positions.end(), rival.jumps().begin(), rival.jumps().end());
}

Landmarks Others::findLandmarks() const {
    // Slopes that differ by this share of their sum make a corner.
    constexpr double sharp = 0.2;
    Landmarks found;
    for (const Conduct& rival : rivals_) {
        const Conditional types = rival.overall();
        if (types.atom() > 0)
            appendAt(rival, types.support().lo, found.atoms);
        for (const double position : types.breaks())
            if (rival.role().listedTypes.empty())
                appendAt(rival, position, found.corners);
        for (const double position : {types.support().lo, types.support().hi})
            appendAt(rival, position, found.corners);
        const std::vector<Line>& lines = rival.lines();
        for (std::size_t i = 0; i < lines.size(); ++i) {
            const Line& line = lines[i];
            if (line.flat() && types.mass(line.from, line.to) > 0)
                found.atoms.push_back(landmarkOn(
                    rival, line, pointWithin({line.from, line.to}, rival.role().scale.types)));
            if (i == 0 || line.from != lines[i - 1].to)
                continue;
            const Line& before = lines[i - 1];
            const bool needed = plan_.uses(bitOf(OtherType));
            const bool jump = line.first != before.last;
            if (jump && (needed || !before.flat()))
                found.corners.push_back(landmarkOn(rival, before, before.to));
            if ((needed || !line.flat()) &&
                (jump ||
                 std::abs(line.slope - before.slope) > sharp * std::abs(line.slope + before.slope)))
                found.corners.push_back(landmarkOn(rival, line, line.from));
        }
    }
    if (found.corners.size() > mostCorners) {
        std::vector<Landmark> few;
        few.reserve(mostCorners);
        for (std::size_t i = 0; i < mostCorners; ++i)
            few.push_back(found.corners[i * found.corners.size() / mostCorners]);
        found.corners = std::move(few);
    }
    return found;
}

Survey Others::survey(std::size_t mostKnots) const {
    constexpr int evenSteps = 12;
    double players = 0;
    for (const Conduct& rival : rivals_)
        players += static_cast<double>(rival.count());
    Survey found;
    for (const Conduct& rival : rivals_) {
        const Prior& prior = rival.role().prior;
        for (int i = 1; i < evenSteps; ++i)
            appendAt(rival, prior.quantile(static_cast<double>(i) / evenSteps), found.spread);
        // The highest of n players lies near the quantile 1 − 1/n, so the tails are sampled beyond
        // that.
        for (double tail = 0.5 / evenSteps; tail * players * evenSteps > 0.5; tail /= 3)
            for (const double chance : {tail, 1 - tail})
                appendAt(rival, prior.quantile(chance), found.spread);
        const std::span<const Line> lines = rival.lines();
        for (const std::size_t i :
             rival.notableKnots(std::max<std::size_t>(mostKnots / rivals_.size(), 1))) {
            found.spread.push_back(landmarkOn(rival, lines[i], lines[i].from));
            // A piece that is wider than its neighbour may have a peak of its own.
            constexpr double wider = 1.5;
            const Line &before = lines[i > 0 ? i - 1 : 0], &after = lines[i];
            for (const auto& [one, other] :
                 {std::pair{&before, &after}, std::pair{&after, &before}})
                if (const double width = one->to - one->from;
                    std::isfinite(width) && width > wider * (other->to - other->from))
                    found.spread.push_back(landmarkOn(rival, *one, one->from + width / 2));
        }
        for (const Line& line : lines)
            if (std::isfinite(line.from) && !line.flat())
                found.knots.push_back(landmarkOn(rival, line, line.from));
    }
    return found;
}

} // namespace riposte::numerical::integration
