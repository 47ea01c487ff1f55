
#include "io/compile/site.h"
#include "text/text.h"

#include <cmath>
#include <random>

// Rewords a game of two players for any number. Each new wording is a guess at what was meant, and
// is kept only if with two players it gives the same numbers as the old.
namespace riposte {
namespace io {
namespace {

std::vector<std::string> tokensOf(std::string_view formula) {
    const std::string plain = plainSigns(formula);
    std::vector<std::string> tokens;
    for (std::string_view rest = plain, token; !rest.empty(); rest.remove_prefix(token.size())) {
        token = leadingToken(rest);
        if (token == "'" && !tokens.empty())
            tokens.back() += token;
        else
            tokens.emplace_back(token);
    }
    return tokens;
}

void replaceAll(CasesSpec& cases, const std::string& from, const std::string& to) {
    for (CaseSpec& each : cases)
        for (std::string* text : {&each.when, &each.value})
            for (std::size_t at = 0; (at = text->find(from, at)) != text->npos; at += to.size())
                text->replace(at, from.size(), to);
}

/// The statistics that a′ and t′ become, such as "max". Empty ones find bare names and change none.
struct OthersWords {
    std::string actions;
    std::string types;
};

/// Puts each primed name inside its statistic. Sets `bare` if one stood outside every call.
std::string withStatistics(const std::string& formula, const OthersWords& words, bool& bare) {
    const std::vector<std::string> tokens = tokensOf(formula);
    std::vector<std::string> calls;
    std::string text;
    std::string before;
    for (auto token = tokens.begin(); token != tokens.end(); ++token) {
        if (*token == "(")
            calls.push_back(before);
        if (*token == ")" && !calls.empty())
            calls.pop_back();
        const auto within = [&calls](std::initializer_list<std::string_view> names) {
            return std::ranges::find_first_of(calls, names) != calls.end();
        };
        const std::string& word = *token == "a'" ? words.actions : words.types;
        bool wrap = (*token == "a'" || *token == "t'") && !within({"sum", "mean", "kth"});
        bare = bare || (wrap && !within({"max", "min"}));
        if (wrap && !calls.empty() && (calls.back() == "max" || calls.back() == "min")) {
            const auto next = std::find_if(token + 1, tokens.end(),
                                           [](const std::string& each) { return each != " "; });
            const bool closes = next != tokens.end() && *next == ")";
            const bool whole = (before == "(" || before == ",") &&
                               (closes || (next != tokens.end() && *next == ","));
            wrap = !(whole && (calls.back() == word || (before == "(" && closes)));
        }
        text += wrap && !word.empty() ? word + "(" + *token + ")" : *token;
        before = *token == " " ? before : *token;
    }
    return text;
}

CasesSpec withStatistics(CasesSpec cases, const OthersWords& words, bool* anyBare = nullptr) {
    // The mean of the two players becomes the mean of all.
    if (words.actions == "sum")
        replaceAll(cases, "(a + a')/2", "(a + sum(a'))/players");
    if (words.types == "mean") {
        replaceAll(cases, "(t + t')/2", "(t + sum(t'))/players");
        replaceAll(cases, "t + t'", "t + sum(t')");
    }
    bool bare = false;
    for (CaseSpec& each : cases)
        each = {withStatistics(each.when, words, bare), withStatistics(each.value, words, bare)};
    if (anyBare != nullptr)
        *anyBare = bare;
    return cases;
}

bool hasBareName(const CasesSpec& cases) {
    bool bare = false;
    withStatistics(cases, {}, &bare);
    return bare;
}

bool anyMentions(const CasesSpec& cases, std::string_view name) {
    return std::ranges::any_of(cases, [name](const CaseSpec& each) {
        return mentions(each.when, name) || mentions(each.value, name);
    });
}

/// Whether a clause such as "a > a'" holds where a − a′ has this sign. Empty for any other clause.
std::optional<bool> holdsInOrder(std::string clause, int sign) {
    std::erase(clause, ' ');
    for (const auto& [symbol, relation] : {std::pair{"<", Relation::Less},
                                           {"<=", Relation::LessEqual},
                                           {"=", Relation::Equal},
                                           {"==", Relation::Equal},
                                           {">=", Relation::GreaterEqual},
                                           {">", Relation::Greater}}) {
        const std::string middle = symbol;
        if (clause == "a" + middle + "a'" || clause == "a-a'" + middle + "0")
            return holds(relation, sign);
        if (clause == "a'" + middle + "a" || clause == "a'-a" + middle + "0")
            return holds(relation, -sign);
    }
    return {};
}

/// The cases that are left where a − a′ has this sign.
CasesSpec inOrder(const CasesSpec& cases, int sign) {
    CasesSpec left;
    for (const CaseSpec& each : cases) {
        std::vector<std::string> clauses(1);
        for (const std::string& token : tokensOf(each.when))
            if (token == "and")
                clauses.emplace_back();
            else
                clauses.back() += token;
        std::vector<std::string> kept;
        bool possible = true;
        for (const std::string& clause : clauses)
            if (const std::optional<bool> met = holdsInOrder(clause, sign))
                possible = possible && *met;
            else if (!trimmed(clause).empty())
                kept.emplace_back(trimmed(clause));
        if (possible)
            left.push_back({joined(kept, " and "), each.value});
        if (possible && kept.empty())
            break;
    }
    return left;
}

bool comparesActions(const CasesSpec& cases) {
    return inOrder(cases, 1) != inOrder(cases, -1);
}

/// The winner is the side whose payoff has its type in it, or else is not just zero.
bool lowestWins(const CasesSpec& cases) {
    const auto stake = [&cases](int sign) {
        int most = 0;
        for (const CaseSpec& each : inOrder(cases, sign))
            most = std::max(most, mentions(each.value, "t")    ? 2
                                  : trimmed(each.value) != "0" ? 1
                                                               : 0);
        return most;
    };
    return stake(-1) > stake(1);
}

/// The winner's cases under the condition `wins`, and then the losers'.
CasesSpec byRank(const CasesSpec& winner, const CasesSpec& loser, const std::string& wins) {
    const auto [first, rest] = std::ranges::mismatch(winner, loser);
    CasesSpec cases(winner.begin(), first);
    for (auto each = first; each != winner.end(); ++each) {
        if (each->when.empty() && rest != loser.end() && *rest == *each)
            break;
        const bool grouped = mentions(each->when, "or");
        cases.push_back({each->when.empty() ? wins
                         : grouped          ? wins + " and (" + each->when + ")"
                                            : wins + " and " + each->when,
                         each->value});
    }
    cases.insert(cases.end(), rest, loser.end());
    return cases;
}

/// Compares two wordings on plays of two players.
class WordingCheck {
public:
    explicit WordingCheck(Scope scope) : scope_(std::move(scope)) {
        scope_["players"] = 2;
        for (auto& [name, value] : scope_) {
            value = std::isnan(value) ? 0.6 : value;
            sizes_.push_back(value);
        }
    }

    /// `after` is summed over both players if `total`.
    bool same(const CasesSpec& before, const CasesSpec& after, bool total) {
        constexpr int plays = 200;
        std::mt19937 random;
        const auto draw = [&] {
            constexpr unsigned steps = 1009;
            const double size = sizes_[random() % sizes_.size()];
            return size * (2.5 * static_cast<double>(random() % steps) / steps - 0.25);
        };
        for (int i = 0; i < plays; ++i) {
            Play play{draw(), draw(), draw(), draw()};
            play.otherAction = i % 3 == 0 ? play.action : play.otherAction;
            const Play swapped{play.otherType, play.otherAction, play.type, play.action};
            const double x = meanOverRanks(before, play);
            const double y =
                meanOverRanks(after, play) + (total ? meanOverRanks(after, swapped) : 0);
            if (std::isnan(x) != std::isnan(y) || std::abs(x - y) > 1e-9 * (1 + std::abs(x)))
                return false;
        }
        return true;
    }

private:
    double meanOverRanks(const CasesSpec& cases, const Play& play) {
        Scope scope = scope_;
        scope.insert({{"t", play.type},
                      {"a", play.action},
                      {"t'", play.otherType},
                      {"a'", play.otherAction}});
        const auto at = [&](double rank) {
            scope["rank"] = rank;
            return valueOf(cases, scope);
        };
        return play.action == play.otherAction ? (at(1) + at(2)) / 2
                                               : at(play.action > play.otherAction ? 1 : 2);
    }

    static double valueOf(const CasesSpec& cases, const Scope& scope) {
        const auto met = [&scope](const FormulaComparison& test) {
            const double difference = evaluateNumber(test.difference, scope);
            return holds(test.relation, int{difference > 0} - int{difference < 0});
        };
        const auto allMet = [&met](const auto& tests) { return std::ranges::all_of(tests, met); };
        try {
            for (const CaseSpec& each : cases)
                if (trimmed(each.when).empty() ||
                    std::ranges::any_of(parseCondition(each.when, scope), allMet))
                    return evaluateNumber(each.value, scope);
        } catch (const InputError&) {
            return std::nan("");
        }
        return std::nan("");
    }

    Scope scope_;
    std::vector<double> sizes_;
};

class Reworder {
public:
    Reworder(const Scope& scope, bool low)
        : check_(scope), sign_(low ? -1 : 1), best_(low ? "min" : "max"),
          worst_(low ? "max" : "min"), wins_(low ? "rank = players" : "rank = 1") {}

    CasesSpec payoff(const CasesSpec& cases) {
        if (!comparesActions(cases))
            return withStatistics(cases, {"sum", "mean"});
        const OthersWords words{best_, "mean"};
        const CasesSpec ranked =
            withStatistics(byRank(inOrder(cases, sign_), inOrder(cases, -sign_), wins_), words);
        return check_.same(cases, ranked, false) ? ranked : withStatistics(cases, words);
    }

    /// In an auction a measure is taken from the winner's side, so that min(a, a′) stays the second
    /// best bid and does not become the worst.
    MeasureSpec measure(MeasureSpec measure, bool auction) {
        const CasesSpec& cases = measure.cases;
        const bool ordered =
            comparesActions(cases) || anyMentions(cases, "max") || anyMentions(cases, "min");
        if (!hasBareName(cases) && (!auction || !anyMentions(cases, worst_) || measure.total))
            return measure;
        const OthersWords words =
            ordered && auction ? OthersWords{best_, best_} : OthersWords{"sum", "sum"};
        CasesSpec winner = inOrder(cases, sign_);
        replaceAll(winner, worst_ + "(a, a')", "a'");
        replaceAll(winner, best_ + "(a, a')", "a");
        const CasesSpec ranked = withStatistics(byRank(winner, {{"", "0"}}, wins_), words);
        if (ordered && auction && !measure.total && check_.same(cases, ranked, true))
            return {measure.name, ranked, true};
        measure.cases = withStatistics(cases, words);
        return measure;
    }

private:
    WordingCheck check_;
    int sign_;
    std::string best_;
    std::string worst_;
    std::string wins_;
};

} // namespace
} // namespace io

std::optional<Description> toRanks(const Description& spec) {
    if (spec.joint || std::ranges::any_of(spec.players, &PlayerDescription::matrix))
        return {};
    io::Scope scope;
    try {
        scope = io::Setting(spec, {}).scope;
    } catch (const InputError&) {
        return {};
    }
    const auto shadows = [](const ParameterSpec& each) {
        return isAmong(each.name, {"rank", "players", "sum", "mean"});
    };
    if (std::ranges::any_of(spec.parameters, shadows))
        return {};
    Description reworded = spec;
    bool auction = false;
    bool low = false;
    bool changed = false;
    for (PlayerDescription& player : reworded.players) {
        const CasesSpec cases = casesOf(player.payoff);
        auction = auction || io::comparesActions(cases) || io::anyMentions(cases, "rank");
        low = low || io::lowestWins(cases) || io::anyMentions(cases, "players");
        if (io::hasBareName(cases)) {
            player.payoff = io::Reworder(scope, io::lowestWins(cases)).payoff(cases);
            changed = true;
        }
    }
    for (MeasureSpec& measure : reworded.measures)
        if (changed || io::hasBareName(measure.cases))
            measure = io::Reworder(scope, low).measure(measure, auction);
    return reworded == spec ? std::nullopt : std::optional(std::move(reworded));
}

} // namespace riposte
