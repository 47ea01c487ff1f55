#include "io/report/tables.h"

#include "model/tolerance.h"
#include "text/fraction.h"
#include "text/text.h"

#include <riposte/io/format.h>

#include <charconv>
#include <cmath>
#include <numeric>
#include <ostream>
#include <unordered_map>

namespace riposte {
namespace {

/// Gambit's labels are printable ASCII, and its only escape is a backslash before a quote.
std::string efgLabel(std::string_view text) {
    std::string label;
    const std::string plain = plainSigns(text);
    for (std::string_view rest = trimmed(plain); !rest.empty();) {
        const char32_t c = takeCharacter(rest);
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
    if (const auto fraction = fractionNear(value, error, std::sqrt(1e-4 / error));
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
        const auto fraction = fractionNear(p, tolerance::arithmetic, 1e6);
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

/// Of a player's largest payoff: what it loses by an action whose payoff is not a real number.
constexpr double closedActionLoss = 1e6;

std::string efgName(const Listed& listed, double value) {
    return listed.names.empty() ? efgNumber(value) : listed.names[listed.nearest(value)];
}

/// What every node of one player repeats.
struct EfgSeat {
    std::vector<std::string> types;
    std::string choice = "{";
    /// The largest size of its payoffs, which sets their rounding.
    double largest = 0;

    EfgSeat(const FiniteSeat& seat, const Role& role) {
        types.reserve(seat.types.size());
        for (const double type : seat.types)
            types.push_back(efgLabel("t=" + efgName(role.listedTypes, type)));
        for (const double action : seat.actions)
            choice += " " + efgLabel(efgName(role.listedActions, action));
        choice += " } 0\n";
    }
};

/// Walks the tree: chance draws each player's type in turn, and then each player acts.
class EfgWriter {
public:
    EfgWriter(std::ostream& out, const FiniteGame& finite)
        : out_(out), finite_(finite), draws_(finite.players()) {
        seats_.reserve(finite.players());
        for (std::size_t i = 0; i < finite.players(); ++i)
            seats_.emplace_back(finite.seat(i), finite.engine().role(finite.seat(i).role));
        sizePayoffs();
    }

    void draw() {
        const std::size_t player = types_.size();
        if (player == seats_.size()) {
            table_ = finite_.payoffTable(types_);
            written_ = 0;
            return act(0);
        }
        const std::string count = std::to_string(++draws_[player]);
        const std::string name =
            player == 0   ? "first type"
            : player == 1 ? "second type " + count
                          : "type of player " + std::to_string(player + 1) + ", " + count;
        out_ << "c \"\" " << std::to_string(++chanceNodes_) << " \"" << name << "\" {";
        const std::vector<std::string> chances = efgChances(finite_.chancesAfter(types_));
        for (std::size_t type = 0; type < chances.size(); ++type)
            out_ << ' ' << seats_[player].types[type] << ' ' << chances[type];
        out_ << " } 0\n";
        for (std::size_t type = 0; type < chances.size(); ++type) {
            types_.push_back(type);
            draw();
            types_.pop_back();
        }
    }

private:
    /// Judges by the plays in which each player has its lowest or highest type, and the rest the
    /// same.
    void sizePayoffs() {
        for (const bool highest : {false, true}) {
            std::vector<std::size_t> types(seats_.size());
            for (std::size_t i = 0; i < types.size(); ++i)
                types[i] = highest ? seats_[i].types.size() - 1 : 0;
            const std::vector<double> table = finite_.payoffTable(types);
            for (std::size_t i = 0; i < table.size(); ++i) {
                double& largest = seats_[i % seats_.size()].largest;
                largest = std::fmax(largest, std::abs(table[i]));
            }
        }
    }

    void act(std::size_t player) {
        if (player == seats_.size())
            return pay();
        const EfgSeat& seat = seats_[player];
        out_ << "p \"\" " << std::to_string(player + 1) << ' ' << std::to_string(types_[player] + 1)
             << ' ' << seat.types[types_[player]] << ' ' << seat.choice;
        for (std::size_t action = 0; action < finite_.seat(player).actions.size(); ++action)
            act(player + 1);
    }

    /// Gambit's time to load a game grows with the square of its outcomes, so equal payoffs share
    /// one.
    void pay() {
        std::string payoffs;
        for (const EfgSeat& seat : seats_) {
            const double payoff = table_[written_++];
            payoffs += ' ';
            payoffs += std::isnan(payoff)
                           ? efgNumber(-closedActionLoss * std::max(std::ceil(seat.largest), 1.0))
                           : efgNumber(payoff, tolerance::arithmetic * seat.largest);
        }
        const std::string number =
            std::to_string(outcomes_.try_emplace(payoffs, outcomes_.size() + 1).first->second);
        out_ << "t \"\" " << number << " \"" << number << "\" {" << payoffs << " }\n";
    }

    std::ostream& out_;
    const FiniteGame& finite_;
    std::vector<EfgSeat> seats_;
    /// How many chance nodes each player has had, and all of them together.
    std::vector<std::size_t> draws_;
    std::size_t chanceNodes_ = 0;
    /// The types drawn on the way to this node, their payoffs, and how many of those are written.
    std::vector<std::size_t> types_;
    std::vector<double> table_;
    std::size_t written_ = 0;
    std::unordered_map<std::string, std::size_t> outcomes_;
};

/// Gambit tells players apart by name.
std::vector<std::string> playerNames(const Engine& engine) {
    std::vector<std::string> names;
    for (std::size_t role = 0; role < engine.roles().size(); ++role) {
        const std::string name = seatName(engine, role, engine.roles().size());
        const std::size_t count = engine.role(role).count;
        for (std::size_t i = 1; i <= count; ++i)
            names.push_back(count == 1 ? name : name + " " + std::to_string(i));
    }
    return names;
}

} // namespace

void io::writeNamed(std::ostream& out, const FiniteGame& finite, const Engine& named,
                    const std::string& title) {
    out << "EFG 2 R " << efgLabel(title) << " {";
    for (const std::string& name : playerNames(named))
        out << ' ' << efgLabel(name);
    out << " }\n\"" << (named.finite() ? "Listed" : "Evenly spaced")
        << " types and actions, written by Riposte\"\n\n";
    EfgWriter(out, finite).draw();
}

void writeEfg(std::ostream& out, const FiniteGame& finite, const std::string& title) {
    io::writeNamed(out, finite, finite.engine(), title);
}

} // namespace riposte
