#pragma once

#include "io/formula/formula.h"
#include "io/game_file/origin.h"

namespace riposte::io {

/// The player, measure or state that is being compiled, which gives errors and notes their place.
struct Site {
    const Description& spec;
    const Scope& scope;
    std::size_t owner;
    std::vector<Note>& notes;

    [[noreturn]] void fail(Key key, std::size_t row, const std::string& cause) const {
        failAt(spec, {key, owner, row}, cause);
    }

    [[noreturn]] void outside(Key key, std::size_t row, const std::string& cause) const {
        throw OutsideClass(errorAt(spec, {key, owner, row}, cause));
    }

    /// Gives its place to an InputError from `work`, or to a std::invalid_argument.
    template <class Work>
    auto at(Key key, std::size_t row, const Work& work) const {
        try {
            return atField(spec, {key, owner, row}, work);
        } catch (const std::invalid_argument& error) {
            fail(key, row, error.what());
        }
    }

    [[nodiscard]] double number(const std::string& text, Key key, std::size_t row = 0) const {
        return at(key, row, [&] { return checkedSize(evaluateNumber(text, scope)); });
    }

    /// "The", "The first player's" or "The state's".
    [[nodiscard]] std::string whose() const;

    /// `text` continues whose().
    void note(Key key, const std::string& text, bool approximation) const {
        notes.push_back({{key, owner}, whose() + " " + text, approximation});
    }
};

/// What all the parts of a game share.
struct Setting {
    /// Throws InputError.
    Setting(const Description& game, const Overrides& overrides);

    [[nodiscard]] Site site(std::size_t owner) { return {spec, scope, owner, notes}; }

    const Description& spec;
    std::vector<Parameter> parameters;
    /// How many play each role, and in all.
    std::vector<std::size_t> counts;
    std::size_t players = 0;
    Scope scope;
    std::vector<Note> notes;
};

} // namespace riposte::io
