#include "game_text.h"
#include "support/near.h"
#include "support/suite.h"

#include <riposte/design/formats.h>
#include <riposte/design/import.h>
#include <riposte/io/format.h>
#include <riposte/io/gallery.h>

using namespace riposte;

/// The error covers the truth, and is small.
#define RIPOSTE_COVERS(number, truth)                                                              \
    do {                                                                                           \
        RIPOSTE_NEAR((number).value, (truth), (number).error + 1e-12);                             \
        RIPOSTE_NEAR((number).error, 0, 2e-4 * (truth));                                           \
    } while (false)

class FormatsTest : public QObject {
    Q_OBJECT

    static GameSpec gameOf(std::vector<BidderSpec> bidders) {
        return auctionGame({.bidders = std::move(bidders)});
    }

    static FormatPoint solved(const std::optional<FormatPoint>& point) {
        if (!point || !point->solved())
            throw std::runtime_error(point ? point->failure : "not tried");
        return *point;
    }

    /// With the token set no game is solved, and only the closed forms are there.
    static Bounded optimumOf(std::vector<BidderSpec> bidders) {
        std::stop_source stop;
        stop.request_stop();
        return compareFormats(gameOf(std::move(bidders)), {}, {}, stop.get_token()).optimum;
    }

private slots:
    void likeUniformBidders_data() {
        QTest::addColumn<int>("n");
        QTest::addColumn<bool>("tender");
        QTest::newRow("two") << 2 << false;
        QTest::newRow("two sellers") << 2 << true;
        QTest::newRow("three") << 3 << false;
        QTest::newRow("three sellers") << 3 << true;
    }

    void likeUniformBidders() {
        QFETCH(int, n);
        QFETCH(bool, tender);
        const FormatComparison found = compareFormats(
            auctionGame({.bidders = {{.count = std::to_string(n)}}, .tender = tender}),
            {.tender = tender});
        const double best = n == 2 ? 5.0 / 12 : 17.0 / 32;
        RIPOSTE_COVERS(found.optimum, best);
        QVERIFY(found.warnings.empty() && !found.band);
        for (const FormatResult& format : found.formats) {
            RIPOSTE_COVERS(solved(format.unreserved).revenue, (n - 1.0) / (n + 1));
            RIPOSTE_COVERS(solved(format.unreserved).surplus, 1.0 / (n + 1));
            RIPOSTE_COVERS(solved(format.unreserved).efficiency, 1);
            RIPOSTE_COVERS(solved(format.best).revenue, best);
            RIPOSTE_COVERS(solved(format.best).efficiency, 1 - std::pow(0.5, n + 1));
            const bool leastBid = format.rule == PaymentRule::AllPay && !tender;
            RIPOSTE_NEAR(solved(format.best).reserve, std::pow(0.5, leastBid ? n : 1), 1e-6);
        }
    }

    void aWeakAndAStrongBidder() {
        const FormatComparison found = compareFormats(openGame("first-price-asymmetric"));
        RIPOSTE_COVERS(found.optimum, 31.0 / 48);
        RIPOSTE_NEAR(solved(found.formats[0].unreserved).revenue.value, 0.459005, 2e-6);
        RIPOSTE_COVERS(solved(found.formats[1].unreserved).revenue, 5.0 / 12);
        // Second price earns 5/12 + 3r²/4 − 2r³/3 for r up to 1, and less beyond.
        RIPOSTE_NEAR(solved(found.formats[1].best).reserve, 0.75, 1e-6);
        RIPOSTE_COVERS(solved(found.formats[1].best).revenue, 107.0 / 192);
        // Amann and Leininger: the weak bidder of value t bids as the strong one of value 2√t.
        RIPOSTE_COVERS(solved(found.formats[2].unreserved).revenue, 13.0 / 30);

        const FormatPoint best = solved(found.formats[0].best);
        QVERIFY(best.revenue.value < found.optimum.value && found.formats[0].reserveError < 0.05);
        for (const double side : {-0.03, 0.03}) {
            const PreparedGame near =
                prepare(found.game(PaymentRule::FirstPrice, best.reserve + side));
            QVERIFY(solve(near.engine, near.seeds).best.measures[0] < best.revenue.value);
        }
    }

    void theOptimumIsIroned() {
        // Three quarters of the values lie under 1/2. An ironed virtual value is below x with
        // chance 1/2 + 3x/4 up to the level of the ironing, and 3/4 + x/4 beyond.
        const double level = (2 / std::sqrt(3.0) - 1) / (std::sqrt(3.0) - 1);
        const double twoSteps = 1 - (std::pow(0.5 + 0.75 * level, 3) - 0.125) * 4 / 9 -
                                (1 - std::pow(0.75 + 0.25 * level, 3)) * 4 / 3;
        const Bounded stepped = optimumOf({{.types = BinsSpec{{"0", "0.5", "1"}, {"3", "1"}}}});
        RIPOSTE_COVERS(stepped, twoSteps);
        // Virtual values of 1 and 4 with chances 3/4 and 1/4 are 0 and 4.
        const Bounded listed = optimumOf({{.types = ListedSpec{{"1", "4"}, {}, {"3", "1"}}}});
        RIPOSTE_COVERS(listed, 4 * 7.0 / 16);
        // Past a gap from 1 to 3 the virtual values 2v − 4 are 2 and more, and all others are below
        // 0.
        const Bounded gap = optimumOf({{.types = BinsSpec{{"0", "1", "3", "4"}, {"1", "0", "1"}}}});
        RIPOSTE_COVERS(gap, 4 - 2 * 0.25 - 7.0 / 6);
        const Bounded many = optimumOf({{.count = "500"}});
        RIPOSTE_COVERS(many, 499.0 / 501);
        // The virtual value is v − 1.
        const Bounded tail = optimumOf({{.types = DistributionSpec{"exponential", {"1"}}}});
        RIPOSTE_COVERS(tail, 2 / std::exp(1.0) - 0.5 / std::exp(2.0));
    }

    void listedAndSmoothValues() {
        // With a reserve of 2, the price is 2 unless no value reaches it, and 3 if two do reach 3.
        for (const FormatResult& format :
             compareFormats(gameOf({{"", "3", ListedSpec{{"1", "2", "3"}}}})).formats)
            RIPOSTE_COVERS(solved(format.best).revenue, 59.0 / 27);
        const FormatComparison smooth =
            compareFormats(gameOf({{.types = DistributionSpec{"exponential", {"1"}}}}));
        RIPOSTE_NEAR(solved(smooth.formats[0].best).reserve, 1, smooth.formats[0].reserveError);
        RIPOSTE_NEAR(solved(smooth.formats[0].best).revenue.value, smooth.optimum.value, 1e-6);
        RIPOSTE_COVERS(solved(smooth.formats[0].unreserved).efficiency, 1);
    }

    void likeRolesAreJoinedAndUnusedParametersDropped() {
        GameSpec game =
            gameOf({{"A", "1", UniformSpec{"0", "top"}}, {"B", "1", UniformSpec{"0", "top"}}});
        game.parameters.push_back({"top", "3e6"});
        const FormatComparison found = compareFormats(game);
        QCOMPARE(found.form.bidders.size(), 1U);
        QCOMPARE(found.form.parameters.size(), 1U);
        RIPOSTE_COVERS(solved(found.formats[0].best).revenue, 1.25e6);
    }

    void whereItDoesNotApply() {
        const auto refusal = [](const GameSpec& game, const FormatOptions& options = {}) {
            return test::refusalOf([&] { compareFormats(game, options); });
        };
        RIPOSTE_CONTAINS(refusal(openGame("common-value")), "another player's type");
        GameSpec linked = openGame("first-price");
        linked.joint = "1 + t*t'";
        RIPOSTE_CONTAINS(refusal(linked), "independent");
        RIPOSTE_CONTAINS(refusal(gameOf({{.types = ListedSpec{.names = {"weak", "strong"}}}})),
                         "names");
        RIPOSTE_CONTAINS(refusal(gameOf({{.types = UniformSpec{"2", "3"}}}), {true, 1.0}),
                         "no cost is below");
        RIPOSTE_CONTAINS(
            refusal(gameOf({{.types = DistributionSpec{"exponential", {"1"}}}}), {true}),
            "buyer's value");
        RIPOSTE_CONTAINS(compareFormats(openGame("procurement")).warnings.at(0).c_str(), "tender");
    }

    void cancellingKeepsWhatIsFinished() {
        std::stop_source stop;
        const FormatComparison found = compareFormats(
            openGame("first-price-asymmetric"), {},
            [&stop](const FormatComparison&) { stop.request_stop(); }, stop.get_token());
        QVERIFY(found.cancelled && found.done >= 1 && found.done <= 6 && !found.formats[0].best);
    }

    void theBandShrinksWithTheRootOfTheSample() {
        const auto bandOf = [](const std::string& count) {
            const BinsSpec bins{{"0", "0.25", "0.5", "0.75", "1"}, {count, count, count, count}};
            return compareFormats(gameOf({{.types = bins}})).band.value_or(SamplingBand{});
        };
        // The mean of the lower of two values moves by (1 − v)² − 1/3 for each value counted. Over
        // the four bins that has a standard deviation of 0.2877.
        for (const int count : {100, 10'000}) {
            const SamplingBand band = bandOf(std::to_string(count));
            const double width = 2 * 1.645 * 0.2877 / std::sqrt(4 * count);
            QVERIFY(band.revenue.at(0).contains(1.0 / 3) && band.bestReserve.contains(0.5));
            RIPOSTE_NEAR(band.revenue[0].width(), width, 0.2 * width);
        }
        QCOMPARE(bandOf("1").observations, 0U);
    }

    void fromTheExampleFileToTheAdvice() {
        // The file has bids of three bidders whose values are uniform up to 1.5 appraisals.
        const Sheet sheet = readSheet(readFile(RIPOSTE_SOURCE_DIR "/docs/generated-bids.csv"), "f",
                                      {.groupBy = "sale"});
        const ImportedPrior imported =
            importPrior(sheet, openGame("first-price"),
                        {.column = 3, .scaleBy = 2, .bids = BidFormat::FirstPrice});
        QVERIFY(imported.warnings.empty());
        const GameSpec saved = parseGame(formatGame(imported.game));
        QVERIFY(saved == imported.game);
        const SamplingBand band = compareFormats(saved).band.value_or(SamplingBand{});
        QCOMPARE(band.observations, 900U);
        QVERIFY(band.bestReserve.contains(0.75) && band.revenue.at(0).contains(0.5));
    }
};

RIPOSTE_SUITE(FormatsTest)
#include "formats_test.moc"
