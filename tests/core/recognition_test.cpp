#include "core/no_closed_form.h"
#include "support/suite.h"

#include <riposte/io/formula_seed.h>
#include <riposte/io/gallery.h>

#include <QTest>

using namespace riposte;

class RecognitionTest : public QObject {
    Q_OBJECT

    static Candidate solved(const PreparedGame& game) {
        return solve(game.engine, game.seeds, {.timeLimit = infinity}).best;
    }

    static QString textOf(const Recognition& found) {
        QStringList strategies;
        for (const StrategyFormula& formula : found.strategies)
            strategies << QString::fromStdString(formulaText(formula));
        return strategies.join(" | ");
    }

    static QString firstMeasure(const Recognition& found) {
        return found.measures.empty() ? "" : QString::fromStdString(found.measures[0].readable);
    }

    /// Read back as a seed, each formula must take the actions that the solver found.
    static void checkAsSeeds(const PreparedGame& game, const Recognition& found,
                             const Strategies& strategies) {
        for (std::size_t seat = 0; seat < strategies.size(); ++seat) {
            const Role& role = game.engine.role(seat);
            const Strategy seed =
                compileRoleStrategy(formulaSeed(found.strategies.at(seat)), role, game.parameters);
            for (const double rank : {0.003, 0.27, 0.61, 0.93}) {
                const double type = role.prior.quantile(rank);
                QCOMPARE_LT(std::abs(seed.at(type) - strategies[seat].at(type)),
                            1e-3 * role.scale.actions);
            }
        }
    }

    static Recognition recognised(const Engine& engine, Strategies strategies) {
        return recognise(engine, engine.evaluate(std::move(strategies)));
    }

private slots:
    // The answers are those that the gallery's files derive, in the form that they are written in.
    void equilibriaAreRecognised_data() {
        QTest::addColumn<QString>("strategies");
        QTest::addColumn<QString>("measure");
        QTest::newRow("all-pay") << "t²/2"
                                 << "1/3";
        QTest::newRow("all-pay-cap") << "t²/2 if t ≤ 3/5, else 0.3"
                                     << "0.312";
        QTest::newRow("bargaining") << "2t/3 + 1/4 | 2t/3 + 1/12"
                                    << "9/32";
        QTest::newRow("first-price-reserve") << "0 if t ≤ 1/2, else (t² + 1/4)/(2t)"
                                             << "5/12";
        QTest::newRow("first-price-two-step-prior") << "t/2 if t ≤ 1/2, else (t² + 1/2)/(2t + 2)"
                                                    << "11/48";
        QTest::newRow("first-price-asymmetric") << "2t/(2 + √(4 − 3t²)) | 2t/(2 + √(3t² + 4))"
                                                << "";
        QTest::newRow("war-of-attrition") << "−t − log(1 − t) if t ≤ 3/4, else 1.011294"
                                          << "21/64";
        QTest::newRow("first-price-exponential") << "(exp(t) − t − 1)/(exp(t) − 1)"
                                                 << "1/2";
        QTest::newRow("all-pay-n") << "3t⁴/4"
                                   << "3/5";
        QTest::newRow("all-pay-known-prize") << "F(a) = a/1000 on [0, 1000]"
                                             << "1000";
        QTest::newRow("first-price-two-values")
            << "F(a) = 1/(2 − a) on [0, 1], with an atom of 1/2 just above 0 | "
               "type 0: 0; type 2: F(a) = a/(2 − a) on [0, 1]"
            << "1/2";
        QTest::newRow("local-local-global") << "0 if t ≤ 3 − 2√2, else t − (3 − 2√2)"
                                            << "6 − 4√2";
        QTest::newRow("poker") << "fold if t ≤ 1/3, else bet"
                               << "4/9";
        QTest::newRow("entry") << "type 1: expand; type 4: hold | enter"
                               << "2/5";
    }

    void equilibriaAreRecognised() {
        const PreparedGame game = prepare(openGame(QTest::currentDataTag()));
        const Candidate best = solved(game);
        QTEST(textOf(best.formulas), "strategies");
        QTEST(firstMeasure(best.formulas), "measure");
        QCOMPARE_LE(best.formulas.epsilon,
                    std::max(best.profile.epsilon / 10, 2 * game.engine.defaultTolerance()));
        checkAsSeeds(game, best.formulas, best.profile.strategies);
    }

    void sweepsGiveFormulasInTheParameter_data() {
        QTest::addColumn<QString>("parameter");
        QTest::addColumn<double>("from");
        QTest::addColumn<double>("to");
        QTest::addColumn<QString>("strategies");
        QTest::addColumn<QString>("measure");
        QTest::newRow("vicious-vickrey") << "k" << 0.1 << 0.7 << "(k + t)/(k + 1)"
                                         << "(k + 1/3)/(k + 1)";
        QTest::newRow("first-price-reserve")
            << "r" << 0.0 << 0.9 << "0 if t ≤ r, else (t² + r²)/(2t)"
            << "1/3 + r² − 4r³/3";
        QTest::newRow("first-price-n") << "n" << 2.0 << 8.0 << "(n − 1)t/n"
                                       << "(n − 1)/(n + 1)";
    }

    void sweepsGiveFormulasInTheParameter() {
        QFETCH(QString, parameter);
        QFETCH(double, from);
        QFETCH(double, to);
        const std::string name = parameter.toStdString();
        const GameSpec spec = openGame(QTest::currentDataTag());
        const PreparedSource source = preparedSource(spec, name);
        const std::vector<SweepRow> rows =
            sweep(source, evenlySpaced(from, to, 7), {.solve = {.timeLimit = infinity}});
        const Recognition found = sweepFormulas(source, name, rows);
        QTEST(textOf(found), "strategies");
        QTEST(firstMeasure(found), "measure");
        checkAsSeeds(prepare(spec, {{name, rows[3].value}}), found, rows[3].profile.strategies);
        QVERIFY(!sweepFormulas(source, name, std::span(rows).first(4)).found());
    }

    // Above a cap of 1/2 the cap no longer binds, and revenue is 1/3 in place of a cubic.
    void aMeasureThatChangesItsFormHasNone() {
        const PreparedSource source = preparedSource(openGame("all-pay-cap"), "cap");
        const std::vector<SweepRow> rows =
            sweep(source, evenlySpaced(0.1, 0.8, 8), {.solve = {.timeLimit = infinity}});
        QCOMPARE(firstMeasure(sweepFormulas(source, "cap", rows)), "");
    }

    void largeUnitsAndRootsAreRead() {
        Game game = test::paper::allPay();
        game.players[0].prior = Prior::uniform(0, 250'000);
        QCOMPARE(textOf(solved({Engine(game), test::truthful(game)}).formulas), "t²/500000");
        QCOMPARE(
            textOf(solved(prepare(openGame("first-price-entry-fee"), {{"fee", 0.2}})).formulas),
            "−1/4 if t ≤ √5/5, else (t² − 1/5)/(2t)");
    }

    void indifferentTypesGetANaturalAction() {
        const Engine engine(test::paper::firstPriceWithReserve(0.5));
        Strategy strategy = test::paper::interpolated(2000, [](double t) {
            return t < 0.5 ? 0.2 + 0.1 * std::sin(40 * t) : (t * t + 0.25) / (2 * t);
        });
        strategy.pieces[999] = {0.4995, 0.5, 0, 0.3};
        const Recognition found = recognised(engine, {strategy});
        QCOMPARE(textOf(found), "t if t ≤ 1/2, else (t² + 1/4)/(2t)");
        QVERIFY(found.strategies[0].pieces[0].indifferent);
        QCOMPARE(found.strategies[0].pieces[1].action.text, "(t^2 + 1/4)/(2*t)");
        QCOMPARE(found.strategies[0].pieces[1].action.latex, "\\frac{t^{2} + \\frac{1}{4}}{2 t}");
    }

    void aSliverAtTheLowestTypeIsNoPiece() {
        const Engine engine(test::paper::firstPrice());
        QCOMPARE(textOf(recognised(engine, {{{{0, 1e-7, 0, 0}, {1e-7, 1, 0.5, 0}}}})), "t/2");
    }

    void aFormulaThatIsNoEquilibriumIsNotShown() {
        const Engine engine(test::paper::firstPrice());
        QVERIFY(recognised(engine, {test::paper::line(0.5)}).found());
        QVERIFY(!recognised(engine, {test::paper::line(0.6)}).found());
    }

    // The benchmarks try 200.
    void noneIsClaimedWhereThereIsNone() {
        test::NoClosedFormFamily family(1);
        for (int k = 0; k < 12; ++k) {
            const auto [game, summary] = family.next();
            QVERIFY2(!solved(game).formulas.found(), summary.c_str());
        }
    }

    void cancellingStopsIt() {
        const Engine engine(test::paper::firstPrice());
        std::stop_source source;
        source.request_stop();
        QVERIFY_THROWS_EXCEPTION(
            Cancelled,
            recognise(engine, engine.evaluate({test::paper::line(0.5)}), source.get_token()));
    }
};

RIPOSTE_SUITE(RecognitionTest)
#include "recognition_test.moc"
