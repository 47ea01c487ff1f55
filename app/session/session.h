#pragma once

#include "document/document.h"
#include "session/iteration_job.h"
#include "session/pins.h"
#include "session/playback.h"
#include "session/search_job.h"
#include "session/simulation_job.h"
#include "session/status.h"

namespace riposte::app {

/// Keeps the results in step with a document, and knows which of them is on show.
class Session : public QObject {
    Q_OBJECT

public:
    explicit Session(Document& document);

    [[nodiscard]] Document& document() const { return document_; }
    [[nodiscard]] Playback& playback() { return playback_; }
    [[nodiscard]] SimulationJob& simulation() { return simulation_; }
    [[nodiscard]] Pins& pins() { return pins_; }

    [[nodiscard]] const Check& check() const { return iteration_.check(); }
    /// Whether check() is that of the document as it stands.
    [[nodiscard]] bool checkIsCurrent() const { return !editWaits_ && iteration_.upToDate(); }
    /// The last good one, during an invalid edit or a long computation.
    [[nodiscard]] const Scene& scene() const { return scene_; }
    /// The game that the scene is of. Null if the scene is empty.
    [[nodiscard]] const SharedGame& sceneGame() const { return sceneGame_; }
    /// Whether the scene is that of the document as it stands.
    [[nodiscard]] bool sceneIsCurrent() const;
    [[nodiscard]] Status status() const;
    [[nodiscard]] bool busy() const;

    /// Those that the search found, or else those inside the iteration's cycle.
    [[nodiscard]] std::vector<SharedStep> equilibria() const;
    /// The index of the one on show.
    [[nodiscard]] std::optional<std::size_t> chosenEquilibrium() const;
    void showEquilibrium(std::size_t index);
    void showSteps();

    /// Until showSteps(), each edit is followed by a new search from the last answer.
    void findEquilibria(bool all);
    /// Shows what a sweep found for the document as it stands.
    void showSolutionOf(const SweepRow& row);
    /// Ends the work under way, and keeps what it has.
    void cancel();
    void recompute();

    [[nodiscard]] const IterationOptions& iterationOptions() const { return iterationOptions_; }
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
    enum class View { Steps, CycleEquilibrium, Search };

    void onSwitched();
    void onEdited();
    void onChecked();
    void onAdvanced();
    void startSearch();
    [[nodiscard]] bool valid() const { return checkIsCurrent() && !check().problem; }
    [[nodiscard]] SharedStep candidate() const;
    void updateScene(int milliseconds = 0);

    Document& document_;
    std::shared_ptr<const GameSpec> started_;
    IterationOptions iterationOptions_;
    SolveOptions solveOptions_;

    View view_ = View::Steps;
    std::size_t chosen_ = 0;
    /// Whether the user asked for the search, which otherwise follows an edit.
    bool searchAsked_ = false;
    bool allAsked_ = false;
    std::optional<Solution> adopted_;
    Scene scene_;
    SharedGame sceneGame_;

    QTimer headStart_;
    bool editWaits_ = false;
    Playback playback_;
    Pins pins_;
    SimulationJob simulation_;
    SearchJob search_;
    IterationJob iteration_;
};

} // namespace riposte::app
