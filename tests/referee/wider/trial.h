#pragma once

#include "referee/wider/deviation.h"

namespace riposte {
struct Profile;
}

namespace riposte::referee::wider {

/// Seeds from here on are kept for measuring. No change to the solver is made by looking at them.
inline constexpr std::uint64_t firstUntunedSeed = 1'000'000;

/// What the product answered, and what the judge made of it.
struct Trial {
    /// The product's word for it, or the message with which it refused the game.
    std::string outcome;
    bool exact = false;
    double epsilon = endless;
    double epsilonError = 0;
    double target = 0;
    std::size_t pieces = 0;
    /// Of the processor, on all threads.
    double seconds = 0;
    double judgeSeconds = 0;
    Deviation deviation;
    /// Of the product's revenue, where revenue equivalence gives the truth.
    struct Revenue {
        double gap = 0;
        double statedError = 0;
    };
    std::optional<Revenue> revenue;

    /// The product reached its target, the judge agrees, and the target is strict enough.
    bool solved = false;
    [[nodiscard]] bool tooLow() const { return deviation.gain > epsilon + epsilonError; }
    [[nodiscard]] bool uncovered() const { return revenue && revenue->gap > revenue->statedError; }
};

/// bestDeviation() of the product's strategies.
Deviation deviationFrom(Game game, const Profile& profile);

/// Has the product solve the game's file with its default options, and judges the answer.
Trial trySolving(const Game& game, double timeLimit = 20);

/// Has the product give the ε of random strategies, which rise, jump and have atoms.
Trial tryEvaluating(const Game& game, std::uint64_t seed);

/// One line of a table.
std::string lineOf(std::uint64_t seed, const Game& game, const Trial& trial);

} // namespace riposte::referee::wider
