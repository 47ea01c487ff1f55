#pragma once

#include <riposte/dynamics/iteration.h>

#include <map>

namespace riposte::detail {

/// Watches a history for play that has stopped getting anywhere.
class Recurrence {
public:
    /// `tolerance` is the largest distance between two steps that are the same.
    Recurrence(const Engine& engine, double tolerance);

    /// Whether the last steps moved no further than outbidding does, and left ε where it was.
    [[nodiscard]] bool stalled(const std::vector<Step>& history) const;
    /// The period, of two or more, with which the last step repeats an earlier one, or else zero.
    /// Must be called once for each step.
    std::size_t period(const std::vector<Step>& history);

private:
    [[nodiscard]] bool repeats(const std::vector<Step>& history, std::size_t period) const;

    const Engine& engine_;
    double tolerance_;
    /// The furthest that one step of outbidding moves a strategy.
    double creep_ = 0;
    /// Steps by their mean action, so that only likely repeats are compared.
    std::multimap<double, std::size_t> byMean_;
};

} // namespace riposte::detail
