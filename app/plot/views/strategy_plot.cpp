#include "plot/views/strategy_plot.h"

#include "jobs/job_runner.h"
#include "plot/figures/layout.h"
#include "plot/figures/regret_map.h"
#include "plot/figures/strategy_figure.h"
#include "plot/views/seed_editor.h"

#include <QLineF>
#include <QVariantAnimation>

namespace riposte::app {

struct StrategyPlot::State {
    /// All that a regret map depends on.
    struct RegretMapKey {
        SharedFrame step;
        std::size_t seat = 0;
        Interval actions;
        bool operator==(const RegretMapKey&) const = default;
    };

    explicit State(StrategyPlot& plot) : editor(plot) {}

    Scene scene;
    /// The scene's figure, and where the transition to it began.
    Figure target;
    Figure origin;
    QVariantAnimation transition;

    bool editing = false;
    SeedEditor editor;

    RegretMapKey mapKey;
    std::shared_ptr<const HeatMap> map;
    JobRunner jobs;

    [[nodiscard]] bool moving() const { return transition.state() == QAbstractAnimation::Running; }
    [[nodiscard]] Figure now() const {
        return moving() ? between(origin, target, transition.currentValue().toDouble()) : target;
    }
};

StrategyPlot::StrategyPlot(QWidget* parent)
    : FigureView(parent), state_(std::make_unique<State>(*this)) {
    setAccessibleName(tr("Strategies"));
    state_->transition.setStartValue(0.0);
    state_->transition.setEndValue(1.0);
    state_->transition.setEasingCurve(QEasingCurve::InOutCubic);
    connect(&state_->transition, &QVariantAnimation::valueChanged, this, &StrategyPlot::compose);
    connect(&state_->transition, &QVariantAnimation::finished, this, [this] {
        state_->origin = {};
        compose();
    });
    connect(&state_->editor, &SeedEditor::changed, this, &StrategyPlot::compose);
    connect(&state_->editor, &SeedEditor::edited, this, &StrategyPlot::seedEdited);
    connect(&state_->editor, &SeedEditor::finished, this, &StrategyPlot::editFinished);
    connect(this, &FigureView::clicked, this, &StrategyPlot::pickAt);
    connect(this, &FigureView::viewChanged, this, [this] {
        refreshRegretMap();
        compose();
    });
    for (const auto& arrow : arrowKeys)
        bindKey(arrow.first, [this, way = arrow.second] { movePick(way); });
    setScene({});
}

StrategyPlot::~StrategyPlot() = default;

void StrategyPlot::setScene(const Scene& scene, int milliseconds) {
    State& state = *state_;
    // More steps or estimates for the same step leave a transition to run its course.
    const bool another = scene.onShow() != state.scene.onShow();
    const bool glides = another && milliseconds > 0 && scene.onShow() && state.scene.onShow();
    if (another) {
        state.origin = glides ? state.now() : Figure();
        state.transition.stop();
    }
    state.scene = scene;
    state.target = strategyFigure(scene, state.editing ? Fit::Step : Fit::Run);
    if (state.editing && scene.onShow() && !scene.showsAnswer() && scene.shown == 0)
        state.editor.follow(scene);
    else
        state.editor.stop();
    refreshRegretMap();
    if (glides) {
        state.transition.setDuration(milliseconds);
        state.transition.start();
    }
    setAccessibleDescription(state.target.subtitle);
    compose();
}

const Scene& StrategyPlot::scene() const {
    return state_->scene;
}

Figure StrategyPlot::figure() const {
    const Scene& scene = state_->scene;
    Figure figure = inView(strategyFigure(scene));
    if (state_->mapKey.step)
        addRegretMap(figure, scene, scene.light() ? regretMap(scene, figure.y.range) : state_->map);
    return figure;
}

void StrategyPlot::setSeedEditing(bool editing) {
    if (std::exchange(state_->editing, editing) == editing)
        return;
    setScene(Scene(state_->scene));
    resetMargins();
    if (editing)
        setFocus();
}

bool StrategyPlot::seedEditing() const {
    return state_->editing;
}

void StrategyPlot::refreshRegretMap() {
    State& state = *state_;
    const Scene& scene = state.scene;
    State::RegretMapKey key;
    if (scene.options.regretMap && scene.onShow() && !scene.coarse())
        key = {scene.onShow(), scene.pickOrMedian().seat, inView({.y = state.target.y}).y.range};
    if (key == state.mapKey)
        return;
    // A map of the same payoffs stays true under a new zoom, until a finer one is ready.
    if (key.step != state.mapKey.step || key.seat != state.mapKey.seat)
        state.map.reset();
    state.mapKey = key;
    state.jobs.abandon();
    if (!key.step)
        return;
    if (scene.light()) {
        state.map = regretMap(scene, key.actions);
        return;
    }
    state.jobs.start([this, scene, key](const Job& job) {
        job.post([this, map = regretMap(scene, key.actions)] {
            state_->map = map;
            compose();
        });
    });
}

void StrategyPlot::compose() {
    const Scene& scene = state_->scene;
    Figure figure = state_->now();
    addRegretMap(figure, scene, state_->map);
    if (scene.onShow() && scene.pick == scene.pickOrMedian()) {
        figure.bands.push_back(Layout(scene).mark(scene.pickOrMedian()));
    }
    state_->editor.decorate(figure);
    setFigure(std::move(figure));
}

void StrategyPlot::pickAt(QPointF value) {
    const Scene& scene = state_->scene;
    if (!scene.onShow())
        return;
    const Strategies& strategies = scene.onShow()->profile.strategies;
    const Layout layout(scene);
    Pick pick;
    double least = infinity;
    for (std::size_t seat = 0; seat < strategies.size(); ++seat) {
        const double type = layout.positionAt(seat, value.x());
        const double distance =
            QLineF(mapping().pixel(value),
                   mapping().pixel(layout.drawnAt(seat, type, strategies[seat].at(type))))
                .length();
        if (distance < least) {
            least = distance;
            pick = {seat, type};
        }
    }
    emit typePicked(pick);
}

void StrategyPlot::movePick(QPoint way) {
    const Scene& scene = state_->scene;
    if (!scene.onShow())
        return;
    Pick pick = scene.pickOrMedian();
    const Layout layout(scene);
    const double x = layout.mark(pick).x.lo;
    if (way.y() != 0)
        pick.seat = (pick.seat + (way.y() > 0 ? 1 : scene.seats() - 1)) % scene.seats();
    const Role& role = scene.role(pick.seat);
    if (role.listedTypes.empty() || way.x() == 0) {
        const double next = x + way.x() * framedTypes(role).width() / 50;
        pick.type = layout.positionAt(pick.seat, mapping().x.roundValue(mapping().x.pixel(next)));
    } else {
        pick.type = role.positionOf(role.typeAt(pick.type + way.x()));
    }
    emit typePicked(pick);
}

} // namespace riposte::app
