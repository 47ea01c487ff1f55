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

    static PreparedGame atEquilibrium(const GalleryGame& game, const Overrides& overrides = {}) {
        GameSpec spec = game.spec;
        const std::vector<AnySeedSpec> known = equilibriumOf(game.reference);
        for (std::size_t i = 0; i < known.size(); ++i)
            setSeed(spec.players.at(i), known[i]);
        return prepare(spec, overrides);
    }

    /// The largest gap from the stated measures.
    static double measureGap(const PreparedGame& game, const Strategies& strategies) {
        const std::vector<std::string>& names = game.engine.measureNames();
        const std::vector<Bounded> values = game.engine.measures(strategies);
        double gap = 0;
        for (const auto& [name, formula] : current().reference.measures) {
            const auto index = std::ranges::find(names, name) - names.begin();
            const double known = compileNumber(formula, game.parameters);
            gap = std::max(gap, std::abs(values.at(static_cast<std::size_t>(index)).value - known) /
                                    std::max(1.0, std::abs(known)));
        }
        return gap;
    }

    /// The largest gap in action between the 1st and 99th percentile, as a share of their range.
    static double actionGap(const Role& role, const Strategy& found, const Strategy& known) {
        double gap = 0;
        for (int i = 0; i < 98; ++i) {
            const double position = role.prior.quantile(0.0137 + i / 100.0);
            gap = std::max(gap, std::abs(found.at(position) - known.at(position)));
        }
        return gap == 0 ? 0 : gap / known.actions().width();
    }

    /// It has no strategies if the command fails.
    static Profile foundProfile(const PreparedGame& start) {
        const std::string& command = current().reference.foundBy;
        if (command == "iterate") {
            const Iteration iteration = iterate(start.engine, start.seeds, {});
            return iteration.outcome == Outcome::Converged ? iteration.equilibria.at(0) : Profile();
        }
        const Solution solution =
            solve(start.engine, start.seeds,
                  {.timeLimit = 60, .all = command == "solve --all", .recognise = false});
        if (solution.outcome != Outcome::Converged)
            return {};
        if (command == "solve")
            return solution.best.profile;
        return std::ranges::min(solution.equilibria, {},
                                [&start](const Candidate& each) {
                                    return measureGap(start, each.profile.strategies);
                                })
            .profile;
    }

private slots:
    void isComplete_data() { everyGame(); }
    void isComplete() {
        const auto& [name, spec, reference] = current();
        for (const std::string& text :
             {spec.title, spec.description, reference.group, reference.source, reference.answer})
            QVERIFY(!text.empty());
        QVERIFY(equilibriumOf(reference).size() == spec.players.size() ||
                (equilibriumOf(reference).empty() && !reference.measures.empty()));
        QVERIFY(!spec.measures.empty());
        QVERIFY(std::ranges::none_of(prepare(spec).notes, &Note::warning));
        QVERIFY(readFile(RIPOSTE_SOURCE_DIR "/docs/gallery.md").find(reference.answer) !=
                std::string::npos);
        GameSpec rewritten = readGame(RIPOSTE_SOURCE_DIR "/resources/games/" + name + ".toml");
        rewritten.origin = {};
        QVERIFY(parseGame(formatGame(rewritten)) == rewritten);
    }

    void theKnownAnswerHoldsAlongEachSlider_data() {
        QTest::addColumn<bool>("unused");
        for (const GalleryGame& game : gallery())
            if (!equilibriumOf(game.reference).empty())
                QTest::newRow(game.name.c_str()) << true;
    }
    void theKnownAnswerHoldsAlongEachSlider() {
        std::vector<Overrides> settings(1);
        for (const auto& [name, value, range, whole] : compileParameters(current().spec))
            if (std::isfinite(range.width())) {
                for (const double end : {range.lo, range.hi})
                    QVERIFY(std::ranges::none_of(prepare(current().spec, {{name, end}}).notes,
                                                 &Note::warning));
                for (const double share : {0.1, 0.9}) {
                    const double setting = std::lerp(range.lo, range.hi, share);
                    settings.push_back({{name, whole ? std::round(setting) : setting}});
                }
            }
        for (const Overrides& overrides : settings) {
            const PreparedGame known = atEquilibrium(current(), overrides);
            const bool sampled = std::ranges::any_of(known.notes, &Note::approximation);
            const bool exact = known.engine.accuracy() == Accuracy::Exact;
            const double tolerance = sampled ? 2e-5 : exact ? 1e-12 : 1e-8;
            const double stakes = exact ? 1 : known.engine.role(0).scale.payoffs;
            RIPOSTE_NEAR(known.engine.evaluate(known.seeds).epsilon / stakes, 0, tolerance);
            RIPOSTE_NEAR(measureGap(known, known.seeds), 0, tolerance);
        }
    }

    /// In the exact games, types that never trade may do anything, so those profiles are compared
    /// only by what they earn.
    void theKnownAnswerIsFound_data() { everyGame(); }
    void theKnownAnswerIsFound() {
        const PreparedGame start = prepare(current().spec);
        const bool exact = start.engine.accuracy() == Accuracy::Exact;
        const Profile found = foundProfile(start);
        QVERIFY(!found.strategies.empty());
        const double tolerance = current().reference.foundBy == "iterate" ? 1e-7
                                 : exact                                  ? 1e-3
                                                                          : 1e-5;
        RIPOSTE_NEAR(measureGap(start, found.strategies), 0, tolerance);
        if (equilibriumOf(current().reference).empty())
            return;
        const Profile known = start.engine.evaluate(atEquilibrium(current()).seeds);
        for (std::size_t seat = 0; seat < found.strategies.size(); ++seat) {
            const Role& role = start.engine.role(seat);
            const std::size_t index = seat % known.strategies.size();
            RIPOSTE_NEAR(found.expectedPayoffs[seat], known.expectedPayoffs[index],
                         tolerance * (exact ? 1 : std::max(1.0, role.scale.payoffs)));
            if (!exact)
                RIPOSTE_NEAR(actionGap(role, found.strategies[seat], known.strategies[index]), 0,
                             1e-4);
        }
    }

    /// θ, ρ, θ′, ρ′, φ, β and α as the paper prints them, but for the buyer's ρ′.
    void thePapersGamesAreItsTableOne() {
        const std::vector<std::tuple<const char*, std::size_t, const char*>> rows{
            {"first-price", 0, "0,1/2,1; 0,-1/2,-1; 0,0,0; 0,0,0; 0,0,0; 0,0; -1"},
            {"vickrey", 0, "0,1/2,1; 0,0,0; 0,0,0; 0,-1/2,-1; 0,0,0; 0,0; -1"},
            {"vicious-vickrey", 0,
             "0,(1-k)/2,1-k; k,k/2,0; -k,-k/2,0; 0,(k-1)/2,k-1; 0,0,0; 0,0; -1"},
            {"supply-chain", 0, "-1,-1,0; 1,1,0; 0,0,0; 0,0,0; 0,0,0; v,v; 1"},
            {"bargaining", 0, "-1,-1,0; 1-k,1-k,0; 0,0,0; k,k,0; 0,0,0; 0,0; -1"},
            {"bargaining", 1, "0,1,1; 0,-k,-k; 0,0,0; 0,k-1,k-1; 0,0,0; 0,0; -1"},
            {"all-pay", 0, "0,1/2,1; -1,-1,-1; 0,0,0; 0,0,0; 0,0,0; 0,0; -1"},
            {"voluntary-participation", 0, "0,1; 0,-1/2; 0,0; 0,1/2; 0,-C/2; C; 1"},
            {"shared-good", 0, "0,1/2,1; 0,-1/4,-1/2; 0,0,0; 1/2,1/4,0; 0,0,0; 0,0; -1"}};
        for (const auto& [name, role, printed] : rows) {
            const GalleryGame& game = *findGalleryGame(name);
            const auto& table = std::get<TableSpec>(game.spec.players[role].payoff);
            std::string text;
            for (std::size_t column = 0; column < RegionSpec().size(); ++column)
                for (const RegionSpec& region : table.regions)
                    text += region[column] + (&region == &table.regions.back() ? "; " : ",");
            for (const std::string& cut : table.beta)
                text += cut + (&cut == &table.beta.back() ? "; " : ",");
            QCOMPARE(text + table.alpha, printed);
            QCOMPARE(game.reference.group, "From the paper");
        }
    }

    /// The paper's Table 1 prints the buyer's ρ′ as 1 − k, where k − 1 is meant.
    void theBargainingTableAsPrintedFailsItsOwnEquilibrium() {
        GalleryGame printed = *findGalleryGame("bargaining");
        for (const std::size_t region : {1, 2})
            std::get<TableSpec>(printed.spec.players[1].payoff).regions[region][3] = "1-k";
        const PreparedGame known = atEquilibrium(printed);
        // A buyer above 1/3 now loses 7t/6 − 5t²/6 − 5/32, which is about 1/4 at t = 0.7.
        RIPOSTE_NEAR(known.engine.evaluate(known.seeds).epsilon, 121.0 / 480, 1e-12);
    }

    void aMisspeltNameSuggestsTheRightOne() {
        RIPOSTE_CONTAINS(test::refusalOf([] { openGame("vickery"); }), "did you mean \"vickrey\"");
    }
};

RIPOSTE_SUITE(GalleryTest)
#include "gallery_test.moc"
