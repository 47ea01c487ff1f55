#pragma once

#include "referee/wider/grammar/play.h"

#include <map>

namespace riposte::referee::grammar {

/// What a player of each role faces in one scenario. The Play must outlive it.
class Rivals {
public:
    Rivals(const Play& play, std::size_t scenario);

    [[nodiscard]] Outlook outlook(std::size_t role, double action) const;

private:
    /// How many players of each role.
    using Counts = std::vector<int>;

    [[nodiscard]] Counts othersOf(std::size_t role) const;
    void sumMoments();
    void transformSums();
    void tabulateAreas();
    [[nodiscard]] double goodOf(std::size_t role, double action) const;
    void addRanks(std::size_t role, double action, Outlook& outlook) const;
    /// The integral, up to `level`, of the chance that all these players' actions are lower.
    [[nodiscard]] double areaOf(const Counts& counts, double level) const;

    const Play& play_;
    const Game& game_;
    std::size_t scenario_;
    /// For each role, the part of its outlook that no action of its own changes.
    std::vector<Outlook> moments_;

    /// The nodes z, their spacing in log z, and for each role log E exp(−z·S) and the chance that S
    /// is 0.
    std::vector<double> rates_;
    double step_ = 0;
    std::vector<std::vector<double>> transforms_;
    std::vector<double> idle_;

    /// areaOf() at each knot.
    std::map<Counts, std::vector<double>> areas_;
};

/// One for each scenario.
std::vector<Rivals> rivalsOf(const Play& play);

} // namespace riposte::referee::grammar
