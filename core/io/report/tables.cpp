#include <riposte/io/tables.h>

#include "io/report/fraction.h"
#include "io/text/text.h"
#include "model/tolerance.h"

#include <riposte/io/format.h>

#include <charconv>
#include <cmath>
#include <numeric>
#include <ostream>

namespace riposte {
namespace {

/// Gambit's labels are printable ASCII, and its only escape is a backslash before a quote.
std::string efgLabel(std::string_view text) {
    std::string label;
    const std::string plain = io::plainSigns(text);
    for (std::string_view rest = io::trimmed(plain); !rest.empty();) {
        const char32_t c = io::takeCharacter(rest);
        if (c == '"')
            label += "\\\"";
        else if (c > ' ')
            label += c == '\\' ? '/' : c < 0x7F ? static_cast<char>(c) : '?';
        else if (!label.ends_with(' '))
            label += ' ';
    }
    return "\"" + label + "\"";
}

/// Gambit computes in rationals, where 1/3 as a decimal would break ties. Anything under `noise`
/// is what rounding left of a zero.
std::string efgNumber(double value, double noise = 0) {
    const double error = std::max(noise, tolerance::arithmetic * std::abs(value));
    if (const auto fraction = io::fractionNear(value, error, std::sqrt(1e-4 / error));
        fraction && fraction->denominator <= 1e6)
        return exactNumber(fraction->numerator) +
               (fraction->denominator == 1 ? "" : "/" + exactNumber(fraction->denominator));
    std::array<char, 400> buffer{};
    return {buffer.data(), std::to_chars(buffer.data(), buffer.data() + buffer.size(), value,
                                         std::chars_format::fixed)
                               .ptr};
}

/// Chances as fractions that sum to exactly one, as Gambit demands.
std::vector<std::string> efgChances(const std::vector<double>& probabilities) {
    constexpr std::int64_t finest = 1'000'000'000'000;
    std::int64_t whole = 1;
    for (const double p : probabilities) {
        const auto fraction = io::fractionNear(p, tolerance::arithmetic, 1e6);
        whole =
            fraction ? std::lcm(whole, static_cast<std::int64_t>(fraction->denominator)) : finest;
        if (whole >= finest) {
            whole = finest;
            break;
        }
    }
    std::vector<std::int64_t> shares;
    shares.reserve(probabilities.size());
    for (const double p : probabilities)
        shares.push_back(std::llround(p * static_cast<double>(whole)));
    *std::max_element(shares.begin(), shares.end()) +=
        whole - std::accumulate(shares.begin(), shares.end(), std::int64_t{0});
    std::vector<std::string> chances;
    for (const std::int64_t share : shares) {
        const std::int64_t common = std::gcd(share, whole);
        chances.push_back(std::to_string(share / common) +
                          (common == whole ? "" : "/" + std::to_string(whole / common)));
    }
    return chances;
}

/// What every node of one seat repeats.
struct EfgSeat {
    std::vector<std::string> types;
    std::string draw = "{";
    std::string choice = "{";

    explicit EfgSeat(const FiniteSeat& seat) {
        const std::vector<std::string> chances = efgChances(seat.probabilities);
        for (std::size_t i = 0; i < seat.types.size(); ++i) {
            types.push_back("\"t=" + efgNumber(seat.types[i]) + "\"");
            draw += " " + types.back() + " " + chances[i];
        }
        for (const double action : seat.actions)
            choice += " \"" + efgNumber(action) + "\"";
        draw += " } 0\n";
        choice += " } 0\n";
    }

    [[nodiscard]] std::string node(std::size_t seat, std::size_t type) const {
        return "p \"\" " + std::to_string(seat + 1) + " " + std::to_string(type + 1) + " " +
               types[type] + " " + choice;
    }
};

/// The rounding in a seat's payoffs, judged by those at the corners of the grids.
double payoffNoise(const FiniteGame& finite, std::size_t seat) {
    double largest = 0;
    for (unsigned corner = 0; corner < 16; ++corner) {
        const auto end = [corner](unsigned bit, const std::vector<double>& grid) {
            return ((corner >> bit) & 1U) * (grid.size() - 1);
        };
        const auto payoffs =
            finite.payoffs({end(0, finite.seat(0).types), end(1, finite.seat(1).types)},
                           {end(2, finite.seat(0).actions), end(3, finite.seat(1).actions)});
        largest = std::max(largest, std::abs(payoffs[seat]));
    }
    return tolerance::arithmetic * largest;
}

} // namespace

std::string sweepCsv(const std::string& parameter, const Game& game,
                     std::span<const Measure> measures, std::span<const SweepRow> rows) {
    std::vector<std::string> cells{csvText(parameter), "outcome", "epsilon", "epsilon_ex_ante"};
    for (std::size_t seat = 0; seat < 2; ++seat)
        cells.push_back(csvText("payoff of " + seatName(game, seat, 2)));
    for (const Measure& measure : measures)
        cells.push_back(csvText(measure.name));
    const std::size_t width = cells.size();
    std::string text = io::joined(cells, ",") + "\n";
    for (const SweepRow& row : rows) {
        cells = {exactNumber(row.value),
                 std::string(row.error.empty() ? nameOf(row.outcome) : "invalid")};
        if (const std::vector<double>& payoffs = row.profile.expectedPayoffs; !payoffs.empty()) {
            for (const double number :
                 {row.profile.epsilon, row.profile.epsilonExAnte, payoffs.front(), payoffs.back()})
                cells.push_back(exactNumber(number));
            for (const double number : row.measures)
                cells.push_back(exactNumber(number));
        }
        cells.resize(width);
        text += io::joined(cells, ",") + "\n";
    }
    return text;
}

void writeEfg(std::ostream& out, const FiniteGame& finite, const Game& game,
              const std::string& title) {
    const EfgSeat first(finite.seat(0));
    const EfgSeat second(finite.seat(1));
    const std::array<double, 2> noise{payoffNoise(finite, 0), payoffNoise(finite, 1)};
    out << "EFG 2 R " << efgLabel(title) << " { " << efgLabel(seatName(game, 0, 2)) << ' '
        << efgLabel(seatName(game, 1, 2)) << " }\n"
        << "\"Evenly spaced types and actions, written by Riposte\"\n\n"
        << R"(c "" 1 "first type" )" << first.draw;
    std::size_t outcome = 0;
    for (std::size_t t = 0; t < first.types.size(); ++t) {
        out << "c \"\" " << std::to_string(t + 2) << " \"second type " << std::to_string(t + 1)
            << "\" " << second.draw;
        for (std::size_t u = 0; u < second.types.size(); ++u) {
            out << first.node(0, t);
            for (std::size_t a = 0; a < finite.seat(0).actions.size(); ++a) {
                out << second.node(1, u);
                for (std::size_t b = 0; b < finite.seat(1).actions.size(); ++b) {
                    const std::array<double, 2> payoffs = finite.payoffs({t, u}, {a, b});
                    const std::string number = std::to_string(++outcome);
                    out << "t \"\" " << number << " \"" << number << "\" { "
                        << efgNumber(payoffs[0], noise[0]) << ' ' << efgNumber(payoffs[1], noise[1])
                        << " }\n";
                }
            }
        }
    }
}

} // namespace riposte
