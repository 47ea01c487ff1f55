#include "support/near.h"
#include "support/suite.h"

#include <riposte/io/compile.h>
#include <riposte/io/game_file.h>
#include <riposte/io/templates.h>

using namespace riposte;

class TemplatesTest : public QObject {
    Q_OBJECT

    using Means = std::vector<double>;

    static std::vector<BidderSpec> uniformBidders(const char* count) { return {{.count = count}}; }

    static QString refusalOf(const AuctionForm& form) {
        try {
            auctionGame(form);
            return {};
        } catch (const InputError& error) {
            return error.what();
        }
    }

private slots:
    // The strategies are the textbooks', and the means follow from the order statistics of U[0, 1].
    void anAuctionHasItsKnownEquilibrium_data() {
        QTest::addColumn<AuctionForm>("form");
        QTest::addColumn<AnySeedSpec>("strategy");
        QTest::addColumn<Means>("means");
        QTest::addColumn<bool>("exact");
        const auto row = [](const char* name, const AuctionForm& form, const AnySeedSpec& strategy,
                            const Means& means, bool exact) {
            QTest::newRow(name) << form << strategy << means << exact;
        };
        using enum PaymentRule;
        const Means plain{1. / 3, 1. / 3, 2. / 3};
        const Means reserved{5. / 12, 1. / 6, 7. / 12, 3. / 4};
        const Means capped{1. / 3, 1. / 6, 1. / 6, 3. / 4};
        row("first price", {}, "t/2", plain, true);
        row("all-pay", {.rule = AllPay}, "t^2/2", plain, true);
        row("first price, reserve", {.reserve = "0.5"},
            SeedPiecesSpec{{"r", "0"}, {"", "(t^2 + r^2)/(2t)"}}, reserved, true);
        row("second price, reserve", {.rule = SecondPrice, .reserve = "0.5"}, "t", reserved, true);
        row("all-pay, reserve", {.rule = AllPay, .reserve = "0.25"},
            SeedPiecesSpec{{"1/2", "0"}, {"", "t^2/2 + 1/8"}}, reserved, true);
        row("unequal second price",
            {.bidders = {{.count = "1"}, {.count = "1", .types = UniformSpec{"0", "2"}}},
             .rule = SecondPrice},
            "t", {5. / 12, 2. / 3, 13. / 12}, true);
        row("five averse", {.bidders = uniformBidders("5"), .risk = RiskAttitude::Power}, "8t/9",
            {20. / 27, 5. / 54, 5. / 6}, false);
        row("three averse, second price",
            {.bidders = uniformBidders("3"),
             .rule = SecondPrice,
             .risk = RiskAttitude::Exponential},
            "t", {1. / 2, 1. / 4, 3. / 4}, false);
        row("tender", {.tender = true}, "(1 + t)/2", {2. / 3, 1. / 3, 1. / 3}, true);
        row("tender of three", {.bidders = uniformBidders("3"), .tender = true}, "(1 + 2t)/3",
            {1. / 2, 1. / 4, 1. / 4}, false);
        row("second-price tender, ceiling", {.rule = SecondPrice, .tender = true, .reserve = "0.5"},
            "t", capped, true);
        row("all-pay tender", {.rule = AllPay, .tender = true}, "1 - (1 - t)^2/2",
            {2. / 3, 1. / 3, 1. / 3}, true);
        row("all-pay tender, ceiling", {.rule = AllPay, .tender = true, .reserve = "0.5"},
            SeedPiecesSpec{{"r", "r - (r - t)^2/2"}, {"", "r"}}, capped, true);
    }

    void anAuctionHasItsKnownEquilibrium() {
        QFETCH(AuctionForm, form);
        QFETCH(AnySeedSpec, strategy);
        QFETCH(Means, means);
        GameSpec spec = auctionGame(form);
        QVERIFY(parseGame(formatGame(spec)) == spec);
        for (PlayerSpec& player : spec.players)
            setSeed(player, strategy);
        const PreparedGame game = prepare(spec);
        QTEST(game.engine.accuracy() == Accuracy::Exact, "exact");
        // A curved strategy is sampled.
        constexpr double sampling = 1e-5;
        RIPOSTE_NEAR(game.engine.evaluate(game.seeds).epsilon, 0, sampling);
        const std::vector<Bounded> found = game.engine.measures(game.seeds);
        QCOMPARE(found.size(), means.size());
        for (std::size_t i = 0; i < means.size(); ++i)
            RIPOSTE_NEAR(found[i].value, means[i], sampling);
    }

    void everyTemplateIsAGameThatSurvivesASave() {
        for (const GameTemplate& each : gameTemplates()) {
            const PreparedGame game = prepare(each.spec);
            QCOMPARE(game.engine.players(), 2U);
            QVERIFY2(game.notes.empty(), each.name.c_str());
            QVERIFY2(parseGame(formatGame(each.spec)) == each.spec, each.name.c_str());
        }
    }

    void slidersFollowTheUnitOfMoney() {
        const GameSpec spec = auctionGame({.bidders = {{.types = UniformSpec{"0", "50000"}}},
                                           .reserve = "20000",
                                           .risk = RiskAttitude::Exponential});
        const std::vector<Parameter> parameters = prepare(spec).parameters;
        QCOMPARE(parameters.size(), 3U);
        QVERIFY(parameters[0].whole);
        QCOMPARE(parameters[1].value, 2.0 / 50'000);
        QCOMPARE(parameters[2].range.hi, 50'000.0);
    }

    void theFormsOwnParametersKeepTheirNames() {
        const GameSpec spec =
            auctionGame({.bidders = {{.count = "n", .types = UniformSpec{"0", "r"}}},
                         .reserve = "1",
                         .parameters = {{"n", "3"}, {"r", "4"}}});
        const PreparedGame game = prepare(spec);
        QCOMPARE(game.parameters.size(), 3U);
        QCOMPARE(game.parameters.back().value, 1.0);
        QCOMPARE(game.engine.players(), 3U);
        QCOMPARE(game.engine.role(0).prior.types().hi, 4.0);
    }

    void formsWithoutAGameAreRefused() {
        QVERIFY(refusalOf({.bidders = {}}).contains("bidders"));
        QVERIFY(
            refusalOf({.rule = PaymentRule::AllPay, .risk = RiskAttitude::Power}).contains("loss"));
        QVERIFY(refusalOf({.bidders = {{.types = DistributionSpec{"exponential", {"1"}}}},
                           .rule = PaymentRule::AllPay,
                           .tender = true})
                    .contains("ceiling"));
    }
};

RIPOSTE_SUITE(TemplatesTest)
#include "templates_test.moc"
