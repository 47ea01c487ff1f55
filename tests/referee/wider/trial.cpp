#include "referee/wider/trial.h"

#include <riposte/dynamics/solve.h>
#include <riposte/io/compile.h>
#include <riposte/io/game_file.h>

#include <cmath>
#include <ctime>
#include <iomanip>
#include <random>
#include <sstream>

namespace riposte::referee::wider {
namespace {

/// Of the game's size. The product's target is 1e-6 of its own scale, which must not be inflated.
constexpr double loosestEpsilon = 1e-5;
/// Of the revenue: the error of equivalentRevenue().
constexpr double revenueError = 1e-10;

double secondsSince(std::clock_t start) {
    return static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
}

void judge(const Game& game, const Profile& profile, Trial& trial) {
    trial.exact = profile.accuracy == Accuracy::Exact;
    trial.epsilon = profile.epsilon;
    trial.epsilonError = profile.epsilonError;
    for (const Strategy& strategy : profile.strategies)
        trial.pieces += strategy.pieces.size();
    const std::clock_t start = std::clock();
    trial.deviation = deviationFrom(game, profile);
    trial.judgeSeconds = secondsSince(start);
}

Strategy randomStrategy(const Role& role, const Game& game, std::mt19937_64& random) {
    const auto draw = [&random] { return std::ldexp(static_cast<double>(random() >> 11U), -53); };
    const Interval positions = role.prior.types();
    std::vector<double> cuts{positions.lo, positions.hi};
    for (auto count = random() % 6; count > 0; --count)
        cuts.push_back(role.prior.quantile(draw()));
    if (!role.listedTypes.empty())
        cuts.insert(cuts.end(), role.prior.edges().begin(), role.prior.edges().end());
    std::sort(cuts.begin(), cuts.end());
    cuts.erase(std::unique(cuts.begin(), cuts.end()), cuts.end());

    // Bids are under the value and asks over the cost, so that no action is closed.
    const auto actionAt = [&](double position) {
        const double type = std::max(role.typeAt(position), 0.0);
        if (game.format == Format::Matrix || game.format == Format::Poker ||
            game.format == Format::Entry)
            return role.actions.hi * draw();
        return game.lowWins() ? type + game.size * (0.3 + draw() / 3) : type * (0.3 + draw() / 3);
    };
    std::vector<Knot> knots;
    for (std::size_t i = 1; i < cuts.size(); ++i) {
        const double first = i > 1 && draw() < 0.6 ? knots.back().action : actionAt(cuts[i - 1]);
        const bool flat = !game.lowWins() && draw() < 0.25;
        knots.insert(knots.end(),
                     {{cuts[i - 1], first}, {cuts[i], flat ? first : actionAt(cuts[i])}});
    }
    return role.nearestAllowed(Strategy::through(knots));
}

/// Runs `work` on the game's file. A refusal becomes the outcome.
Trial attempt(const Game& game, const std::function<void(const PreparedGame&, Trial&)>& work) {
    Trial trial;
    const std::clock_t start = std::clock();
    try {
        work(prepare(parseGame(fileOf(game))), trial);
    } catch (const std::exception& error) {
        trial.outcome = std::string("refused: ") + error.what();
    }
    trial.seconds = secondsSince(start) - trial.judgeSeconds;
    return trial;
}

} // namespace

Deviation deviationFrom(Game game, const Profile& profile) {
    // Two players of one role may be given a strategy each.
    if (profile.strategies.size() > game.roles.size()) {
        game.roles[0].count = 1;
        game.roles.push_back(game.roles[0]);
    }
    std::vector<std::vector<Line>> strategies;
    for (const Strategy& strategy : profile.strategies) {
        std::vector<Line>& lines = strategies.emplace_back();
        for (const Piece& piece : strategy.pieces)
            lines.push_back({piece.from, piece.to, piece.slope, piece.intercept});
    }
    return bestDeviation(game, strategies);
}

Trial trySolving(const Game& game, double timeLimit) {
    return attempt(game, [&](const PreparedGame& prepared, Trial& trial) {
        const Solution solution = solve(prepared.engine, prepared.seeds, {.timeLimit = timeLimit});
        trial.outcome = nameOf(solution.outcome);
        trial.target = solution.target;
        judge(game, solution.best.profile, trial);
        trial.solved = solution.outcome == Outcome::Converged && !trial.tooLow() &&
                       std::max(trial.epsilon, trial.deviation.gain) <= loosestEpsilon * game.size;
        const std::optional<double> truth = equivalentRevenue(game);
        if (truth && trial.solved && solution.best.profile.strategies.size() == 1)
            trial.revenue = {std::abs(solution.best.measures.at(0) / *truth - 1),
                             solution.best.measureErrors.at(0) / *truth + revenueError};
    });
}

Trial tryEvaluating(const Game& game, std::uint64_t seed) {
    return attempt(game, [&](const PreparedGame& prepared, Trial& trial) {
        std::mt19937_64 random(seed);
        Strategies strategies;
        for (const Role& role : prepared.engine.roles())
            strategies.push_back(randomStrategy(role, game, random));
        trial.outcome = "evaluated";
        judge(game, prepared.engine.evaluate(strategies), trial);
    });
}

std::string lineOf(std::uint64_t seed, const Game& game, const Trial& trial) {
    const bool evaluated = trial.outcome == "evaluated";
    std::ostringstream line;
    line << seed << ' '
         << (trial.tooLow()      ? "TOO-LOW"
             : trial.uncovered() ? "UNCOVERED"
             : trial.solved      ? "solved"
             : evaluated         ? "ok"
                                 : "MISS")
         << " | " << describe(game) << " | " << trial.outcome << (trial.exact ? ", exact" : "")
         << std::setprecision(evaluated ? 9 : 3) << " | eps " << trial.epsilon << " judged "
         << trial.deviation.gain << std::setprecision(2) << " error " << trial.epsilonError;
    if (!evaluated)
        line << " target " << trial.target;
    if (trial.revenue)
        line << " | revenue off " << trial.revenue->gap << " stated " << trial.revenue->statedError;
    line << " | " << trial.pieces << " pieces, " << trial.seconds << " s, judge "
         << trial.judgeSeconds << " s";
    if (const Deviation& found = trial.deviation; !trial.solved && found.gain > 0)
        line << std::setprecision(trial.tooLow() ? 12 : 5) << " | role " << found.role << " type "
             << found.type << " plays " << found.played << ", better " << found.better;
    return line.str();
}

} // namespace riposte::referee::wider
