#include "game_text.h"
#include "support/near.h"
#include "support/suite.h"

#include <riposte/dynamics/iteration.h>
#include <riposte/io/gallery.h>

using namespace riposte;

/// Each row is a file of resources/games, and its expected values are that file's [reference].
class GalleryTest : public QObject {
    Q_OBJECT

    static const GalleryGame& current() { return *findGalleryGame(QTest::currentDataTag()); }

    static void everyGame() {
        QTest::addColumn<bool>("unused");
        for (const GalleryGame& game : gallery())
            QTest::newRow(game.name.c_str()) << true;
    }

    static CompiledGame atEquilibrium(const GalleryGame& game, const Overrides& overrides = {}) {
        GameSpec spec = game.spec;
        for (std::size_t i = 0; i < spec.players.size(); ++i)
            spec.players[i].seed = game.reference.equilibrium.at(i);
        return compile(spec, overrides);
    }

    static void compareMeasures(const CompiledGame& compiled, const Strategies& strategies,
                                double tolerance) {
        for (const auto& known : current().reference.measures) {
            const auto measure =
                std::find_if(compiled.measures.begin(), compiled.measures.end(),
                             [&known](const Measure& each) { return each.name == known.first; });
            QVERIFY2(measure != compiled.measures.end(), known.first.c_str());
            RIPOSTE_NEAR(average(compiled.game, strategies, *measure),
                         compileNumber(known.second, compiled.parameters), tolerance);
        }
    }

private slots:
    void isComplete_data() { everyGame(); }
    void isComplete() {
        const auto& [name, spec, reference] = current();
        for (const std::string& text :
             {spec.title, spec.description, reference.group, reference.source, reference.answer})
            QVERIFY(!text.empty());
        QCOMPARE(reference.equilibrium.size(), spec.players.size());
        QVERIFY(!spec.measures.empty());
        QVERIFY(readFile(RIPOSTE_SOURCE_DIR "/docs/gallery.md").find(reference.answer) !=
                std::string::npos);
        GameSpec rewritten = readGame(RIPOSTE_SOURCE_DIR "/resources/games/" + name + ".toml");
        rewritten.origin = {};
        QVERIFY(parseGame(formatGame(rewritten)) == rewritten);
    }

    void theKnownAnswerHoldsAlongEachSlider_data() { everyGame(); }
    void theKnownAnswerHoldsAlongEachSlider() {
        std::vector<Overrides> settings(1);
        for (const auto& [name, value, range, whole] : compileParameters(current().spec))
            if (std::isfinite(range.width())) {
                for (const double end : {range.lo, range.hi})
                    compile(current().spec, {{name, end}});
                for (const double share : {0.1, 0.9})
                    settings.push_back({{name, std::lerp(range.lo, range.hi, share)}});
            }
        for (const Overrides& overrides : settings) {
            const CompiledGame known = atEquilibrium(current(), overrides);
            const bool exact = std::none_of(known.notes.begin(), known.notes.end(),
                                            [](const Note& note) { return note.approximation; });
            const double tolerance = exact ? 1e-12 : 2e-5;
            RIPOSTE_NEAR(evaluate(known.game, known.seeds).epsilon, 0, tolerance);
            compareMeasures(known, known.seeds, tolerance);
        }
    }

    /// Types that never trade may do anything, so profiles are compared by what they earn.
    void theKnownAnswerIsFound_data() { everyGame(); }
    void theKnownAnswerIsFound() {
        const CompiledGame start = compile(current().spec);
        const bool search = current().reference.foundBy == "solve";
        QVERIFY(search || current().reference.foundBy == "iterate");
        Profile found;
        if (search) {
            const Solution solution = solve(start.game, start.seeds, {.timeLimit = 300});
            QCOMPARE(solution.outcome, Outcome::Converged);
            found = solution.best.profile;
        } else {
            const Iteration iteration = iterate(start.game, start.seeds);
            QCOMPARE(iteration.outcome, Outcome::Converged);
            found = iteration.equilibria.at(0);
        }
        const double tolerance = search ? 1e-3 : 1e-7;
        const Profile known = evaluate(start.game, atEquilibrium(current()).seeds);
        RIPOSTE_NEAR(found.expectedPayoffs.front(), known.expectedPayoffs.front(), tolerance);
        RIPOSTE_NEAR(found.expectedPayoffs.back(), known.expectedPayoffs.back(), tolerance);
        compareMeasures(start, found.strategies, tolerance);
    }

    /// The paper's Table 1 prints the buyer's ρ′ as 1 − k, where k − 1 is meant.
    void theBargainingTableAsPrintedFailsItsOwnEquilibrium() {
        GalleryGame printed = *findGalleryGame("bargaining");
        for (const std::size_t region : {1, 2})
            std::get<TableSpec>(printed.spec.players[1].payoff).regions[region][3] = "1-k";
        const CompiledGame known = atEquilibrium(printed);
        // A buyer above 1/3 now loses 7t/6 − 5t²/6 − 5/32, which is about 1/4 at t = 0.7.
        RIPOSTE_NEAR(evaluate(known.game, known.seeds).epsilon, 121.0 / 480, 1e-12);
    }

    void aMisspeltNameSuggestsTheRightOne() {
        RIPOSTE_CONTAINS(test::refusalOf([] { openGame("vickery"); }), "did you mean \"vickrey\"");
    }
};

RIPOSTE_SUITE(GalleryTest)
#include "gallery_test.moc"
