#pragma once

#include "dynamics/search/search.h"

namespace riposte::detail {

/// A row of an engine's table of methods, for one game.
struct Method {
    /// Methods that suit the game run first, in the table's order, and then those that merely
    /// apply.
    enum class Fit { None, Applies, Suits };
    /// What the search must hold for the method to be skipped.
    enum class Until {
        /// An equilibrium that it prefers.
        Found,
        /// The same, unless every equilibrium is wanted.
        Satisfied,
        /// The same, and that equilibrium must also be accurate in its actions.
        Accurate
    };
    /// It offers what it finds to the search. It may throw std::range_error, and has then failed.
    using Run = std::function<void(Search&, const Strategies& start)>;

    std::string_view name;
    Fit fit = Fit::Suits;
    Until until = Until::Satisfied;
    /// From the seeds, which may be far from any equilibrium.
    Run run;
    /// From a warm start, such as the equilibrium of a nearby game, to the equilibrium nearest it.
    /// A method may lack one of the two.
    Run resume;
};

/// Resumes each method from each of the starts, until the search needs no more. Throws Cancelled.
void resumeMethods(Search& search, const std::vector<Method>& methods,
                   const std::vector<Strategies>& starts);

/// Runs the methods from the seeds likewise. Once the search needs a fresh start, they are also
/// resumed from the best responses to even play.
void runMethods(Search& search, const std::vector<Method>& methods, const Strategies& seeds);

} // namespace riposte::detail
