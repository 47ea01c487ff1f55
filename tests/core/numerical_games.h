#pragma once

#include "io/compile/compile_model.h"
#include "numerical/integration/integrator.h"
#include "numerical/numerical_engine.h"

#include <riposte/io/game_file.h>

// Short ways to write games for the numerical engine.
namespace riposte::test {

/// One role, as the text of a file.
struct RoleText {
    int count = 2;
    std::string types = "{ uniform = [0, 1] }";
    std::string actions = "[0, inf]";
    /// Where `value` applies, with `otherwise` elsewhere. Empty if it always does.
    std::string when;
    std::string value = "0";
    std::string otherwise = "0";
    std::string seed = "t";

    [[nodiscard]] std::string text() const {
        const std::string payoff = when.empty()
                                       ? "payoff = \"" + value + '"'
                                       : "cases = [{ when = \"" + when + "\", payoff = \"" + value +
                                             "\" }, { payoff = \"" + otherwise + "\" }]";
        return "[[player]]\ncount = " + std::to_string(count) + "\ntypes = " + types +
               "\nactions = " + actions + '\n' + payoff +
               "\nseed = " + (seed[0] == '[' ? seed : '"' + seed + '"') + '\n';
    }
};

inline PreparedGame numericalGame(const std::string& text) {
    return io::prepareNumerically(described(parseGame(text)));
}

inline numerical::Integrator integratorOf(const PreparedGame& game,
                                          numerical::IntegrationOptions options = {}) {
    const auto& engine =
        static_cast<const numerical::NumericalEngine&>(game.engine.implementation());
    return {engine.model(), 0, std::array{&game.seeds}, options};
}

/// A curve on [0, 1], joined at even steps.
template <class Curve>
Strategy sampledCurve(int pieces, const Curve& curve) {
    std::vector<Knot> knots;
    knots.reserve(static_cast<std::size_t>(pieces) + 1);
    for (int i = 0; i <= pieces; ++i)
        knots.push_back({static_cast<double>(i) / pieces, curve(static_cast<double>(i) / pieces)});
    return Strategy::through(knots);
}

} // namespace riposte::test
