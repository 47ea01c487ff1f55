#pragma once

#include <riposte/design/formats.h>

// Closing in on a format's best reserve, from the points that have been solved.
namespace riposte::design {

/// With no more digits than it takes to be within `slack`, so that a reserve reads well.
double roundedTo(double number, double slack);

/// The solved point that earns most, or null. No reserve is preferred unless one clearly gains.
const FormatPoint* highestOf(const FormatResult& format);

/// The reserves to solve next: at the top of the parabola through the highest point and its
/// neighbours, and to either side. None once little is left to gain.
std::vector<double> reservesNearBest(const FormatResult& format);

/// Makes one of the format's points its best, with errors for what may lie between the points.
void adoptBest(FormatResult& format, const FormatPoint& highest, Interval reserves);

} // namespace riposte::design
