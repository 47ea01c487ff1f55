#pragma once

#include "dynamics/search/search.h"

namespace riposte::numerical {

/// One equilibrium at ever finer levels, each with a quarter of the error of the one before.
/// ε costs more than most levels do, so only those from the method's usual last are certified.
class Levels {
public:
    Levels(detail::Search& search, std::string_view method) : search_(search), method_(method) {}

    /// Shows a level that is not yet the last. `error` is a guess at its relative ε.
    void pass(Strategies strategies, double error);
    /// Certifies and offers a level. Returns whether a finer one is needed, and is likely to help.
    bool offer(Strategies strategies);

private:
    detail::Search& search_;
    std::string_view method_;
    std::vector<Strategies> rougher_;
    double excess_ = infinity;
};

} // namespace riposte::numerical
