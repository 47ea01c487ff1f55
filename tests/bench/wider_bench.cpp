#include "bench/heap.h"
#include "bench/ratios.h"
#include "referee/wider/grammar/trial.h"
#include "referee/wider/trial.h"

#include <riposte/dynamics/solve.h>
#include <riposte/io/compile.h>
#include <riposte/io/gallery.h>
#include <riposte/io/game_file.h>

#include <benchmark/benchmark.h>

#include <cmath>
#include <cstdio>
#include <ctime>
#include <random>

namespace riposte::bench {
namespace grammar = referee::grammar;
namespace wider = referee::wider;
namespace {

/// Counters are in multiples of these, so that each must be at most 1.
constexpr double epsilonTarget = 1e-6, actionTarget = 1e-4, measureTarget = 1e-5;

/// A game to solve, and what is known of its answer.
struct Problem {
    std::string name;
    GameSpec spec;
    Overrides settings;
    /// The most time that it may take, in units.
    double units = 15;
    /// The same game for the referee, where no formula states the answer.
    std::optional<wider::Game> judged;
};

/// Runs `work` as the benchmark, and counts the processor time of all threads as `processor`.
void timeWithProcessor(benchmark::State& state, const std::function<void()>& work) {
    const std::clock_t start = std::clock();
    while (state.KeepRunning())
        work();
    state.counters["processor"] = static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC /
                                  static_cast<double>(state.iterations());
}

/// The unit of time is what release 0.1 took to solve first-price-asymmetric. Drawing and sorting
/// this many numbers takes as long, and does not change when the solver does.
void timeUnit(benchmark::State& state) {
    std::vector<std::uint64_t> numbers(950'000);
    timeWithProcessor(state, [&] {
        std::generate(numbers.begin(), numbers.end(), std::mt19937_64(1));
        std::sort(numbers.begin(), numbers.end());
        benchmark::DoNotOptimize(numbers.data());
    });
}

/// The largest gap in action between the 1st and the 99th percentile, as a share of the range of
/// the stated actions. Listed actions jump, so for them it is the share of types that differ.
double gapOf(const Role& role, const Strategy& found, const Strategy& stated) {
    const int points = role.listedActions.empty() ? 2'000 : 100'000;
    Interval range{infinity, -infinity};
    double gap = 0;
    int differing = 0;
    for (int i = 0; i < points; ++i) {
        const double position = role.prior.quantile(std::lerp(0.01, 0.99, (i + 0.5) / points));
        const double action = stated.at(position);
        range = {std::min(range.lo, action), std::max(range.hi, action)};
        gap = std::max(gap, std::abs(found.at(position) - action));
        differing += int{found.at(position) != action};
    }
    return role.listedActions.empty() ? gap / range.width() : 1.0 * differing / points;
}

/// How far a stated value may be from the truth. One of five decimals or more has been rounded.
double roundingOf(const std::string& formula) {
    const std::size_t point = formula.find_last_not_of("0123456789");
    const bool decimal = point != std::string::npos && formula[point] == '.';
    const std::size_t decimals = decimal ? formula.size() - point - 1 : 0;
    return decimals >= 5 ? std::pow(0.1, decimals) / 2 : 1e-14;
}

void countAccuracy(benchmark::State& state, const Problem& problem, const PreparedGame& game,
                   const Candidate& found) {
    const Profile& profile = found.profile;
    const auto keepMost = [&](const char* counter, double value) {
        double& most = state.counters[counter].value;
        // A NaN must stay, and so miss its target.
        if (value > most || std::isnan(value))
            most = value;
    };
    for (std::size_t seat = 0; seat < profile.regrets.size(); ++seat)
        keepMost("epsilon",
                 profile.regrets[seat] / game.engine.role(seat).scale.payoffs / epsilonTarget);

    const std::vector<AnySeedSpec> equilibrium = equilibriumOf(problem.spec.reference);
    if (!equilibrium.empty()) {
        GameSpec answered = problem.spec;
        for (std::size_t role = 0; role < equilibrium.size(); ++role)
            setSeed(answered.players.at(role), equilibrium[role]);
        const PreparedGame answer = prepare(answered, problem.settings);
        constexpr std::size_t finer = 16;
        const Strategies stated = answer.finerSeeds ? answer.finerSeeds(finer) : answer.seeds;
        for (std::size_t seat = 0; seat < profile.strategies.size(); ++seat)
            keepMost("actions", gapOf(game.engine.role(seat), profile.strategies[seat],
                                      strategyOf(stated, seat)) /
                                    actionTarget);
    }

    const std::vector<std::string>& names = game.engine.measureNames();
    for (const auto& [name, formula] : problem.spec.reference.measures) {
        const auto i =
            static_cast<std::size_t>(std::find(names.begin(), names.end(), name) - names.begin());
        const double truth = compileNumber(formula, game.parameters);
        const double miss =
            std::max(std::abs(found.measures.at(i) - truth) - roundingOf(formula), 0.0);
        keepMost("measures", miss / std::abs(truth) / measureTarget);
        keepMost("coverage", miss > 0 ? miss / found.measureErrors.at(i) : 0);
    }
    if (problem.judged) {
        const double judged = wider::deviationFrom(*problem.judged, profile).gain;
        keepMost("judged", judged > 0 ? judged / (profile.epsilon + profile.epsilonError) : 0);
    }
}

void timeProblem(benchmark::State& state, const Problem& problem) {
    std::optional<PreparedGame> game;
    Solution solution;
    const auto work = [&] {
        game = prepare(problem.spec, problem.settings);
        solution = solve(game->engine, game->seeds);
    };
    try {
        state.counters["megabytes"] = static_cast<double>(peakResidentBytesOf(work)) / 1e6;
        timeWithProcessor(state, work);
        countAccuracy(state, problem, *game, solution.best);
        if (solution.outcome != Outcome::Converged)
            state.counters["epsilon"] = std::max<double>(state.counters["epsilon"], 2);
    } catch (const std::exception& error) {
        state.SkipWithError(error.what());
    }
}

void registerTimed(const std::string& name, const std::function<void(benchmark::State&)>& run) {
    constexpr double leastSeconds = 0.2;
    benchmark::RegisterBenchmark(name.c_str(), run)
        ->UseRealTime()
        ->MinTime(leastSeconds)
        ->Unit(benchmark::kMillisecond);
}

void registerProblem(const Problem& problem) {
    const std::string name = "wider/" + problem.name;
    registerTimed(name, [problem](benchmark::State& state) { timeProblem(state, problem); });
    const std::string title = problem.name + ": ";
    addRatio({title + "units of time", name, "wider/unit", {.hi = problem.units}});
    addRatio({title + "units of processor time", name, "wider/unit", {}, "processor"});
    addRatio({title + "megabytes", name, "", {.hi = 200}, "megabytes"});
    for (const auto& [counter, meaning] : {std::pair{"epsilon", "epsilon over 1e-6 of the scale"},
                                           {"actions", "gap in actions over 1e-4"},
                                           {"measures", "gap in measures over 1e-5"},
                                           {"coverage", "gap in measures over their error"},
                                           {"judged", "referee's epsilon over the claimed"}})
        addRatio({title + meaning, name, "", {.hi = 1}, counter});
}

/// A first-price auction between these roles.
Problem auctionOf(const std::string& name, std::vector<wider::Part> roles, double units,
                  std::optional<double> reserve = {}) {
    const wider::Game game{.roles = std::move(roles), .reserve = reserve};
    return {name, parseGame(wider::fileOf(game)), {}, units, game};
}

/// The gallery's games whose answer is not stated as a formula, for the referee.
std::optional<wider::Game> refereesCopyOf(const std::string& name) {
    using enum wider::Law::Kind;
    const std::vector<double> nine{0, 1, 2, 3, 4, 5, 6, 7, 8};
    if (name == "coalition")
        return wider::Game{.roles = {{1, {Power, 0, 1, 4}}, {1, {Uniform, 0, 1}}}};
    if (name == "first-price-three-unequal")
        return wider::Game{.roles = {{2, {Uniform, 0, 1}}, {1, {Uniform, 0, 0.6}}}};
    if (name == "first-price-nine")
        return wider::Game{.roles = {{2, wider::Law::listing(nine, std::vector(9, 1.0)), 0, nine}}};
    if (name == "tullock")
        return wider::Game{wider::Format::Lottery, {{2, {Uniform, 0.5, 1.5}}}};
    return {};
}

/// Two units hold for one role of independent types, with two players or with a rule of ranks.
double unitsFor(const GameSpec& spec, const Engine& engine) {
    const bool ranked = formatGame(spec).find("\"rank ") != std::string::npos;
    const bool independent = !spec.state && !spec.joint;
    return engine.symmetric() && independent && (engine.players() == 2 || ranked) ? 2 : 15;
}

GameSpec withAnswer(const GalleryGame& game) {
    GameSpec spec = game.spec;
    // Where the stated equilibrium is only one of several, the search may return another.
    if (!game.reference.foundBy.empty())
        spec.reference = game.reference;
    return spec;
}

void registerGallery() {
    for (const GalleryGame& game : gallery())
        if (const Engine engine = prepare(game.spec).engine;
            engine.accuracy() == Accuracy::Numerical)
            registerProblem({game.name,
                             withAnswer(game),
                             {},
                             unitsFor(game.spec, engine),
                             refereesCopyOf(game.name)});
    registerProblem({"first-price-asymmetric",
                     withAnswer(*findGalleryGame("first-price-asymmetric")),
                     {},
                     infinity});
    for (const int bidders : {3, 10, 100})
        registerProblem({"bidders-" + std::to_string(bidders),
                         withAnswer(*findGalleryGame("first-price-n")),
                         {{"n", bidders}},
                         2});
    addRatio({"100 bidders over 3", "wider/bidders-100", "wider/bidders-3", {.hi = 3}});
}

/// Each of two slots costs the next bid down, and the second is worth half the first.
void registerPositionAuction() {
    const GameSpec spec = parseGame(R"toml([[player]]
count = 4
types = { uniform = [0, 1] }
actions = [0, inf]
cases = [{ when = "rank = 1", payoff = "t - max(a')" },
         { when = "rank = 2", payoff = "(t - kth(a', 2))/2" }, { payoff = "0" }]
)toml");
    registerProblem({"position-auction", spec, {}, 2, {}});
}

/// Its lowest types make efforts of every order of magnitude.
void registerLottery() {
    const GameSpec spec = parseGame(R"toml([[player]]
types = { uniform = [0, 1] }
actions = [0, inf]
cases = [{ when = "a + a' > 0", payoff = "t*a/(a + a') - a" }, { payoff = "t/2" }]
)toml");
    registerProblem(
        {"lottery-from-zero",
         spec,
         {},
         2,
         wider::Game{wider::Format::Lottery, {{2, {wider::Law::Kind::Uniform, 0, 1}}}}});
}

void registerRoles() {
    using enum wider::Law::Kind;
    // Their values are uniform on [0, 1] up to [0, 2], so the weaker stop short of the top bid.
    for (const int count : {3, 5, 10}) {
        std::vector<wider::Part> roles;
        roles.reserve(static_cast<std::size_t>(count));
        for (int i = 0; i < count; ++i)
            roles.push_back({1, {Uniform, 0, 1 + 1.0 * i / (count - 1)}});
        registerProblem(auctionOf("roles-" + std::to_string(count), roles, 50));
    }
    addRatio({"10 roles over 5", "wider/roles-10", "wider/roles-5", {.hi = 4}});
    addRatio({"10 roles over 3", "wider/roles-10", "wider/roles-3", {.hi = 100.0 / 9}});
    registerProblem(auctionOf(
        "lognormal-4-against-4",
        {{4, {Lognormal, 0, infinity, 0, 0.35}}, {4, {Lognormal, 0, infinity, -0.2, 0.5}}},
        infinity, 0.8));
}

/// The argument is the first seed. Each game that is not simply solved is printed.
void judgeFamily(benchmark::State& state, wider::Family family) {
    constexpr std::uint64_t games = 200;
    const auto first = static_cast<std::uint64_t>(state.range(0));
    int solved = 0, tooLow = 0, uncovered = 0;
    while (state.KeepRunning())
        for (std::uint64_t seed = first; seed < first + games; ++seed) {
            const wider::Game game = wider::gameOf(family, seed);
            const wider::Trial trial = wider::trySolving(game);
            solved += int{trial.solved};
            tooLow += int{trial.tooLow()};
            uncovered += int{trial.uncovered()};
            if (!trial.solved || trial.uncovered())
                std::puts(wider::lineOf(seed, game, trial).c_str());
        }
    state.counters["percent"] = 100.0 * solved / games;
    state.counters["too_low"] = tooLow;
    state.counters["uncovered"] = uncovered;
}

/// The argument is the first seed. Each game that is not simply right is printed.
void judgeGrammar(benchmark::State& state) {
    constexpr std::uint64_t games = 200;
    const auto first = static_cast<std::uint64_t>(state.range(0));
    grammar::Tally tally;
    while (state.KeepRunning())
        for (std::uint64_t seed = first; seed < first + games; ++seed) {
            const grammar::Game game = grammar::gameOf(seed);
            const grammar::Trial trial = grammar::trySolving(game);
            tally.add(trial);
            if (trial.result != grammar::Trial::Result::Right || trial.late)
                std::puts(grammar::lineOf(seed, game, trial).c_str());
        }
    state.counters["percent"] = 100.0 * tally.right / games;
    state.counters["false"] = tally.wrong;
    state.counters["late"] = tally.late;
}

/// Runs it once, from the first seed that is kept for measuring, and gives the name of that run.
std::string registerFamily(const std::string& name,
                           const std::function<void(benchmark::State&)>& judge,
                           std::uint64_t first = wider::firstUntunedSeed) {
    benchmark::RegisterBenchmark(name.c_str(), judge)
        ->Arg(static_cast<std::int64_t>(first))
        ->Iterations(1)
        ->Repetitions(1)
        ->UseRealTime()
        ->Unit(benchmark::kSecond);
    return name + "/" + std::to_string(first);
}

void registerFamilies() {
    for (const auto& [word, family] : {std::pair{"two", wider::Family::Two},
                                       {"many", wider::Family::Many},
                                       {"correlated", wider::Family::Correlated}}) {
        const std::string name = std::string("family/") + word;
        const std::string run = registerFamily(
            name, [judged = family](benchmark::State& state) { judgeFamily(state, judged); });
        addRatio({name + ": percent of 200 solved", run, "", {.lo = 95}, "percent"});
        addRatio({name + ": claimed epsilon too low", run, "", {.hi = 0}, "too_low"});
        addRatio({name + ": revenue beyond its error", run, "", {.hi = 0}, "uncovered"});
    }
    const std::string run = registerFamily("family/grammar", judgeGrammar, 6'000'000);
    addRatio({"family/grammar: percent of 200 right", run, "", {}, "percent"});
    addRatio({"family/grammar: false answers", run, "", {.hi = 0}, "false"});
    addRatio({"family/grammar: over a second late", run, "", {.hi = 0}, "late"});
}

} // namespace

void registerWiderBenchmarks() {
    registerTimed("wider/unit", timeUnit);
    registerGallery();
    registerPositionAuction();
    registerLottery();
    registerRoles();
    registerFamilies();
}

} // namespace riposte::bench
