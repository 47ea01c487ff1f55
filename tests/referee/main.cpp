#include "referee/forced_engine.h"
#include "referee/referee.h"

#include <charconv>
#include <iostream>

using namespace riposte::referee;

int main(int argc, char** argv) {
    const bool forced = argc > 1 && std::string_view(argv[1]) == "numerical";
    const std::vector<std::string_view> arguments(argv + (forced ? 2 : 1), argv + argc);
    const auto read = [](std::string_view text, std::uint64_t& number) {
        const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
        return error == std::errc() && end == text.data() + text.size();
    };
    const std::map<std::string_view, Difficulty> families{{"plain", Difficulty::Plain},
                                                          {"hard", Difficulty::Hard},
                                                          {"jagged", Difficulty::Jagged},
                                                          {"solved", Difficulty::Solved}};
    std::uint64_t first = 0;
    std::uint64_t count = 0;
    if (arguments.size() != 3 || !families.contains(arguments[0]) || !read(arguments[1], first) ||
        !read(arguments[2], count)) {
        std::cerr
            << "usage: riposte-referee-run [numerical] plain|hard|jagged|solved FIRST-SEED COUNT\n"
               "A count of 1 also prints the game and the responses.\n";
        return 2;
    }
    const Difficulty difficulty = families.at(arguments[0]);
    if (count == 1)
        std::cout << describeGame(first, difficulty);
    const Report report = (forced ? judgeNumericalEngine : judgeGames)(first, count, difficulty);
    for (const std::string& mismatch : report.mismatches)
        std::cout << mismatch << '\n';
    for (const auto& [feature, games] : report.features)
        std::cout << feature << ": " << games << '\n';
    std::cout << report.mismatches.size() << " mismatches in " << count << " games\n";
    return report.mismatches.empty() ? 0 : 1;
}
