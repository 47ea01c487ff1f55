#include <riposte/io/tidy_sweep.h>

#include <riposte/analysis/outline.h>
#include <riposte/analysis/verify.h>
#include <riposte/io/compile.h>
#include <riposte/io/formula_seed.h>

#include <cmath>

namespace riposte {
namespace {

/// Of the scale of actions and of the probability: a plot shows no difference smaller than this.
constexpr double visibleInPlot = 5e-3;

/// The strategy with the formula's actions in the pieces where the two visibly differ.
Strategy broughtTo(const Strategy& formula, Strategy strategy, const Role& role) {
    std::vector<Interval> apart;
    for (const Piece& piece : strategy.pieces) {
        const auto differs = [&](double share) {
            const double type = std::lerp(piece.from, piece.to, share);
            return std::abs(piece.at(type) - formula.at(type)) > visibleInPlot * role.scale.actions;
        };
        if (!differs(0.1) && !differs(0.5) && !differs(0.9))
            continue;
        if (apart.empty() || apart.back().hi < piece.from)
            apart.push_back({piece.from, piece.to});
        apart.back().hi = piece.to;
    }
    for (const Interval& types : apart) {
        // A narrower range lies between the two places of a jump.
        if (role.prior.cdf(types.hi) - role.prior.cdf(types.lo) <= visibleInPlot)
            continue;
        Strategy part;
        for (const Piece& piece : formula.pieces)
            if (piece.to > types.lo && piece.from < types.hi)
                part.pieces.push_back(
                    {types.clamp(piece.from), types.clamp(piece.to), piece.slope, piece.intercept});
        strategy = spliced(strategy, part);
    }
    return strategy;
}

bool hasMeasuresOf(const SweepRow& row, std::span<const Bounded> measures) {
    for (std::size_t i = 0; i < measures.size(); ++i)
        if (!(std::abs(measures[i].value - row.measures[i]) <=
              row.measureErrors[i] + measures[i].error))
            return false;
    return true;
}

/// Returns whether the row now agrees with the formulas.
bool tidyRow(const Engine& engine, const Parameter& parameter, const Recognition& formulas,
             SweepRow& row, const std::stop_token& stop) {
    Strategies strategies = row.profile.strategies;
    if (strategies.size() != formulas.strategies.size())
        return false;
    for (std::size_t seat = 0; seat < strategies.size(); ++seat)
        if (const Role& role = engine.role(seat); role.listedTypes.empty())
            strategies[seat] = broughtTo(
                compileRoleStrategy(formulaSeed(formulas.strategies[seat]), role, {&parameter, 1}),
                strategies[seat], role);
    if (strategies == row.profile.strategies)
        return true;
    Verification tidied = verify(engine, strategies, {.tolerance = row.target}, stop);
    if (!tidied.equilibrium || !hasMeasuresOf(row, engine.measures(strategies, stop)))
        return false;
    row.profile = std::move(tidied.profile);
    return true;
}

} // namespace

void tidySweep(const PreparedSource& source, std::string_view parameter, std::span<SweepRow> rows,
               Recognition& formulas, const std::stop_token& stop) {
    for (SweepRow& row : rows) {
        if (stop.stop_requested())
            throw Cancelled();
        if (!formulas.found() || !row.met())
            continue;
        try {
            if (!tidyRow(source(row.value).engine, {std::string(parameter), row.value}, formulas,
                         row, stop))
                formulas.strategies.clear();
        } catch (const InputError&) {
            // A formula that is 0/0 at this value says nothing of the row.
            continue;
        }
    }
}

} // namespace riposte
