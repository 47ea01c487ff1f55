#pragma once

#include "dynamics/search/search.h"
#include "numerical/model/model.h"

namespace riposte::numerical {

/// One equilibrium at ever finer levels, each with a quarter of the error of the one before.
/// ε costs more than most levels do, so only those from the method's usual last are certified.
class Levels {
public:
    Levels(detail::Search& search, std::shared_ptr<const Model> model, std::string_view method)
        : search_(search), model_(std::move(model)), method_(method) {}

    /// Shows a level that is not yet the last. `error` is a guess at its relative ε.
    void pass(Strategies strategies, double error);
    /// Certifies and offers a level. Returns whether a finer one is needed, and is likely to help.
    bool offer(Strategies strategies);

    /// For a method that can go no further: offers the last level, unless it has been offered.
    void offerLastPassed();

private:
    detail::Search& search_;
    std::shared_ptr<const Model> model_;
    std::string_view method_;
    std::vector<Strategies> rougher_;
    bool offered_ = false;
    double excess_ = infinity;
};

} // namespace riposte::numerical
