#include <riposte/io/game_spec.h>

#include <algorithm>

namespace riposte {
namespace {

template <class Wide, class Narrow>
Wide widened(const Narrow& narrow) {
    return std::visit([](const auto& form) { return Wide(form); }, narrow);
}

/// Moves the form into `narrow` if it can hold it. Otherwise it leaves both alone.
template <class Narrow, class Wide>
bool moveIfHeld(Wide& wide, Narrow& narrow) {
    return std::visit(
        [&narrow]<class Form>(Form& form) {
            if constexpr (std::is_constructible_v<Narrow, Form>)
                narrow = std::move(form);
            return std::is_constructible_v<Narrow, Form>;
        },
        wide);
}

} // namespace

AnyPriorSpec typesOf(const PlayerSpec& player) {
    return player.widerTypes ? *player.widerTypes : widened<AnyPriorSpec>(player.types);
}

AnyPayoffSpec payoffOf(const PlayerSpec& player) {
    return player.matrix ? *player.matrix : widened<AnyPayoffSpec>(player.payoff);
}

AnySeedSpec seedOf(const PlayerSpec& player) {
    return player.seedEach ? *player.seedEach : widened<AnySeedSpec>(player.seed);
}

std::vector<AnySeedSpec> equilibriumOf(const ReferenceSpec& reference) {
    std::vector<AnySeedSpec> all = reference.widerEquilibrium;
    if (all.empty())
        std::ranges::transform(reference.equilibrium, std::back_inserter(all),
                               widened<AnySeedSpec, SeedSpec>);
    return all;
}

void setTypes(PlayerSpec& player, AnyPriorSpec types) {
    player.types = {};
    player.widerTypes.reset();
    if (!moveIfHeld(types, player.types))
        player.widerTypes = std::move(types);
}

void setPayoff(PlayerSpec& player, AnyPayoffSpec payoff) {
    player.payoff = {};
    player.matrix.reset();
    if (!moveIfHeld(payoff, player.payoff))
        player.matrix = std::get<MatrixSpec>(std::move(payoff));
}

void setSeed(PlayerSpec& player, AnySeedSpec seed) {
    player.seed = PlayerSpec().seed;
    player.seedEach.reset();
    if (!moveIfHeld(seed, player.seed))
        player.seedEach = std::get<EachSpec>(std::move(seed));
}

void setEquilibrium(ReferenceSpec& reference, std::vector<AnySeedSpec> equilibrium) {
    reference.equilibrium.clear();
    reference.widerEquilibrium.clear();
    const auto byType = [](const AnySeedSpec& seed) {
        return std::holds_alternative<EachSpec>(seed);
    };
    if (std::ranges::any_of(equilibrium, byType))
        reference.widerEquilibrium = std::move(equilibrium);
    else
        for (AnySeedSpec& seed : equilibrium)
            moveIfHeld(seed, reference.equilibrium.emplace_back());
}

} // namespace riposte
