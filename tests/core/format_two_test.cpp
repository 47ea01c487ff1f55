#include "game_text.h"
#include "support/near.h"
#include "support/suite.h"

#include "io/compile/compile_model.h"

#include <riposte/io/gallery.h>
#include <riposte/io/spec_edit.h>

using namespace riposte;

/// From a file of format 2 to its model, and back to a file.
class FormatTwoTest : public QObject {
    Q_OBJECT

    static GameSpec forMany() { return readGame(test::fixturePath("format-2.toml")); }
    static GameSpec forTwo() { return readGame(test::fixturePath("format-2-matrix.toml")); }

    /// `top` is line 1, and the player's entries start on line 3.
    static std::string gameWith(const std::string& entries, const std::string& top = "") {
        const auto has = [&entries](const char* key) { return entries.find(key) != entries.npos; };
        return top + "\n[[player]]\n" + entries +
               (has("types") ? "" : "\ntypes = { uniform = [0, 1] }") +
               (has("payoff") || has("matrix") || has("table") ? "" : "\npayoff = '-a^2'");
    }

    static std::string winning(const std::string& when, const std::string& payoff = "t - a") {
        return "cases = [{ when = \"" + when + "\", payoff = \"" + payoff + "\" }, { payoff = 0 }]";
    }

    static void refused(const std::string& text, int line, const char* cause) {
        QTest::newRow(cause) << QByteArray::fromStdString(text) << line << cause;
    }

    static QString warningsOf(const GameSpec& spec) {
        QString all;
        for (const Note& note : prepare(spec).notes)
            all += note.warning ? QString::fromStdString(note.text) : "";
        return all;
    }

    static void refusedPriors() {
        const auto types = [](const std::string& text, const char* cause, const char* top = "") {
            refused(gameWith("types = " + text, top), 3, cause);
        };
        types("{ cdf = '4t(1 - t) + t^9', range = [0, 1] }", "falls");
        types("{ cdf = 't^2', range = [0, 2] }", "ends at 4");
        types("{ cdf = 't/2 + (1 + abs(t - 0.3)/(t - 0.3))/4', range = [0, 1] }", "jumps");
        types("{ pdf = 't - 0.2', range = [0, 1] }", "cannot be negative");
        types("{ pdf = '1/t', range = [0, 1] }", "no finite integral");
        types("{ pdf = 'sqrt(1 - t)', range = [0, 2] }", "pdf is not a real number");
        types("{ pdf = 0, range = [0, 2] }", "zero throughout");
        types("{ pdf = '1/(1 + t^2)', range = [-inf, inf] }", "mean is infinite");
        types("{ pareto = [1, 1] }", "infinite mean");
        types("{ triangular = [0, 2, 1] }", "[lo, mode, hi]");
        types("{ normal = [0, 1], bins = 8 }", "needs a range");
        types("{ uniform = [2, 2] }", "types = 2");
        types("[0, 1]", "types = { uniform = [0, 1] }, and");
        types("'uniform'", "a distribution is written");
        types("{ values = [1, 2, 1] }", "listed twice");
        types("{ values = [1, 2], weights = [1] }", "2 values and 1 weight");
        types("{ normal = [0, 'v'] }", "where v = ", "state.v.uniform = [-1, 2]");
        types("'2v'", "types = \"v\"", "state.v.uniform = [0, 1]");
        refused(gameWith("", "state.v.uniform = [1, 0]"), 1, "state: out of order");
        refused(gameWith("", "state = { v.uniform = [0, 1], w.uniform = [0, 1] }"), 1, "one name");
        refused(gameWith("", "joint = '1 + t'"), 1, "exchanged");
        refused(gameWith("", "joint = \"t*t' - 0.1\""), 1, "weight is negative");
        refused(gameWith("count = 3", "joint = '1'"), 1, "for two players; with more, correlate");
        refused(gameWith("joint = '1'"), 3, "top of the file");
    }

    static void refusedSizes() {
        using test::repeated;
        refused(gameWith("count = 1001"), 3, "1,000 players");
        refused(repeated("[[player]]\npayoff = 0\n", 33), 65, "32 roles");
        refused(gameWith("actions = { range = [0, 1], step = 1e-9 }"), 3, "10,000 listed actions");
        refused(gameWith("types.values = [" + repeated("0,", 500'000) + "]"), 3, "10,000 entries");
        refused(gameWith("matrix = [[" + repeated("0,", 500'000) + "]]"), 3, "100,000 entries");
        std::string values;
        for (int i = 0; i < 200; ++i)
            values += std::to_string(i) + ",";
        refused(
            gameWith("types.values = [" + values + "]\nactions = { range = [1, 9999], step = 1 }"),
            2, "1,000,000 on its listed types");
        refused(gameWith(winning("a != 0" + repeated(" and a != 0", 30))), 3, "64 alternatives");
    }

private slots:
    void aMemberOfANewerFormOverridesTheOlder() {
        GameSpec spec = openGame("first-price");
        spec.parameters = {{"k", "3"}};
        PlayerSpec& player = spec.players[0];
        player.widerTypes = UniformSpec{"0", "k"};
        QCOMPARE(prepare(spec).engine.role(0).prior.types().hi, 3.0);
        renameInFormulas(spec, "k", "top");
        QVERIFY(player.widerTypes == AnyPriorSpec(UniformSpec{"0", "top"}));
    }

    void theReleasedFormSurvivesConversion() {
        for (const GalleryGame& game : gallery()) {
            GameSpec spec = game.spec;
            spec.reference = game.reference;
            QVERIFY2(specOf(described(spec)) == spec, game.name.c_str());
        }
    }

    void theFixtureForManyStillReads() {
        const numerical::Model model = io::compileModel(described(forMany()));
        QCOMPARE(model.players(), 6U);
        QVERIFY(compileParameters(forMany())[0].whole);
        QCOMPARE(model.roles[0].actionLabel, "Bid");
        QCOMPARE(model.parts[0].types->cdf(0.25, 0.25), 0.5);
        QVERIFY(model.parts[1].seesState);
        QCOMPARE(model.parts[1].marginal->cdf(0.5, 0), 0.25);
        QCOMPARE(model.roles[1].listedActions.values[3], 0.3);
        RIPOSTE_NEAR(model.roles[2].prior.masses()[1], 2.0 / 3, 1e-10);
        const numerical::Rule& crowd = model.parts[0].payoff;
        QCOMPARE(crowd.statistics.at(0).k, 2U);
        // The values are t, a, the state, the rank, t′, a′ and the first statistic.
        QCOMPARE(crowd.at({0, 0.4, 0.75, 2, 0, 0, 0.25}), 0.5);
        QCOMPARE(crowd.at({0, 0.5, 0.75, 2, 0, 0, 0.25}), 0.0);
        QCOMPARE(crowd.at({0, 0.4, 0.75, 3, 0, 0, 0.25}), 0.0);
        QCOMPARE(model.parts[1].payoff.at({4, 3, 0, 1, 0, 0, 5}), 3.0);
        QCOMPARE(model.parts[2].payoff.at({1, 2, 0, 1, 0, 0, 6}), 3.0);
        QVERIFY(model.measures[1].total);
        const Strategies seeds = prepare(forMany()).seeds;
        QVERIFY(seeds[2] == (Strategy{{{0, 1, 0, 0}, {1, 1.75, 0, 1}, {1.75, 2, 0, 2}}}));
        QVERIFY(seeds[3] == Strategy::linear({0, 1}, 1, 0));
    }

    void theFixtureForTwoStillReads() {
        const numerical::Model model = io::compileModel(described(forTwo()));
        const numerical::Rule& matrix = model.parts[0].payoff;
        QCOMPARE(matrix.at({4, 1, 0, 0, 7, 0}), 4.0);
        QCOMPARE(matrix.at({4, 0, 0, 0, 7, 2}), 7.0);
        // The weights times the priors are 3, 1, 2 and 2, over 6.
        QCOMPARE(model.joint.value().at({4, 0, 0, 0, 0}), 2.25);
        QCOMPARE(model.roles[0].prior.masses()[1], 0.5);
        QCOMPARE(model.roles[1].prior.masses()[0], 0.625);
        QVERIFY(prepare(forTwo()).seeds[1] == (Strategy{{{0, 1, 0, 1}, {1, 2, 0, 2}}}));
    }

    void anEditChangesOnlyItsOwnText() {
        for (GameSpec spec : {forMany(), forTwo()}) {
            QString text = QString::fromStdString(formatGame(spec));
            spec.title.replace(0, 5, "Each");
            QCOMPARE(QString::fromStdString(formatGame(spec)), text.replace("Every", "Each"));
        }
    }

    void anInvalidSpecSurvivesASave() {
        GameSpec spec = forMany();
        spec.joint = MatrixSpec{{{}, {"", "1 +"}}};
        spec.state = StateSpec{"", ListedSpec{{}, {"a\\nu", "\n"}, {"x"}}};
        spec.players[0].count = "((";
        setTypes(spec.players[0], BinsSpec{{"0", "1"}, {"1"}, {"30", "first-price", "3", true}});
        setTypes(spec.players[1], ListedSpec());
        setPayoff(spec.players[2], MatrixSpec());
        setSeed(spec.players[3], EachSpec{{SeedPointsSpec{{"0", ""}}, "a +\nu"}});
        QVERIFY(parseGame(formatGame(spec)) == spec);
    }

    void onlyWhatIsNewIsSavedAsFormatTwo_data() {
        QTest::addColumn<int>("format");
        for (const char* entries :
             {"payoff = 'a*(1 - a - t)'", "types.beta = [2, 2]", "payoff = \"t - max(0, a')\"",
              "payoff = 'mean(a)'", "payoff = '(('"})
            QTest::newRow(entries) << 1;
        for (const char* entries :
             {"count = 2", "payoff = 'a^3'", "payoff = 'rank'", "payoff = \"max(a')\"",
              "types.normal = [0, 1]", "types = 2", "labels.type = 'Cost'",
              "cases = [{ when = '(a > 0)', payoff = 1 }, { payoff = 0 }]"})
            QTest::newRow(entries) << 2;
    }

    void onlyWhatIsNewIsSavedAsFormatTwo() {
        QFETCH(int, format);
        GameSpec spec = parseGame(gameWith(QTest::currentDataTag(), "parameters.mean = 1"));
        spec.origin = {};
        QVERIFY(formatGame(spec).starts_with("format = " + std::to_string(format)));
    }

    void thePapersClassIsExactHoweverItIsSpelt_data() {
        QTest::addColumn<bool>("unused");
        for (const std::string& entries :
             {winning("rank = 1"), "count = 2\n" + winning("rank < players"),
              winning("not rank = 2 and a >= kth(a', 1)"), winning("rank != 2 or a > sum(a')"),
              winning("(rank = 1 or 1 > 2) and a >= max(a')"),
              std::string("payoff = '(2 - rank)*(t - a)'"),
              "types = { cdf = 't', range = [0, 1] }\n" + winning("rank = 1"),
              "types.beta = [1, 1]\n" + winning("rank = 1")})
            QTest::newRow(entries.c_str()) << true;
    }

    /// Against t/2 a bid of 1/4 wins half of the time, and against 1/4 it ties.
    void thePapersClassIsExactHoweverItIsSpelt() {
        const GameSpec spec = parseGame(
            gameWith(QTest::currentDataTag()) +
            "\n[measures]\npaid.total = [{ when = 'rank = 1', value = 'a' }, { value = 0 }]\n"
            "moments.total = \"t*a' + a^2\"");
        const Engine engine = prepare(spec).engine;
        QCOMPARE(engine.accuracy(), Accuracy::Exact);
        const Strategies half{Strategy::linear({0, 1}, 0.5, 0)};
        const Strategies level{Strategy::linear({0, 1}, 0, 0.25)};
        RIPOSTE_NEAR(engine.evaluate(half).epsilon, 0, 1e-14);
        RIPOSTE_NEAR(engine.evaluate(level).expectedPayoffs[0], 0.125, 1e-14);
        RIPOSTE_NEAR(engine.measures(half)[0].value, 1.0 / 3, 1e-14);
        RIPOSTE_NEAR(engine.measures(level)[0].value, 0.25, 1e-14);
        RIPOSTE_NEAR(engine.measures({half[0], level[0]})[1].value, 0.25 + 1.0 / 12 + 1.0 / 16,
                     1e-14);
    }

    void otherGamesAreNumericalAndCompileRefusesThem() {
        for (const std::string& text :
             {gameWith("count = 3"), gameWith("types = 2"), gameWith("payoff = '-a^4'"),
              gameWith("actions.values = [0, 1]"),
              gameWith("actions = { range = [0, 1], step = 1 }"), gameWith("types.gamma = [2, 1]"),
              gameWith("", "joint = \"t + t'\""), gameWith("", "state.v.uniform = [0, 1]"),
              gameWith("", "measures.m = 't^3'")}) {
            QCOMPARE(prepare(parseGame(text)).engine.accuracy(), Accuracy::Numerical);
            RIPOSTE_CONTAINS(test::refusalOf([&] { compile(parseGame(text)); }),
                             "outside the class");
        }
        QCOMPARE(prepare(parseGame(gameWith("types.beta = [2, 1]"))).engine.accuracy(),
                 Accuracy::Numerical);
        QVERIFY(
            prepare(parseGame(gameWith("types = { beta = [2, 1], bins = 8 }"))).engine.rebinned());
    }

    void aParameterWinsOverANewWord() {
        const GameSpec spec = parseGame(gameWith(
            winning("not > 0 and a > 0", "rank + sum(a) + kth + players") + "\nseed = 'draw'",
            "parameters = { rank = 1, sum = 2, kth = 4, not = 1, draw = 3, players = 8 }"));
        QCOMPARE(compile(spec).game.players[0].payoff.at({0, 1}), 15.0);
        QCOMPARE(io::compileModel(described(spec)).parts[0].payoff.at({0, 1, 0, 2}), 15.0);
        QCOMPARE(prepare(spec).seeds[0].at(0), 3.0);
    }

    /// The others act 1, 2 and 5.
    void statisticsMeanWhatTheySeem_data() {
        QTest::addColumn<double>("value");
        for (const auto& [text, value] :
             std::initializer_list<std::pair<const char*, double>>{{"max(3, a')", 5},
                                                                   {"min(max(a', 0), 4)", 4},
                                                                   {"max(0, 4 - a')", 3},
                                                                   {"sum(max(a', 3))", 11},
                                                                   {"max(min(a', 4))", 4},
                                                                   {"kth(-a', 3)", -5},
                                                                   {"sum(a'^2) + mean(3a')", 38},
                                                                   {"sum(a*a' + 1)", 83},
                                                                   {"kth(a', 2)", 2}})
            QTest::newRow(text) << value;
    }

    void statisticsMeanWhatTheySeem() {
        QFETCH(double, value);
        const numerical::Rule rule =
            io::compileModel(
                described(parseGame(gameWith("count = 4\npayoff = \"" +
                                             std::string(QTest::currentDataTag()) + "\""))))
                .parts[0]
                .payoff;
        numerical::Values values{0, 10};
        for (std::size_t i = 0; i < rule.statistics.size(); ++i) {
            const numerical::Statistic& statistic = rule.statistics[i];
            std::array<double, 3> terms{1, 2, 5};
            for (double& term : terms)
                term = statistic.term.at({0, 10, 0, 0, 0, term});
            std::ranges::sort(terms, std::greater());
            values[numerical::FirstStatistic + i] =
                statistic.kind == numerical::Statistic::Kind::Sum ? terms[0] + terms[1] + terms[2]
                                                                  : terms.at(statistic.k - 1);
        }
        QCOMPARE(rule.at(values), value);
    }

    void refusals_data() {
        QTest::addColumn<QByteArray>("text");
        QTest::addColumn<int>("line");
        QTest::addColumn<QString>("cause");
        const std::string named = "actions.names = ['in', 'out']\n";
        refused(gameWith("", "players = 5"), 1, "count = 5 under [[player]]");
        refused(gameWith("n = 4"), 3, "count = 4 under");
        refused(gameWith("count = 2.5"), 3, "whole number");
        refused(gameWith("count = 1"), 3, "at least two players");
        refused(gameWith("count = 3\n" + winning("a > a'")), 4, "\"rank = 1\"");
        refused(gameWith("count = 3\n" + winning("a > a''")), 4, "kth(a', 2)");
        refused(gameWith("count = 3\ntable.rho_other = [1]"), 2, "a table is for two");
        refused(gameWith("payoff = \"kth(a', 2)\""), 3, "only 1 other player");
        refused(gameWith("payoff = 'sum(a)'"), 3, "needs a' or t'");
        refused(gameWith("count = 3\npayoff = \"sum((a' - mean(a'))^2)\""), 4, "inside another");
        refused(
            gameWith("count = 4\ncases = [{ when = '1 > 2', payoff = 1 },\n{ when = 'rank = 1', "
                     "payoff = \"max(a')*min(a')\" }, { payoff = 0 }]"),
            5, "payoff of case 2");
        refused(gameWith("payoff = 'v - b'"), 3, "write t - a");
        refused("\n[[player]]\npayoff = 't - a'", 3, "has no \"types\"");
        refused("\n[[player]]\ntable.theta = [1]", 2, "this uses t, but");
        refused(gameWith("actions = [0, 1]\n" + winning("a > 0", "log(-1 - a)")), 4,
                "not a real number for any");
        refused(gameWith("actions = [0, 1, 2]"), 3, "{ values = [0, 1, 2] }");
        refused(gameWith("actions = ['fold', 'bet']"), 3, "{ names = [\"fold\", \"bet\"] }");
        refused(gameWith("actions = [0, 'v']", "state.v.uniform = [0, 1]"), 3,
                "depend on the state");
        refused(gameWith(named + "types.names = ['out']"), 3, "has two: 0 and 1");
        refused(gameWith(named, "parameters.in = 1"), 3, "already a parameter");
        refused(gameWith(named + "matrix = [[1, 2],\n[3]]"), 5, "row 2 has length 1");
        refused(gameWith(named + "matrix = [[1, 2]]"), 4, "has 1 row");
        refused(gameWith(named + "matrix = [[1, 2],\n[3, 'q']]"), 5, "row 2, column 2");
        refused(gameWith(named + "matrix = [[[1, 1], [2, 0]]]"), 4, "own payoff");
        refused(gameWith("matrix = [[1]]"), 3, "to be listed");
        refused(gameWith("seed = 'draw'"), 3, "listed types, or for none");
        refused(gameWith("types.values = [1, 2]\nseed.each = [1]"), 4, "has 2 types");
        refusedPriors();
        refusedSizes();
    }

    void refusals() {
        QFETCH(QByteArray, text);
        QFETCH(int, line);
        QFETCH(QString, cause);
        const QString message =
            test::refusalOf([&] { prepare(parseGame(text.toStdString(), "g.toml")); });
        RIPOSTE_CONTAINS(message, QString("g.toml:%1: ").arg(line));
        RIPOSTE_CONTAINS(message, cause);
    }

    void backslashesInTextLoseNoLetters() {
        const std::string typed = R"($\beta \theta \rho \nu \frac{1}{2} \alpha \upsilon$ 5\%)";
        const GameSpec spec =
            parseGame(gameWith("", "title = \"" + typed + R"(\tx\none\u00e9\\b")"));
        QCOMPARE(spec.title, typed + "\tx\noneé\\b");
        QVERIFY(parseGame(formatGame(spec)) == spec);
    }

    void aGameThatIsProbablyNotMeantGetsAWarning() {
        RIPOSTE_CONTAINS(warningsOf(parseGame(gameWith("", "parameters.n = 3"))), "count = \"n\"");
        QCOMPARE(warningsOf(parseGame(gameWith("seed = 'x'", "parameters = { x = '2y', y = 1 }"))),
                 "");
        RIPOSTE_CONTAINS(
            warningsOf(parseGame(gameWith("", "title = '\xC8\xE3\xF0\xE0 \xE4\xE2\xF3\xF5'"))),
            "1251");
        const auto inYen = [](const char* name) {
            GameSpec spec = openGame(name);
            setTypes(spec.players[0], BinsSpec{{"0", "3e6", "9e6"}, {"1", "1"}});
            return warningsOf(spec);
        };
        RIPOSTE_CONTAINS(inYen("procurement"), "outside the action bounds");
        RIPOSTE_CONTAINS(inYen("first-price-reserve"), "slider of r");
        RIPOSTE_CONTAINS(inYen("first-price-entry-fee"), "slider of fee");
        QCOMPARE(inYen("mixed-price"), "");
    }

    void countsAndPlacesKeepTheirParametersWhole() {
        const GameSpec spec =
            parseGame(gameWith("count = 'n'\npayoff = \"kth(max(a', r), k - 1)*s\"",
                               "parameters = { m = 3, n = 'm + 1', k = 2, r = 0.5, s = 1 }"));
        std::string whole;
        for (const Parameter& parameter : compileParameters(spec))
            whole += parameter.whole ? parameter.name : "";
        QCOMPARE(whole, "mnk");
    }

    void curvedSeedsFollowTheProbability() {
        const PreparedGame game =
            prepare(parseGame(gameWith("types.lognormal = [0, 2]\nseed = 't/(1 + t)'")));
        QVERIFY(game.seeds[0].pieces.size() < 8192);
        const Strategy finer = game.finerSeeds(4)[0];
        for (const double type : {0.02, 0.3, 1.7, 60.0}) {
            RIPOSTE_NEAR(game.seeds[0].at(type), type / (1 + type), 3e-7);
            RIPOSTE_NEAR(finer.at(type), type / (1 + type), 3e-7 / 16);
        }
    }

    void aStrategyOfAnyRoleBecomesASeed() {
        for (GameSpec spec : {forMany(), forTwo()}) {
            setSeed(spec.players[0], "1 - t/4");
            const PreparedGame before = prepare(spec);
            for (std::size_t i = 0; i < spec.players.size(); ++i) {
                const Role& role = before.engine.role(i);
                setSeed(spec.players[i], toRoleSeed(before.seeds[i], role));
                QVERIFY(compileRoleStrategy(seedOf(spec.players[i]), role) == before.seeds[i]);
            }
            QVERIFY(prepare(spec).seeds == before.seeds);
        }
    }

    void aMatrixBecomesTheSameCases() {
        GameSpec spec = forTwo();
        const numerical::Rule matrix = io::compileModel(described(spec)).parts[0].payoff;
        setPayoff(spec.players[0], matrixToCases(spec, 0).value());
        const numerical::Rule cases = io::compileModel(described(spec)).parts[0].payoff;
        for (const double own : {0, 1})
            for (const double other : {0, 1, 2})
                QCOMPARE(cases.at({9, own, 0, 0, 7, other}), matrix.at({9, own, 0, 0, 7, other}));
    }

    void renamingReachesTheNewForms() {
        GameSpec spec = forMany();
        renameInFormulas(spec, "v", "worth");
        renameInFormulas(spec, "n", "size");
        spec.state.value().name = "worth";
        spec.parameters[0].name = "size";
        QCOMPARE(io::compileModel(described(spec)).players(), 6U);
        QVERIFY(!mayNameParameter(spec, 0, "worth") && !mayNameParameter(spec, 0, "weak"));
    }

    void twoPlayerGamesAreRewordedForMany() {
        const GameSpec vickrey = toRanks(openGame("vickrey")).value();
        QVERIFY(vickrey.players[0].payoff ==
                PayoffSpec(CasesSpec{{"rank = 1", "t - max(a')"}, {"", "0"}}));
        QVERIFY(vickrey.measures[0] ==
                (MeasureSpec{"revenue", {{"rank = 1", "max(a')"}, {"", "0"}}, true}));
        QVERIFY(!toRanks(vickrey));
        QVERIFY(toRanks(openGame("procurement")).value().players[0].payoff ==
                PayoffSpec(CasesSpec{{"rank = players", "a - t"}, {"", "0"}}));
    }

    void aRewordedGameIsTheSameForTwo() {
        for (const GalleryGame& game : gallery()) {
            const PreparedGame before = prepare(game.spec);
            std::optional<GameSpec> reworded = toRanks(game.spec);
            if (!reworded || before.engine.accuracy() != Accuracy::Exact)
                continue;
            Strategies steps = before.seeds;
            for (Strategy& each : steps)
                each = clamped(each, {each.at(0.3), infinity});
            const Engine after = prepare(*reworded).engine;
            QCOMPARE(after.accuracy(), Accuracy::Exact);
            RIPOSTE_NEAR(after.evaluate(steps).expectedPayoffs[0],
                         before.engine.evaluate(steps).expectedPayoffs[0], 1e-12);
            for (std::size_t i = 0; i < game.spec.measures.size(); ++i)
                RIPOSTE_NEAR(after.measures(steps)[i].value, before.engine.measures(steps)[i].value,
                             1e-12);
            reworded->players[0].count = "3";
            QCOMPARE(io::compileModel(described(*reworded)).roles[0].count, 3U);
        }
    }
};

RIPOSTE_SUITE(FormatTwoTest)
#include "format_two_test.moc"
