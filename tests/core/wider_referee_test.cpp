#include "referee/wider/trial.h"
#include "support/near.h"
#include "support/suite.h"

#include <cmath>

namespace wider = riposte::referee::wider;

/// The judge of the wider games is itself held to regrets that are worked out by hand.
class WiderRefereeTest : public QObject {
    Q_OBJECT

    using Format = wider::Format;

    static wider::Game among(int players, Format format = Format::Auction) {
        return {format, {{.count = players}}};
    }

    static double regretOf(const wider::Game& game, double slope, double intercept = 0) {
        const wider::Law law = game.typesOf(0);
        return wider::bestDeviation(game, {{{law.lo, law.hi, slope, intercept}}}).gain;
    }

    static std::vector<wider::Line> through(const std::function<double(double)>& action, double lo,
                                            double hi, int pieces) {
        std::vector<wider::Line> lines;
        lines.reserve(static_cast<std::size_t>(pieces));
        for (int i = 0; i < pieces; ++i) {
            const double from = std::lerp(lo, hi, 1.0 * i / pieces);
            const double to = std::lerp(lo, hi, (i + 1.0) / pieces);
            const double slope = (action(to) - action(from)) / (to - from);
            lines.push_back({from, to, slope, action(from) - slope * from});
        }
        return lines;
    }

private slots:
    void firstPrice() {
        // Against truthful bids the top type gains the most of (1 − a)^ρ·a⁴.
        wider::Game game = among(5);
        RIPOSTE_NEAR(regretOf(game, 1), 0.2 * std::pow(0.8, 4), 1e-6);
        QCOMPARE(regretOf(game, 0.8), 0.0);
        game.roles[0].power = 0.5;
        RIPOSTE_NEAR(regretOf(game, 1), std::pow(8.0 / 9, 4) / 3, 1e-6);
        QCOMPARE(regretOf(game, 8.0 / 9), 0.0);
        QVERIFY(std::isinf(regretOf(game, 1.1)));
    }

    void tiesAndReserves() {
        // Four bid 0.3 for two units. The top type gets one half of the time, and could always.
        wider::Game game = among(4);
        game.prizes = {1, 1};
        RIPOSTE_NEAR(regretOf(game, 0, 0.3), 0.35, 1e-6);
        game.reserve = 0.4;
        RIPOSTE_NEAR(regretOf(game, 0, 0.3), 0.6, 1e-6);
    }

    void secondPrice() {
        // Against two who bid t/2, a type over 1/2 gets 2t³/3, and t − 1/3 by always winning.
        wider::Game game = among(3);
        game.secondPrice = 1;
        QCOMPARE(regretOf(game, 1), 0.0);
        const double t = std::sqrt(0.5);
        RIPOSTE_NEAR(regretOf(game, 0.5), t - 1.0 / 3 - 2 * t * t * t / 3, 1e-5);
    }

    void tendersAndOligopoly() {
        wider::Game tender = among(3, Format::Tender);
        tender.reserve = 1;
        QCOMPARE(regretOf(tender, 2.0 / 3, 1.0 / 3), 0.0);
        RIPOSTE_NEAR(regretOf(tender, 1), 4.0 / 27, 1e-6);
        // Against three who make 1/2 each, type 0 makes 7/4.
        wider::Game cournot = among(4, Format::Cournot);
        cournot.level = 5;
        RIPOSTE_NEAR(regretOf(cournot, 0, 0.5), 25.0 / 16, 1e-5);
    }

    void lottery() {
        // Against a total of 0.3 the best effort for a prize of 1 is worth (1 − √0.3)².
        wider::Game game = among(4, Format::Lottery);
        game.roles[0].types = wider::Law::listing({1}, {1});
        RIPOSTE_NEAR(regretOf(game, 0, 0.1), std::pow(1 - std::sqrt(0.3), 2) - 0.15, 1e-8);
        QCOMPARE(regretOf(game, 0, 3.0 / 16), 0.0);
    }

    void mixing() {
        // With three bidders and a known prize of 1, all-pay bids are draw².
        wider::Game game = among(3);
        game.allPay = true;
        game.roles[0].types = wider::Law::listing({1}, {1});
        // The chords lie above the curve by 1/(6·100²) on average, which is what the bidder loses.
        const auto bids = through([](double draw) { return draw * draw; }, 0, 1, 100);
        RIPOSTE_NEAR(wider::bestDeviation(game, {bids}).gain, 1e-4 / 6, 1e-9);
    }

    void aGlobalGame() {
        // A type at the cutoff c expects the state to be c and the other to invest half the time.
        wider::Game game{Format::Matrix, {{.count = 2, .noise = 0.1, .actions = {0, 1}}}};
        game.roles[0].matrix = {{{}, {}}, {{-1, 0, 1}, {0, 0, 1}}};
        game.signal = wider::Signal::Uniform;
        game.state = {wider::Law::Kind::Uniform, -1, 2};
        for (const double cutoff : {0.5, 0.6})
            RIPOSTE_NEAR(
                wider::bestDeviation(game, {{{-1.1, cutoff, 0, 0}, {cutoff, 2.1, 0, 1}}}).gain,
                cutoff - 0.5, 1e-5);
    }

    void infeasibleActionsAndUncoveredTypes() {
        QVERIFY(std::isinf(regretOf(among(3), 2.0 / 3, -1e-8)));
        QVERIFY(std::isinf(wider::bestDeviation(among(3), {{{0, 0.999, 2.0 / 3, 0}}}).gain));
    }

    void equivalentRevenues() {
        wider::Game game = among(3);
        RIPOSTE_NEAR(*wider::equivalentRevenue(game), 0.5, 1e-12);
        game.reserve = 0.5;
        RIPOSTE_NEAR(*wider::equivalentRevenue(game), 17.0 / 32, 1e-12);
        game = among(2);
        game.roles[0].types = {wider::Law::Kind::Exponential, 0, wider::endless, 1};
        RIPOSTE_NEAR(*wider::equivalentRevenue(game), 0.5, 1e-11);
    }
};

RIPOSTE_SUITE(WiderRefereeTest)
#include "wider_referee_test.moc"
