#include "referee/wider/grammar/game.h"

#include <charconv>
#include <cmath>

namespace riposte::referee::grammar {
namespace {

using wider::textOf;

/// Conditions and values. The last has no condition.
using Cases = std::vector<std::pair<std::string, std::string>>;

/// The number as it would be typed, without the rounding of a product such as 3·0.1.
double tidy(double number) {
    std::array<char, 32> digits{};
    const auto written = std::to_chars(digits.data(), digits.data() + digits.size(), number,
                                       std::chars_format::scientific, 14);
    std::from_chars(digits.data(), written.ptr, number);
    return number;
}

std::vector<double> scaled(std::vector<double> numbers, double unit) {
    for (double& number : numbers)
        number = tidy(number * unit);
    return numbers;
}

Law scaled(Law law, double unit) {
    using enum Law::Kind;
    law.values = scaled(law.values, unit);
    law.lo = tidy(law.lo * unit);
    law.hi = tidy(law.hi * unit);
    if (law.kind == Triangular || law.kind == Normal)
        law.p = tidy(law.p * unit);
    if (law.kind == Normal || law.kind == Weibull || law.kind == Gamma || law.kind == Pareto)
        law.q = tidy(law.q * unit);
    if (law.kind == Exponential || law.kind == Lognormal)
        law.p = tidy(law.kind == Exponential ? law.p / unit : law.p + std::log(unit));
    return law;
}

std::string inQuotes(const std::string& text) {
    return '"' + text + '"';
}

std::string times(double factor, const std::string& term) {
    if (term == "1")
        return textOf(tidy(factor));
    return factor == 1 ? term : textOf(tidy(factor)) + "*" + term;
}

/// A further term of a sum, with its sign.
std::string plus(double factor, const std::string& term) {
    return factor == 0 ? "" : (factor > 0 ? " + " : " - ") + times(std::abs(factor), term);
}

/// A quantity of the file, as a number of order one.
std::string over(const std::string& term, double unit) {
    if (unit == 1)
        return term;
    return "(" + (unit > 1 ? term + "/" + textOf(unit) : times(1 / unit, term)) + ")";
}

std::string casesText(const Cases& cases, const std::string& key) {
    std::string text = "[";
    for (const auto& [when, value] : cases) {
        text += when.empty() ? "\n  { " : "\n  { when = " + inQuotes(when) + ", ";
        text += key + " = " + inQuotes(value) + " },";
    }
    return text + "\n]";
}

std::string priorText(const Part& role, double unit) {
    const Law law = scaled(role.types, unit);
    const std::string p = textOf(law.p), q = textOf(law.q);
    const std::string range = "\", range = " + textOf({law.lo, law.hi}) + " }";
    if (role.bins > 0)
        return law.text().insert(law.text().size() - 2, ", bins = " + std::to_string(role.bins));
    if (role.spelt && law.kind == Law::Kind::Exponential)
        return "{ pdf = \"exp(-" + p + "*t)" + range;
    if (role.spelt && law.kind == Law::Kind::Normal)
        return "{ pdf = \"exp(-((t - " + p + ")/" + q + ")^2/2)" + range;
    if (role.spelt && law.kind == Law::Kind::Weibull && std::isinf(law.hi))
        return "{ cdf = \"1 - exp(-(t/" + q + ")^" + p + ")" + range;
    if (role.spelt && law.kind == Law::Kind::Pareto && std::isinf(law.hi))
        return "{ cdf = \"1 - (" + q + "/t)^" + p + range;
    return law.text();
}

std::string typesText(const Game& game, const Part& role) {
    const double unit = game.units.types;
    const std::string noise = textOf(role.noise), width = textOf(tidy(role.noise * unit));
    const std::string state = times(unit, "s");
    switch (game.signal) {
    case Signal::Normal:
        return "{ normal = [" + inQuotes(state) + ", " + width + "] }";
    case Signal::Lognormal:
        return "{ lognormal = [\"s - 1" + (unit == 1 ? "" : " + log(" + textOf(unit) + ")") +
               "\", " + noise + "] }";
    case Signal::Uniform:
        return "{ uniform = [" + inQuotes(state + " - " + width) + ", " +
               inQuotes(state + " + " + width) + "] }";
    case Signal::Exponent:
        return "{ cdf = \"" + over("t", unit) + "^(" + noise +
               "*s)\", range = " + textOf({0, unit}) + " }";
    case Signal::Gamma:
        return "{ gamma = [" + noise + ", " + inQuotes(state + "/" + noise) + "] }";
    case Signal::Binary:
        return "{ values = " + textOf(scaled(role.types.values, unit)) +
               R"(, weights = ["2 - s", "s"] })";
    default:
        return priorText(role, unit);
    }
}

std::string tiltText(const Part& role, const std::string& type, double unit) {
    const Tilt tilt = tiltOf(role.types).value();
    const std::string shifted =
        tilt.origin == 0 ? type : "(" + type + plus(-tilt.origin * unit, "1") + ")";
    const std::string x = over(shifted, tidy(tilt.width * unit));
    return tilt.exponential ? "exp(" + x + ")" : x;
}

/// Writes one role's formulas.
class Writer {
public:
    Writer(const Game& game, const Part& role)
        : game_(game), role_(role), a_(action("a")),
          t_(typed() ? over("t", game.units.types) : textOf(role.types.values[0])) {}

    [[nodiscard]] std::string player() const {
        std::string text = "\n[[player]]\ncount = " + std::to_string(role_.count) + "\n";
        if (typed())
            text += "types = " + typesText(game_, role_) + "\n";
        const double unit = game_.units.actions;
        if (!role_.actions.empty())
            text += "actions = { values = " + textOf(scaled(role_.actions, unit)) + " }\n";
        else if (std::isfinite(role_.lowest) || std::isfinite(role_.highest))
            text += "actions = " + textOf(scaled({role_.lowest, role_.highest}, unit)) + "\n";
        if (game_.benefit == Benefit::Matrix)
            return text + "matrix = " + matrix() + "\n";
        Cases cases = payoffs();
        for (auto& [when, payoff] : cases)
            payoff = inUnits(payoff);
        return text +
               (cases.size() == 1 ? "payoff = " + inQuotes(cases[0].second)
                                  : "cases = " + casesText(cases, "payoff")) +
               "\n";
    }

    [[nodiscard]] std::string revenue() const {
        if (game_.rule == Rule::AllPay)
            return inQuotes("a");
        Cases cases;
        for (const Win& win : wins())
            cases.emplace_back(win.when, times(win.share, win.price));
        cases.emplace_back("", "0");
        return casesText(cases, "value");
    }

private:
    /// A case in which a share of the prize is won, at a price in the file's units.
    struct Win {
        std::string when;
        double share = 1;
        std::string price;
    };

    [[nodiscard]] bool typed() const { return role_.types.values.size() != 1 || !role_.spelt; }
    [[nodiscard]] bool pair() const { return game_.players() == 2; }
    [[nodiscard]] std::string action(const std::string& term) const {
        return over(term, game_.units.actions);
    }
    [[nodiscard]] std::string others(const std::string& statistic,
                                     const std::string& name = "a'") const {
        return pair() ? name : statistic + "(" + name + ")";
    }
    [[nodiscard]] std::string inUnits(const std::string& payoff) const {
        const double unit = game_.units.payoffs;
        return unit == 1 || payoff == "0" ? payoff : times(unit, "(" + payoff + ")");
    }

    [[nodiscard]] std::string worth() const {
        const std::string own = game_.place == Place::Worth ? t_ : "1";
        const std::string rest =
            plus(game_.interdependence, over(others("mean", "t'"), game_.units.types));
        if (game_.common == 1)
            return rest.empty() ? "s" : "(s" + rest + ")";
        const std::string sum = times(1 - game_.common, own) + plus(game_.common, "s") + rest;
        return sum == own ? own : "(" + sum + ")";
    }

    [[nodiscard]] std::string demand() const {
        return "(" + times(role_.level, worth()) + " - " + a_ +
               plus(game_.rivalry, action(others("mean"))) + ")";
    }

    [[nodiscard]] std::string benefit() const {
        const std::string w = times(role_.level, worth()), factor = w == "1" ? "" : w + "*";
        const std::string sum = action(others("sum")), mean = action(others("mean"));
        const std::string crowding = plus(-game_.rivalry, a_ + "*" + mean);
        const std::string shifted = game_.offset == 0 ? a_ : textOf(game_.offset) + " + " + a_;
        switch (game_.benefit) {
        case Benefit::Linear:
            return factor + a_ + crowding;
        case Benefit::Root:
            return factor + "sqrt(" + a_ + ")" + crowding;
        case Benefit::Log:
            return factor + "log(" + shifted + ")" + crowding;
        case Benefit::Cournot:
            return a_ + "*(" + w + " - " + a_ + plus(-game_.rivalry, sum) + ")";
        case Benefit::Bertrand:
            return a_ + "*" + demand();
        case Benefit::Loss:
            return times(game_.rivalry - 1, "(" + a_ + " - " + w + ")^2") +
                   plus(-game_.rivalry, "(" + a_ + " - " + mean + ")^2");
        case Benefit::PublicLog:
            return factor + "log(1 + " + a_ + " + " + sum + ")";
        case Benefit::PublicRoot:
            return factor + "sqrt(" + a_ + " + " + sum + ")";
        case Benefit::Lottery:
            return factor + a_ + "/(" + shifted + " + " + sum + ")";
        case Benefit::Entry:
            return factor + a_ + "/(1 + " + sum + ")";
        default:
            return "";
        }
    }

    /// The cost and the spillover, as further terms.
    [[nodiscard]] std::string otherTerms() const {
        const std::string quantity = game_.benefit == Benefit::Bertrand ? demand() : a_;
        const std::string before = game_.place == Place::Factor ? t_ + "*" : "";
        const std::string after = game_.place == Place::Divisor ? "/" + t_ : "";
        return plus(-role_.linear, before + quantity + after) +
               plus(-role_.quadratic, before + quantity + "^2" + after) +
               plus(game_.place == Place::Term ? -1 : 0, t_ + "*" + quantity) +
               plus(game_.spillover, action(others("mean")));
    }

    [[nodiscard]] std::vector<Win> wins() const {
        const bool low = game_.rule == Rule::Tender, second = game_.rule == Rule::SecondPrice;
        std::string price = second ? others("max") : "a", admitted;
        if (game_.respelt && !pair() && !second)
            price = low ? "min(a, a')" : "max(a, a')";
        if (game_.reserve) {
            const std::string reserve = textOf(tidy(*game_.reserve * game_.units.actions));
            admitted = " and a >= " + reserve;
            price = second ? "max(" + reserve + ", a')" : price;
        }
        if (game_.respelt && pair())
            return {{(low ? "a < a'" : "a > a'") + admitted, 1, price},
                    {"a = a'" + admitted, 0.5, price}};
        const std::string third = second ? "kth(a', 2)" : "a";
        if (game_.secondPrize == 1)
            return {{"rank <= 2", 1, third}};
        if (game_.secondPrize > 0)
            return {{"rank = 1", 1, price}, {"rank = 2", game_.secondPrize, third}};
        return {{(low ? "rank = players" : "rank = 1") + admitted, 1, price}};
    }

    [[nodiscard]] std::string prize(const Win& win) const {
        const std::string price = action(win.price);
        if (game_.rule == Rule::AllPay)
            return times(win.share, worth());
        std::string surplus =
            game_.rule == Rule::Tender ? price + " - " + worth() : worth() + " - " + price;
        if (game_.demand)
            surplus = "(" + surplus + ")*(" + textOf(role_.highest) + " - " + price + ")";
        if (game_.averse)
            surplus = "sqrt(" + surplus + ")";
        return win.share == 1 ? surplus : times(win.share, "(" + surplus + ")");
    }

    [[nodiscard]] Cases payoffs() const {
        const std::string gross = benefit(), rest = otherTerms();
        Cases cases;
        if (game_.guarded)
            return {{"a + " + others("sum") + " > 0", gross + rest},
                    {"", times(role_.level, worth()) + "/players"}};
        const std::string further = (gross.empty() ? "" : " + ") + gross + rest;
        if (game_.rule != Rule::None)
            for (const Win& win : wins())
                cases.emplace_back(win.when, prize(win) + further);
        cases.emplace_back("", (gross.empty() ? "0" : gross) + rest);
        return cases;
    }

    [[nodiscard]] std::string matrix() const {
        std::string text;
        for (const std::vector<wider::Entry>& row : role_.matrix) {
            std::string entries;
            for (const wider::Entry& entry : row) {
                entries += entries.empty() ? "" : ", ";
                entries += inQuotes(inUnits(textOf(entry.constant) + plus(entry.perType, t_) +
                                            plus(entry.perState, "s")));
            }
            text += (text.empty() ? "[" : ", [") + entries + "]";
        }
        return "[" + text + "]";
    }

    const Game& game_;
    const Part& role_;
    std::string a_;
    std::string t_;
};

} // namespace

std::string nameOf(Measure measure) {
    static const std::array names{"one",     "mean_type", "action", "product",
                                  "highest", "lowest",    "total",  "revenue"};
    return names.at(static_cast<std::size_t>(measure));
}

std::string fileOf(const Game& game) {
    std::string text = "format = 2\ntitle = " + inQuotes(describe(game)) + "\n";
    if (game.signal == Signal::Joint) {
        const std::string product = tiltText(game.roles.front(), "t", game.units.types) + "*" +
                                    tiltText(game.roles.back(), "t'", game.units.types);
        text += "joint = " + inQuotes("1" + plus(game.link, product)) + "\n";
    }
    if (game.hasState())
        text += "\n[state]\ns = " + game.state.text() + "\n";
    for (const Part& role : game.roles)
        text += Writer(game, role).player();

    static const std::array formulas{R"("1")",
                                     R"("t")",
                                     R"("a")",
                                     R"("a*t")",
                                     R"x("max(a, a')")x",
                                     R"x("min(a, a')")x",
                                     R"({ total = "a" })"};
    text += "\n[measures]\n";
    for (const Measure measure : game.measures) {
        text += nameOf(measure) + " = ";
        text += measure == Measure::Revenue
                    ? "{ total = " + Writer(game, game.roles.front()).revenue() + " }"
                    : formulas.at(static_cast<std::size_t>(measure));
        text += '\n';
    }
    return text;
}

std::string describe(const Game& game) {
    static const std::array benefits{"",         "linear", "root",       "log",         "Cournot",
                                     "Bertrand", "loss",   "public log", "public root", "lottery",
                                     "entry",    "matrix"};
    static const std::array rules{"", "first price", "second price", "all-pay", "tender"};
    static const std::array places{"", "type a factor", "type a divisor", "type a term"};
    static const std::array signals{"",        "no",       "",      "normal", "lognormal",
                                    "uniform", "exponent", "gamma", "binary"};
    std::string text;
    const auto note = [&text](bool has, const std::string& words) {
        if (has && !words.empty())
            text += (text.empty() ? "" : ", ") + words;
    };
    const Part& first = game.roles.front();
    note(true, rules.at(static_cast<std::size_t>(game.rule)));
    note(true, benefits.at(static_cast<std::size_t>(game.benefit)));
    note(game.secondPrize > 0, "two prizes");
    note(game.reserve.has_value(), "reserve");
    note(game.averse, "risk averse");
    note(first.linear + first.quadratic > 0,
         first.quadratic > 0 ? "quadratic cost" : "linear cost");
    note(true, places.at(static_cast<std::size_t>(game.place)));
    note(true, !first.actions.empty()         ? "listed actions"
               : std::isfinite(first.highest) ? "capped"
                                              : "unbounded");
    note(game.signal == Signal::Joint, "joint");
    note(game.hasState(), std::string(game.continuousState() ? "continuous" : "listed") +
                              " state, " + signals.at(static_cast<std::size_t>(game.signal)) +
                              " signals");
    const auto [types, actions, payoffs] = game.units;
    note(types != 1 || actions != 1 || payoffs != 1, "units " + textOf({types, actions, payoffs}));
    for (const Part& role : game.roles) {
        text += "; " + std::to_string(role.count);
        if (!game.hasState() || game.signal == Signal::Unseen)
            text += " " + (role.types.values.size() == 1 ? "known" : role.types.name());
        text += role.bins > 0 ? " in bins" : "";
    }
    return text;
}

} // namespace riposte::referee::grammar
