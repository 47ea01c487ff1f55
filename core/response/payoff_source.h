#pragma once

#include <riposte/response/best_response.h>

namespace riposte {

/// What lies behind an ExpectedPayoff: the closed form, or numerical integration. Each function is
/// as described there, and is given only strategies that have pieces.
class ExpectedPayoff::Source {
public:
    virtual ~Source() = default;

    [[nodiscard]] virtual Accuracy accuracy() const = 0;
    [[nodiscard]] virtual double at(double type, double action) const = 0;
    [[nodiscard]] virtual double best(double type) const = 0;
    [[nodiscard]] virtual std::vector<double> breakpoints() const = 0;
    [[nodiscard]] virtual Response respond(const Strategy& current,
                                           const std::stop_token& stop) const = 0;
    [[nodiscard]] virtual Regret regret(const Strategy& strategy,
                                        const std::stop_token& stop) const = 0;
};

} // namespace riposte
