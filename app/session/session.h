#pragma once

#include "document/document.h"
#include "session/check_job.h"
#include "session/comparison_job.h"
#include "session/iteration_job.h"
#include "session/pins.h"
#include "session/playback.h"
#include "session/search_job.h"
#include "session/simulation_job.h"
#include "session/status.h"

namespace riposte::app {

/// Keeps the results in step with a document, and knows which of them is on show.
///
/// Each edit is checked and then iterated. A search follows an iteration that needs one, and its
/// answer is the last frame. While that frame is on show, the search does not wait for the
/// iteration and starts from the last answer, so that an equilibrium follows a slider.
class Session : public QObject {
    Q_OBJECT

public:
    explicit Session(Document& document);

    [[nodiscard]] Document& document() const { return document_; }
    [[nodiscard]] Playback& playback() { return playback_; }
    [[nodiscard]] SimulationJob& simulation() { return simulation_; }
    [[nodiscard]] Pins& pins() { return pins_; }

    [[nodiscard]] const Check& check() const { return check_.check(); }
    /// Whether check() is that of the document as it stands.
    [[nodiscard]] bool checkIsCurrent() const { return !editWaits_ && check_.upToDate(); }
    /// The last good one, during an invalid edit or a long computation.
    [[nodiscard]] const Scene& scene() const { return scene_; }
    /// Whether the scene is that of the document as it stands.
    [[nodiscard]] bool sceneIsCurrent() const;
    [[nodiscard]] Status status() const;
    [[nodiscard]] bool busy() const;
    /// Whether the last valid game needs the numerical engine.
    [[nodiscard]] bool numerical() const;
    /// How many milliseconds an old result may stand unmarked while the new one is computed.
    /// Marking it at once would make every drag flicker.
    [[nodiscard]] int graceTime() const;

    /// Those that the search found and any others that the iteration reached, or with no search
    /// those inside the iteration's cycle.
    [[nodiscard]] std::vector<SharedFrame> equilibria() const;
    /// The index of the one on show.
    [[nodiscard]] std::optional<std::size_t> chosenEquilibrium() const;
    /// Makes it the last frame, and goes there.
    void showEquilibrium(std::size_t index);

    /// Searches whether or not the iteration needs it, now and for as long as the answer is on
    /// show.
    void findEquilibria(bool all);
    /// Shows what a sweep found for the document as it stands.
    void showSolutionOf(const SweepRow& row);
    /// Ends the work under way, and keeps what it has.
    void cancel();
    void recompute();

    /// Until the limit of steps is changed, the limits are the engine's usual ones.
    [[nodiscard]] IterationOptions iterationOptions() const;
    void setIterationOptions(const IterationOptions& options);
    [[nodiscard]] const SolveOptions& solveOptions() const { return solveOptions_; }
    void setSolveOptions(const SolveOptions& options) { solveOptions_ = options; }
    void showLayer(bool SceneOptions::*layer, bool shown);
    void pick(Pick pick);

signals:
    void checked();
    /// The plot should take this long over the change.
    void sceneChanged(int milliseconds);
    /// Any of the answers above may have changed.
    void statusChanged();

private:
    void onSwitched();
    void onEdited();
    void onChecked();
    void onAdvanced();
    void startSearch();
    [[nodiscard]] bool valid() const { return checkIsCurrent() && !check().problem; }
    /// The search's, together with the iteration's.
    [[nodiscard]] Findings findings() const { return comparison_.merged(search_.findings()); }
    [[nodiscard]] SharedFrame answer() const;
    void takeResults();
    void updateScene(int milliseconds = 0);

    Document& document_;
    std::shared_ptr<const Description> started_;
    IterationOptions iterationOptions_;
    bool ownStepLimit_ = false;
    SolveOptions solveOptions_;

    std::optional<std::size_t> chosen_;
    /// Whether the user asked for the search, and for all equilibria.
    bool searchAsked_ = false;
    bool allAsked_ = false;
    /// Whether the search under way carries the answer on show over to an edited game.
    bool following_ = false;
    /// Whether the iteration has left the cores to that search.
    bool iterationWaits_ = false;
    std::optional<Solution> adopted_;
    Scene scene_;

    QTimer headStart_;
    bool editWaits_ = false;
    Playback playback_;
    Pins pins_;
    SimulationJob simulation_;
    ComparisonJob comparison_;
    SearchJob search_;
    IterationJob iteration_;
    CheckJob check_;
};

} // namespace riposte::app
