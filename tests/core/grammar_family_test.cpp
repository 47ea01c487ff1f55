#include "referee/wider/grammar/trial.h"
#include "support/suite.h"

#include <riposte/io/game_file.h>

#include <QTest>

namespace grammar = riposte::referee::grammar;

/// A few games of the family that is built from a grammar. The benchmark judges more.
class GrammarFamilyTest : public QObject {
    Q_OBJECT

    static void expectRight(std::uint64_t seed, const grammar::Game& game) {
        // No test may depend on the clock.
        constexpr double noTimeLimit = 1e5;
        const grammar::Trial trial = grammar::trySolving(game, noTimeLimit);
        QVERIFY2(trial.result == grammar::Trial::Result::Right && trial.objection.empty(),
                 grammar::lineOf(seed, game, trial).c_str());
    }

private slots:
    // Three bidders with one known value must not be given a mixture too narrow for its ε to be
    // found.
    void aNarrowMixtureIsNotCertified() {
        QVERIFY(grammar::trySolving(grammar::gameOf(5'001'786), 1e5).result !=
                grammar::Trial::Result::False);
    }

    void everyPartOfTheGrammarOccurs() {
        constexpr int games = 500;
        QStringList lines;
        for (std::uint64_t seed = 0; seed < games; ++seed) {
            const grammar::Game game = grammar::gameOf(seed);
            QCOMPARE(riposte::parseGame(grammar::fileOf(game)).players.size(), game.roles.size());
            QVERIFY(game.players() >= 2 && game.players() <= 5);
            lines << QString::fromStdString(grammar::describe(game));
        }
        const QString words =
            "linear,|root|log|Cournot|Bertrand|loss|public log|public root|lottery|entry|matrix|"
            "first price|second price|all-pay|tender|two prizes|reserve|risk averse|linear cost|"
            "quadratic cost|factor|divisor|term|listed actions|capped|unbounded|joint|listed state|"
            "known|values|uniform|edges|in bins|cdf|pdf|beta|triangular| normal|lognormal|"
            "exponential|gamma|weibull|pareto|0.001|1000";
        for (const QString& word : words.split('|'))
            QVERIFY2(!lines.filter(word).isEmpty(), qPrintable(word));
        const qsizetype slow = lines.filter("continuous state").size();
        QVERIFY(slow > games / 20 && slow < games / 7);
    }

    /// Games of each kind, chosen among those that are solved quickly.
    void sample_data() {
        QTest::addColumn<int>("seed");
        const auto add = [](const char* name, std::initializer_list<int> seeds) {
            for (const int seed : seeds)
                QTest::addRow("%s %d", name, seed) << seed;
        };
        add("ranks", {1, 6, 16, 55, 70, 76, 112, 122, 133, 177});
        add("quadratic", {2, 11, 24, 58, 65, 90, 134, 180, 201, 231});
        add("concave", {12, 28, 43, 48, 154, 196, 203});
        add("lottery", {34, 60, 138, 189, 210});
        add("finite", {22, 35, 92, 115, 183});
        add("correlated", {20, 21, 39, 73, 94, 135, 137, 195, 218, 228});
        add("mixed over a range", {29, 143, 205, 207, 223, 4321});
        add("a lottery with 0/0", {98});
        add("a cost over the type", {132, 7116});
        add("a listed type that bids its value under a root", {2016, 2264, 8052});
        add("a curve that starts from the value under a root", {2969});
        add("listed types that tie in second price", {7002});
        add("a price within rounding of an atom", {7734});
        add("a tail that ends abruptly", {7147});
        add("a steep bid under an infinite density", {1'000'005});
        add("a mean of 0 beside a heavy tail", {2'000'584});
        add("a measure or a gain that is 0 but for rounding", {618, 1'000'833});
        add("known costs beside a private one", {3'001'532, 3'000'062});
        add("a line that barely passes a bound", {4'001'543});
        add("regret on a mixture's widest piece", {4'000'703});
    }
    void sample() {
        QFETCH(int, seed);
        const auto number = static_cast<std::uint64_t>(seed);
        expectRight(number, grammar::gameOf(number));
    }

    /// Games of the grammar in which a guessed scale, a lost tail or a bias is easy to overlook.
    void textbookGames_data() {
        using enum grammar::Benefit;
        using enum grammar::Law::Kind;
        using grammar::endless;
        using grammar::Measure;
        using grammar::Place;
        using grammar::Rule;
        QTest::addColumn<grammar::Game>("game");
        const auto add = [](const char* name, grammar::Game game) {
            game.measures = {Measure::One, Measure::Type, Measure::Action, Measure::Lowest,
                             game.rule == Rule::None ? Measure::Total : Measure::Revenue};
            QTest::newRow(name) << game;
        };
        add("normal costs, at capacity", {.benefit = Cournot,
                                          .place = Place::Term,
                                          .roles = {{.count = 2,
                                                     .types = {Normal, -endless, endless, 1, 0.3},
                                                     .highest = 1,
                                                     .level = 10}},
                                          .rivalry = 1});
        add("a narrow gamma, where all enter", {.benefit = Entry,
                                                .roles = {{.count = 2,
                                                           .types = {Gamma, 0, endless, 1000, 1e-3},
                                                           .highest = 1,
                                                           .actions = {0, 1},
                                                           .linear = 0.05}},
                                                .units = {1e3, 1, 1e3}});
        add("a lottery",
            {.benefit = Lottery,
             .roles = {{.count = 2, .types = grammar::Law::listing({1}, {1}), .linear = 1}}});
        add("a quadratic cost times the type",
            {.benefit = Linear,
             .place = Place::Factor,
             .roles = {{.count = 2, .types = {Uniform, 0.5, 1.5}, .level = 4, .quadratic = 1}},
             .rivalry = 0.25,
             .spillover = 1});
        add("two slots", {.rule = Rule::SecondPrice, .roles = {{.count = 3}}, .secondPrize = 0.5});
    }
    void textbookGames() {
        QFETCH(grammar::Game, game);
        expectRight(0, game);
    }
};

RIPOSTE_SUITE(GrammarFamilyTest)
#include "grammar_family_test.moc"
