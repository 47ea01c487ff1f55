#pragma once

#include "io/compile/site.h"

// Payoffs and measures for the exact method. What it cannot take is an OutsideClass.
namespace riposte::io {

/// The keys of a case's condition and value.
struct CaseKeys {
    Key when;
    Key value;
};

inline constexpr CaseKeys payoffKeys{Key::When, Key::Payoff};
inline constexpr CaseKeys measureKeys{Key::MeasureWhen, Key::MeasureValue};

/// These three hold for either engine. The last two throw the cause alone.
void checkCaseCount(const Site& site, const CasesSpec& typed, CaseKeys keys);
Condition conditionOf(const CasesSpec& typed, std::size_t row, const Scope& scope);
void checkComparisons(std::size_t count);

/// It must not be a matrix.
Payoff compilePayoff(const Site& site, const AnyPayoffSpec& typed);

/// The first that matches applies, and the last has no condition.
using MeasureCases = std::vector<MeasureCase>;

/// The cases of a payoff or a measure, with abs, min, max and the rank written out.
MeasureCases compileCases(const Site& site, const CasesSpec& typed, CaseKeys keys,
                          bool total = false);

/// The next two give up past this many cases, and return a list that is one longer.
inline constexpr std::size_t mostExpandedCases = 256;

/// `first` where a > a′, `second` where a < a′, and their mean in a tie.
MeasureCases casesByRank(const MeasureCases& first, const MeasureCases& second);

/// The sum of the cases from each player's side.
MeasureCases totalOfBothSides(const MeasureCases& cases);

} // namespace riposte::io
