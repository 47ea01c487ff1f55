#include "plot/views/why_plot.h"

#include "jobs/job_runner.h"
#include "plot/figures/layout.h"

namespace riposte::app {

struct WhyPlot::State {
    Why why = Why::PayoffByAction;
    Scene scene;
    /// Whether the scene's figure has been asked for, and then the figure once it is there.
    bool started = false;
    std::optional<Figure> figure;
    JobRunner jobs;
};

WhyPlot::WhyPlot(Why why, QWidget* parent) : FigureView(parent), state_(std::make_unique<State>()) {
    state_->why = why;
    setAccessibleName(why == Why::PayoffByAction ? tr("Expected payoff by action")
                      : why == Why::RegretByType ? tr("Regret by type")
                                                 : tr("Expected payoff by type"));
    connect(this, &FigureView::clicked, this, [this](QPointF value) {
        const Scene& scene = state_->scene;
        if (state_->why == Why::PayoffByAction || !scene.onShow())
            return;
        const std::size_t seat = scene.pickOrMedian().seat;
        emit typePicked({seat, Layout(scene.bare()).positionAt(seat, value.x())});
    });
}

WhyPlot::~WhyPlot() = default;

void WhyPlot::setScene(const Scene& scene) {
    State& state = *state_;
    if (scene.onShow() != state.scene.onShow() || scene.coarse() != state.scene.coarse() ||
        scene.title != state.scene.title ||
        (state.why == Why::PayoffByAction && scene.pick != state.scene.pick)) {
        state.jobs.abandon();
        state.started = false;
        state.figure.reset();
    }
    state.scene = scene;
    if (isVisible())
        refresh();
}

Figure WhyPlot::figure() const {
    if (!state_->figure && !state_->scene.light())
        return {};
    Figure figure = state_->figure ? *state_->figure : whyFigure(state_->why, state_->scene);
    // The run may have ended since the figure was computed.
    figure.context = state_->scene.context();
    return inView(figure);
}

void WhyPlot::showEvent(QShowEvent* event) {
    refresh();
    FigureView::showEvent(event);
}

void WhyPlot::refresh() {
    State& state = *state_;
    const Scene& scene = state.scene;
    if (!std::exchange(state.started, true)) {
        if (scene.light())
            state.figure = whyFigure(state.why, scene);
        else if (!scene.coarse())
            state.jobs.start([this, why = state.why, scene](const Job& job) {
                job.post([this, figure = whyFigure(why, scene)] {
                    state_->figure = figure;
                    refresh();
                });
            });
    }
    Figure figure = state.figure.value_or(Figure{.placeholder = tr("Computing…")});
    if (state.figure && state.why != Why::PayoffByAction && scene.onShow() &&
        scene.pick == scene.pickOrMedian()) {
        figure.bands.push_back(Layout(scene.bare()).mark(scene.pickOrMedian()));
    }
    setAccessibleDescription(figure.subtitle);
    setFigure(std::move(figure));
}

} // namespace riposte::app
