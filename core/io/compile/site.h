#pragma once

#include "io/formula/formula.h"
#include "io/game_file/origin.h"

#include <riposte/io/compile.h>

namespace riposte::io {

/// The player or measure that is being compiled, which gives errors and notes their place.
struct Site {
    const GameSpec& spec;
    const Scope& scope;
    std::size_t owner;
    std::vector<Note>& notes;

    [[noreturn]] void fail(Key key, std::size_t row, const std::string& cause) const {
        failAt(spec, {key, owner, row}, cause);
    }

    template <class Work>
    auto at(Key key, std::size_t row, const Work& work) const {
        return atField(spec, {key, owner, row}, work);
    }

    [[nodiscard]] double number(const std::string& text, Key key, std::size_t row = 0) const {
        return at(key, row, [&] { return checkedSize(evaluateNumber(text, scope)); });
    }

    /// `text` continues "The" or "The first player's".
    void note(Key key, const std::string& text, bool approximation) const {
        const char* whose = spec.players.size() == 1 ? "The "
                            : owner == 0             ? "The first player's "
                                                     : "The second player's ";
        notes.push_back({{key, owner}, whose + text, approximation});
    }
};

Prior compilePrior(const Site& site, const PriorSpec& typed);
Payoff compilePayoff(const Site& site, const PayoffSpec& typed);

/// The cases of a payoff or a measure, with abs, min and max written out.
std::vector<MeasureCase> compileCases(const Site& site, const CasesSpec& typed, Key whenKey,
                                      Key valueKey);

} // namespace riposte::io
