#pragma once

#include "analysis/play/exact_play.h"
#include "engine/implementation.h"

namespace riposte::detail {
class Search;

/// The paper's class of games, in closed form.
class ExactEngine final : public Engine::Implementation {
public:
    /// `labels` has each role's words for its type and its action, or is empty.
    using Labels = std::vector<std::pair<std::string, std::string>>;
    ExactEngine(Game game, std::vector<Measure> measures, const Labels& labels = {});

    [[nodiscard]] const Game& game() const { return game_; }

    [[nodiscard]] ExpectedPayoff facing(std::size_t seat,
                                        std::span<const Strategies* const> profiles) const override;
    [[nodiscard]] std::vector<Bounded> measures(const Strategies& strategies,
                                                const std::stop_token& stop) const override;
    [[nodiscard]] std::vector<Bounded> payoffs(const Strategies& strategies) const override;
    /// Defined in methods.cpp.
    [[nodiscard]] std::vector<Method> methods(const Strategies& seeds) const override;
    [[nodiscard]] bool nothingHappens(const Strategies& strategies) const override;
    [[nodiscard]] std::unique_ptr<const Pointwise> pointwise() const override {
        return analysis::pointwise(game_, roles);
    }

private:
    Game game_;
    std::vector<Measure> measures_;
};

/// The game of a search that an ExactEngine is running.
const Game& gameOf(const Search& search);

} // namespace riposte::detail
