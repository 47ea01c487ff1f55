#include "session/window_words.h"

#include <QObject>
#include <QRegularExpression>

#include <vector>

namespace riposte::app {
namespace {

struct Rewording {
    QRegularExpression ofFile;
    /// \1 stands for the first group of the pattern.
    QString ofWindow;
};

std::vector<Rewording> rewordings() {
    std::vector<Rewording> all;
    const auto add = [&all](const char* pattern, const QString& words) {
        all.push_back({QRegularExpression(QString::fromUtf8(pattern)), words});
    };
    // The place, with which a message starts.
    add("^count:", QObject::tr("number of players:"));
    add("^joint(?=[:,])", QObject::tr("joint weight"));
    add("^alpha:", "α:");
    for (const auto& [key, symbol] : {std::pair{"^beta", "β"},
                                      {"^theta", "θ"},
                                      {"^rho", "ρ"},
                                      {"^theta_other", "θ′"},
                                      {"^rho_other", "ρ′"},
                                      {"^phi", "φ"}})
        add((key + std::string(", entry")).c_str(), QObject::tr("%1 of region").arg(symbol));
    // Players.
    add(R"re(write count = "(\w+)" under \[\[player\]\])re",
        QObject::tr("type \\1 in Number, under Players"));
    add(R"re(give each a \[\[player\]\])re", QObject::tr("give each its own, with Add role"));
    add(R"re(by a \[state\])re", QObject::tr("by a State, under Correlation"));
    // Payoffs and measures.
    add(R"re(cases such as \{ when = "rank = 1", payoff = "t - a" \})re",
        QObject::tr("Cases, such as t - a when rank = 1"));
    add(R"re(so it has no "when")re", QObject::tr("so its When must be empty"));
    add(R"re(needs a "when")re", QObject::tr("needs a condition under When"));
    // Types.
    add(R"re(has no "types"; add some, as in types = \{.*\})re",
        QObject::tr("has no types; under Types, choose a distribution such as Uniform"));
    add(R"re(no other player has "types")re", QObject::tr("no other player has types"));
    add(R"re(range = \[lo, hi\])re", QObject::tr("range, in “from” and “to”,"));
    add(R"re(who sees the state has types = "(\w+)")re",
        QObject::tr("who sees the state has only its name, \\1, as its type"));
    add(R"re(a distribution is written as in types = \{.*\})re",
        QObject::tr("for a distribution, choose its form beside Types"));
    add(R"re(a type that everyone knows is written types = )re",
        QObject::tr("for a type that everyone knows, choose Not private and enter "));
    add(R"re(numbers go in "values")re",
        QObject::tr("for numbers, choose Listed in place of Named"));
    add(R"re(the order is \[lo, mode, hi\], with lo below hi and)re",
        QObject::tr("the lowest value must be below the highest, with"));
    add(R"re(pareto = \[scale, shape\])re", QObject::tr("a Pareto distribution"));
    // Actions.
    add(R"re(to be listed, as in actions = \{.*\})re",
        QObject::tr("to be listed; under Actions, choose Listed or Named"));
    add(R"re(list them, as in actions = \{.*\})re", QObject::tr("choose Listed under Actions"));
    add(R"re(\[lo, hi\] are bounds; named actions are written actions = \{.*\})re",
        QObject::tr("“from” and “to” take numbers; for names, choose Named under Actions"));
    add(R"re(the order is \[lo, hi\])re",
        QObject::tr("“from” is the lowest, and “to” the highest"));
    // Seeds.
    add(R"re("each" has length ([\d,]+))re", QObject::tr("the seed has rows for \\1"));
    add(R"re("each" is for listed types; write a formula in t)re",
        QObject::tr("a seed By type is for listed types; choose Formula"));
    add(R"re(needs an "upto")re", QObject::tr("needs an entry under Up to type"));
    add(R"re(leave out the last "upto")re", QObject::tr("empty the last entry under Up to type"));
    add(R"re("upto" is out of order)re", QObject::tr("Up to type is out of order"));
    return all;
}

} // namespace

QString inWindowWords(const std::string& message) {
    static const std::vector<Rewording> all = rewordings();
    QString words = QString::fromStdString(message);
    for (const auto& [ofFile, ofWindow] : all)
        words.replace(ofFile, ofWindow);
    return words;
}

} // namespace riposte::app
