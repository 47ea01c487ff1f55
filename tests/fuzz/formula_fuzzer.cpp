// The input is tried as a number, a seed, a condition, a payoff, a measure, a table's cell, a
// prior, a joint weight and a mixed seed.
#include "check.h"

#include <riposte/io/compile.h>
#include <riposte/io/format.h>
#include <riposte/io/gallery.h>
#include <riposte/io/spec_edit.h>

#include <cmath>

using namespace riposte;

namespace {

void asNumber(GameSpec& /*spec*/, const std::string& text) {
    const double value = compileNumber(text);
    check(compileNumber(exactNumber(value)) == value, "a number is written to the last bit");
    if (std::abs(value) < 1e300)
        check(std::abs(compileNumber(readableNumber(value)) - value) <= 1e-6 * std::abs(value),
              "a readable number is near its value");
}

void asSeed(GameSpec& spec, const std::string& text) {
    spec.players[0].seed = text;
    const Strategy seed = compile(spec).seeds[0];
    check(seed.types() == Interval{0, 1}, "a seed covers the types");
    if (seed.pieces.size() < 100)
        check(compileStrategy(toSeed(seed), {0, 1}) == seed, "a seed is written to the last bit");
    strategyText(seed, 10);
}

void asCases(GameSpec& spec, const CasesSpec& cases) {
    spec.players[0].payoff = cases;
    if (const std::optional<TableSpec> table = toTable(cases, spec.parameters))
        toCases(*table);
    toRanks(spec);
    prepare(spec);
    spec.players[0].count = "4";
    prepare(spec);
}

void asCondition(GameSpec& spec, const std::string& text) {
    asCases(spec, {{text, "t - a"}, {"", "0"}});
}

void asPayoff(GameSpec& spec, const std::string& text) {
    asCases(spec, {{"", text}});
}

void asMeasure(GameSpec& spec, const std::string& text) {
    spec.measures = {{"measure", {{"", text}}, text.size() % 2 == 0}};
    prepare(spec);
}

void checkTypes(const GameSpec& spec) {
    const PreparedGame game = prepare(spec);
    check(game.seeds[0].types() == game.engine.role(0).prior.types(), "a seed covers the types");
}

void asCurve(GameSpec& spec, const std::string& text) {
    const bool bounded = text.size() % 4 < 2;
    setTypes(spec.players[0], CurveSpec{text.size() % 2 == 0, text, "0", bounded ? "1" : "inf"});
    checkTypes(spec);
}

void asArgument(GameSpec& spec, const std::string& text) {
    const std::string family = familyNames()[text.size() % familyNames().size()];
    std::vector<std::string> arguments{text, "2", "3"};
    arguments.resize(argumentNames(family).size());
    spec.state = StateSpec{"s", UniformSpec{"1", "2"}};
    setTypes(spec.players[0], DistributionSpec{family, arguments});
    checkTypes(spec);
}

void asJoint(GameSpec& spec, const std::string& text) {
    spec.players.push_back(spec.players[0]);
    spec.joint = text;
    checkTypes(spec);
}

void asMixedSeed(GameSpec& spec, const std::string& text) {
    setTypes(spec.players[0], ListedSpec{{"2", "1"}});
    setSeed(spec.players[0], text);
    checkTypes(spec);
}

void asCell(GameSpec& spec, const std::string& text) {
    const TableSpec table{text, {text}, {{text, "0", "0", "0", text}, {"0", text, "0", "0", "0"}}};
    regionFormula(table, 0);
    regionCondition(table, 1);
    spec.players[0].payoff = table;
    compile(spec);
}

} // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    for (const auto use : {asNumber, asSeed, asCondition, asPayoff, asMeasure, asCell, asCurve,
                           asArgument, asJoint, asMixedSeed}) {
        GameSpec spec = blankGame();
        spec.parameters = {{"k", "0.5"}, {"v", "3k"}};
        try {
            use(spec, std::string(bytesOf(data, size)));
        } catch (const InputError& error) {
            check(!error.cause().empty(), "an error has a cause");
        }
    }
    return 0;
}
