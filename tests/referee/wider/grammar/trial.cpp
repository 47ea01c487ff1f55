#include "referee/wider/grammar/trial.h"

#include <riposte/dynamics/solve.h>
#include <riposte/io/compile.h>
#include <riposte/io/game_file.h>
#include <riposte/io/verdict.h>

#include <chrono>
#include <condition_variable>
#include <iomanip>
#include <sstream>
#include <thread>

namespace riposte::referee::grammar {
namespace {

using Clock = std::chrono::steady_clock;

double secondsSince(Clock::time_point start) {
    return std::chrono::duration<double>(Clock::now() - start).count();
}

Solution solveOrCancel(const PreparedGame& game, double timeLimit,
                       const std::function<void(const Trial&)>& onHanging) {
    std::stop_source cancel;
    const std::jthread watch([&](const std::stop_token& finished) {
        const auto outlasts = [&finished](double seconds) {
            std::mutex mutex;
            std::unique_lock lock(mutex);
            return !std::condition_variable_any().wait_for(
                lock, finished, std::chrono::duration<double>(seconds),
                [&finished] { return finished.stop_requested(); });
        };
        constexpr double grace = 5, patience = 10;
        if (outlasts(timeLimit + grace) && cancel.request_stop() && outlasts(patience) && onHanging)
            onHanging(
                {.late = true, .outcome = "it hangs", .seconds = timeLimit + grace + patience});
    });
    return solve(game.engine, game.seeds, {.timeLimit = timeLimit}, {}, cancel.get_token());
}

Answer answerOf(const Game& game, const Candidate& found) {
    const Units& units = game.units;
    const Profile& profile = found.profile;
    const Scenario scenario = game.scenarios().front();
    Answer answer{{}, {profile.epsilon / units.payoffs, profile.epsilonError / units.payoffs}};
    for (std::size_t seat = 0; seat < profile.strategies.size(); ++seat) {
        // The positions of listed types have no unit.
        const double unit = scenario.types[seat % game.roles.size()].listed() ? 1 : units.types;
        Lines& lines = answer.strategies.emplace_back();
        for (const Piece& piece : profile.strategies[seat].pieces)
            lines.push_back({piece.from / unit, piece.to / unit, piece.slope * unit / units.actions,
                             piece.intercept / units.actions});
        answer.payoffs.push_back({profile.expectedPayoffs.at(seat) / units.payoffs,
                                  found.payoffErrors.at(seat) / units.payoffs});
    }
    for (std::size_t i = 0; i < game.measures.size(); ++i) {
        const double unit = units.of(game.measures[i]);
        answer.measures.push_back({found.measures.at(i) / unit, found.measureErrors.at(i) / unit});
    }
    return answer;
}

} // namespace

Trial trySolving(const Game& game, double timeLimit,
                 const std::function<void(const Trial&)>& onHanging) {
    Trial trial;
    Solution solution;
    Clock::time_point start = Clock::now();
    try {
        const PreparedGame prepared = prepare(parseGame(fileOf(game)));
        start = Clock::now();
        solution = solveOrCancel(prepared, timeLimit, onHanging);
        trial.outcome = riposte::nameOf(solution.outcome);
        if (solution.objection)
            trial.objection = objectionText(prepared.engine, *solution.objection, 2);
    } catch (const std::exception& error) {
        trial.result = Trial::Result::Refused;
        trial.outcome = error.what();
    }
    trial.seconds = secondsSince(start);
    trial.late = trial.seconds > timeLimit + 1;
    // A profile that the play-out objected to is judged too, to show whether that was a false
    // alarm.
    if (solution.outcome != Outcome::Converged && !solution.best.profile.objection)
        return trial;
    start = Clock::now();
    trial.answer = answerOf(game, solution.best);
    trial.verdict = judge(game, trial.answer);
    if (solution.outcome == Outcome::Converged)
        trial.result = trial.verdict.faults.empty() ? Trial::Result::Right : Trial::Result::False;
    trial.judgeSeconds = secondsSince(start);
    return trial;
}

std::string lineOf(std::uint64_t seed, const Game& game, const Trial& trial) {
    static const std::array words{"right", "missed", "refused", "FALSE"};
    const bool wrong = trial.result == Trial::Result::False;
    const char* word = words.at(static_cast<std::size_t>(trial.result));
    std::ostringstream line;
    line << seed << ' ' << (trial.late && !wrong ? "LATE" : word) << std::fixed
         << std::setprecision(2) << ' ' << trial.seconds << " s, judge " << trial.judgeSeconds
         << " s | " << describe(game) << " | " << std::defaultfloat;
    if (trial.late)
        line << (wrong ? "LATE too" : word) << ", ";
    const double unit = game.units.payoffs;
    if (trial.answer.strategies.empty())
        line << trial.outcome;
    else
        line << "eps " << trial.answer.epsilon.value * unit << " judged "
             << trial.verdict.gain * unit << " stakes " << trial.verdict.stakes * unit;
    if (!trial.verdict.faults.empty())
        line << " | " << trial.verdict.text();
    if (!trial.objection.empty())
        line << " | objection: " << trial.objection;
    return line.str();
}

void Tally::add(const Trial& trial) {
    ++games;
    right += int{trial.result == Trial::Result::Right};
    missed += int{trial.result == Trial::Result::Missed};
    refused += int{trial.result == Trial::Result::Refused};
    wrong += int{trial.result == Trial::Result::False};
    late += int{trial.late};
    objections += int{!trial.objection.empty()};
    seconds += trial.seconds;
    judgeSeconds += trial.judgeSeconds;
}

std::string Tally::text() const {
    std::ostringstream line;
    line << std::fixed << std::setprecision(1) << games << " games in " << seconds
         << " s, judged in " << judgeSeconds << " s: " << right << " right, " << missed
         << " missed, " << refused << " refused, " << wrong << " false; " << late << " late; "
         << objections << " with an objection";
    return line.str();
}

} // namespace riposte::referee::grammar
