#pragma once

#include "io/description.h"

#include <initializer_list>
#include <string_view>

// The parts of a spec as TOML values.
namespace riposte::io {

/// A value with the rows, if any, that go on lines of their own between its opening and closing.
struct TomlValue {
    std::string open;
    std::vector<std::string> rows;
    std::string close;
    std::string rowPath;
};

std::string tomlString(std::string_view text, bool multiline = false);
std::string tomlText(std::string_view text);
std::string tomlKey(const std::string& name);
/// Bare if it reads back as the same text, and otherwise in quotes.
std::string tomlFormula(const std::string& text);
std::string tomlList(const std::vector<std::string>& formulas);
/// `{ key = value, ... }`, without the entries whose value is empty.
std::string tomlTable(std::initializer_list<std::pair<std::string, std::string>> entries);
std::string formulaIfGiven(const std::string& text);
std::string textIfGiven(const std::string& text);
std::string tomlAnyPrior(const AnyPriorSpec& prior);
/// Empty if the player has no bounds and no list.
std::string tomlActions(const PlayerDescription& spec);
std::string onOneLine(const TomlValue& value);
TomlValue tomlAnySeed(const AnySeedSpec& seed);
TomlValue tomlMatrix(const MatrixSpec& matrix);
bool isPlain(const CasesSpec& cases);
TomlValue tomlCases(const CasesSpec& cases, const std::string& valueKey);
TomlValue tomlMeasure(const MeasureSpec& measure);

} // namespace riposte::io
