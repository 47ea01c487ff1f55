#pragma once

#include "numerical/integration/setting.h"

namespace riposte::numerical::integration {

/// Own actions at which EU(t, ·) is not smooth: the roots in a of each switch, with the others at
/// one of their landmarks. Each list rises, and lies within the bounds.
struct Breakpoints { // NOLINT(bugprone-exception-escape)
    /// It may jump, or stop being real.
    Points jumps;
    /// It may kink.
    Points corners;
    /// The images of a Survey's two lists, as further actions to try.
    Points spread;
    Points knots;
};

/// Those that every type shares.
Breakpoints fixedBreakpoints(const Setting& setting, const Survey& survey = {});
/// Those that depend on the type, without knots.
Breakpoints movingBreakpoints(const Setting& setting, const Viewpoint& view,
                              const Survey& survey = {});

/// The rising positions at which the mean may jump as a player follows `own`: where its action
/// jumps, or passes a jump of the mean.
Points jumpsAlong(const Setting& setting, const Conduct& own, const Breakpoints& fixed);

/// Appends the positions at which a strategy starts or stops taking one of these rising actions.
void appendPassings(const Conduct& own, std::span<const double> actions, Points& positions);

} // namespace riposte::numerical::integration
