#pragma once

#include <riposte/analysis/monte_carlo.h>
#include <riposte/dynamics/iteration.h>
#include <riposte/io/compile.h>

#include <QStringList>

#include <memory>
#include <vector>

namespace riposte::app {

/// A curve of the user's own, drawn over the strategies.
struct ReferenceCurve {
    QString name;
    std::shared_ptr<const Strategy> curve;
};

struct SceneOptions {
    bool response = true;
    bool earlierSteps = true;
    /// A heat map of regret over (t, a) behind the strategies, for the picked seat.
    bool regretMap = false;
};

/// One type of one seat.
struct Pick {
    std::size_t seat = 0;
    double type = 0;
    bool operator==(const Pick&) const = default;
};

/// All that the plots show, as a plain value. Everything large is shared, so copies are cheap and
/// may go to other threads.
struct Scene {
    std::shared_ptr<const Game> game;
    QString title;
    /// The iteration so far, the seeds first.
    std::vector<std::shared_ptr<const Step>> steps;
    /// The index of the step on show.
    std::size_t shown = 0;
    /// As in Iteration. A period of two or more marks a cycle.
    std::size_t cycleStart = 0;
    std::size_t period = 0;
    /// Set once the iteration has ended.
    std::optional<Outcome> outcome;
    std::vector<Parameter> parameters;

    /// An equilibrium or a candidate of the search, shown in place of the steps. Its responses may
    /// be left empty.
    std::shared_ptr<const Step> candidate;
    /// What the legend calls the candidate, such as "Equilibrium".
    QString candidateName;

    /// Monte Carlo responses to what is on show, a list per seat.
    std::vector<std::vector<Estimate>> estimates;
    std::vector<ReferenceCurve> references;
    /// The type whose choice is being explained.
    std::optional<Pick> pick;
    SceneOptions options;

    /// The candidate, or else the step on show. Null if there is nothing to draw.
    [[nodiscard]] std::shared_ptr<const Step> onShow() const {
        if (!game) {
            return nullptr;
        }
        return candidate || shown >= steps.size() ? candidate : steps[shown];
    }

    /// Whether what is on show is so small that anything about it can be computed within a frame.
    [[nodiscard]] bool light() const;
    /// The pick if it fits what is on show, and otherwise the first seat's median type.
    [[nodiscard]] Pick pickOrMedian() const;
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

/// The first few of some settings such as "k = 1/2", on one line.
QString fewSettings(const QStringList& settings);

} // namespace riposte::app
