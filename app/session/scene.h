#pragma once

#include "session/results.h"

#include <QStringList>

namespace riposte::app {

/// A curve of the user's own, drawn over the strategies.
struct ReferenceCurve {
    QString name;
    std::shared_ptr<const Strategy> curve;
    /// Whose positions and actions it has. It may be a role of another game.
    std::shared_ptr<const Role> role;
};

struct SceneOptions {
    bool response = true;
    bool earlierSteps = true;
    /// A heat map of regret over (t, a) behind the strategies, for the picked seat.
    bool regretMap = false;
};

/// One position of one seat.
struct Pick {
    std::size_t seat = 0;
    double type = 0;
    bool operator==(const Pick&) const = default;
};

/// All that the plots show, as a plain value. Everything large is shared, so copies are cheap and
/// may go to other threads.
///
/// Its frames are the steps of the iteration, and then the answer if there is one.
struct Scene {
    SharedGame game;
    QString title;
    /// The iteration so far, the seeds first.
    std::vector<SharedFrame> steps;
    /// The index of the frame on show.
    std::size_t shown = 0;
    /// As in Iteration. A period of two or more marks a cycle.
    std::size_t cycleStart = 0;
    std::size_t period = 0;
    /// Set once the iteration has ended.
    std::optional<Outcome> outcome;

    /// An equilibrium, or else the best that the search has.
    SharedFrame answer;
    /// Whether the search is still at work, and whether it is after all equilibria.
    bool searching = false;
    bool searchingAll = false;

    /// Set while the Monte Carlo check is on.
    std::optional<MonteCarloOptions> sampling;
    /// Its responses to what is on show, once they are ready.
    Estimates estimates;
    std::vector<ReferenceCurve> references;
    /// The type whose choice is being explained.
    std::optional<Pick> pick;
    SceneOptions options;

    /// Takes the game and the steps of a run.
    void setRun(const Run& run);

    [[nodiscard]] std::size_t frames() const { return steps.size() + (answer ? 1 : 0); }
    [[nodiscard]] bool showsAnswer() const { return answer && shown >= steps.size(); }
    /// Null if there is nothing to draw.
    [[nodiscard]] SharedFrame onShow() const {
        return shown < steps.size() ? steps[shown] : answer;
    }
    /// Whether an answer is on show that the search is still refining.
    [[nodiscard]] bool coarse() const { return showsAnswer() && searching; }
    /// The same scene without the references.
    [[nodiscard]] Scene bare() const;
    /// The same scene with another frame on show.
    [[nodiscard]] Scene at(std::size_t frame) const;
    /// The same with the Monte Carlo check of that frame, if it is on, computed there and then.
    [[nodiscard]] Scene checkedAt(std::size_t frame) const;

    // The rest need something on show.

    [[nodiscard]] std::size_t seats() const { return onShow()->profile.strategies.size(); }
    [[nodiscard]] const Role& role(std::size_t seat) const { return game->engine.role(seat); }
    /// Whether anything about what is on show can be computed between two paintings of the window.
    [[nodiscard]] bool light() const;
    /// The pick if it fits what is on show, and otherwise the first seat's median type.
    [[nodiscard]] Pick pickOrMedian() const;
    /// "Seed", "Step 3", "Equilibrium" and so on.
    [[nodiscard]] QString frameName(std::size_t frame) const;
    /// "Seller", or nothing if there is only one strategy on show.
    [[nodiscard]] QString seatName(std::size_t seat) const;
    /// `what`, after the seat's name if it has one.
    [[nodiscard]] QString label(std::size_t seat, const QString& what) const;
    /// The outcome in words, or nothing while the iteration runs.
    [[nodiscard]] QString outcomeText() const;
    /// "k = 1/2, v = 3".
    [[nodiscard]] QString parameterText() const;
    /// For Figure::context: the outcome if the last step is on show, and the parameters.
    [[nodiscard]] QStringList context() const;
};

/// What the window would show of a game once all its work is done, computed there and then.
/// `verdicts` gets that of the iteration, and that of any search. Throws InputError.
Scene playedScene(const GameSpec& spec, std::vector<Verdict>* verdicts = nullptr);

/// The first few of some settings such as "k = 1/2", on one line.
QString fewSettings(const QStringList& settings);

} // namespace riposte::app
