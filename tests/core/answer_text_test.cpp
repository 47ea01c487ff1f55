#include "game_text.h"
#include "support/near.h"
#include "support/suite.h"

#include <riposte/analysis/outline.h>
#include <riposte/io/answer_text.h>
#include <riposte/io/format.h>
#include <riposte/io/gallery.h>
#include <riposte/io/tidy_sweep.h>

using namespace riposte;

/// Answers as a paper would give them.
class AnswerTextTest : public QObject {
    Q_OBJECT

    static AnswerText answerTo(const PreparedGame& game) {
        return answerText(game.engine,
                          solve(game.engine, game.seeds, {.timeLimit = infinity}).best);
    }

    static PreparedGame gameOf(const std::string& text, const Overrides& overrides = {}) {
        return prepare(parseGame(text), overrides);
    }

    /// Among n bidders who pay their bids for a prize V, F(a)^(n − 1)·V − a is 0 for every bid.
    static constexpr const char* knownPrize = R"([parameters]
        n = 2
        lambda = 1
        [[player]]
        count = "n"
        actions = [0, "lambda"]
        cases = [{ when = "rank = 1", payoff = "lambda - a" }, { payoff = "-a" }])";

private slots:
    void latexIsRoundedAsTheHeadlineIs() {
        const PreparedGame game = prepare(openGame("bargaining"));
        const AnswerText answer =
            answerText(game.engine, {iterate(game.engine, game.seeds).history.back().profile});
        QCOMPARE(answer.text, "Seller: a(t) ≈ 2/3 t + 1/4\nBuyer: a(t) ≈ 2/3 t + 1/12");
        QCOMPARE(answer.latex,
                 "\\begin{aligned}\n"
                 "& \\text{Seller:}\\quad a(t) \\approx \\frac{2}{3} t + \\frac{1}{4} \\\\\n"
                 "& \\text{Buyer:}\\quad a(t) \\approx \\frac{2}{3} t + \\frac{1}{12}\n"
                 "\\end{aligned}");
        QVERIFY(answer.rounded);
    }

    void aCurveWithNoFormulaIsAShortTable() {
        const Engine engine = prepare(openGame("all-pay")).engine;
        const Strategy curve = compileStrategy("t^3", {0, 1});
        const QString latex = QString::fromStdString(answerText(engine, {{{curve}}}).latex);
        QVERIFY(
            latex.startsWith("\\begin{array}{ll}\n  \\text{Value} & \\text{Bid} \\\\ \\hline\n"));
        RIPOSTE_CONTAINS(latex, "\n  0.5 & 0.1250 \\\\\n");
        QCOMPARE(latex.count('\n'), 13);
        RIPOSTE_CONTAINS(QString::fromStdString(shortText(engine, 0, curve)), "\n0.2\t0.0080\n");
    }

    void aUsersWordsStayWordsInLatex() {
        const AnswerText answer = answerTo(gameOf(R"([[player]]
            name = "<50% | π_1>"
            actions = { names = ["up", "down"] }
            matrix = [[1, 1], [0, 0]]
            [[player]]
            name = 'a\b & {c}'
            actions = { names = ["left", "right"] }
            matrix = [[0, 0], [1, 1]])"));
        const QString latex = QString::fromStdString(answer.latex);
        RIPOSTE_CONTAINS(latex,
                         R"(\text{\textless{}50\% \textbar{} \ensuremath{\pi}\_1\textgreater{}:})");
        RIPOSTE_CONTAINS(latex, R"(\text{a\textbackslash{}b \& \{c\}:}\quad a = \text{right})");
    }

    void parametersNamedForGreekLettersAreThoseLetters() {
        QCOMPARE(greekLetters("2rho*theta1 + Delta_2/sigma_H"), "2ρ*θ₁ + Δ₂/σ_H");
        QCOMPARE(greekLetters("price + rhombus - my_rho*epsilon, é"),
                 "price + rhombus - my_rho*epsilon, é");
    }

    /// Values are 0 or 1, each with chance 1/2. The high type earns (1 − a)(1 + F(a))/2 = 1/2.
    void aMixtureOverARangeIsItsDistributionFunction() {
        const AnswerText answer = answerTo(gameOf(R"([[player]]
            types = { values = [0, 1] }
            actions = [0, 1]
            cases = [{ when = "rank = 1", payoff = "t - a" }, { payoff = "0" }])"));
        QCOMPARE(answer.text, "type 0: 0; type 1: F(a) = a/(1 − a) on [0, 1/2]");
        RIPOSTE_CONTAINS(
            QString::fromStdString(answer.latex),
            R"(F(a \mid t = 1) = \frac{a}{1 - a} \text{ on } \left[0, \frac{1}{2}\right])");
    }

    void manyBiddersMixByARoot() {
        for (const auto& [bidders, seed, text] :
             {std::tuple{3, "8*draw^2", "F(a) = √(2a)/4 on [0, 8]"},
              {4, "8*draw^3", "F(a) = (a/8)^(1/3) on [0, 8]"}}) {
            const PreparedGame game = gameOf(knownPrize + std::string("\nseed = '") + seed + "'",
                                             {{"n", bidders}, {"lambda", 8}});
            const Recognition found = recognise(game.engine, game.engine.evaluate(game.seeds));
            QCOMPARE(formulaSummary(game.engine, found), text);
        }
    }

    void aSweptMixtureIsADistributionInTheParameter() {
        const PreparedSource source = preparedSource(parseGame(knownPrize), "lambda");
        const std::vector<SweepRow> rows =
            sweep(source, evenlySpaced(1, 3, 5), {.solve = {.timeLimit = infinity}});
        const Recognition found = sweepFormulas(source, "lambda", rows);
        const Engine engine = source(1).engine;
        QCOMPARE(formulaSummary(engine, found), "F(a) = a/λ on [0, λ]");
        QCOMPARE(found.strategies.at(0).each.at(0).pieces.at(0).action.text, "lambda*draw");
        QCOMPARE(
            sweepLatex(engine, "lambda", {"gain", {}, {{1, {0.5, 0}}, {2, {1.0 / 3, 1e-3}}}},
                       found),
            "\\begin{aligned}\n& \\begin{array}{ll}\n"
            "  \\lambda & \\text{gain} \\\\ \\hline\n  1 & 0.5 \\\\\n  2 & 0.33\n\\end{array} "
            "\\\\\n"
            "& F(a) = \\frac{a}{\\lambda} \\text{ on } \\left[0, \\lambda\\right]\n\\end{aligned}");
    }

    /// A hawk earns 3(1 − p) − p against hawks of share p, and a dove 1 − p, so p is 2/3.
    void aMixtureOverAListIsItsChances() {
        const PreparedGame game = gameOf(R"([[player]]
            actions = { names = ["hawk", "dove"] }
            matrix = [[-1, 3], [0, 1]])");
        const Strategy mixed{{{0, 2.0 / 3, 0, 0}, {2.0 / 3, 1, 0, 1}}};
        const Recognition found = recognise(game.engine, game.engine.evaluate({mixed}));
        QCOMPARE(formulaSummary(game.engine, found), "hawk (chance 2/3) or dove (chance 1/3)");
        RIPOSTE_CONTAINS(QString::fromStdString(formulaLatex(found.strategies.at(0))),
                         R"(\text{dove} & \text{with probability } \frac{1}{3})");
    }

    void anEvenMixtureWithNoFormulaIsStillItsDistributionFunction() {
        const Engine engine = gameOf(knownPrize).engine;
        QCOMPARE(strategySummary(engine, 0, Strategy::linear({0, 1}, 0.7312, 0)),
                 "F(a) = a/0.7312 on [0, 0.7312]");
        const Strategy withAtom{{{0, 0.25, 0, 0}, {0.25, 1, 0.8, -0.2}}};
        QCOMPARE(strategySummary(engine, 0, withAtom),
                 "F(a) = (a + 0.2)/0.8 on [0, 0.6], with an atom of 1/4 at 0");
        RIPOSTE_CONTAINS(QString::fromStdString(strategyLatex(engine, 0, withAtom)),
                         R"(F(a) = \frac{a + 0.2}{0.8} \text{ on } [0, 0.6])");
    }

    void aMixtureWithNoFormulaHasATableOfItsDistribution() {
        // The action is the square of a uniform number, so F(a) = √a.
        const PreparedGame game = gameOf(knownPrize + std::string("\nseed = 'draw^2'"));
        RIPOSTE_CONTAINS(QString::fromStdString(shortText(game.engine, 0, game.seeds[0])),
                         "\n\tF(0.2) = 0.447\n\tF(0.4) = 0.632\n");
        const Role& role = game.engine.role(0);
        QCOMPARE(mixturePieceText(role, {0.5, 1, 0.5, -0.25}, 4).second, "F(a) = 2 a + 1/2");
        QCOMPARE(mixturePieceText(role, {0, 0.25, 0, 1}, 4).second, "chance 1/4");
    }

    /// Under the reserve any losing bid will do, and this seed's are too wayward for a formula.
    void aFormulaThatMovesIndifferentTypesIsTheAnswer() {
        GameSpec spec = openGame("second-price-reserve");
        spec.players[0].seed = SeedPiecesSpec{{"r", "0.2 + 0.1*t^1.7"}, {"", "t"}};
        const PreparedGame game = prepare(spec);
        QVERIFY(!recognise(game.engine, game.engine.evaluate(game.seeds)).tidied.empty());
        const Candidate best = solve(game.engine, game.seeds, {.timeLimit = infinity}).best;
        QCOMPARE(formulaSummary(game.engine, best.formulas), "a(t) = t");
        RIPOSTE_NEAR(best.profile.strategies[0].at(0.1), 0.1, 1e-12);
        RIPOSTE_NEAR(best.measures.at(0), 5.0 / 12, best.measureErrors.at(0));
    }

    /// A value under √fee stays at home, with any negative bid.
    void aSweepsRowsActAsItsFormulaSays() {
        const PreparedSource source = preparedSource(openGame("first-price-entry-fee"), "fee");
        std::vector<SweepRow> rows =
            sweep(source, evenlySpaced(0.1, 0.7, 7), {.solve = {.timeLimit = infinity}});
        Recognition found = sweepFormulas(source, "fee", rows);
        rows[2].profile.strategies[0] =
            spliced(rows[2].profile.strategies[0], Strategy::linear({0, 0.4}, 0.1, -0.1));
        tidySweep(source, "fee", rows, found);
        QCOMPARE(formulaText(found.strategies.at(0)), "−1/4 if t ≤ √fee, else (t² − fee)/(2t)");
        for (const SweepRow& row : rows) {
            RIPOSTE_NEAR(row.profile.strategies[0].at(0.25), -0.25, 1e-3);
            QCOMPARE(source(row.value).engine.evaluate(row.profile.strategies).epsilon,
                     row.profile.epsilon);
        }
        // Entering at a loss is no equilibrium, so such a formula goes and the rows stay.
        found.strategies[0].pieces[0].action.text = "0";
        tidySweep(source, "fee", rows, found);
        QVERIFY(!found.found() && rows[0].profile.strategies[0].at(0.25) < 0);
    }
};

RIPOSTE_SUITE(AnswerTextTest)
#include "answer_text_test.moc"
