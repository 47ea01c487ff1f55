#pragma once

#include <riposte/engine/engine.h>

namespace riposte {

/// What differs between the exact engine and the numerical one.
class Engine::Implementation {
public:
    Implementation(Accuracy kind, std::vector<Role> parts, std::vector<std::string> names)
        : accuracy(kind), roles(std::move(parts)), measureNames(std::move(names)) {}
    virtual ~Implementation() = default;

    const Accuracy accuracy;
    const std::vector<Role> roles;
    const std::vector<std::string> measureNames;

    /// These two are as in Engine, which has checked the number of strategies.
    [[nodiscard]] virtual ExpectedPayoff
    facing(std::size_t seat, std::span<const Strategies* const> profiles) const = 0;
    [[nodiscard]] virtual std::vector<Bounded> measures(const Strategies& strategies,
                                                        const std::stop_token& stop) const = 0;
};

} // namespace riposte
