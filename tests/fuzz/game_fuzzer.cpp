// The input is read as a game file, saved again, and solved.
#include "check.h"

#include <riposte/io/compile.h>
#include <riposte/io/game_file.h>
#include <riposte/io/verdict.h>

#include <cmath>
#include <optional>

using namespace riposte;

namespace {

void checkStrategies(const Engine& engine, const Strategies& strategies) {
    for (std::size_t seat = 0; seat < strategies.size(); ++seat) {
        const Interval types = engine.role(seat).prior.types();
        double from = types.lo;
        for (const Piece& piece : strategies[seat].pieces) {
            check(piece.from == from && piece.to > from, "pieces are in order, without gaps");
            check(std::isfinite(piece.slope) && std::isfinite(piece.intercept),
                  "actions are finite");
            from = piece.to;
        }
        check(from == types.hi, "a strategy covers the types");
    }
}

void checkProfile(const Engine& engine, const Profile& profile) {
    check(profile.epsilon >= 0, "ε is a number, and not negative");
    checkStrategies(engine, profile.strategies);
}

void play(const PreparedGame& game, std::size_t variety) {
    const Engine& engine = game.engine;
    IterationOptions options;
    options.dynamics = static_cast<Dynamics>(variety % 4);
    options.maxIterations = engine.accuracy() == Accuracy::Exact ? 4 : 1;
    options.maxHistoryPieces = 5'000;
    const Iteration iteration = iterate(engine, game.seeds, options);
    for (const Step& step : iteration.history)
        checkProfile(engine, step.profile);
    verdictOf(engine, iteration);
    for (const Bounded& measure : engine.measures(game.seeds))
        check(!std::isnan(measure.value), "a measure is not NaN");
    // The search is far slower than the rest, so only some inputs get one.
    if (variety % 7 == 0) {
        const Solution solution = solve(engine, game.seeds, {.timeLimit = 0.05});
        checkProfile(engine, solution.best.profile);
        verdictOf(engine, solution);
    }
}

} // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    std::optional<GameSpec> spec;
    try {
        spec = parseGame(bytesOf(data, size));
        spec->title += " (edited)";
    } catch (const InputError& error) {
        check(error.line() > 0, "an error has a line");
        return 0;
    }
    check(parseGame(formatGame(*spec)) == *spec, "a saved game reads back the same");
    try {
        const PreparedGame game = prepare(*spec);
        checkStrategies(game.engine, game.seeds);
        const bool exact = game.engine.accuracy() == Accuracy::Exact;
        // Numerical integration is slow under the sanitizers, so most such inputs stop here.
        if (game.engine.role(0).prior.bins() + game.engine.role(1).prior.bins() < 1000 &&
            (exact || size % 29 == 0))
            play(game, size);
    } catch (const InputError& error) {
        check(error.line() > 0, "an error has a line");
    } catch (const std::range_error&) {
        // The solver's documented refusal of a payoff that overflows.
    }
    return 0;
}
