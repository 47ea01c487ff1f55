#include "session/results.h"

namespace riposte::app {
namespace {

/// An equilibrium of no more pieces than this is its own formula.
constexpr std::size_t fewPieces = 3;

std::vector<Bounded> withErrors(const std::vector<double>& values,
                                const std::vector<double>& errors) {
    std::vector<Bounded> bounded(std::min(values.size(), errors.size()));
    for (std::size_t i = 0; i < bounded.size(); ++i)
        bounded[i] = {values[i], errors[i]};
    return bounded;
}

Frame frameWithResponses(const Engine& engine, const Profile& profile) {
    Frame frame{.profile = profile};
    for (std::size_t seat = 0; seat < profile.strategies.size(); ++seat)
        frame.responses.push_back(
            engine.facing(seat, profile.strategies).respond(profile.strategies[seat]));
    return frame;
}

Frame equilibriumFrame(const Engine& engine, const Candidate& candidate) {
    const Profile& profile = candidate.profile;
    // An equilibrium is drawn without its responses, so it does not wait for numerical ones.
    Frame frame = engine.accuracy() == Accuracy::Exact ? frameWithResponses(engine, profile)
                                                       : Frame{.profile = profile};
    frame.equilibrium = true;
    frame.summary = QString::fromStdString(candidateSummary(engine, candidate));
    frame.words = answerText(engine, candidate);
    for (std::size_t seat = 0; seat < profile.strategies.size(); ++seat)
        frame.indifference.push_back(Landscape(engine, profile.strategies, seat).indifference());
    frame.measures = withErrors(candidate.measures, candidate.measureErrors);
    frame.payoffs = withErrors(profile.expectedPayoffs, candidate.payoffErrors);
    if (leadsWithFormula(engine, candidate))
        frame.formulas = candidate.formulas;
    return frame;
}

} // namespace

Bounded Frame::payoff(std::size_t seat) const {
    if (seat < payoffs.size())
        return payoffs[seat];
    const std::vector<double>& errors = profile.integrationErrors;
    return {profile.expectedPayoffs[seat], seat < errors.size() ? errors[seat] : 0};
}

bool Run::needsSearch() const {
    if (!verdict || outcome == Outcome::Cancelled)
        return false;
    if (game->engine.accuracy() == Accuracy::Numerical)
        return true;
    if (outcome != Outcome::Converged)
        return outcome != Outcome::Unbounded && equilibria.empty();
    const Strategies& found = steps.back()->profile.strategies;
    return std::any_of(game->notes.begin(), game->notes.end(), isOfBinning) ||
           std::any_of(found.begin(), found.end(),
                       [](const Strategy& one) { return one.pieces.size() > fewPieces; });
}

std::vector<SharedFrame> Run::reached() const {
    return verdict && outcome == Outcome::Converged ? std::vector{steps.back()} : equilibria;
}

std::vector<Strategies> Run::starts() const {
    // A numerical search does not wait for the steps, and what it finds must not depend on which
    // ends first.
    if (outcome != Outcome::Converged || game->engine.accuracy() == Accuracy::Numerical)
        return {};
    return {steps.back()->profile.strategies};
}

SharedFrame frameOf(const Step& step) {
    return std::make_shared<const Frame>(Frame{step.profile, step.responses, step.distance});
}

Estimates checkOf(const Engine& engine, const Frame& frame, const MonteCarloOptions& options,
                  const std::function<void(double)>& onProgress, const std::stop_token& stop) {
    const Strategies& strategies = frame.profile.strategies;
    Estimates estimates(strategies.size());
    for (std::size_t seat = 0; seat < strategies.size(); ++seat) {
        const auto report = [&](double share) {
            if (onProgress)
                onProgress((static_cast<double>(seat) + share) /
                           static_cast<double>(strategies.size()));
        };
        const Strategy none;
        const Strategy& drawn = frame.equilibrium               ? strategies[seat]
                                : seat < frame.responses.size() ? frame.responses[seat].strategy
                                                                : none;
        estimates[seat] = checkResponse(engine, seat, frame.profile, drawn, options, report, stop);
    }
    return estimates;
}

std::optional<MonteCarloOptions> roughCheck(const Engine& engine, MonteCarloOptions options) {
    constexpr std::size_t roughSamples = 10'000;
    if (engine.accuracy() == Accuracy::Exact || options.samples <= roughSamples)
        return std::nullopt;
    options.samples = roughSamples;
    return options;
}

Run runOf(const SharedGame& game, const Iteration& iteration, std::vector<SharedFrame> steps) {
    const Engine& engine = game->engine;
    Run run{.game = game,
            .steps = std::move(steps),
            .verdict = verdictOf(engine, iteration),
            .outcome = iteration.outcome,
            .cycleStart = iteration.cycleStart,
            .period = iteration.period};
    while (run.steps.size() < iteration.history.size())
        run.steps.push_back(frameOf(iteration.history[run.steps.size()]));
    if (iteration.outcome == Outcome::Converged) {
        Frame last = equilibriumFrame(engine, {iteration.history.back().profile});
        last.responses = iteration.history.back().responses;
        last.distance = iteration.history.back().distance;
        run.steps.back() = std::make_shared<const Frame>(std::move(last));
        return run;
    }
    run.beforeSearch = verdictBeforeSearch(engine, iteration);
    if (iteration.outcome == Outcome::Cycle)
        for (const Profile& profile : iteration.equilibria)
            run.equilibria.push_back(
                std::make_shared<const Frame>(equilibriumFrame(engine, {profile})));
    return run;
}

Findings findingsOf(const SharedGame& game, const Solution& solution) {
    const Engine& engine = game->engine;
    Findings findings{.game = game,
                      .method = QString::fromStdString(solution.best.method),
                      .verdict = verdictOf(engine, solution),
                      .outcome = solution.outcome};
    for (const Candidate& candidate : solution.equilibria)
        findings.equilibria.push_back(
            std::make_shared<const Frame>(equilibriumFrame(engine, candidate)));
    if (!findings.equilibria.empty())
        findings.best = findings.equilibria.front();
    else if (solution.outcome == Outcome::Cancelled && !solution.best.profile.strategies.empty())
        findings.best = std::make_shared<const Frame>(Frame{.profile = solution.best.profile});
    else if (!solution.best.profile.strategies.empty())
        findings.best =
            std::make_shared<const Frame>(frameWithResponses(engine, solution.best.profile));
    return findings;
}

bool isOfBinning(const Note& note) {
    return note.approximation && Key::Types <= note.field.key && note.field.key <= Key::Bins;
}

bool playAlike(Description first, Description second) {
    for (Description* spec : {&first, &second}) {
        spec->title.clear();
        spec->description.clear();
        spec->reference = {};
    }
    return first == second;
}

} // namespace riposte::app
