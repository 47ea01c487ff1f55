#include "session/session.h"

namespace riposte::app {

namespace {

// A computation gets this many milliseconds before the next edit may displace it, unless it is a
// search that has shown something. Without them a fast drag would cancel every one, and the plot
// would stand still.
constexpr int exactHeadStart = 30;
constexpr int numericalHeadStart = 200;
constexpr int answerTransitionTime = 300;

} // namespace

Session::Session(Document& document) : document_(document) {
    headStart_.setSingleShot(true);
    connect(&headStart_, &QTimer::timeout, this, [this] {
        if (editWaits_)
            recompute();
    });
    connect(&document, &Document::switched, this, &Session::onSwitched);
    connect(&document, &Document::changed, this, &Session::onEdited);
    connect(&check_, &CheckJob::checked, this, &Session::onChecked);
    connect(&iteration_, &IterationJob::advanced, this, &Session::onAdvanced);
    connect(&search_, &SearchJob::advanced, this, &Session::onAdvanced);
    connect(&comparison_, &ComparisonJob::finished, this, [this] { updateScene(); });
    connect(&simulation_, &SimulationJob::estimatesChanged, this, [this] { updateScene(); });
    connect(&pins_, &Pins::changed, this, [this] { updateScene(); });
    connect(&playback_, &Playback::moved, this, [this](int step, int previous) {
        updateScene(std::abs(step - previous) == 1 ? playback_.transitionTime() : 0);
    });
    recompute();
}

void Session::onSwitched() {
    started_ = nullptr;
    searchAsked_ = allAsked_ = following_ = iterationWaits_ = false;
    chosen_.reset();
    headStart_.stop();
    check_.forget();
    iteration_.forget();
    search_.forget();
    scene_ = {.options = scene_.options};
    playback_.setSteps(0, false);
    playback_.playFromStart();
    pins_.clearFormulas();
}

void Session::onEdited() {
    if (started_ && playAlike(*started_, document_.spec())) {
        // An edit that waited has been taken back, so the editor must hear of the check again.
        if (std::exchange(editWaits_, false) && check_.upToDate())
            emit checked();
        updateScene();
        return;
    }
    adopted_.reset();
    if (busy() && headStart_.isActive() &&
        !(following_ && scene_.game == check().game && checkIsCurrent())) {
        editWaits_ = true;
        emit statusChanged();
    } else {
        recompute();
    }
}

void Session::recompute() {
    editWaits_ = false;
    started_ = document_.snapshot();
    headStart_.start(numerical() ? numericalHeadStart : exactHeadStart);
    check_.start(started_);
    emit statusChanged();
}

void Session::onChecked() {
    if (!check().problem) {
        following_ = scene_.showsAnswer() && playback_.followsEnd();
        searchAsked_ = searchAsked_ && playback_.followsEnd();
        iterationWaits_ = following_ && numerical();
        chosen_.reset();
        search_.forget();
        iteration_.forget();
        if (searchAsked_ || following_ || numerical())
            startSearch();
        if (!iterationWaits_)
            iteration_.start(check().game, iterationOptions());
    }
    emit checked();
    if (check().problem)
        updateScene();
    if (editWaits_ && check().problem)
        recompute();
}

void Session::onAdvanced() {
    const Run& run = iteration_.run();

    if (run.needsSearch() && !search_.findings().game)
        startSearch();
    else if (run.verdict && run.outcome != Outcome::Cancelled && !run.needsSearch() &&
             !searchAsked_)
        search_.forget();
    if (iterationWaits_ && !search_.busy() && !editWaits_) {
        iterationWaits_ = false;
        iteration_.start(check().game, iterationOptions());
    }
    const bool arrives = answer() && playback_.followsEnd() && !following_;
    updateScene(arrives ? answerTransitionTime : 0);
    if (editWaits_ &&
        ((!iteration_.busy() && !search_.busy()) || (following_ && scene_.game == check().game)))
        recompute();
}

void Session::startSearch() {
    const SharedGame& game = check().game;
    chosen_.reset();
    if (adopted_ && checkIsCurrent()) {
        search_.adopt(game, *std::exchange(adopted_, std::nullopt));
        return;
    }
    SolveOptions options = solveOptions_;
    options.starts = iteration_.run().starts();

    if (following_ && scene_.game != game && game->engine.seats(scene_.seats()))
        options.starts = {scene_.onShow()->profile.strategies};
    options.all = std::exchange(allAsked_, false);
    search_.start(game, options);
}

void Session::findEquilibria(bool all) {
    searchAsked_ = true;
    allAsked_ = all;
    following_ = false;
    playback_.followEnd();
    if (valid())
        startSearch();
    emit statusChanged();
}

void Session::showSolutionOf(const SweepRow& row) {
    adopted_ =
        Solution{row.outcome,
                 row.limit,
                 row.target,
                 {row.profile, row.method, row.measures, row.measureErrors, row.payoffErrors}};
    if (row.met())
        adopted_->equilibria = {adopted_->best};
    findEquilibria(false);
}

void Session::showEquilibrium(std::size_t index) {
    if (index >= equilibria().size())
        return;
    chosen_ = index;
    playback_.followEnd();
    updateScene(answerTransitionTime);
}

void Session::cancel() {
    iterationWaits_ = false;
    iteration_.interrupt();
    search_.interrupt();
}

IterationOptions Session::iterationOptions() const {
    IterationOptions options = iterationOptions_;
    options.timeLimit.reset();
    if (!ownStepLimit_ && check().game) {
        const IterationOptions usual = defaultIterationOptions(check().game->engine);
        options.maxIterations = usual.maxIterations;
        options.timeLimit = usual.timeLimit;
    }
    return options;
}

void Session::setIterationOptions(const IterationOptions& options) {
    ownStepLimit_ = ownStepLimit_ || options.maxIterations != iterationOptions().maxIterations;
    iterationOptions_ = options;
    searchAsked_ = false;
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
    return !checkIsCurrent() || iteration_.busy() || search_.busy() || comparison_.busy();
}

bool Session::numerical() const {
    return check().game && check().game->engine.accuracy() == Accuracy::Numerical;
}

int Session::graceTime() const {
    constexpr int unnoticed = 120;
    return unnoticed + (numerical() ? 2 * numericalHeadStart : exactHeadStart);
}

bool Session::sceneIsCurrent() const {
    return valid() && scene_.game == check().game;
}

Status Session::status() const {
    if (checkIsCurrent() && check().problem)
        return statusOf(*check().problem);
    if (!valid())
        return {.headline = tr("Computing…")};
    return statusOf(iteration_.run(), iterationOptions().maxIterations, findings(),
                    chosen_.value_or(0));
}

std::vector<SharedFrame> Session::equilibria() const {
    if (!sceneIsCurrent())
        return {};
    return search_.findings().game ? findings().equilibria : iteration_.run().equilibria;
}

std::optional<std::size_t> Session::chosenEquilibrium() const {
    if (!scene_.showsAnswer() || chosen_.value_or(0) >= equilibria().size())
        return std::nullopt;
    return chosen_.value_or(0);
}

SharedFrame Session::answer() const {
    const Findings found = findings();
    const auto& listed = found.game ? found.equilibria : iteration_.run().equilibria;
    return chosen_ && *chosen_ < listed.size() ? listed[*chosen_] : found.best;
}

/// The old frames stay until there are new ones to take their place, so that a drag does not
/// flicker.
void Session::takeResults() {
    const Run& run = iteration_.run();
    const SharedFrame found = answer();
    const bool awaited = scene_.showsAnswer() && playback_.followsEnd() && search_.busy();
    if (!found && (awaited || run.steps.empty()))
        return;
    scene_.setRun(run);
    scene_.game = check().game;
    scene_.answer = found;
    scene_.searching = search_.busy() && !search_.findings().verdict;
    scene_.searchingAll = search_.findings().all;
    const bool complete = found || (run.verdict && !search_.busy());
    playback_.setSteps(static_cast<int>(scene_.frames()), complete);
}

void Session::updateScene(int milliseconds) {
    comparison_.setSubject(iteration_.run(), search_.findings());
    takeResults();
    scene_.shown = static_cast<std::size_t>(playback_.step());
    const SharedFrame frame = scene_.onShow();
    if (scene_.pick && frame) {
        Pick& pick = *scene_.pick;
        pick.seat %= scene_.seats();
        pick.type = scene_.role(pick.seat).prior.types().clamp(pick.type);
    }
    pins_.setGame(scene_.game);
    simulation_.setSubject(scene_.game, scene_.coarse() ? nullptr : frame);
    scene_.title = QString::fromStdString(document_.spec().title);
    scene_.references = pins_.curves(scene_.title);
    scene_.sampling = simulation_.options();
    scene_.estimates = simulation_.estimates();
    emit sceneChanged(milliseconds);
    emit statusChanged();
}

} // namespace riposte::app
