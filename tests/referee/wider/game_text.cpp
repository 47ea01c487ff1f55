#include "referee/wider/game.h"

#include <array>
#include <cmath>

namespace riposte::referee::wider {
namespace {

/// Conditions and payoffs. The last has no condition.
using Cases = std::vector<std::pair<std::string, std::string>>;

std::string inQuotes(const std::string& text) {
    return '"' + text + '"';
}

std::string casesText(const Cases& cases, const std::string& key) {
    std::string text = "[";
    for (const auto& [when, value] : cases) {
        text += when.empty() ? "{ " : "{ when = " + inQuotes(when) + ", ";
        text += key + " = " + inQuotes(value) + (when.empty() ? " }]" : " }, ");
    }
    return text;
}

std::string powerText(const std::string& base, double exponent) {
    return exponent == 1 ? base : base + "^" + textOf(exponent);
}

std::string worthText(const Game& game) {
    if (game.common == 0 || game.common == 1)
        return game.common == 0 ? "t" : "s";
    return "(t + " + textOf(game.common) + "*(s - t))";
}

std::string utilityText(const Part& role, const std::string& money) {
    if (role.riskNeutral() || money == "0")
        return money;
    if (role.power != 1)
        return powerText("(" + money + ")", role.power);
    return "(1 - exp(-" + textOf(role.aversion) + "*(" + money + ")))/" + textOf(role.aversion);
}

std::string priceText(const Game& game) {
    if (game.secondPrice == 0)
        return powerText("a", game.cost);
    const std::size_t units = game.prizes.size();
    std::string losing = game.players() == 2 ? "a'"
                         : units == 1        ? "max(a')"
                                             : "kth(a', " + std::to_string(units) + ")";
    if (game.reserve)
        losing = "max(" + textOf(*game.reserve) + ", " + losing + ")";
    if (game.secondPrice == 1)
        return losing;
    return "(a + " + textOf(game.secondPrice) + "*(" + losing + " - a))";
}

std::string andReserveText(const Game& game) {
    if (!game.reserve)
        return "";
    return (game.lowWins() ? " and a <= " : " and a >= ") + textOf(*game.reserve);
}

std::string winsText(const Game& game) {
    const auto units = static_cast<int>(game.prizes.size());
    const int last = game.lowWins() ? game.players() - units + 1 : units;
    const char* relation = units == 1 ? " = " : game.lowWins() ? " >= " : " <= ";
    return "rank" + (relation + std::to_string(last)) + andReserveText(game);
}

Cases rankCases(const Game& game, std::size_t role) {
    const Part& part = game.roles[role];
    const auto winning = [&](double share) {
        if (game.lowWins())
            return utilityText(part, game.format == Format::Tender
                                         ? "a - t"
                                         : "(a - t)*(" + textOf(game.level) + " - a)");
        const std::string factor = share == 1 ? "" : textOf(share) + "*";
        return utilityText(part, factor + worthText(game) + " - " + priceText(game));
    };
    const std::string losing = utilityText(part, game.allPay ? "-" + priceText(game) : "0");
    if (game.compared) {
        const double lead = part.headStart - game.roles[(role + 1) % game.roles.size()].headStart;
        const std::string own =
            lead == 0 ? "a" : (lead > 0 ? "a + " : "a - ") + textOf(std::abs(lead));
        return {{own + (game.lowWins() ? " < a'" : " > a'") + andReserveText(game), winning(1)},
                {own + " = a'" + andReserveText(game), "(" + winning(1) + " + (" + losing + "))/2"},
                {"", losing}};
    }
    if (game.prizes.back() == 1)
        return {{winsText(game), winning(1)}, {"", losing}};
    Cases cases;
    for (const double share : game.prizes)
        cases.emplace_back("rank = " + std::to_string(cases.size() + 1) + andReserveText(game),
                           winning(share));
    cases.emplace_back("", losing);
    return cases;
}

Cases casesOf(const Game& game, std::size_t role) {
    const std::string level = textOf(game.level);
    const std::string convex = game.curvature == 0 ? "" : " - " + textOf(game.curvature) + "*a^2";
    const auto sum = [&](const std::string& term) {
        return game.players() == 2 ? term : "sum(" + term + ")";
    };
    switch (game.format) {
    case Format::Lottery: {
        const std::string own = powerText("a", game.exponent);
        const std::string total = own + " + " + sum(powerText("a'", game.exponent));
        return {{total + " > 0",
                 worthText(game) + "*" + own + "/(" + total + ") - " + powerText("a", game.cost)},
                {"", worthText(game) + "/" + std::to_string(game.players())}};
    }
    case Format::Entry:
        return {{"a = 1", level + "/(1 + " + sum("a'") + ") - t"}, {"", "0"}};
    case Format::Cournot:
        return {{"", "a*(" + level + " - a - " + sum("a'") + " - t)" + convex}};
    case Format::Isoelastic:
        return {{"", "a*(" + level + "/(1 + a + a') - t)"}};
    case Format::Logit:
        return {{"", "(a - t)*exp(" + level + " - a)/(1 + exp(" + level + " - a) + exp(" + level +
                         " - a'))"}};
    case Format::PublicGood:
        return {{"", level + "*t*log(1 + a + a') - a" + convex}};
    case Format::Poker:
        return {{"a = 0", "-1"}, {"a' = 0", "1"}, {"t > t'", level}, {"", "-" + level}};
    default:
        return rankCases(game, role);
    }
}

std::string matrixText(const Part& role) {
    std::string text;
    for (const std::vector<Entry>& row : role.matrix) {
        std::string entries;
        for (const Entry& entry : row) {
            std::string formula = textOf(entry.constant);
            for (const auto& [factor, name] :
                 {std::pair{entry.perType, "*t"}, {entry.perState, "*s"}})
                if (factor != 0)
                    formula += (factor > 0 ? " + " : " - ") + textOf(std::abs(factor)) + name;
            entries += (entries.empty() ? "" : ", ") + inQuotes(formula);
        }
        text += (text.empty() ? "[" : ", [") + entries + "]";
    }
    return "[" + text + "]";
}

std::string typesText(const Game& game, const Part& role) {
    const std::string noise = textOf(role.noise);
    switch (game.signal) {
    case Signal::Independent:
        break;
    case Signal::Exponent:
        return "{ cdf = \"t^(" + noise + "*s)\", range = [0, 1] }";
    case Signal::Joint:
        return "{ uniform = [0, 1] }";
    case Signal::Normal:
        return "{ normal = [\"s\", " + noise + "] }";
    case Signal::Lognormal:
        return "{ lognormal = [\"s\", " + noise + "] }";
    case Signal::Uniform:
        return "{ uniform = [\"s - " + noise + "\", \"s + " + noise + "\"] }";
    }
    return role.types.text();
}

std::string formatName(const Game& game) {
    static const std::array names{"",        "tender",     "Bertrand", "lottery",     "entry",
                                  "Cournot", "isoelastic", "logit",    "public good", "poker",
                                  "matrix"};
    if (game.format != Format::Auction)
        return names.at(static_cast<std::size_t>(game.format));
    if (game.allPay)
        return "all-pay";
    return game.secondPrice == 0 ? "first" : game.secondPrice == 1 ? "second" : "first+second";
}

} // namespace

std::string fileOf(const Game& game) {
    std::string text = "format = 2\ntitle = " + inQuotes(describe(game)) + "\n";
    // In the second state both densities are 2t.
    if (game.signal == Signal::Joint)
        text += "joint = \"" + textOf(game.state.weights[0]) + " + " +
                textOf(4 * game.state.weights[1]) + "*t*t'\"\n";
    else if (game.signal != Signal::Independent)
        text += "\n[state]\ns = " + game.state.text() + "\n";
    for (std::size_t role = 0; role < game.roles.size(); ++role) {
        const Part& part = game.roles[role];
        text += "\n[[player]]\ncount = " + std::to_string(part.count) + "\n";
        text += "types = " + typesText(game, part) + "\nactions = ";
        text += part.actions.empty() ? textOf({0, part.highest})
                                     : "{ values = " + textOf(part.actions) + " }";
        text += game.format == Format::Matrix
                    ? "\nmatrix = " + matrixText(part) + "\n"
                    : "\ncases = " + casesText(casesOf(game, role), "payoff") + "\n";
    }
    if (game.format == Format::Auction && game.roles[0].headStart == 0)
        text += "\n[measures]\nrevenue = { total = " +
                (game.allPay ? inQuotes("a")
                             : casesText({{winsText(game), priceText(game)}, {"", "0"}}, "value")) +
                " }\n";
    return text;
}

std::string describe(const Game& game) {
    static const std::array signals{"", "exponent", "joint", "normal", "lognormal", "uniform"};
    std::string text = formatName(game);
    const auto note = [&text](bool has, const std::string& words) { text += has ? words : ""; };
    note(game.prizes.size() > 1, ", " + std::to_string(game.prizes.size()) + " prizes");
    note(game.reserve.has_value(), ", reserve");
    note(game.roles[0].headStart != 0, ", head start");
    note(game.cost != 1, ", convex cost");
    note(game.exponent != 1, ", exponent");
    note(!game.roles[0].actions.empty(),
         ", " + std::to_string(game.roles[0].actions.size()) + " actions");
    note(game.common > 0, ", common value");
    note(game.signal != Signal::Independent,
         std::string(", ") + signals.at(static_cast<std::size_t>(game.signal)) + " signals");
    note(game.size != 1, ", size " + textOf(game.size));
    for (const Part& role : game.roles) {
        text += "; " + std::to_string(role.count);
        const Law& law = role.types;
        if (game.signal == Signal::Independent)
            text += " " + (!law.listed()            ? law.name()
                           : law.values.size() == 1 ? "known"
                                                    : "listed");
        note(role.power != 1, " CRRA");
        note(role.aversion != 0, " CARA");
    }
    return text;
}

} // namespace riposte::referee::wider
