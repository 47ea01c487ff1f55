#include <iostream>
#include <riposte/io/compile.h>
#include <riposte/io/gallery.h>
#include <riposte/io/verdict.h>

int main() {
    const riposte::GameSpec spec = riposte::openGame("first-price-n");
    const riposte::PreparedGame game = riposte::prepare(spec, {{"n", 4}, {"rho", 1}});
    const riposte::Solution solution = riposte::solve(game.engine, game.seeds);
    if (solution.outcome != riposte::Outcome::Converged) {
        std::cerr << riposte::verdictOf(game.engine, solution).headline << '\n';
        return 1;
    }
    std::cout << riposte::candidateSummary(game.engine, solution.best) << ", "
              << game.engine.measureNames()[0] << ' ' << solution.best.measures[0] << '\n';
}
