#pragma once

#include "referee/wider/grammar/play.h"

namespace riposte::referee::grammar {

/// A number, and how far off it is said to be at most.
struct Stated {
    double value = 0;
    double error = 0;
};

/// What is claimed to be an equilibrium, in the game's numbers of order one.
struct Answer {
    /// For each role, or for each of a single role's two players.
    std::vector<Lines> strategies;
    Stated epsilon;
    /// For each strategy, and for each of the game's measures. Either may be left empty.
    std::vector<Stated> payoffs;
    std::vector<Stated> measures;
};

struct Fault {
    enum class Kind {
        /// An action is out of bounds or not listed, or a strategy leaves out types.
        Illegal,
        Closed,
        /// Some type gains more than ε and its error.
        Gain,
        /// ε is not small beside the stakes.
        Tolerance,
        /// A mean is not that of the strategies.
        Payoff,
        Measure,
        /// A mean is that of the strategies, but its error does not reach the true equilibrium's.
        Truth
    };
    Kind kind = Kind::Illegal;
    /// It starts with a word for the kind. Its numbers are in the units of the game's file.
    std::string text;
};

struct Verdict {
    /// Empty if the answer is right.
    std::vector<Fault> faults;
    /// The most that a type was found to gain, and the largest stakes of any role.
    double gain = 0;
    double stakes = 0;

    [[nodiscard]] bool has(Fault::Kind kind) const;
    /// The faults in one line.
    [[nodiscard]] std::string text() const;
};

/// Every fault is found by the coarse rule of integration and confirmed by the fine one.
Verdict judge(Game game, Answer answer);

} // namespace riposte::referee::grammar
