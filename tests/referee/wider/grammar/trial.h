#pragma once

#include "referee/wider/grammar/judge.h"

namespace riposte::referee::grammar {

/// What the product answered, and what the referee made of it.
struct Trial {
    enum class Result { Right, Missed, Refused, False };
    Result result = Result::Missed;
    /// Whether the solve outlasted its time limit by over a second.
    bool late = false;
    /// The product's word for a miss, or the message with which it refused the game.
    std::string outcome;
    /// What the product's own play-out found against a profile on the way, if anything.
    std::string objection;
    Answer answer;
    /// Only an answer that is called an equilibrium, or that the play-out objected to, is judged.
    Verdict verdict;
    /// By the clock.
    double seconds = 0;
    double judgeSeconds = 0;
};

/// Has the product solve the game's file with its default options, and judges the answer. A solve
/// that is five seconds late is cancelled. If it goes on for ten more, `onHanging` is called on
/// another thread.
Trial trySolving(const Game& game, double timeLimit = 20,
                 const std::function<void(const Trial&)>& onHanging = {});

/// One line of a table.
std::string lineOf(std::uint64_t seed, const Game& game, const Trial& trial);

/// Counts of trials. A late one also counts under its result.
struct Tally {
    int games = 0;
    int right = 0;
    int missed = 0;
    int refused = 0;
    int wrong = 0;
    int late = 0;
    int objections = 0;
    double seconds = 0;
    double judgeSeconds = 0;

    void add(const Trial& trial);
    [[nodiscard]] std::string text() const;
};

} // namespace riposte::referee::grammar
