#include "session/session.h"

namespace riposte::app {

namespace {

// A computation gets this many milliseconds before the next edit may displace it. Without them a
// fast drag would cancel every one, and the plot would stand still.
constexpr int headStartTime = 30;
constexpr int candidateTransitionTime = 300;

bool playsAlike(const GameSpec& first, const GameSpec& second) {
    return first.parameters == second.parameters && first.measures == second.measures &&
           first.players == second.players;
}

} // namespace

Session::Session(Document& document) : document_(document) {
    headStart_.setSingleShot(true);
    headStart_.setInterval(headStartTime);
    connect(&headStart_, &QTimer::timeout, this, [this] {
        if (editWaits_)
            recompute();
    });
    connect(&document, &Document::switched, this, &Session::onSwitched);
    connect(&document, &Document::changed, this, &Session::onEdited);
    connect(&iteration_, &IterationJob::checked, this, &Session::onChecked);
    connect(&iteration_, &IterationJob::advanced, this, &Session::onAdvanced);
    connect(&search_, &SearchJob::advanced, this, &Session::onAdvanced);
    connect(&simulation_, &SimulationJob::estimatesChanged, this, [this] { updateScene(); });
    connect(&pins_, &Pins::changed, this, [this] { updateScene(); });
    connect(&playback_, &Playback::moved, this, [this](int step, int previous) {
        updateScene(std::abs(step - previous) == 1 ? playback_.transitionTime() : 0);
    });
    recompute();
}

void Session::onSwitched() {
    view_ = View::Steps;
    started_ = nullptr;
    headStart_.stop();
    iteration_.forget();
    search_.forget();
    scene_.pick.reset();
    playback_.setSteps(0, false);
    playback_.playFromStart();
    pins_.clear();
}

void Session::onEdited() {
    if (started_ && playsAlike(*started_, document_.spec())) {
        // An edit that waited has been taken back, so the editor must hear of the check again.
        if (std::exchange(editWaits_, false) && iteration_.upToDate())
            onChecked();
        updateScene();
        return;
    }
    adopted_.reset();
    if (busy() && headStart_.isActive()) {
        editWaits_ = true;
        emit statusChanged();
    } else {
        recompute();
    }
}

void Session::recompute() {
    editWaits_ = false;
    searchAsked_ = false;
    started_ = document_.snapshot();
    headStart_.start();
    iteration_.start(started_, iterationOptions_);
    search_.forget();
    if (view_ == View::CycleEquilibrium)
        view_ = View::Steps;
    emit statusChanged();
}

void Session::onChecked() {
    if (!check().problem && view_ == View::Search)
        startSearch();
    emit checked();
    if (check().problem)
        updateScene();
}

void Session::onAdvanced() {
    const Run& run = iteration_.run();
    playback_.setSteps(static_cast<int>(run.steps.size()), run.verdict.has_value());
    updateScene(view_ == View::Search && searchAsked_ ? candidateTransitionTime : 0);
    if (editWaits_ && !iteration_.busy() && !search_.busy())
        recompute();
}

void Session::startSearch() {
    chosen_ = 0;
    if (adopted_ && !editWaits_) {
        search_.adopt(check().compiled, *std::exchange(adopted_, std::nullopt));
        return;
    }
    SolveOptions options = solveOptions_;
    const bool follows = scene_.candidate && sceneGame_ != check().compiled &&
                         scene_.game->players.size() == check().compiled->game.players.size();
    if (follows)
        options.starts = {scene_.candidate->profile.strategies};
    options.all = std::exchange(allAsked_, false);
    search_.start(check().compiled, options);
}

void Session::findEquilibria(bool all) {
    playback_.pause();
    view_ = View::Search;
    searchAsked_ = true;
    allAsked_ = all;
    if (valid())
        startSearch();
    emit statusChanged();
}

void Session::showSolutionOf(const SweepRow& row) {
    adopted_ = Solution{row.outcome, row.limit, row.target, {row.profile, row.method}};
    if (row.met())
        adopted_->equilibria = {adopted_->best};
    findEquilibria(false);
}

void Session::showEquilibrium(std::size_t index) {
    if (index >= equilibria().size())
        return;
    playback_.pause();
    view_ = search_.findings().equilibria.empty() ? View::CycleEquilibrium : View::Search;
    chosen_ = index;
    updateScene(candidateTransitionTime);
}

void Session::showSteps() {
    if (std::exchange(view_, View::Steps) == View::Steps)
        return;
    adopted_.reset();
    if (search_.busy())
        search_.forget();
    updateScene();
}

void Session::cancel() {
    if (editWaits_)
        recompute();
    iteration_.interrupt();
    search_.interrupt();
    if (view_ == View::Search && !search_.findings().compiled)
        showSteps();
}

void Session::setIterationOptions(const IterationOptions& options) {
    iterationOptions_ = options;
    view_ = View::Steps;
    recompute();
}

void Session::showLayer(bool SceneOptions::*layer, bool shown) {
    scene_.options.*layer = shown;
    updateScene();
}

void Session::pick(Pick pick) {
    scene_.pick = pick;
    updateScene();
}

bool Session::busy() const {
    return editWaits_ || iteration_.busy() || search_.busy();
}

bool Session::sceneIsCurrent() const {
    return valid() && sceneGame_ == check().compiled;
}

Status Session::status() const {
    if (checkIsCurrent() && check().problem)
        return statusOf(*check().problem);
    if (valid() && view_ == View::Search)
        return statusOf(search_.findings(), chosen_);
    if (valid() && iteration_.run().compiled == check().compiled)
        return statusOf(iteration_.run(), iterationOptions_);
    return {.headline = tr("Computing…")};
}

std::vector<SharedStep> Session::equilibria() const {
    if (!sceneIsCurrent())
        return {};
    if (view_ == View::Search || !search_.findings().equilibria.empty())
        return search_.findings().equilibria;
    return iteration_.run().equilibria;
}

std::optional<std::size_t> Session::chosenEquilibrium() const {
    if (view_ == View::Steps || chosen_ >= equilibria().size())
        return std::nullopt;
    return chosen_;
}

SharedStep Session::candidate() const {
    if (view_ == View::Steps)
        return nullptr;
    const Findings& findings = search_.findings();
    const auto& listed = view_ == View::Search ? findings.equilibria : iteration_.run().equilibria;
    return chosen_ < listed.size() ? listed[chosen_] : findings.best;
}

void Session::updateScene(int milliseconds) {
    const Run& run = iteration_.run();
    const SharedStep shown = candidate();
    // While a search has no candidate yet, the last one stays, so that a drag does not flicker.
    const bool awaited = view_ == View::Search && !shown && scene_.candidate;
    if (shown || (!awaited && !run.steps.empty())) {
        sceneGame_ = shown && view_ == View::Search ? search_.findings().compiled : run.compiled;
        const bool ofRun = sceneGame_ == run.compiled;
        scene_.game = {sceneGame_, &sceneGame_->game};
        scene_.steps = ofRun ? run.steps : std::vector<SharedStep>{};
        scene_.cycleStart = ofRun ? run.cycleStart : 0;
        scene_.period = ofRun ? run.period : 0;
        scene_.outcome = ofRun && run.verdict ? std::optional(run.outcome) : std::nullopt;
        scene_.parameters = sceneGame_->parameters;
        scene_.shown = ofRun ? static_cast<std::size_t>(playback_.step()) : 0;
        scene_.candidate = shown;
        const bool proven = view_ != View::Search || !search_.findings().equilibria.empty();
        scene_.candidateName = proven ? tr("Equilibrium") : tr("Best so far");
    } else if (!check().compiled) {
        sceneGame_ = nullptr;
        scene_ = {.options = scene_.options};
    }
    if (scene_.pick && scene_.onShow()) {
        Pick& pick = *scene_.pick;
        pick.seat %= scene_.onShow()->profile.strategies.size();
        pick.type = scene_.game->player(pick.seat).prior.types().clamp(pick.type);
    }
    pins_.setGame(sceneGame_);
    simulation_.setSubject(sceneGame_, scene_.onShow());
    scene_.title = QString::fromStdString(document_.spec().title);
    scene_.references = pins_.curves();
    scene_.estimates = simulation_.estimates();
    emit sceneChanged(milliseconds);
    emit statusChanged();
}

} // namespace riposte::app
