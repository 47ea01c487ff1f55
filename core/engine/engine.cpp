#include "engine/implementation.h"
#include "model/tolerance.h"

#include <array>
#include <stdexcept>

namespace riposte {
namespace {

void requireSeats(const Engine& engine, const Strategies& strategies) {
    if (!engine.seats(strategies.size()))
        throw std::invalid_argument("a profile needs a strategy for each role");
}

} // namespace

Engine::Engine(std::shared_ptr<const Implementation> implementation)
    : implementation_(std::move(implementation)) {}

Engine Engine::withRebinned(std::function<Engine()> rebinned) const {
    Engine engine = *this;
    engine.rebinned_ = std::make_shared<const std::function<Engine()>>(std::move(rebinned));
    return engine;
}

std::optional<Engine> Engine::rebinned() const {
    return rebinned_ ? std::optional((*rebinned_)()) : std::nullopt;
}

Engine Engine::withDefaultSeeds(Strategies seeds) const {
    Engine engine = *this;
    engine.defaultSeeds_ = std::make_shared<const Strategies>(std::move(seeds));
    return engine;
}

bool Engine::areDefaultSeeds(const Strategies& seeds) const {
    return defaultSeeds_ && *defaultSeeds_ == seeds;
}

Accuracy Engine::accuracy() const {
    return implementation_->accuracy;
}

const std::vector<Role>& Engine::roles() const {
    return implementation_->roles;
}

const std::vector<std::string>& Engine::measureNames() const {
    return implementation_->measureNames;
}

std::size_t Engine::players() const {
    std::size_t count = 0;
    for (const Role& each : roles())
        count += each.count;
    return count;
}

bool Engine::finite() const {
    return std::all_of(roles().begin(), roles().end(), [](const Role& each) {
        return !each.listedTypes.empty() && !each.listedActions.empty();
    });
}

bool Engine::seats(std::size_t count) const {
    return count == roles().size() || (count == 2 && players() == 2);
}

double Engine::defaultTolerance() const {
    return riposte::defaultTolerance(*this, {});
}

const Scale& scaleAt(const Engine& engine, const Profile& profile, std::size_t seat) {
    return profile.scales.empty() ? engine.role(seat).scale
                                  : profile.scales[seat % profile.scales.size()];
}

double defaultTolerance(const Engine& engine, const Profile& profile) {
    double stakes = infinity;
    double rounding = 0;
    for (std::size_t seat = 0; seat < std::max(engine.roles().size(), profile.scales.size());
         ++seat) {
        const Scale& scale = scaleAt(engine, profile, seat);
        stakes = std::min(stakes, scale.payoffs);
        rounding = std::max(rounding, scale.payoffRounding);
    }
    return std::max(tolerance::convergence * stakes, rounding);
}

Engine detail::stoppable(const Engine& engine, const std::stop_token& stop) {
    auto implementation = stop.stop_possible() ? engine.implementation().stoppedBy(stop) : nullptr;
    return implementation ? Engine(std::move(implementation)) : engine;
}

ExpectedPayoff Engine::facing(std::size_t seat, const Strategies& strategies) const {
    return facing(seat, std::array{&strategies});
}

ExpectedPayoff Engine::facing(std::size_t seat, std::span<const Strategies* const> profiles) const {
    for (const Strategies* profile : profiles)
        requireSeats(*this, *profile);
    return implementation_->facing(seat, profiles);
}

std::vector<ExpectedPayoff> Engine::facing(const Strategies& strategies) const {
    requireSeats(*this, strategies);
    std::vector<ExpectedPayoff> payoffs;
    payoffs.reserve(strategies.size());
    for (std::size_t seat = 0; seat < strategies.size(); ++seat)
        payoffs.push_back(facing(seat, strategies));
    return payoffs;
}

Profile Engine::evaluate(Strategies strategies, const std::stop_token& stop) const {
    const std::vector<ExpectedPayoff> payoffs = facing(strategies);
    return riposte::evaluate(payoffs, std::move(strategies), stop);
}

std::vector<Bounded> Engine::measures(const Strategies& strategies,
                                      const std::stop_token& stop) const {
    requireSeats(*this, strategies);
    return implementation_->measures(strategies, stop);
}

} // namespace riposte
