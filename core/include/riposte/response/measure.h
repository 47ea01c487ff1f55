#pragma once

#include <riposte/response/best_response.h>

// Here t and a are the first seat's type and action, and t′ and a′ the second seat's.
namespace riposte {

/// A linear form in t, a, t′ and a′, compared with zero.
struct MeasureCondition {
    LinearTerms terms;
    Relation relation = Relation::Equal;
    bool operator==(const MeasureCondition&) const = default;
};

struct MeasureCase {
    /// All must hold.
    std::vector<MeasureCondition> when;
    /// The value is the sum of these two.
    LinearTerms linear;
    QuadraticTerms quadratic;
    bool operator==(const MeasureCase&) const = default;
};

/// A quantity to average over play, such as revenue. The first case that matches gives its value,
/// and it is zero where none does.
struct Measure {
    std::string name;
    std::vector<MeasureCase> cases;
    bool operator==(const Measure&) const = default;
};

/// The measure's mean over both players' types, by exact piecewise integration. Actions within
/// rounding of a tie are tied, as they are in payoffs. On monotone strategies it takes about
/// O(n log n) for n pieces and bins, and at worst O(n²). Throws Cancelled.
double average(const Game& game, const Strategies& strategies, const Measure& measure,
               const std::stop_token& stop = {});

/// The average of each measure, in order. Throws Cancelled.
std::vector<double> averages(const Game& game, const Strategies& strategies,
                             std::span<const Measure> measures, const std::stop_token& stop = {});

} // namespace riposte
