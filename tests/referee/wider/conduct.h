#pragma once

#include "referee/wider/law.h"

namespace riposte::referee::wider {

/// action = slope·position + intercept, for positions in (from, to].
struct Line {
    double from = 0;
    double to = 0;
    double slope = 0;
    double intercept = 0;

    [[nodiscard]] double at(double position) const { return slope * position + intercept; }
};

/// Ranges of positions, in order.
using Ranges = std::vector<std::pair<double, double>>;

double chanceOf(const Ranges& ranges, const Law& law);

/// What one role does. Positions beyond its lines act as the nearest one within them does.
class Conduct {
public:
    /// `typical` is the role's prior, in a middling state if there is one. Cells also end at
    /// `cuts`.
    Conduct(std::vector<Line> lines, const Law& typical, std::vector<double> cuts = {});

    [[nodiscard]] const std::vector<Line>& lines() const { return lines_; }
    /// The lines, cut so finely that a Gauss rule of 4 points integrates over each.
    [[nodiscard]] const std::vector<Line>& cells() const { return cells_; }
    /// The positions whose action is under `level`.
    [[nodiscard]] Ranges under(double level) const;
    /// Calls `use(action, chance)` at the nodes of a rule for means over the role's action.
    void forNodes(const Law& law, const std::function<void(double, double)>& use) const;

private:
    std::vector<Line> lines_;
    std::vector<Line> cells_;
    /// The highest action up to each line, and the lowest from it onwards.
    std::vector<double> highestSoFar_;
    std::vector<double> lowestToCome_;
};

} // namespace riposte::referee::wider
