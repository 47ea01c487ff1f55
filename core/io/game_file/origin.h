#pragma once

#include "io/description.h"
#include "io/formula/formula.h"

#include <map>

namespace riposte {

struct Origin::Text {
    std::string fileName;
    /// Decoded, and valid TOML.
    std::string toml;
    /// A row on the same line as the row before it has no entry.
    std::map<Field, std::size_t> lines;
    /// Empty, or a sentence that names the code page that had to be guessed.
    std::string encodingGuess;
};

namespace io {

/// For each line on which an entry starts, the path of the first, such as "player.0.table.theta".
using Anchors = std::map<std::size_t, std::string>;

/// The spec in `text.toml`, without an origin. Fills in `text.lines`, and `anchors` if given.
Description readSpec(Origin::Text& text, Anchors* anchors = nullptr);

/// The keys of a table's columns, in the order of RegionSpec.
inline constexpr std::array<const char*, 5> columnKeys{"theta", "rho", "theta_other", "rho_other",
                                                       "phi"};

inline Key columnKey(std::size_t column) {
    return static_cast<Key>(static_cast<std::size_t>(Key::Theta) + column);
}

/// `cause` with the name of the field before it, and with the field's file and line.
InputError errorAt(const Description& spec, Field field, const std::string& cause);

[[noreturn]] inline void failAt(const Description& spec, Field field, const std::string& cause) {
    throw errorAt(spec, field, cause);
}

/// Runs `work`, and gives any InputError from it the field as its place.
template <class Work>
auto atField(const Description& spec, Field field, const Work& work) {
    try {
        return work();
    } catch (const OutsideClass& error) {
        throw OutsideClass(errorAt(spec, field, error.cause()));
    } catch (const InputError& error) {
        failAt(spec, field, error.cause());
    }
}

} // namespace io
} // namespace riposte
