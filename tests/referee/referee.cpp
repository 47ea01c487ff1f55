#include "referee/referee.h"

#include "referee/judge.h"
#include "referee/random_game.h"

#include <riposte/response/profile.h>

#include <atomic>
#include <sstream>
#include <thread>

namespace riposte::referee {
namespace {

std::vector<Units> otherUnits(Difficulty difficulty) {
    if (difficulty != Difficulty::Plain)
        return {};
    return {{", times 1e6", 1'000'000},
            {", times 1e-6", Rational(1, 1'000'000)},
            {", plus 1000", 1, 1000}};
}

/// Types of zero density may have unbounded payoffs, and then their actions mean nothing.
bool boundedEverywhere(const Oracle& oracle, const ExactPlayer& player) {
    for (const int direction : {-1, 1})
        for (const Rational& type : {player.edges.front(), player.edges.back()})
            if (oracle.escape(direction, type) > 0)
                return false;
    return true;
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

/// One game, and the readings of it by which the solver may be right.
class Hearing {
public:
    Hearing(std::uint64_t seed, Difficulty difficulty)
        : seed_(seed), difficulty_(difficulty), given_(randomGame(seed, difficulty)) {
        const auto [finest, coarsest] = std::minmax({yardstickOf(given_.game, 0).actionRounding,
                                                     yardstickOf(given_.game, 1).actionRounding});
        doubtful_ = {finest / borderlineFactor, coarsest * borderlineFactor};
    }

    [[nodiscard]] Findings run() const {
        Findings all;
        if (given_.game.size() == 2)
            all.features.insert("two roles");
        std::vector<Submission> seats;
        for (std::size_t seat = 0; seat < given_.game.size(); ++seat) {
            const Submission& submission =
                seats.emplace_back(Submission::of(given_.game, seat, {}));
            Findings findings = read(submission, doubtful_.lo);
            for (const double nudge : given_.nudges)
                if (!findings.mismatches.empty() && doubtful_.contains(nudge))
                    if (Findings other = read(submission, nudge); other.mismatches.empty())
                        findings = std::move(other);
            all.features.merge(findings.features);
            all.mismatches.insert(all.mismatches.end(), findings.mismatches.begin(),
                                  findings.mismatches.end());
        }
        checkProfile(seats, all);
        return all;
    }

private:
    /// Judges by the oracle of the game without its nudges up to `ignored`.
    [[nodiscard]] Findings read(const Submission& submission, double ignored) const {
        const ExactGame rounded = randomGame(seed_, difficulty_, ignored).game;
        const ExactPlayer& player = rounded[submission.seat];
        const Oracle oracle(player, rounded[(submission.seat + 1) % rounded.size()]);

        Leniency leniency{difficulty_ == Difficulty::Hard};
        std::vector<double> distances = given_.nudges;
        for (const double nudge : given_.nudges)
            leniency.ignored = std::max(leniency.ignored, nudge <= ignored ? nudge : 0);
        const std::vector<Rational>& points = oracle.breakpoints();
        for (std::size_t i = 1; i < points.size(); ++i)
            distances.push_back(Rational(points[i] - points[i - 1]).get_d());
        for (const double distance : distances)
            if (distance <= doubtful_.hi) {
                leniency.borderline = leniency.borderline || distance >= doubtful_.lo;
                leniency.actions = std::max(leniency.actions, 4 * distance);
            }

        Findings findings;
        if (leniency.borderline)
            findings.features.insert("borderline");
        judge(player, oracle, submission, yardstickOf(given_.game, submission.seat), leniency,
              findings);
        for (const Units& units : otherUnits(difficulty_)) {
            const Submission other = Submission::of(given_.game, submission.seat, units);
            judge(player, oracle, other, yardstickOf(given_.game, submission.seat, units), leniency,
                  findings);
            if (boundedEverywhere(oracle, player))
                compareUnits(submission, other, findings);
        }
        return findings;
    }

    std::uint64_t seed_;
    Difficulty difficulty_;
    RandomGame given_;
    Interval doubtful_;
};

} // namespace

Report judgeGames(std::uint64_t first, std::uint64_t count, Difficulty difficulty) {
    std::vector<Findings> all(count);
    std::atomic<std::uint64_t> next = 0;
    const auto work = [&] {
        for (std::uint64_t i = next++; i < count; i = next++)
            try {
                if (difficulty == Difficulty::Solved)
                    judgeSolution(randomGame(first + i, Difficulty::Plain).game, all[i]);
                else
                    all[i] = Hearing(first + i, difficulty).run();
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
    std::vector<Units> all = otherUnits(difficulty);
    all.insert(all.begin(), Units{});
    for (std::size_t seat = 0; seat < game.size(); ++seat)
        for (const Units& units : all) {
            const Submission submission = Submission::of(game, seat, units);
            const Response& response = submission.response;
            out << "response of seat " << seat << units.name
                << (response.unbounded ? ": unbounded" : "") << ", rounding "
                << yardstickOf(game, seat, units).actionRounding << '\n';
            print(out, response.strategy);
            for (const Unattained& range : response.unattained)
                out << "    from " << range.types.lo << " to " << range.types.hi << " just "
                    << (range.side == Side::Above ? "above " : "below ") << range.limit << '\n';
        }
    return out.str();
}

} // namespace riposte::referee
