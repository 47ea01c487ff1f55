#include <riposte/dynamics/solve.h>

#include "dynamics/search/errors.h"
#include "dynamics/search/method.h"
#include "engine/implementation.h"
#include "recognition/confirmed.h"

#include <cmath>
#include <stdexcept>
#include <utility>

namespace riposte {
namespace {

bool usable(const Engine& engine, const Strategies& strategies) {
    return engine.seats(strategies.size()) &&
           std::ranges::none_of(strategies,
                                [](const Strategy& each) { return each.pieces.empty(); });
}

void requireMethod(const Engine& engine, const Strategies& seeds, const std::string& name) {
    std::string known;
    for (const std::string& each : methodsFor(engine, seeds)) {
        if (each == name)
            return;
        known += (known.empty() ? "" : ", ") + each;
    }
    throw std::invalid_argument("no method \"" + name +
                                "\" applies to this game; those that do are " + known);
}

/// A nearby game's strategies, made to cover this game's types and keep within its bounds.
Strategies stretchedTo(const Engine& engine, Strategies strategies) {
    for (std::size_t seat = 0; seat < strategies.size(); ++seat) {
        const Interval from = strategies[seat].types();
        const Interval to = engine.role(seat).prior.types();
        if (from != to) {
            std::vector<Knot> knots = knotsOf(strategies[seat]);
            for (Knot& knot : knots)
                knot.type = std::lerp(to.lo, to.hi, (knot.type - from.lo) / from.width());
            strategies[seat] = Strategy::through(knots);
        }
        strategies[seat] = engine.role(seat).nearestAllowed(strategies[seat]);
    }
    return strategies;
}

/// Whether a middling type or a high one shows that the strategies miss their target.
bool plainlyMisses(const detail::Search& search, const Strategies& strategies) {
    for (std::size_t seat = 0; seat < strategies.size(); ++seat) {
        const ExpectedPayoff payoff = search.engine().facing(seat, strategies);
        for (const double rank : {0.5, 0.9}) {
            const double type = search.engine().role(seat).prior.quantile(rank);
            if (payoff.best(type) - payoff.at(type, strategies[seat].at(type)) >
                search.target(seat))
                return true;
        }
    }
    return false;
}

/// The engine's methods that apply, or just the one that is named.
std::vector<detail::Method> tableFor(const Engine& engine, const Strategies& seeds,
                                     std::string_view name) {
    std::vector<detail::Method> methods = engine.implementation().methods(seeds);
    std::erase_if(methods, [name](const detail::Method& method) {
        return method.fit == detail::Method::Fit::None || !(name.empty() || method.name == name);
    });
    if (!name.empty() && !methods.empty() && !methods[0].run)
        methods[0].run = methods[0].resume;
    return methods;
}

/// Whether seeds that are an equilibrium are kept, or ranked like any other.
enum class Seeds { Given, Default };

Solution run(detail::Search& search, const Strategies& seeds, Seeds origin,
             const std::vector<Strategies>& starts, std::string_view method = {}) {
    const Engine& engine = search.engine();
    bool offered = false, interrupted = false;
    const auto offerSeeds = [&] {
        offered = true;
        search.setRequested(origin == Seeds::Given);
        search.offer(search.closingEngine().evaluate(seeds, search.closed()), "the seed");
        search.setRequested(false);
    };
    const auto attempt = [&interrupted](const auto& work) {
        try {
            work();
        } catch (const Cancelled&) {
            interrupted = true;
        }
    };
    attempt([&] {
        const std::vector<detail::Method> methods = tableFor(engine, seeds, method);
        search.setRequested(true);
        resumeMethods(search, methods, starts);
        search.setRequested(false);
        // A numerical ε is dear, so that of plainly poor seeds waits until it is known to be
        // needed.
        if (method.empty() && !search.satisfied() &&
            (engine.accuracy() == Accuracy::Exact || !plainlyMisses(search, seeds)))
            offerSeeds();
        runMethods(search, methods, seeds);
    });
    const auto hasNothing = [&search] { return search.best().profile.strategies.empty(); };
    if (!offered && (hasNothing() || !(search.meetsTarget(search.best().profile) || interrupted)))
        attempt(offerSeeds);
    if (hasNothing())
        search.offer(detail::uncertified(seeds, infinity, engine.accuracy()), "the seed");
    return search.finish(interrupted);
}

/// Follows each equilibrium into the game on other bins. Without that its errors are unknown.
void addBinningErrors(const Engine& engine, const detail::Search& first,
                      std::vector<Candidate>& equilibria) {
    const std::optional<Engine> other = equilibria.empty() ? std::nullopt : engine.rebinned();
    if (!other)
        return;
    const SolveOptions shared{.timeLimit =
                                  first.secondsLeft() / static_cast<double>(equilibria.size())};
    for (Candidate& equilibrium : equilibria) {
        if (first.stop().stop_requested()) {
            for (std::vector<double>* errors :
                 {&equilibrium.measureErrors, &equilibrium.payoffErrors})
                std::ranges::fill(*errors, infinity);
            continue;
        }
        const Strategies start = stretchedTo(*other, equilibrium.profile.strategies);
        detail::Search search(*other, shared, {}, first.stop());
        detail::addBinningErrors(equilibrium, run(search, start, Seeds::Given, {start}).best);
    }
}

/// An answer is one profile. So where its formulas give some types other actions than the search
/// did, they take its place once they have passed the same tests, or else they are dropped.
void addFormulas(const Engine& engine, const SolveOptions& options, const detail::Search& first,
                 Candidate& equilibrium) {
    Recognition formulas = recognition::recogniseWithin(first.closingEngine(), equilibrium.profile,
                                                        equilibrium.measures,
                                                        equilibrium.measureErrors, first.closed());
    if (!formulas.tidied.empty()) {
        detail::Search search(engine, {options.epsilon, first.secondsLeft()}, {}, first.stop());
        search.offer(search.certify(std::exchange(formulas.tidied, {})), equilibrium.method);
        std::vector<Candidate> tidied = search.finish(false).equilibria;
        if (tidied.empty() || (tidied.front().restsOnDominated && !equilibrium.restsOnDominated))
            return;
        addBinningErrors(engine, first, tidied);
        // A measure's closed form lies within its old error, and must lie within the new.
        Candidate& answer = tidied.front();
        for (std::size_t i = 0; i < formulas.measures.size(); ++i)
            if (!formulas.measures[i].empty())
                answer.measureErrors[i] =
                    std::max(answer.measureErrors[i],
                             equilibrium.measureErrors[i] +
                                 std::abs(answer.measures[i] - equilibrium.measures[i]));
        equilibrium = std::move(answer);
    }
    equilibrium.formulas = std::move(formulas);
}

} // namespace

std::vector<std::string> methodsFor(const Engine& engine, const Strategies& seeds) {
    if (!usable(engine, seeds))
        throw std::invalid_argument("the search needs a seed for each role");
    std::vector<std::string> names;
    for (const detail::Method& method : tableFor(engine, stretchedTo(engine, seeds), {}))
        names.emplace_back(method.name);
    return names;
}

Solution solve(const Engine& engine, const Strategies& seeds, const SolveOptions& options,
               const std::function<void(const Candidate&)>& onImprovement,
               const std::stop_token& stop) {
    if (!usable(engine, seeds))
        throw std::invalid_argument("the search needs a seed for each role");
    if (!(options.epsilon.value_or(0) >= 0))
        throw std::invalid_argument("the ε to reach cannot be negative");
    if (!options.method.empty())
        requireMethod(engine, seeds, options.method);
    std::vector<Strategies> starts;
    for (const Strategies& start : options.starts)
        if (usable(engine, start))
            starts.push_back(stretchedTo(engine, start));

    detail::Search search(engine, options, onImprovement, stop);
    Solution solution =
        run(search, stretchedTo(engine, seeds),
            engine.areDefaultSeeds(seeds) ? Seeds::Default : Seeds::Given, starts, options.method);
    addBinningErrors(engine, search, solution.equilibria);
    try {
        for (Candidate& equilibrium : solution.equilibria)
            if (options.recognise)
                addFormulas(engine, options, search, equilibrium);
    } catch (const Cancelled&) {
        // An equilibrium stands without its formulas.
    }
    if (stop.stop_requested() && search.closed().stop_requested())
        solution.outcome = Outcome::Cancelled;
    if (!solution.equilibria.empty())
        solution.best = solution.equilibria.front();
    return solution;
}

} // namespace riposte
