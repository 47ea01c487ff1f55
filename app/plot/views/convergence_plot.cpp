#include "plot/views/convergence_plot.h"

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
        epsilon.points.emplace_back(step, scene.steps[step]->profile.epsilon);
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
    steps_ = scene.steps.size();
    shown_ = std::min(scene.shown, steps_);
    setFigure(convergenceFigure(scene));
}

void ConvergencePlot::choose(double step) {
    if (steps_ > 0)
        emit stepChosen(static_cast<std::size_t>(
            std::clamp(std::round(step), 0.0, static_cast<double>(steps_ - 1))));
}

} // namespace riposte::app
