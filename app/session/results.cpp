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

std::vector<Strategies> Run::starts() const {
    if (outcome != Outcome::Converged)
        return {};
    return {steps.back()->profile.strategies};
}

SharedFrame frameOf(const Step& step) {
    return std::make_shared<const Frame>(Frame{step.profile, step.responses, step.distance});
}

Frame explainedFrame(const Engine& engine, const Profile& profile, bool equilibrium) {
    Frame frame{.profile = profile, .equilibrium = equilibrium};
    for (std::size_t seat = 0; seat < profile.strategies.size(); ++seat) {
        // An equilibrium is drawn without its responses, so it does not wait for numerical ones.
        if (!equilibrium || engine.accuracy() == Accuracy::Exact)
            frame.responses.push_back(
                engine.facing(seat, profile.strategies).respond(profile.strategies[seat]));
        if (!equilibrium)
            continue;
        frame.indifference.push_back(Landscape(engine, profile.strategies, seat).indifference());
        frame.natural.push_back(
            withNaturalActions(profile.strategies[seat], frame.indifference.back()));
    }
    return frame;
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
        Frame last = explainedFrame(engine, iteration.history.back().profile, true);
        last.responses = iteration.history.back().responses;
        last.distance = iteration.history.back().distance;
        run.steps.back() = std::make_shared<const Frame>(std::move(last));
    } else if (iteration.outcome == Outcome::Cycle) {
        for (const Profile& profile : iteration.equilibria) {
            Frame frame = explainedFrame(engine, profile, true);
            frame.summary = QString::fromStdString(profileSummary(engine, profile.strategies));
            run.equilibria.push_back(std::make_shared<const Frame>(std::move(frame)));
        }
    }
    return run;
}

Findings findingsOf(const SharedGame& game, const Solution& solution) {
    const Engine& engine = game->engine;
    Findings findings{.game = game,
                      .method = QString::fromStdString(solution.best.method),
                      .verdict = verdictOf(engine, solution),
                      .outcome = solution.outcome};
    for (const Candidate& candidate : solution.equilibria) {
        Frame frame = explainedFrame(engine, candidate.profile, true);
        frame.measures = withErrors(candidate.measures, candidate.measureErrors);
        frame.payoffs = withErrors(candidate.profile.expectedPayoffs, candidate.payoffErrors);
        frame.summary = QString::fromStdString(candidateSummary(engine, candidate));
        if (leadsWithFormula(engine, candidate))
            frame.formulas = candidate.formulas;
        findings.equilibria.push_back(std::make_shared<const Frame>(std::move(frame)));
    }
    if (!findings.equilibria.empty())
        findings.best = findings.equilibria.front();
    else if (solution.outcome == Outcome::Cancelled && !solution.best.profile.strategies.empty())
        findings.best = std::make_shared<const Frame>(Frame{.profile = solution.best.profile});
    else if (!solution.best.profile.strategies.empty())
        findings.best =
            std::make_shared<const Frame>(explainedFrame(engine, solution.best.profile, false));
    return findings;
}

bool isOfBinning(const Note& note) {
    return note.approximation && Key::Types <= note.field.key && note.field.key <= Key::Bins;
}

bool playAlike(GameSpec first, GameSpec second) {
    for (GameSpec* spec : {&first, &second}) {
        spec->title.clear();
        spec->description.clear();
        spec->reference = {};
    }
    return first == second;
}

} // namespace riposte::app
