// The input is read as a game file, saved again, and solved.
#include "check.h"

#include <riposte/io/compile.h>
#include <riposte/io/game_file.h>
#include <riposte/io/verdict.h>

#include <cmath>
#include <optional>

using namespace riposte;

namespace {

void checkProfile(const Game& game, const Profile& profile) {
    check(profile.epsilon >= 0, "ε is a number, and not negative");
    for (std::size_t seat = 0; seat < profile.strategies.size(); ++seat) {
        const Interval types = game.player(seat).prior.types();
        double from = types.lo;
        for (const Piece& piece : profile.strategies[seat].pieces) {
            check(piece.from == from && piece.to > from, "pieces are in order, without gaps");
            check(std::isfinite(piece.slope) && std::isfinite(piece.intercept),
                  "actions are finite");
            from = piece.to;
        }
        check(from == types.hi, "a strategy covers the types");
    }
}

void play(const CompiledGame& compiled, std::size_t variety) {
    const Game& game = compiled.game;
    IterationOptions options;
    options.dynamics = static_cast<Dynamics>(variety % 4);
    options.maxIterations = 4;
    options.maxHistoryPieces = 5'000;
    const Iteration iteration = iterate(game, compiled.seeds, options);
    for (const Step& step : iteration.history)
        checkProfile(game, step.profile);
    verdictOf(game, iteration);
    averages(game, compiled.seeds, compiled.measures);
    // The search is far slower than the rest, so only some inputs get one.
    if (variety % 7 == 0) {
        const Solution solution = solve(game, compiled.seeds, {.timeLimit = 0.05});
        checkProfile(game, solution.best.profile);
        verdictOf(game, solution);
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
        const CompiledGame compiled = compile(*spec);
        if (compiled.game.player(0).prior.bins() + compiled.game.player(1).prior.bins() < 1000)
            play(compiled, size);
    } catch (const InputError& error) {
        check(error.line() > 0, "an error has a line");
    } catch (const std::range_error&) {
        // The solver's documented refusal of a payoff that overflows.
    }
    return 0;
}
