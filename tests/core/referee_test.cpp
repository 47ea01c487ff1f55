#include "referee/referee.h"
#include "support/suite.h"

#include <QTest>

using riposte::referee::Difficulty;

class RefereeTest : public QObject {
    Q_OBJECT

    static void judge(Difficulty difficulty, std::uint64_t first, std::uint64_t count,
                      std::initializer_list<const char*> features = {}) {
        riposte::referee::Report report = riposte::referee::judgeGames(first, count, difficulty);
        QVERIFY2(report.mismatches.empty(),
                 report.mismatches.empty() ? "" : report.mismatches[0].c_str());
        // The games must really be of every kind, or agreeing on them says little.
        for (const char* feature : features)
            QVERIFY2(report.features[feature] >= count / 50, feature);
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

    void gamesThatOnceWentWrong() {
        for (const std::uint64_t seed : {2602U, 3872U, 5690U, 9157U, 11793U, 11801U, 22367U})
            judge(Difficulty::Plain, seed, 1);
        for (const std::uint64_t seed :
             {4802U, 4981U, 6259U, 15912U, 16100U, 20449U, 24279U, 26314U, 107393U, 179098U})
            judge(Difficulty::Hard, seed, 1);
    }
};

RIPOSTE_SUITE(RefereeTest)
#include "referee_test.moc"
