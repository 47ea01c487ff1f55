// A program written against release 0.1, which uses each of its headers. It must go on compiling
// and passing as it stands. The exception is a structured binding: a struct may gain members at its
// end, and its binding is then dropped from here.

#include <riposte/analysis/distribution.h>
#include <riposte/analysis/finite_game.h>
#include <riposte/analysis/landscape.h>
#include <riposte/analysis/measure.h>
#include <riposte/analysis/monte_carlo.h>
#include <riposte/analysis/sweep.h>
#include <riposte/dynamics/iteration.h>
#include <riposte/dynamics/outcome.h>
#include <riposte/dynamics/solve.h>
#include <riposte/io/compile.h>
#include <riposte/io/format.h>
#include <riposte/io/gallery.h>
#include <riposte/io/game_file.h>
#include <riposte/io/game_spec.h>
#include <riposte/io/input_error.h>
#include <riposte/io/spec_edit.h>
#include <riposte/io/spreadsheet.h>
#include <riposte/io/tables.h>
#include <riposte/io/verdict.h>
#include <riposte/model/game.h>
#include <riposte/model/interval.h>
#include <riposte/model/limits.h>
#include <riposte/model/payoff.h>
#include <riposte/model/prior.h>
#include <riposte/model/scale.h>
#include <riposte/model/strategy.h>
#include <riposte/response/best_response.h>
#include <riposte/response/profile.h>

#include <cmath>
#include <cstdlib>
#include <iostream>
#include <sstream>

using namespace riposte;

namespace {

int failures = 0;

void report(bool holds, const char* claim) {
    if (!holds)
        std::cerr << "No longer true: " << claim << '\n';
    failures += holds ? 0 : 1;
}
#define EXPECT(...) report((__VA_ARGS__), #__VA_ARGS__)

bool near(double value, double expected) {
    return std::abs(value - expected) < 1e-6;
}

/// Whether the struct still starts with these members, in this order, as braces would fill them.
template <auto... members, class Struct>
bool startsWith(const Struct& original) {
    const Struct copy{original.*members...};
    const auto same = [](const auto& x, const auto& y) {
        if constexpr (std::is_scalar_v<std::decay_t<decltype(x)>> ||
                      std::is_same_v<decltype(x), const std::string&>)
            return x == y;
        return true;
    };
    return (same(copy.*members, original.*members) && ...);
}

/// Whether the enumerators are still numbered from 0, in this order.
template <class Enum>
constexpr bool numbered(std::initializer_list<Enum> values) {
    int next = 0;
    for (const Enum value : values)
        if (static_cast<int>(value) != next++)
            return false;
    return true;
}

static_assert(numbered({Relation::Less, Relation::LessEqual, Relation::Equal,
                        Relation::GreaterEqual, Relation::Greater}));
static_assert(numbered({Side::Below, Side::Above}));
static_assert(numbered({Family::Beta, Family::Normal, Family::Lognormal, Family::Exponential}));
static_assert(numbered({Goal::Highest, Goal::Lowest}));
static_assert(numbered({Dynamics::Simultaneous, Dynamics::Alternating, Dynamics::Damped,
                        Dynamics::Fictitious}));
static_assert(numbered({Outcome::Converged, Outcome::Cycle, Outcome::Stalled, Outcome::Limit,
                        Outcome::Unbounded, Outcome::Cancelled}));
static_assert(numbered({LimitKind::None, LimitKind::Iterations, LimitKind::Pieces, LimitKind::Time,
                        LimitKind::Methods, LimitKind::Range}));
static_assert(numbered({DecimalMark::Detect, DecimalMark::Point, DecimalMark::Comma}));
static_assert(numbered(
    {Key::None,       Key::ParameterName, Key::ParameterValue, Key::ParameterMin, Key::ParameterMax,
     Key::Player,     Key::Types,         Key::TypesLo,        Key::TypesHi,      Key::Edge,
     Key::Weight,     Key::Argument,      Key::Bins,           Key::ActionLo,     Key::ActionHi,
     Key::Alpha,      Key::Beta,          Key::Theta,          Key::Rho,          Key::ThetaOther,
     Key::RhoOther,   Key::Phi,           Key::When,           Key::Payoff,       Key::SeedType,
     Key::SeedAction, Key::MeasureName,   Key::MeasureWhen,    Key::MeasureValue}));
static_assert(limits::fileBytes >= std::size_t{64} << 20U && limits::pieces >= 1'000'000 &&
              limits::bins >= 1'000'000 && limits::breakpoints >= 8'000'000 &&
              limits::cases >= 64 && limits::comparisons >= 64 &&
              limits::formulaCharacters >= 10'000 && limits::formulaDepth >= 100 &&
              limits::parameters >= 1'000 && limits::measures >= 1'000 &&
              limits::magnitude >= 1e50);
static_assert(defaultBins > 0 && FiniteGame::maxPlays >= 4'000'000 &&
              SweepOptions::maxValues >= 10'000 && MonteCarloOptions::maxSamples >= 10'000'000 &&
              MonteCarloOptions::maxTypes >= 1'000 && MonteCarloOptions::maxActions >= 10'000);

/// A visitor with no catch-all, which a new alternative would break.
template <class... Each>
struct Overloaded : Each... {
    using Each::operator()...;
};
template <class... Each>
Overloaded(Each...) -> Overloaded<Each...>;

/// A first-price auction with uniform values, whose equilibrium is to bid t/2.
const Game auction{
    {Player{"Bidder", Prior::uniform(0, 1), Interval{0, infinity},
            Payoff::fromTable(-1, {0, 0}, {{}, {0.5, -0.5, 0, 0, 0}, {1, -1, 0, 0, 0}})}}};
const Strategies truthful{Strategy::linear({0, 1}, 1, 0)};
const Strategies halves{Strategy{{Piece{0, 1, 0.5, 0}}}};
const Measure welfare{
    "welfare",
    {MeasureCase{{MeasureCondition{{1, 0, -1, 0, 0}, Relation::Greater}}, {1}, {}},
     MeasureCase{{}, {0, 0, 1}, {}}}};

void useModel() {
    const auto& [players] = auction;
    const auto& [name, prior, actions, payoff] = players[0];
    const auto& [cases, shared] = payoff;
    const auto& [when, terms] = cases[1];
    const auto [own, other, constant, relation] = when[0];
    const auto [theta, rho, thetaOther, rhoOther, phi] = terms;
    const auto [tt, ta, tu, tb, aa, au, ab, uu, ub, bb] = shared;
    const auto [lo, hi] = actions;
    const Play play{1, 0.5, 0.25, 0.125};
    const auto [type, action, otherType, otherAction] = play;
    EXPECT(name == "Bidder" && own == 1 && other == -1 && theta == 0.5 && lo == 0 &&
           otherType == 0.25);
    EXPECT(holds(relation, when[0].sign(1, 1, 0)) && payoff.at(play) == 0.5 &&
           payoff.at(play, 0) == 0.5);
    EXPECT(valueOf(payoff.match(1, 0).terms, shared, play) == 0.5);
    EXPECT(auction.symmetric() && auction.player(0) == auction.opponent(0) &&
           auction == Game(auction));
    EXPECT(strategyOf(halves, 1) == opponentOf(halves, 0));

    const Prior steps({0, 1, 2}, {1, 3});
    EXPECT(prior == Prior() && steps.edges().size() == 3 && steps.masses()[1] == 0.75 &&
           steps.bins() == 2);
    EXPECT(steps.types() == steps.support() && steps.density(0) == 0.25 && steps.binOf(1.5) == 1);
    EXPECT(steps.cdf(1) == 0.25 && steps.quantile(0.25) == 1);
    const Interval unit{0, 1};
    EXPECT(unit.width() == 1 && unit.middle() == 0.5 && unit.contains(1) && unit.clamp(2) == 1);

    const auto& [pieces] = halves[0];
    const auto [from, to, slope, intercept] = pieces[0];
    const auto [knotType, knotAction] = knotsOf(halves[0]).back();
    EXPECT(slope == 0.5 && knotAction == 0.5 && pieces[0].at(1) == 0.5 &&
           !jumps(pieces[0], {1, 2, 0, 0.5}));
    EXPECT(Strategy::through(knotsOf(halves[0])) == simplified(halves[0], 0));
    EXPECT(halves[0].types() == unit && clamped(halves[0], {0, 0.25}).actions().hi == 0.25);
    EXPECT(blend(halves[0], truthful[0], 0.5).at(1) == 0.75);

    const auto [types, actionUnit, payoffs, typeRounding, actionRounding, payoffRounding] =
        scaleOf(auction, 0);
    EXPECT(payoffs == 1 && defaultTolerance(auction) > payoffRounding);
}

void useResponse() {
    const std::vector<WeightedStrategy> mixture{{&halves[0], 2}};
    const auto [strategy, weight] = mixture[0];
    const std::vector<ExpectedPayoff> payoffs{ExpectedPayoff(auction, 0, mixture)};
    EXPECT(payoffs[0].at(1, 0.5) == 0.5 && payoffs[0].best(1) == 0.5 &&
           !payoffs[0].breakpoints().empty());
    const Regret regret = payoffs[0].regret(truthful[0], std::stop_token());
    EXPECT(
        near(regret.worst, 0.5) &&
        startsWith<&Regret::worst, &Regret::worstType, &Regret::exAnte, &Regret::payoff>(regret));

    const Response response =
        ExpectedPayoff(auction, 0, Strategy::linear({0, 1}, 0, 0.5)).respond(halves[0]);
    const auto& [actions, unattained, unbounded] = response;
    const auto [types, limit, side] = unattained.at(0);
    const auto [runaway, direction] = Unbounded{{0, 1}, Side::Below};
    EXPECT(!response.attained() && !unbounded && limit == 0.5 && side == Side::Above);
    EXPECT(!explainResponse(auction, 0, response).empty());
    EXPECT(near(distance(auction, 0, bestResponse(auction, truthful).strategy, truthful[0]), 0.5));

    const Profile profile = evaluate(auction, truthful);
    EXPECT(near(profile.epsilon, 0.25) &&
           near(evaluate(payoffs, halves).expectedPayoffs.at(0), 1.0 / 6));
    EXPECT(startsWith<&Profile::strategies, &Profile::epsilon, &Profile::epsilonExAnte,
                      &Profile::expectedPayoffs>(profile));
    EXPECT(std::string(Cancelled().what()) == "cancelled");
}

void useDynamics() {
    std::size_t steps = 0;
    const IterationOptions options{Dynamics::Simultaneous, 10, 1e-9, 0.25, 1000};
    const Iteration run = iterate(auction, truthful, options, [&](const Step&) { ++steps; }, {});
    EXPECT(options.damping == 0.25 && options.maxHistoryPieces == 1000 &&
           nameOf(options.dynamics) == "simultaneous");
    EXPECT(nameOf(run.outcome) == "converged" && run.iterations() == 1 && steps > 0);
    EXPECT(startsWith<&Iteration::outcome, &Iteration::limit, &Iteration::history,
                      &Iteration::period, &Iteration::cycleStart, &Iteration::equilibria>(run));
    const auto& [profile, responses, moved] = run.history.at(1);
    EXPECT(near(moved, 0.5) && profileSummary(auction, profile.strategies) == "a(t) = t/2");
    const auto [headline, detail, equilibrium] = verdictOf(auction, iterate(auction, truthful));
    EXPECT(equilibrium && !epsilonText(auction, 0.25).empty());

    const Solution solution =
        solve(auction, truthful, {1e-7, 60, false, {halves}}, [](const Candidate&) {}, {});
    EXPECT(solution.target == 1e-7 && verdictOf(auction, solution).equilibrium);
    EXPECT(startsWith<&Solution::outcome, &Solution::limit, &Solution::target, &Solution::best,
                      &Solution::equilibria>(solution));
    EXPECT(startsWith<&Candidate::profile, &Candidate::method>(solve(auction, truthful).best));
}

void useAnalysis() {
    const auto [prior, error] = binned(Distribution{Family::Beta, 2, 1, {0, 1}}, 4);
    const auto [edges, counts] = histogram(std::vector{0.0, 0.2, 0.9, 1.0}, 2);
    EXPECT(near(prior.cdf(0.5), 0.25) && binned({}).prior.bins() == defaultBins &&
           counts.at(1) == 2);

    const auto& [name, cases] = welfare;
    const auto& [when, linear, quadratic] = cases[0];
    const auto& [terms, relation] = when[0];
    const std::vector measures{welfare};
    EXPECT(near(average(auction, halves, welfare), 2.0 / 3) &&
           averages(auction, halves, measures, {}).size() == 1);

    const FiniteGame finite(auction, truthful, 2, 3);
    const FiniteSeat& seat = finite.seat(0);
    EXPECT(startsWith<&FiniteSeat::types, &FiniteSeat::probabilities, &FiniteSeat::actions>(seat));
    const std::array<double, 2> payoffs = finite.payoffs({1, 0}, {1, 0});
    std::ostringstream efg;
    writeEfg(efg, finite, auction, "Auction");
    EXPECT(payoffs[0] == seat.types.at(1) - seat.actions.at(1) && payoffs[1] == 0 &&
           efg.str().starts_with("EFG"));

    const Landscape landscape(auction, halves, 0);
    const PayoffSlice slice = landscape.slice(0.5, landscape.actionRange(), 50);
    const auto [x, y] = slice.best.value();
    const auto [runs, closed] = landscape.payoffByType();
    EXPECT(near(x, 0.25) && near(landscape.payoffAt(0.5), y) && landscape.regretAt(0.5) == 0);
    EXPECT(startsWith<&PayoffSlice::curve, &PayoffSlice::current, &PayoffSlice::best,
                      &PayoffSlice::approachedFrom>(slice));
    const RegretGrid grid = landscape.regretGrid(playRange(auction, halves, 0), 3, 4);
    EXPECT(grid.at(2, 3) <= grid.highest && !landscape.regretByType(10).runs.empty());
    EXPECT(startsWith<&RegretGrid::types, &RegretGrid::actions, &RegretGrid::columns,
                      &RegretGrid::rows, &RegretGrid::values, &RegretGrid::highest>(grid));

    const MonteCarloOptions sampling{2000, 3, 16, 7, 0.999, 1};
    const auto [type, action, low, high] =
        simulate(auction, 0, truthful[0], sampling, [](double) {}, {}).at(1);
    EXPECT(sampling.randomSeed == 7 && sampling.threads == 1 && low <= type / 2 &&
           type / 2 <= high);

    const SweepSource source = [&](double) { return SweepPoint{auction, truthful, measures}; };
    const auto [game, seeds, asked] = source(0);
    const std::vector<SweepRow> rows = sweep(source, evenlySpaced(1, 2, 2), {SolveOptions{}, 1},
                                             [](std::size_t, const SweepRow&) {}, {});
    EXPECT(rows.at(1).met() && near(rows[1].measures.at(0), 2.0 / 3) &&
           bestRow(rows, 0, Goal::Lowest).has_value());
    EXPECT(
        startsWith<&SweepRow::value, &SweepRow::error, &SweepRow::outcome, &SweepRow::limit,
                   &SweepRow::target, &SweepRow::profile, &SweepRow::method, &SweepRow::measures>(
            rows[1]));
    EXPECT(sweepCsv("k", auction, measures, rows).starts_with("k,"));
}

void useSpecs() {
    const CasesSpec cases{CaseSpec{"a > a'", "t - k*a"}, CaseSpec{"", "0"}};
    const PlayerSpec bidder{"Bidder", UniformSpec{"0", "1"}, "0", "", cases, std::string("t")};
    GameSpec spec{
        "Title",
        "Story",
        {ParameterSpec{"k", "1", "0", "2"}},
        {bidder},
        {MeasureSpec{"bid", {{"", "a"}}}},
        ReferenceSpec{"Group", "Source", "Answer", {std::string("t/2")}, "solve", {{"bid", "1/4"}}},
        Origin{}};
    EXPECT(spec.description == "Story" && spec.reference.foundBy == "solve" &&
           spec.parameters[0].max == "2" && bidder.actionLo == "0");
    EXPECT(parseGame(formatGame(spec), "mine") == spec && mayNameParameter(spec, 0, "j"));

    const auto [game, seeds, parameters, measures, notes] = compile(spec, Overrides{{"k", 2}});
    EXPECT(seeds == truthful && parameters == compileParameters(spec, {{"k", 2}}) &&
           compileNumber("k/4", parameters) == 0.5);
    EXPECT(startsWith<&Parameter::name, &Parameter::value, &Parameter::range>(parameters[0]));
    EXPECT(startsWith<&Note::field, &Note::text, &Note::approximation>(Note{{}, "Sampled", true}));
    EXPECT(compileStrategy(std::string("t/k"), {0, 1}, parameters) == halves[0] &&
           sweepSource(spec, "k")(2).game == game);
    EXPECT(compileStrategy(toSeed(halves[0]), {0, 1}) == halves[0] &&
           toBins(Prior()).weights.size() == 1);

    const TableSpec table = toTable(cases, spec.parameters).value();
    const auto& [alpha, beta, regions] = table;
    const RegionSpec& region = regions.at(0);
    const auto& [when, value] = cases[0];
    EXPECT(region.size() == 5 && regionFormula(table, 0) == toCases(table).at(0).value &&
           !regionCondition(table, 0).empty());
    renameInFormulas(spec, "k", "j");
    EXPECT(std::get<CasesSpec>(spec.players[0].payoff)[0].value == "t - j*a");

    const Overloaded prior{[](const UniformSpec& uniform) {
                               const auto& [lo, hi] = uniform;
                               return hi;
                           },
                           [](const BinsSpec& bins) { return bins.edges.back(); },
                           [](const DistributionSpec& named) {
                               const auto& [family, arguments, lo, hi, bins] = named;
                               return hi;
                           }};
    for (const PriorSpec& types : {bidder.types, PriorSpec(BinsSpec{{"0", "1"}, {"2"}}),
                                   PriorSpec(DistributionSpec{"beta", {"2", "2"}, "0", "1", "8"})})
        EXPECT(std::visit(prior, types) == "1");
    const Overloaded payoff{[](const TableSpec&) { return 0U; },
                            [](const CasesSpec&) { return 1U; }};
    EXPECT(std::visit(payoff, bidder.payoff) == bidder.payoff.index() &&
           argumentNames("beta").size() == 2);
    const Overloaded seed{[](const std::string& formula) { return formula; },
                          [](const SeedPiecesSpec& pieces) {
                              const auto& [upto, action] = pieces[0];
                              return action;
                          },
                          [](const SeedPointsSpec& points) {
                              const auto& [type, action] = points[0];
                              return action;
                          }};
    for (const SeedSpec& each :
         {bidder.seed, SeedSpec(SeedPiecesSpec{{"", "t"}}), SeedSpec(SeedPointsSpec{{"0", "t"}})})
        EXPECT(std::visit(seed, each) == "t");

    try {
        compile(spec);
        EXPECT(!"an unknown name is refused");
    } catch (const InputError& error) {
        const auto [key, owner, row] = error.field();
        EXPECT(key == Key::Payoff && Field{} < error.field() && !error.cause().empty());
    }
    EXPECT(InputError("cause", "file", 3, Field{Key::When, 0, 1}).line() == 3);
}

void useFilesAndText() {
    const auto& [name, spec, reference] = *findGalleryGame("first-price");
    EXPECT(gallery().size() >= 27 && openGame(name).title == spec.title &&
           !blankGame().players.empty());
    writeGame(spec, "saved.toml");
    writeFile("copy.toml", readFile("saved.toml"));
    EXPECT(readGame("copy.toml") == spec);
    for (const char* game : {"all-pay-cap",
                             "all-pay",
                             "bargaining",
                             "bertrand",
                             "common-value-first-price",
                             "common-value",
                             "cournot",
                             "first-price-asymmetric",
                             "first-price-beta",
                             "first-price-entry-fee",
                             "first-price-reserve",
                             "first-price-two-step-prior",
                             "first-price",
                             "mixed-price",
                             "partnership",
                             "procurement",
                             "second-price-reserve",
                             "shared-good-equilibrium",
                             "shared-good",
                             "supply-chain-theorem-2",
                             "supply-chain-theorem-3",
                             "supply-chain",
                             "vicious-vickrey-theorem-5",
                             "vicious-vickrey",
                             "vickrey",
                             "voluntary-participation",
                             "war-of-attrition"})
        EXPECT(!compile(openGame(game)).seeds.empty());

    const ObservedColumn column =
        readObservations("bid\n1,5\nNA\n2,5\n", "bids.csv", DecimalMark::Comma).at(0);
    EXPECT(column.values == std::vector{1.5, 2.5} &&
           binObservations(column.values, 2).weights.size() == 2);
    EXPECT(startsWith<&ObservedColumn::name, &ObservedColumn::number, &ObservedColumn::values,
                      &ObservedColumn::missing, &ObservedColumn::problem>(column));
    EXPECT(readBlock("1\t2\n3\t4\n", DecimalMark::Point).at(1).at(0) == "3");

    EXPECT(exactNumber(0.25) == "0.25" && readableNumber(1.0 / 3) == "1/3" &&
           decimalNumber(1.0 / 3, 2) == "0.33");
    EXPECT(readableEpsilon(0) == "0" && lineText(halves[0].pieces[0]) == "t/2" &&
           csvText("a,b") == "\"a,b\"");
    for (const std::string& text : {strategySummary(halves[0], 2), strategyText(halves[0], 2),
                                    strategyLatex(halves[0]), strategiesCsv(auction, halves)})
        EXPECT(!text.empty());
    EXPECT(seatName(auction, 0, 1) == "Bidder");
}

} // namespace

int main() {
    useModel();
    useResponse();
    useDynamics();
    useAnalysis();
    useSpecs();
    useFilesAndText();
    std::cout << failures << " broken promises\n";
    return failures == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
