#include "referee/referee.h"

#include "referee/judge.h"
#include "referee/random_game.h"

#include <riposte/model/scale.h>
#include <riposte/response/profile.h>

#include <atomic>
#include <sstream>
#include <thread>

namespace riposte::referee {
namespace {

/// A distance within this factor of the solver's rounding may fairly be read as zero or not.
constexpr double borderline = 8;

std::vector<Units> unitsFor(Difficulty difficulty) {
    if (difficulty == Difficulty::Hard)
        return {{}};
    return {{},
            {", times 1e6", 1'000'000},
            {", times 1e-6", Rational(1, 1'000'000)},
            {", plus 1000", 1, 1000}};
}

/// The profile must repeat what each seat's regret says, which the judge has checked.
void checkProfile(const std::vector<Submission>& seats, Findings& findings) {
    if (std::any_of(seats.begin(), seats.end(), [](const Submission& s) { return s.mixed; })) {
        findings.features.insert("mixture");
        return;
    }
    const Profile profile = evaluate(seats[0].game, seats[0].strategies);
    Profile expected{{}, 0, 0};
    for (const Submission& s : seats) {
        const Regret regret = s.payoff.regret(s.strategies[s.seat]);
        expected.epsilon = std::max(expected.epsilon, regret.worst);
        expected.epsilonExAnte = std::max(expected.epsilonExAnte, regret.exAnte);
        expected.expectedPayoffs.push_back(regret.payoff);
    }
    if (profile.epsilon != expected.epsilon || profile.epsilonExAnte != expected.epsilonExAnte ||
        profile.expectedPayoffs != expected.expectedPayoffs)
        findings.mismatches.emplace_back("the profile differs from its seats' regrets");
}

/// Judges the solver's answers to the game as given by the oracle of the game without its nudges up
/// to `ignored`.
Findings judgeReading(std::uint64_t seed, Difficulty difficulty, const RandomGame& given,
                      double ignored, Interval doubtful) {
    const ExactGame rounded = randomGame(seed, difficulty, ignored).game;
    Findings findings;
    Leniency leniency{difficulty == Difficulty::Hard};
    const auto allowFor = [&](double distance) {
        if (doubtful.contains(distance))
            findings.features.insert("borderline");
        if (distance <= doubtful.hi)
            leniency.actions = std::max(leniency.actions, 4 * distance);
    };
    std::for_each(given.nudges.begin(), given.nudges.end(), allowFor);
    if (rounded.size() == 2)
        findings.features.insert("two roles");
    std::vector<Submission> seats;
    for (std::size_t seat = 0; seat < rounded.size(); ++seat) {
        const Oracle oracle(rounded[seat], rounded[(seat + 1) % rounded.size()]);
        const std::vector<Rational>& points = oracle.breakpoints();
        for (std::size_t i = 1; i < points.size(); ++i)
            allowFor(Rational(points[i] - points[i - 1]).get_d());
        for (const Units& units : unitsFor(difficulty)) {
            const Submission submission = Submission::of(given.game, seat, units);
            judge(rounded[seat], oracle, submission, leniency, findings);
            if (seats.size() == seat)
                seats.push_back(submission);
            else
                compareUnits(seats.back(), submission, findings);
        }
    }
    checkProfile(seats, findings);
    return findings;
}

Findings judgeGame(std::uint64_t seed, Difficulty difficulty) {
    const RandomGame given = randomGame(seed, difficulty);
    const Game doubles = toDoubles(given.game, {});
    const auto [finest, coarsest] =
        std::minmax({scaleOf(doubles, 0).actionRounding, scaleOf(doubles, 1).actionRounding});
    const Interval doubtful{finest / borderline, coarsest * borderline};
    Findings findings = judgeReading(seed, difficulty, given, doubtful.lo, doubtful);
    for (const double nudge : given.nudges)
        if (!findings.mismatches.empty() && doubtful.contains(nudge))
            if (Findings other = judgeReading(seed, difficulty, given, nudge, doubtful);
                other.mismatches.size() < findings.mismatches.size())
                findings = std::move(other);
    if (findings.features.contains("borderline"))
        for (std::string& mismatch : findings.mismatches)
            mismatch.insert(0, "borderline ");
    return findings;
}

} // namespace

Report judgeGames(std::uint64_t first, std::uint64_t count, Difficulty difficulty) {
    std::vector<Findings> all(count);
    std::atomic<std::uint64_t> next = 0;
    const auto work = [&] {
        for (std::uint64_t i = next++; i < count; i = next++)
            try {
                all[i] = judgeGame(first + i, difficulty);
            } catch (const std::exception& error) {
                all[i].mismatches.push_back(std::string("exception: ") + error.what());
            }
    };
    std::vector<std::jthread> threads(std::max(std::thread::hardware_concurrency(), 1U));
    for (std::jthread& thread : threads)
        thread = std::jthread(work);
    threads.clear();

    Report report;
    for (std::uint64_t i = 0; i < count; ++i) {
        for (const std::string& mismatch : all[i].mismatches)
            report.mismatches.push_back("game " + std::to_string(first + i) + ": " + mismatch);
        for (const std::string& feature : all[i].features)
            ++report.features[feature];
    }
    return report;
}

std::string describeGame(std::uint64_t seed, Difficulty difficulty) {
    std::ostringstream out;
    out.precision(17);
    const ExactGame game = randomGame(seed, difficulty).game;
    print(out, game);
    for (std::size_t seat = 0; seat < game.size(); ++seat)
        for (const Units& units : unitsFor(difficulty)) {
            const Submission submission = Submission::of(game, seat, units);
            const Response& response = submission.response;
            out << "response of seat " << seat << units.name
                << (response.unbounded ? ": unbounded" : "") << ", rounding "
                << scaleOf(submission.game, seat).actionRounding << '\n';
            print(out, response.strategy);
            for (const Unattained& range : response.unattained)
                out << "    from " << range.types.lo << " to " << range.types.hi << " just "
                    << (range.side == Side::Above ? "above " : "below ") << range.limit << '\n';
        }
    return out.str();
}

} // namespace riposte::referee
