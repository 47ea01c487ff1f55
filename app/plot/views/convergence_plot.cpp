#include "plot/views/convergence_plot.h"

#include "session/status.h"

namespace riposte::app {
namespace {

/// Whole decades that hold the positive values, with 0 and ∞ set apart from them.
Axis decadeAxis(const std::vector<Series>& series) {
    Interval decades = emptyRange;
    bool zero = false;
    bool infinite = false;
    for (const Series& one : series)
        for (const QPointF& point : one.points) {
            zero = zero || point.y() <= 0;
            infinite = infinite || point.y() == infinity;
            extend(decades, std::log10(point.y()));
        }
    if (decades.lo > decades.hi)
        decades = {-1, 0};
    const Interval most{-150, 150};
    decades = {most.clamp(std::floor(decades.lo)), most.clamp(std::ceil(decades.hi))};
    decades.lo = std::min(decades.lo, decades.hi - 1);
    const double gap = decades.width() / 3;
    Axis axis{.symbol = ConvergencePlot::tr("value"), .logarithmic = true};
    if (zero)
        axis.zeroAt = std::pow(10.0, decades.lo -= gap);
    if (infinite)
        axis.infinityAt = std::pow(10.0, decades.hi += gap);
    const double margin = decades.width() / 14;
    axis.range = {std::pow(10.0, decades.lo - margin), std::pow(10.0, decades.hi + margin)};
    return axis;
}

/// An ε that is only rounding is written as 0, and so is drawn there.
double plottedEpsilon(const Scene& scene, const Profile& profile) {
    return epsilonText(scene.game->engine, profile, profile.epsilon) == "0" ? 0 : profile.epsilon;
}

/// The answer's ε, as a star in a place of its own to the right of the steps.
void addAnswer(Figure& figure, const Scene& scene) {
    const Engine& engine = scene.game->engine;
    const Profile& profile = scene.answer->profile;
    const auto last = static_cast<double>(scene.steps.size() - 1);
    const double gap = std::max(1.0, last / 3);
    const QString name = scene.frameName(scene.steps.size());
    figure.series.push_back({.name = name,
                             .legend = name + ", " + epsilonOf(engine, profile),
                             .points = {{last + gap, plottedEpsilon(scene, profile)}},
                             .ink = scene.answer->equilibrium ? Ink::Highlight : Ink::Warning,
                             .stroke = Stroke::None,
                             .marker = Marker::Star,
                             .markerSize = 14});
    figure.x.numbers.hi = last;
    figure.x.ticks = {{last + gap, ConvergencePlot::tr("Answer"), true}};
    figure.x.range.hi = last + 1.4 * gap;
}

} // namespace

Figure convergenceFigure(const Scene& scene) {
    Figure figure{.title = scene.title,
                  .context = {scene.outcomeText(), scene.parameterText()},
                  .placeholder = ConvergencePlot::tr("No steps yet")};
    if (scene.steps.empty())
        return figure;
    const bool few = scene.steps.size() <= 60;
    Series epsilon{.name = "ε", .legend = "ε", .marker = few ? Marker::Dot : Marker::None};
    Series distance{.name = ConvergencePlot::tr("Step distance"),
                    .legend = ConvergencePlot::tr("Step distance"),
                    .ink = Ink::Second,
                    .stroke = Stroke::Dashed,
                    .marker = few ? Marker::Square : Marker::None};
    for (std::size_t step = 0; step < scene.steps.size(); ++step) {
        epsilon.points.emplace_back(step, plottedEpsilon(scene, scene.steps[step]->profile));
        if (step > 0)
            distance.points.emplace_back(step, scene.steps[step]->distance);
    }
    figure.series = {std::move(epsilon), std::move(distance)};
    for (Series& series : figure.series) {
        series.width = 1.5;
        series.markerSize = 5.5;
    }
    const double last = std::max<double>(1, scene.steps.size() - 1);
    const double margin = std::max(0.3, last / 40);
    figure.x = {.label = ConvergencePlot::tr("Step"),
                .symbol = ConvergencePlot::tr("step"),
                .range = {-margin, last + margin},
                .integers = true};
    if (scene.answer && !scene.answer->preview())
        addAnswer(figure, scene);
    figure.y = decadeAxis(figure.series);
    figure.y.label = ConvergencePlot::tr("ε, distance");
    if (scene.period >= 2)
        figure.bands.push_back({{scene.cycleStart - 0.3, scene.cycleStart + scene.period - 0.7},
                                Ink::Highlight,
                                ConvergencePlot::tr("Cycle")});
    if (const auto shown = static_cast<double>(scene.shown); !scene.showsAnswer())
        figure.bands.push_back({{shown, shown}, Ink::Muted});
    return figure;
}

ConvergencePlot::ConvergencePlot(QWidget* parent) : FigureView(parent) {
    setAccessibleName(tr("ε and step distance"));
    setAccessibleDescription(tr("Click a step, or use the arrow keys, to show it."));
    connect(this, &FigureView::clicked, this, [this](QPointF value) { choose(value.x()); });
    bindKey(Qt::Key_Left, [this] { choose(static_cast<double>(shown_) - 1); });
    bindKey(Qt::Key_Right, [this] { choose(static_cast<double>(shown_) + 1); });
    bindKey(Qt::Key_Home, [this] { choose(0); });
    bindKey(Qt::Key_End, [this] { choose(infinity); });
    setScene({});
}

void ConvergencePlot::setScene(const Scene& scene) {
    frames_ = scene.steps.empty() ? 0 : scene.frames();
    shown_ = std::min(scene.shown, frames_);
    setFigure(convergenceFigure(scene));
}

void ConvergencePlot::choose(double step) {
    if (frames_ > 0)
        emit stepChosen(static_cast<std::size_t>(
            std::clamp(std::round(step), 0.0, static_cast<double>(frames_ - 1))));
}

} // namespace riposte::app
