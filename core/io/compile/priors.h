#pragma once

#include "io/compile/site.h"
#include "numerical/model/model.h"

namespace riposte::io {

/// What becomes of a named prior without `bins`.
enum class NamedPriors { Binned, True };

/// The types of player `site.owner` for the exact method. Any but a histogram is an OutsideClass.
Prior compilePrior(const Site& site, NamedPriors named);

/// A role's types, or the state, for the numerical engine.
struct CompiledTypes {
    /// Of positions. It may depend on the state.
    numerical::SharedDistribution distribution;
    Listed listed;
    /// As Role::prior. It is not set if the distribution depends on the state.
    Prior prior;
    bool seesState = false;
};

/// If `seesState` is set in the result, nothing else is.
CompiledTypes compileTypes(const Site& site);

/// The values in rising order, or else the names.
Listed compileListed(const Site& site, const ListedSpec& typed, Key key);

/// The index in Listed::values of the entry that was typed in this place.
inline std::size_t sortedIndex(const Listed& listed, std::size_t place) {
    return listed.typedOrder.empty() ? place : listed.typedOrder[place];
}

} // namespace riposte::io
