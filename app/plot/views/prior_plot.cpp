#include "plot/views/prior_plot.h"

#include "plot/figures/conventions.h"

#include <QMenu>
#include <QMouseEvent>

namespace riposte::app {
namespace {

/// A uniform prior has one bin, which no drag could change, so it is offered as several.
constexpr int uniformPriorBins = 8;
constexpr std::size_t mostDividedBins = 64;
constexpr double binEdgeReach = 6;

Figure histogramFigure(const std::vector<double>& edges, const std::vector<double>& weights,
                       std::size_t seat, const QString& label) {
    const Ink ink = seatSeries(seat).ink;
    Series outline{.name = PriorPlot::tr("Prior"), .ink = ink, .width = 1.6, .filled = true};
    Series dividers{.ink = ink, .width = 1, .opacity = 0.45};
    outline.points.emplace_back(edges.front(), 0);
    double highest = 0;
    for (std::size_t bin = 0; bin < weights.size(); ++bin) {
        const double density = weights[bin] / (edges[bin + 1] - edges[bin]);
        if (bin > 0 && weights.size() <= mostDividedBins)
            for (const double y : {0.0, density, std::nan("")})
                dividers.points.emplace_back(edges[bin], y);
        outline.points.emplace_back(edges[bin], density);
        outline.points.emplace_back(edges[bin + 1], density);
        highest = std::max(highest, density);
    }
    outline.points.emplace_back(edges.back(), 0);
    Axis types = typeAxis(Interval{edges.front(), edges.back()});
    if (!label.isEmpty())
        types.label = label + ' ' + types.symbol;
    // The room above the highest bin is there to drag it into.
    return {.x = types,
            .y = {.label = PriorPlot::tr("Density"),
                  .symbol = PriorPlot::tr("density"),
                  .range = {0, axisRange({0, 1.3 * highest}).hi}},
            .series = {std::move(dividers), std::move(outline)}};
}

/// Six digits are finer than any drag, and read better in a game file than seventeen.
double shortDecimal(double value) {
    return QString::number(value, 'g', 6).toDouble();
}

} // namespace

PriorPlot::PriorPlot(QWidget* parent) : FigureView(parent) {
    setAccessibleName(tr("Prior"));
    setAccessibleDescription(tr(
        "Drag a bin up or down, or an edge sideways. Left and right choose a bin, up and down "
        "change it, Ctrl with left and right moves its edge, S splits it and Delete merges it."));
    bindKeys();
    adopt();
}

void PriorPlot::setPrior(const Prior& prior, std::size_t seat) {
    if (prior == prior_ && seat == seat_)
        return;
    prior_ = prior;
    seat_ = seat;
    if (drag_ == Drag::None)
        adopt();
}

void PriorPlot::setTypeLabel(const QString& label) {
    if (std::exchange(label_, label) != label)
        compose();
}

Figure PriorPlot::figure() const {
    return inView(histogramFigure(prior_.edges(), prior_.masses(), seat_, label_));
}

void PriorPlot::adopt() {
    edges_ = prior_.edges();
    weights_ = prior_.masses();
    if (weights_.size() == 1) {
        edges_.clear();
        for (int i = 0; i <= uniformPriorBins; ++i)
            edges_.push_back(
                std::lerp(prior_.types().lo, prior_.types().hi, 1.0 * i / uniformPriorBins));
        edges_.erase(std::unique(edges_.begin(), edges_.end()), edges_.end());
        weights_.assign(edges_.size() - 1, 1.0 / static_cast<double>(edges_.size() - 1));
    }
    selected_ = std::min(selected_, weights_.size() - 1);
    compose();
}

void PriorPlot::compose() {
    Figure figure = histogramFigure(edges_, weights_, seat_, label_);
    if (hasFocus() && drag_ != Drag::Edge)
        figure.bands.push_back({{edges_[selected_], edges_[selected_ + 1]}, Ink::Muted});
    setFigure(std::move(figure));
}

std::size_t PriorPlot::binAt(double x) const {
    const auto above = std::lower_bound(edges_.begin() + 1, edges_.end() - 1, mapping().x.value(x));
    return static_cast<std::size_t>(above - edges_.begin()) - 1;
}

std::optional<std::size_t> PriorPlot::edgeAt(double x) const {
    const std::size_t bin = binAt(x);
    const double left = mapping().x.pixel(edges_[bin]);
    const double right = mapping().x.pixel(edges_[bin + 1]);
    // In a narrow bin the edges would leave nothing of the bin itself to take hold of.
    if (right - left < 4 * binEdgeReach)
        return std::nullopt;
    if (bin > 0 && x - left <= binEdgeReach)
        return bin;
    if (bin + 1 < weights_.size() && right - x <= binEdgeReach)
        return bin + 1;
    return std::nullopt;
}

void PriorPlot::mousePressEvent(QMouseEvent* event) {
    if (event->button() != Qt::LeftButton || !mapping().shows(event->position())) {
        FigureView::mousePressEvent(event);
        return;
    }
    pointer_ = event->position();
    const auto edge = edgeAt(pointer_.x());
    selected_ = edge.value_or(binAt(pointer_.x()));
    drag_ = edge ? Drag::Edge : Drag::Heights;
    holdAxes(true);
    compose();
}

void PriorPlot::mouseMoveEvent(QMouseEvent* event) {
    if (!(event->buttons() & Qt::LeftButton))
        endDrag();
    const QPointF pointer = event->position();
    if (drag_ == Drag::None) {
        setCursor(!mapping().shows(pointer) ? Qt::ArrowCursor
                  : edgeAt(pointer.x())     ? Qt::SplitHCursor
                                            : Qt::SizeVerCursor);
        FigureView::mouseMoveEvent(event);
    } else if (moved_ || (pointer - pointer_).manhattanLength() >= 3) {
        moved_ = true;
        if (drag_ == Drag::Edge)
            moveEdge(selected_, pointer.x());
        else
            dragHeights(std::exchange(pointer_, pointer), pointer);
        report();
    }
}

void PriorPlot::mouseReleaseEvent(QMouseEvent* event) {
    if (event->button() == Qt::LeftButton)
        endDrag();
    FigureView::mouseReleaseEvent(event);
}

/// Every bin that the pointer passes takes its height, so that a shape can be drawn in one stroke.
void PriorPlot::dragHeights(QPointF from, QPointF to) {
    const auto [first, last] = std::minmax({binAt(from.x()), binAt(to.x())});
    selected_ = binAt(to.x());
    const Mapping& map = mapping();
    for (std::size_t bin = first; bin <= last; ++bin) {
        const double middle = map.x.pixel(edges_[bin] + width(bin) / 2);
        const double share =
            bin == selected_ ? 1 : std::clamp((middle - from.x()) / (to.x() - from.x()), 0.0, 1.0);
        const double density = map.y.roundValue(std::lerp(from.y(), to.y(), share));
        weights_[bin] = shortDecimal(std::max(0.0, density) * width(bin));
    }
}

/// The bins on both sides keep their probability.
void PriorPlot::moveEdge(std::size_t edge, double x) {
    const AxisMap& map = mapping().x;
    const Interval room{map.pixel(edges_[edge - 1]) + 3, map.pixel(edges_[edge + 1]) - 3};
    if (room.width() > 0)
        edges_[edge] = map.roundValue(room.clamp(x));
}

void PriorPlot::endDrag() {
    if (std::exchange(drag_, Drag::None) == Drag::None)
        return;
    holdAxes(false);
    adopt();
    if (std::exchange(moved_, false))
        emit editFinished();
}

void PriorPlot::split() {
    const double middle = edges_[selected_] + width(selected_) / 2;
    if (middle <= edges_[selected_] || middle >= edges_[selected_ + 1])
        return;
    const auto next = static_cast<std::ptrdiff_t>(selected_) + 1;
    const double half = weights_[selected_] /= 2;
    edges_.insert(edges_.begin() + next, middle);
    weights_.insert(weights_.begin() + next, half);
    report();
}

void PriorPlot::merge() {
    if (weights_.size() < 2)
        return;
    selected_ = std::min(selected_, weights_.size() - 2);
    const auto next = static_cast<std::ptrdiff_t>(selected_) + 1;
    weights_[selected_] += weights_[selected_ + 1];
    edges_.erase(edges_.begin() + next);
    weights_.erase(weights_.begin() + next);
    report();
}

void PriorPlot::report() {
    if (std::all_of(weights_.begin(), weights_.end(), [](double weight) { return weight == 0; })) {
        if (drag_ == Drag::None)
            adopt();
        return;
    }
    // Copies, because the host may answer at once with setPrior.
    const std::vector<double> edges = edges_;
    const std::vector<double> weights = weights_;
    prior_ = Prior(edges, weights);
    if (drag_ == Drag::None)
        weights_ = prior_.masses();
    compose();
    emit priorEdited(edges, weights);
    if (drag_ == Drag::None)
        emit editFinished();
}

/// A step is a tenth of the mean density.
void PriorPlot::changeWeight(int steps) {
    const double step = width(selected_) / (edges_.back() - edges_.front()) / 10;
    weights_[selected_] = shortDecimal(std::max(0.0, weights_[selected_] + steps * step));
    report();
}

void PriorPlot::bindKeys() {
    const auto bind = [this](QKeyCombination key, auto act) {
        bindKey(key, [this, act] {
            if (drag_ == Drag::None)
                act();
        });
    };
    bind(Qt::Key_S, [this] { split(); });
    bind(Qt::Key_Delete, [this] { merge(); });
    bind(Qt::Key_Up, [this] { changeWeight(1); });
    bind(Qt::Key_Down, [this] { changeWeight(-1); });
    for (const bool right : {false, true}) {
        const Qt::Key key = right ? Qt::Key_Right : Qt::Key_Left;
        bind(key, [this, right] {
            if (right ? selected_ + 1 < weights_.size() : selected_ > 0)
                selected_ = right ? selected_ + 1 : selected_ - 1;
            compose();
        });
        bind(Qt::ControlModifier | key, [this, right] {
            if (const std::size_t edge = selected_ + 1; edge < weights_.size()) {
                moveEdge(edge, mapping().x.pixel(edges_[edge]) + (right ? 5 : -5));
                report();
            }
        });
    }
}

void PriorPlot::contextMenuEvent(QContextMenuEvent* event) {
    if (drag_ != Drag::None)
        return;
    if (event->reason() == QContextMenuEvent::Mouse)
        selected_ = binAt(event->pos().x());
    compose();
    auto* menu = new QMenu(this);
    menu->setAttribute(Qt::WA_DeleteOnClose);
    menu->addAction(tr("&Split the Bin\tS"), this, &PriorPlot::split);
    menu->addAction(tr("&Merge with the Next\tDelete"), this, &PriorPlot::merge);
    menu->popup(event->globalPos());
}

void PriorPlot::focusInEvent(QFocusEvent* event) {
    compose();
    FigureView::focusInEvent(event);
}

void PriorPlot::focusOutEvent(QFocusEvent* event) {
    if (event->reason() != Qt::PopupFocusReason)
        compose();
    FigureView::focusOutEvent(event);
}

} // namespace riposte::app
