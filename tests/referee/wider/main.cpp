#include "referee/wider/grammar/trial.h"
#include "referee/wider/trial.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cstdlib>
#include <iostream>
#include <map>

using namespace riposte::referee::wider;
namespace grammar = riposte::referee::grammar;

namespace {

constexpr const char* usage =
    "usage: riposte-wider-run solve|evaluate|list|file two|many|correlated|grammar FIRST-SEED "
    "[COUNT "
    "[SECONDS [WORD...]]]\n"
    "  solve     judges what solve returns, within SECONDS for each game (default 20)\n"
    "  evaluate  judges the epsilon of random strategies (not for grammar)\n"
    "  list      describes the games\n"
    "  file      prints their game files\n"
    "Only games whose description holds every WORD, and none written as -WORD, are taken.\n";

bool readNumber(std::string_view text, std::uint64_t& number) {
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
    return error == std::errc() && end == text.data() + text.size();
}

bool matches(const std::string& description, const std::vector<std::string_view>& words) {
    return std::all_of(words.begin(), words.end(), [&](std::string_view word) {
        const bool barred = word.starts_with('-');
        return (description.find(word.substr(barred ? 1 : 0)) == std::string::npos) == barred;
    });
}

int runGrammar(std::string_view mode, const std::array<std::uint64_t, 3>& numbers,
               const std::vector<std::string_view>& words) {
    const auto [first, count, timeLimit] = numbers;
    grammar::Tally tally;
    for (std::uint64_t seed = first; seed < first + count; ++seed) {
        const grammar::Game game = grammar::gameOf(seed);
        if (!matches(describe(game), words))
            continue;
        if (mode != "solve") {
            std::cout << (mode == "file" ? fileOf(game)
                                         : std::to_string(seed) + " " + describe(game))
                      << '\n';
            continue;
        }
        const auto report = [&](const grammar::Trial& trial) {
            std::cout << lineOf(seed, game, trial) << std::endl;
            tally.add(trial);
        };
        // A solve that ignores its cancellation can be ended only with the process.
        const auto giveUp = [&](const grammar::Trial& trial) {
            report(trial);
            std::cout << tally.text() << "\nStopped. Go on from seed " << seed + 1 << std::endl;
            std::_Exit(3);
        };
        report(trySolving(game, static_cast<double>(timeLimit), giveUp));
    }
    if (tally.games > 0)
        std::cout << tally.text() << '\n';
    return tally.wrong + tally.late == 0 ? 0 : 1;
}

} // namespace

int main(int argc, char** argv) {
    const std::vector<std::string_view> arguments(argv + 1, argv + argc);
    const std::map<std::string_view, Family> families{
        {"two", Family::Two}, {"many", Family::Many}, {"correlated", Family::Correlated}};
    std::array<std::uint64_t, 3> numbers{0, 1, 20};
    const std::string_view mode = arguments.empty() ? "" : arguments[0];
    const bool crossed = arguments.size() >= 3 && arguments[1] == "grammar" && mode != "evaluate";
    bool valid = (crossed || (arguments.size() >= 3 && families.contains(arguments[1]))) &&
                 (mode == "solve" || mode == "evaluate" || mode == "list" || mode == "file");
    std::vector<std::string_view> words;
    for (std::size_t i = 2; i < arguments.size(); ++i)
        if (i - 2 < numbers.size())
            valid = valid && readNumber(arguments[i], numbers.at(i - 2));
        else
            words.push_back(arguments[i]);
    if (!valid) {
        std::cerr << usage;
        return 2;
    }
    if (crossed)
        return runGrammar(mode, numbers, words);

    const auto [first, count, timeLimit] = numbers;
    int tried = 0, solved = 0, tooLow = 0, uncovered = 0;
    double seconds = 0;
    for (std::uint64_t seed = first; seed < first + count; ++seed) {
        const Game game = gameOf(families.at(arguments[1]), seed);
        if (!matches(describe(game), words))
            continue;
        if (mode == "list" || mode == "file") {
            std::cout << (mode == "file" ? fileOf(game)
                                         : std::to_string(seed) + " " + describe(game))
                      << '\n';
            continue;
        }
        const Trial trial = mode == "solve" ? trySolving(game, static_cast<double>(timeLimit))
                                            : tryEvaluating(game, seed);
        std::cout << lineOf(seed, game, trial) << std::endl;
        ++tried;
        solved += int{trial.solved};
        tooLow += int{trial.tooLow()};
        uncovered += int{trial.uncovered()};
        seconds += trial.seconds;
    }
    if (tried > 0)
        std::cout << tried << " games in " << seconds << " s: " << solved << " solved, " << tooLow
                  << " with too low an epsilon, " << uncovered
                  << " with revenue beyond its error\n";
    return tooLow + uncovered == 0 ? 0 : 1;
}
