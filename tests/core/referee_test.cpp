#include "referee/referee.h"
#include "support/suite.h"

#include <QTest>

using riposte::referee::Difficulty;

class RefereeTest : public QObject {
    Q_OBJECT

    /// A borderline game gets weaker checks, so their share must not creep up unnoticed.
    static constexpr double mostBorderline = 0.21;

    static void judge(Difficulty difficulty, std::uint64_t first, std::uint64_t count,
                      std::initializer_list<const char*> features = {}) {
        riposte::referee::Report report = riposte::referee::judgeGames(first, count, difficulty);
        QVERIFY2(report.mismatches.empty(),
                 report.mismatches.empty() ? "" : report.mismatches[0].c_str());
        // The games must really be of every kind, or agreeing on them says little.
        for (const char* feature : features)
            QVERIFY2(report.features[feature] >= count / 50, feature);
        if (count > 1)
            QCOMPARE_LE(static_cast<double>(report.features["borderline"]),
                        difficulty == Difficulty::Hard ? mostBorderline * static_cast<double>(count)
                                                       : 0);
    }

private slots:
    void plainGamesInFourUnits() {
        judge(Difficulty::Plain, 0, 2000,
              {"unbounded", "not attained", "two roles", "mixture", "three or more pieces",
               "current strategy is best", "a = t is best"});
    }

    void gamesNudgedOffTheirTies() {
        judge(Difficulty::Hard, 0, 1000, {"unbounded", "not attained", "borderline"});
    }

    void jaggedStrategies() { judge(Difficulty::Jagged, 0, 6); }

    void whatTheSearchReturns() { judge(Difficulty::Solved, 0, 100, {"converged", "judged"}); }

    void gamesThatOnceWentWrong() {
        for (const std::uint64_t seed : {2602U, 3872U, 5690U, 9157U, 11793U, 11801U, 22367U})
            judge(Difficulty::Plain, seed, 1);
        for (const std::uint64_t seed :
             {4802U, 4981U, 6259U, 15912U, 16100U, 20449U, 24279U, 26314U, 107393U, 179098U, 1650U,
              9979U, 110181U, 110816U, 172274U, 178737U, 190117U})
            judge(Difficulty::Hard, seed, 1);
        for (const std::uint64_t seed : {984U, 1082U})
            judge(Difficulty::Solved, seed, 1);
    }

    void gamesThatStillGoWrong() {
        for (const std::uint64_t seed : {133939U, 187672U, 190284U, 195240U}) {
            const auto report = riposte::referee::judgeGames(seed, 1, Difficulty::Hard);
            QEXPECT_FAIL("", "Atoms lie one or two roundings apart, and fit neither reading",
                         Continue);
            QVERIFY(report.mismatches.empty());
        }
    }
};

RIPOSTE_SUITE(RefereeTest)
#include "referee_test.moc"
