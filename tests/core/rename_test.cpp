#include "support/suite.h"

#include <riposte/io/compile.h>
#include <riposte/io/gallery.h>
#include <riposte/io/spec_edit.h>

#include <utility>

using namespace riposte;

class RenameTest : public QObject {
    Q_OBJECT

    static std::string renamed(const std::string& formula, const std::string& from,
                               const std::string& to) {
        GameSpec spec = blankGame();
        spec.players[0].seed = formula;
        renameInFormulas(spec, from, to);
        return std::get<std::string>(spec.players[0].seed);
    }

private slots:
    void onlyWholeNamesChange() {
        QCOMPARE(renamed("2k − k2·k² + (kk/k", "k", "ρ"), "2ρ − k2·ρ² + (kk/ρ");
        QCOMPARE(renamed("1e-3 + 2e + exp(e)", "e", "k"), "1e-3 + 2k + exp(k)");
        QCOMPARE(renamed("2k+1", "k", "e"), "2 e+1");
    }

    void aNameMustBeFree() {
        GameSpec spec;
        spec.parameters = {{"k"}, {"r"}};
        QVERIFY(mayNameParameter(spec, 0, "k") && mayNameParameter(spec, 0, "top"));
        for (const char* name : {"", "t", "a", "r", "max", "2x"})
            QVERIFY2(!mayNameParameter(spec, 0, name), name);
    }

    void everyGalleryGameSurvivesIt() {
        for (const GalleryGame& game : gallery()) {
            GameSpec spec = game.spec;
            for (ParameterSpec& parameter : spec.parameters) {
                const std::string old = std::exchange(parameter.name, "e1" + parameter.name);
                renameInFormulas(spec, old, parameter.name);
            }
            QCOMPARE(prepare(spec).parameters.size(), game.spec.parameters.size());
        }
    }
};

RIPOSTE_SUITE(RenameTest)
#include "rename_test.moc"
