#include <riposte/recognition/recognition.h>

#include "engine/implementation.h"
#include "model/tolerance.h"
#include "recognition/check.h"
#include "recognition/confirmed.h"
#include "recognition/mixtures.h"

#include <cmath>

namespace riposte {
namespace recognition {
namespace {

/// A longer list of formulas would be a table.
constexpr std::size_t mostListedTypes = 12;
/// A sweep's formulas are fitted at this many of its values, and compared at up to so many.
constexpr std::size_t fittedValues = 13;
constexpr std::size_t comparedValues = 101;
/// Their ε is taken at this many: the ends and the middle.
constexpr std::size_t checkedValues = 3;
/// The chance of a coincidence that is borne for a measure, which no ε confirms.
constexpr double measureChance = 1e-4;

/// One solved game.
struct Solved {
    Engine engine;
    const Profile* profile;
    double parameter = 0;
};

/// Up to `count` indices below `size`, evenly spread, with both ends.
std::vector<std::size_t> spreadIndices(std::size_t size, std::size_t count) {
    count = std::min(count, size);
    std::vector<std::size_t> indices(count);
    for (std::size_t k = 1; k < count; ++k)
        indices[k] = k * (size - 1) / (count - 1);
    return indices;
}

std::size_t graphsOf(const Role& role) {
    return std::max<std::size_t>(1, role.listedTypes.size());
}

bool sameShape(const Solved& x, const Solved& y) {
    const std::size_t seats = x.profile->strategies.size();
    bool same = seats == y.profile->strategies.size();
    for (std::size_t seat = 0; same && seat < seats; ++seat)
        same = x.engine.role(seat).listedTypes.size() == y.engine.role(seat).listedTypes.size();
    return same;
}

std::optional<ProfileGuess> guessProfile(std::span<const Solved> games, std::string_view parameter,
                                         const std::stop_token& stop) {
    ProfileGuess guess(games.front().profile->strategies.size());
    for (std::size_t seat = 0; seat < guess.size(); ++seat) {
        const Role& role = games.front().engine.role(seat);
        if (role.listedTypes.size() > mostListedTypes)
            return {};
        const CurveNames names{role.listedTypes.empty() ? "t" : drawSymbol, std::string(parameter)};
        for (std::size_t type = 0; type < graphsOf(role); ++type) {
            const auto graphAt = [&](std::size_t i) {
                return GraphAt{{games[i].engine, *games[i].profile, seat, type},
                               games[i].parameter};
            };
            std::vector<GraphAt> graphs;
            for (const std::size_t i : spreadIndices(games.size(), fittedValues))
                graphs.push_back(graphAt(i));
            std::optional<Piecewise> found = guessPiecewise(graphs, names, stop);
            for (std::size_t i = 0; found && games.size() > 1 && i < games.size(); ++i)
                if (!agrees(*found, graphAt(i)))
                    found.reset();
            if (!found)
                return {};
            guess[seat].push_back(std::move(*found));
        }
    }
    return guess;
}

/// `numbered` names listed types by their place, for a sweep that may move their values.
ClosedForm labelOf(const Listed& types, std::size_t type, bool numbered) {
    if (types.size() == 1)
        return {};
    if (!types.names.empty())
        return nameOf(types.names[type]).form;
    return numbered ? nameOf("no. " + std::to_string(type + 1)).form
                    : decimalOf(types.values[type]).form;
}

std::vector<StrategyFormula> formulasOf(const ProfileGuess& guess, std::span<const Solved> games,
                                        std::string_view parameter, const std::stop_token& stop) {
    const Engine &first = games.front().engine, &last = games.back().engine;
    std::vector<double> values;
    for (const std::size_t i : spreadIndices(games.size(), fittedValues))
        values.push_back(games[i].parameter);
    std::vector<StrategyFormula> formulas(guess.size());
    for (std::size_t seat = 0; seat < guess.size(); ++seat) {
        const Listed& types = first.role(seat).listedTypes;
        if (types.empty())
            formulas[seat].pieces = guess[seat].front().written();
        for (std::size_t type = 0; type < types.size(); ++type)
            formulas[seat].each.push_back(
                {labelOf(types, type, types != last.role(seat).listedTypes),
                 writtenAsMixture(guess[seat][type], first.role(seat), parameter, values, stop)});
    }
    return formulas;
}

/// Whether a plot would show the two as one, at evenly spaced quantiles of the types.
bool lookAlike(const Engine& engine, const Profile& x, const Profile& y) {
    constexpr int quantiles = 200;
    constexpr double visible = 5e-3;
    for (std::size_t seat = 0; seat < x.strategies.size(); ++seat) {
        const Role& role = engine.role(seat);
        int apart = 0;
        for (int k = 0; k < quantiles && role.listedTypes.empty(); ++k) {
            const double type = role.prior.quantile((k + 0.5) / quantiles);
            const double gap = x.strategies[seat].at(type) - y.strategies[seat].at(type);
            apart += std::abs(gap) > visible * role.scale.actions ? 1 : 0;
        }
        // One may fall between the two places of a jump.
        if (apart > 1)
            return false;
    }
    return true;
}

/// The measures under the formulas are known far better than under the numerical answer.
std::vector<ClosedForm> measuresOf(const Engine& engine, const Checked& checked,
                                   std::span<const double> stated,
                                   std::span<const double> statedErrors,
                                   const std::stop_token& stop) {
    constexpr double sensitivity = 4;
    std::vector<ClosedForm> forms;
    for (const auto& [value, integration] : engine.measures(checked.profile.strategies, stop)) {
        const double error =
            integration +
            (sensitivity * checked.samplingError + tolerance::rounding) * std::abs(value);
        // A step "just above" moves a measure by about as much, and is no part of its closed form.
        const double reach = error + sensitivity * tolerance::step * std::abs(value);
        const std::optional<Curve> number = recogniseNumber(value, error, reach, measureChance);
        const std::size_t i = forms.size();
        const bool within =
            number && (stated.empty() || std::abs(number->at(0, 0) - stated[i]) <= statedErrors[i]);
        forms.push_back(within ? number->written.form : ClosedForm{});
    }
    return forms;
}

std::optional<Curve> sweptMeasure(std::span<const SweptEquilibrium> equilibria, std::size_t measure,
                                  std::string_view parameter, const std::stop_token& stop) {
    // An error estimate is several times the error.
    constexpr double estimateOverError = 5;
    std::vector<Sample> samples;
    double sum = 0, size = 0;
    for (const std::size_t i : spreadIndices(equilibria.size(), comparedValues)) {
        const auto [value, error] = equilibria[i].measures.at(measure);
        samples.push_back({equilibria[i].value, 0, value});
        sum += error * error;
        size = std::max(size, std::abs(value));
    }
    const double noise =
        std::sqrt(sum / static_cast<double>(samples.size())) + tolerance::rounding * size;
    if (!std::isfinite(noise))
        return {};
    if (size == 0)
        return constantCurve(numberOf({}), 0);
    return recogniseInParameter(samples, std::string(parameter), {noise / estimateOverError, noise},
                                stop);
}

/// Whether the curve is within the measure's own error at every value.
bool holdsAt(const Curve& curve, std::span<const SweptEquilibrium> equilibria,
             std::size_t measure) {
    double size = 0;
    for (const SweptEquilibrium& each : equilibria)
        size = std::max(size, std::abs(each.measures.at(measure).value));
    return std::ranges::all_of(equilibria, [&](const SweptEquilibrium& each) {
        const auto [value, error] = each.measures.at(measure);
        return std::isfinite(error) &&
               std::abs(curve.at(0, each.value) - value) <= error + tolerance::rounding * size;
    });
}

/// The games at up to `most` of the values. None if they differ in their seats or listed types.
std::vector<Solved> gamesAt(std::span<const SweptEquilibrium> equilibria, std::size_t most,
                            const std::function<Engine(double)>& engineAt,
                            const std::stop_token& stop) {
    std::vector<Solved> games;
    for (const std::size_t i : spreadIndices(equilibria.size(), most)) {
        games.push_back({detail::stoppable(engineAt(equilibria[i].value), stop),
                         equilibria[i].profile, equilibria[i].value});
        if (!sameShape(games.front(), games.back()))
            return {};
    }
    return games;
}

/// Whether the guess takes the actions of this game's equilibrium, wherever the choice matters.
bool agreesWith(const ProfileGuess& guess, const Solved& game) {
    for (std::size_t seat = 0; seat < guess.size(); ++seat)
        for (std::size_t type = 0; type < guess[seat].size(); ++type)
            if (!agrees(guess[seat][type],
                        {{game.engine, *game.profile, seat, type}, game.parameter}))
                return false;
    return true;
}

} // namespace

Recognition recogniseWithin(const Engine& engine, const Profile& equilibrium,
                            std::span<const double> measures, std::span<const double> errors,
                            const std::stop_token& stop) {
    if (equilibrium.strategies.empty() || !std::isfinite(equilibrium.epsilon))
        return {};
    const std::array games{Solved{engine, &equilibrium}};
    const std::optional<ProfileGuess> guess = guessProfile(games, "", stop);
    const std::optional<Checked> checked =
        guess ? check(engine, equilibrium, *guess, 0, stop) : std::nullopt;
    if (!guess || !checked)
        return {};
    return {formulasOf(*guess, games, "", stop), checked->profile.epsilon,
            measuresOf(engine, *checked, measures, errors, stop),
            lookAlike(engine, equilibrium, checked->profile) ? Strategies()
                                                             : checked->profile.strategies};
}

Recognition recogniseBetween(std::string_view parameter,
                             std::span<const SweptEquilibrium> equilibria,
                             const std::function<Engine(double)>& engineAt,
                             const FreshEquilibria& fresh, const std::stop_token& stop) {
    Recognition result;
    if (equilibria.size() < fewestValues)
        return result;
    std::vector<std::optional<Curve>> curves;
    for (std::size_t i = 0; i < equilibria.front().measures.size(); ++i) {
        const std::optional<Curve> curve = sweptMeasure(equilibria, i, parameter, stop);
        curves.push_back(curve && holdsAt(*curve, equilibria, i) ? curve : std::nullopt);
    }
    result.measures.resize(curves.size());
    const std::vector<Solved> games = gamesAt(equilibria, comparedValues, engineAt, stop);
    const std::optional<ProfileGuess> guess =
        games.empty() ? std::nullopt : guessProfile(games, parameter, stop);
    if (!guess && std::ranges::none_of(curves, &std::optional<Curve>::has_value))
        return result;

    const std::optional<std::vector<SweptEquilibrium>> between = fresh();
    if (!between)
        return result;
    for (std::size_t i = 0; i < curves.size(); ++i)
        if (const std::optional<Curve>& curve = curves[i]; curve && holdsAt(*curve, *between, i))
            result.measures[i] = curve->written.form;
    if (!guess)
        return result;
    for (const SweptEquilibrium& each : *between) {
        const Solved game = gamesAt({&each, 1}, 1, engineAt, stop).front();
        // Where the search has found another equilibrium there, the formulas' own ε decides.
        if (!sameShape(games.front(), game) ||
            !(agreesWith(*guess, game) ||
              check(game.engine, *game.profile, *guess, game.parameter, stop)))
            return result;
    }
    double epsilon = 0;
    for (const std::size_t i : spreadIndices(games.size(), checkedValues)) {
        const std::optional<Checked> checked =
            check(games[i].engine, *games[i].profile, *guess, games[i].parameter, stop);
        if (!checked)
            return result;
        epsilon = std::max(epsilon, checked->profile.epsilon);
    }
    result.strategies = formulasOf(*guess, games, parameter, stop);
    result.epsilon = epsilon;
    return result;
}

} // namespace recognition

Recognition recognise(const Engine& engine, const Profile& equilibrium,
                      const std::stop_token& stop) {
    return recognition::recogniseWithin(detail::stoppable(engine, stop), equilibrium, {}, {}, stop);
}

Recognition recogniseSweep(std::string_view parameter, std::span<const SweptEquilibrium> equilibria,
                           const std::function<Engine(double)>& engineAt,
                           const std::stop_token& stop) {
    const auto none = [] { return std::vector<SweptEquilibrium>(); };
    return recognition::recogniseBetween(parameter, equilibria, engineAt, none, stop);
}

} // namespace riposte
