#include "game_text.h"
#include "support/suite.h"

#include <riposte/io/format.h>
#include <riposte/io/gallery.h>
#include <riposte/io/tables.h>
#include <riposte/io/verdict.h>

#include <cmath>
#include <sstream>

using namespace riposte;

class WordingTest : public QObject {
    Q_OBJECT

    static QString verdictOn(const GameSpec& spec) {
        const CompiledGame compiled = compile(spec);
        const Verdict verdict = verdictOf(compiled.game, iterate(compiled.game, compiled.seeds));
        return QString::fromStdString(verdict.headline + "\n" + verdict.detail);
    }

private slots:
    void aFractionIsShownOnlyIfItIsOne() {
        QCOMPARE(readableNumber(1 - 1.0 / 3), "2/3");
        QCOMPARE(readableNumber(-9.0 / 64), "-9/64");
        QCOMPARE(readableNumber(0.37), "0.37");
        QCOMPARE(readableNumber(0.333333), "0.333333");
        QCOMPARE(readableNumber(0.25 + 1e-9), "0.250000001");
        QCOMPARE(readableNumber(std::sqrt(2) * 1e6), "1414214");
        QCOMPARE(readableNumber(2e6), "2000000");
        QCOMPARE(readableEpsilon(2.4e-7), "2.4e-7");
        QCOMPARE(exactNumber(0.1 + 0.2), "0.30000000000000004");
    }

    void strategiesReadAsFormulas() {
        const Strategy strategy{{{0, 0.5, 2.0 / 3, 0.25}, {0.5, 1, -0.5, 1}}};
        QCOMPARE(strategySummary(strategy), "2/3 t + 1/4 if t ≤ 1/2, else 1 - t/2");
        QCOMPARE(strategyText(strategy), "a(t) = 2/3 t + 1/4   for 0 ≤ t ≤ 1/2\n"
                                         "       1 - t/2       for 1/2 < t ≤ 1");
        QCOMPARE(strategyLatex(Strategy::linear({0, 1}, 2.0 / 3, -1)), "a(t) = \\frac{2}{3} t - 1");
        RIPOSTE_CONTAINS(QString::fromStdString(strategyText(compileStrategy("t^2", {0, 1}), 4)),
                         "1,020 more pieces");
    }

    void aNameCannotRunInASpreadsheet() {
        const Game game{{Player{"=SUM(1,\"2\")"}}};
        QCOMPARE(strategiesCsv(game, {Strategy::linear({0, 1}, -0.5, 0)}),
                 "player,from,to,slope,intercept\n\"'=SUM(1,\"\"2\"\")\",0,1,-0.5,0\n");
    }

    void verdictsSayWhatHappened() {
        RIPOSTE_CONTAINS(verdictOn(openGame("first-price")),
                         "Converged at step 1: a(t) = t/2, ε = 0\n");
        RIPOSTE_CONTAINS(verdictOn(openGame("bargaining")), "Seller: a(t) ≈ 2/3 t + 1/4");
        RIPOSTE_CONTAINS(verdictOn(openGame("supply-chain")), ": an asymmetric equilibrium\n");
        GameSpec spec = openGame("first-price");
        spec.players[0].seed = "t/4";
        RIPOSTE_CONTAINS(verdictOn(spec), "Stalled");
        RIPOSTE_CONTAINS(verdictOn(spec), "just above");
        spec.players[0].payoff = CasesSpec{{"", "t*a"}};
        RIPOSTE_CONTAINS(verdictOn(spec), "an upper bound, such as 1.");
    }

    void aMissedTargetIsNotCalledAnEquilibrium() {
        const CompiledGame compiled = compile(openGame("first-price"));
        const Verdict verdict =
            verdictOf(compiled.game, Solution{Outcome::Limit,
                                              LimitKind::Methods,
                                              1e-6,
                                              {evaluate(compiled.game, compiled.seeds)}});
        QVERIFY(!verdict.equilibrium);
        QCOMPARE(verdict.headline, "No equilibrium found: the best profile has ε = 0.25");
        RIPOSTE_CONTAINS(QString::fromStdString(verdict.detail),
                         "A pure equilibrium may not exist");
    }

    /// The second player's nodes share an information set, whatever the first one did.
    void theFiniteGameIsInGambitsFormat() {
        GameSpec spec = openGame("first-price");
        spec.players[0].actionLo = "0";
        spec.players[0].actionHi = "1/3";
        const CompiledGame compiled = compile(spec);
        std::ostringstream out;
        writeEfg(out, FiniteGame(compiled.game, compiled.seeds, 3, 2), compiled.game,
                 "A \"title\"");
        const QStringList lines = QString::fromStdString(out.str()).split('\n');
        QCOMPARE(lines[0], "EFG 2 R \"A \\\"title\\\"\" { \"Bidder 1\" \"Bidder 2\" }");
        QCOMPARE(lines[3], "c \"\" 1 \"first type\" { \"t=0\" 1/3 \"t=1/2\" 1/3 \"t=1\" 1/3 } 0");
        QCOMPARE(lines.size(), 3 + 1 + 3 + 9 * 7 + 1);
        QCOMPARE(lines.mid(lines.size() - 15, 7).join('\n'),
                 "p \"\" 1 3 \"t=1\" { \"0\" \"1/3\" } 0\n"
                 "p \"\" 2 2 \"t=1/2\" { \"0\" \"1/3\" } 0\n"
                 "t \"\" 21 \"21\" { 1/2 1/4 }\n"
                 "t \"\" 6 \"6\" { 0 1/6 }\n"
                 "p \"\" 2 2 \"t=1/2\" { \"0\" \"1/3\" } 0\n"
                 "t \"\" 19 \"19\" { 2/3 0 }\n"
                 "t \"\" 22 \"22\" { 1/3 1/12 }");
    }
};

RIPOSTE_SUITE(WordingTest)
#include "wording_test.moc"
