#include "plot/views/seed_editor.h"

#include "plot/figures/conventions.h"
#include "plot/figures/strategy_figure.h"

#include <QMenu>
#include <QMouseEvent>

namespace riposte::app {
namespace {

constexpr double knotReach = 16;
constexpr double seedLineReach = 10;

double distanceToSegment(QPointF point, QPointF from, QPointF to) {
    const QPointF run = to - from;
    const double length = QPointF::dotProduct(run, run);
    const double share = length > 0 ? QPointF::dotProduct(point - from, run) / length : 0;
    return QLineF(point, from + run * std::clamp(share, 0.0, 1.0)).length();
}

} // namespace

SeedEditor::SeedEditor(FigureView& view) : view_(view) {
    view.installEventFilter(this);
    for (const auto& arrow : arrowKeys)
        for (const Qt::KeyboardModifier fine : {Qt::NoModifier, Qt::ControlModifier})
            keys_.bind(fine | arrow.first,
                       [this, step = arrow.second * (fine ? 1 : 8)] { nudgeSelected(step); });
    keys_.bind(Qt::Key_N, [this] { selectNext(true); });
    keys_.bind(Qt::Key_P, [this] { selectNext(false); });
    keys_.bind(Qt::Key_J, [this] { toggleJump(); });
    for (const Qt::Key key : {Qt::Key_A, Qt::Key_Insert})
        keys_.bind(key, [this] { addAfterSelected(); });
    for (const Qt::Key key : {Qt::Key_Delete, Qt::Key_Backspace})
        keys_.bind(key, [this] { removeSelected(); });
}

void SeedEditor::follow(const Scene& scene) {
    const std::size_t roles = scene.game->engine.roles().size();
    if (!grip_ || seeds_.size() != roles) {
        scene_ = scene;
        layout_.emplace(scene_);
    }
    if (scene.steps.front() == source_ || (grip_ && seeds_.size() == roles))
        return;
    if (seeds_.size() != roles)
        stop();
    source_ = scene.steps.front();
    ahead_ = false;
    for (std::size_t seat = 0; seat < roles; ++seat) {
        const Strategy& seed = strategyOf(source_->profile.strategies, seat);
        const Role& role = scene.role(seat);
        if (seat == seeds_.size())
            seeds_.emplace_back(seed, role);
        else if (!seeds_[seat].standFor(seed, role.actions))
            seeds_[seat] = SeedKnots(seed, role);
    }
    selected_.knot = std::min(selected_.knot, seeds_[selected_.seat].knots().size() - 1);
}

void SeedEditor::stop() {
    if (seeds_.empty())
        return;
    seeds_.clear();
    source_.reset();
    selected_ = {};
    view_.unsetCursor();
    release();
}

void SeedEditor::decorate(Figure& figure) const {
    if (seeds_.empty())
        return;
    figure.subtitle +=
        seeds_[selected_.seat].listed()
            ? tr(". Drag a type's knot to its action. Keys: N and P choose, arrows move.")
            : tr(". Drag a knot, or the line to add one; double-click a knot for a jump. "
                 "Keys: N and P choose, arrows move, A adds, J jumps, Delete removes.");
    for (std::size_t seat = 0; seat < seeds_.size(); ++seat) {
        Series handles{.ink = seatSeries(seat).ink,
                       .stroke = Stroke::None,
                       .marker = Marker::Ring,
                       .markerSize = seeds_[seat].listed() ? 18.0 : 14.0};
        for (const Knot& knot : seeds_[seat].knots())
            handles.points.push_back(layout_->drawnAt(seat, knot.type, knot.action));
        // The line follows the pointer at once, though its best response may take longer.
        for (Series& series : figure.series)
            if (series.id == strategyId(seat) && (ahead_ || moved_)) {
                series.spreads.clear();
                series =
                    layout_->drawing(seat,
                                     std::make_shared<Strategy>(
                                         scene_.role(seat).nearestAllowed(seeds_[seat].strategy())),
                                     series);
            }
        figure.series.push_back(handles);
        if (seat == selected_.seat) {
            handles.points = {handles.points[selected_.knot]};
            handles.marker = Marker::Dot;
            figure.series.push_back(handles);
        }
    }
}

QPointF SeedEditor::pixelOf(Handle handle) const {
    const Knot& knot = seeds_[handle.seat].knots()[handle.knot];
    return view_.mapping().pixel(layout_->drawnAt(handle.seat, knot.type, knot.action));
}

std::optional<SeedEditor::Handle> SeedEditor::handleAt(QPointF pixel) const {
    std::optional<Handle> nearest;
    double least = knotReach;
    const auto consider = [&](Handle handle) {
        if (const double distance = QLineF(pixel, pixelOf(handle)).length(); distance < least) {
            least = distance;
            nearest = handle;
        }
    };
    // Of knots that coincide, the one already selected is taken.
    consider(selected_);
    for (std::size_t seat = 0; seat < seeds_.size(); ++seat)
        for (std::size_t knot = 0; knot < seeds_[seat].knots().size(); ++knot)
            consider({seat, knot});
    return nearest;
}

std::optional<std::size_t> SeedEditor::lineAt(QPointF pixel) const {
    std::optional<std::size_t> nearest;
    double least = seedLineReach;
    for (std::size_t turn = 0; turn < seeds_.size(); ++turn) {
        const std::size_t seat = (selected_.seat + turn) % seeds_.size();
        for (std::size_t knot = 1; !seeds_[seat].listed() && knot < seeds_[seat].knots().size();
             ++knot) {
            const double distance =
                distanceToSegment(pixel, pixelOf({seat, knot - 1}), pixelOf({seat, knot}));
            if (distance < least && seeds_[seat].twinOf(knot) != knot - 1) {
                least = distance;
                nearest = seat;
            }
        }
    }
    return nearest;
}

bool SeedEditor::selectAt(QPointF pixel) {
    std::optional<Handle> handle = handleAt(pixel);
    if (const auto seat = handle ? std::nullopt : lineAt(pixel))
        if (const auto knot = seeds_[*seat].add(view_.mapping().x.roundValue(pixel.x())))
            handle = {*seat, *knot};
    if (handle) {
        selected_ = *handle;
        emit changed();
    }
    return handle.has_value();
}

bool SeedEditor::eventFilter(QObject* /*watched*/, QEvent* event) {
    if (seeds_.empty())
        return false;
    switch (event->type()) {
    case QEvent::MouseButtonPress:
    case QEvent::MouseButtonDblClick:
        return press(*static_cast<QMouseEvent*>(event));
    case QEvent::MouseMove:
        return drag(*static_cast<QMouseEvent*>(event));
    case QEvent::MouseButtonRelease:
        return static_cast<QMouseEvent*>(event)->button() == Qt::LeftButton && release();
    case QEvent::Wheel:
        return grip_.has_value();
    case QEvent::ContextMenu:
        return grip_ || offerMenu(*static_cast<QContextMenuEvent*>(event));
    case QEvent::KeyPress:
        return grip_ || keys_.handle(*event);
    default:
        return keys_.handle(*event);
    }
}

bool SeedEditor::press(const QMouseEvent& event) {
    if (event.button() != Qt::LeftButton || !selectAt(event.position()))
        return false;
    if (event.type() == QEvent::MouseButtonDblClick) {
        toggleJump();
        return true;
    }
    pressedAt_ = event.position();
    grip_ = pixelOf(selected_) - pressedAt_;
    view_.holdAxes(true);
    return true;
}

bool SeedEditor::drag(const QMouseEvent& event) {
    // The release may have gone to another window.
    if (!(event.buttons() & Qt::LeftButton))
        release();
    const QPointF pointer = event.position();
    if (!grip_) {
        view_.setCursor(handleAt(pointer) ? Qt::SizeAllCursor
                        : lineAt(pointer) ? Qt::CrossCursor
                                          : Qt::ArrowCursor);
        return false;
    }
    if (moved_ || (pointer - pressedAt_).manhattanLength() >= 3) {
        moved_ = true;
        moveSelected(pointer + *grip_, Qt::Horizontal | Qt::Vertical);
    }
    return true;
}

bool SeedEditor::release() {
    if (!std::exchange(grip_, std::nullopt))
        return false;
    view_.holdAxes(false);
    if (std::exchange(moved_, false))
        emit finished();
    return true;
}

bool SeedEditor::offerMenu(const QContextMenuEvent& event) {
    if (event.reason() == QContextMenuEvent::Mouse && !selectAt(event.pos()))
        return false;
    const SeedKnots& seed = seeds_[selected_.seat];
    const bool inner = !seed.isEnd(selected_.knot);
    auto* menu = new QMenu(&view_);
    menu->setAttribute(Qt::WA_DeleteOnClose);
    const auto offer = [&](const QString& text, void (SeedEditor::*act)(), bool enabled) {
        QAction* action = menu->addAction(text);
        action->setEnabled(enabled);
        connect(action, &QAction::triggered, this, [this, act] {
            if (!seeds_.empty())
                (this->*act)();
        });
    };
    offer(seed.twinOf(selected_.knot) ? tr("Close the &Jump\tJ") : tr("Make a &Jump\tJ"),
          &SeedEditor::toggleJump, inner);
    offer(tr("&Add a Knot Beside It\tA"), &SeedEditor::addAfterSelected, true);
    offer(tr("&Remove the Knot\tDelete"), &SeedEditor::removeSelected, inner);
    menu->popup(view_.mapToGlobal(pixelOf(selected_).toPoint()));
    return true;
}

void SeedEditor::moveSelected(QPointF pixel, Qt::Orientations ways) {
    const std::vector<Knot> before = seeds_[selected_.seat].knots();
    Knot target = before[selected_.knot];
    if (ways & Qt::Horizontal)
        target.type = view_.mapping().x.roundValue(pixel.x());
    if (ways & Qt::Vertical)
        target.action = layout_->actionAt(selected_.seat, view_.mapping().y.roundValue(pixel.y()));
    seeds_[selected_.seat].move(selected_.knot, target);
    report(before);
}

void SeedEditor::nudgeSelected(QPoint pixels) {
    const Listed& actions = scene_.role(selected_.seat).listedActions;
    if (pixels.y() == 0 || actions.empty()) {
        moveSelected(pixelOf(selected_) + pixels, pixels.x() != 0 ? Qt::Horizontal : Qt::Vertical);
        return;
    }
    const std::vector<Knot> before = seeds_[selected_.seat].knots();
    const Knot knot = before[selected_.knot];
    const std::size_t now = actions.nearest(knot.action);
    const std::size_t next =
        pixels.y() < 0 ? std::min(now + 1, actions.size() - 1) : std::max<std::size_t>(now, 1) - 1;
    seeds_[selected_.seat].move(selected_.knot, {knot.type, actions.values[next]});
    report(before);
}

void SeedEditor::selectNext(bool forward) {
    const auto last = [this] { return seeds_[selected_.seat].knots().size() - 1; };
    if (selected_.knot == (forward ? last() : 0)) {
        selected_.seat = (selected_.seat + (forward ? 1 : seeds_.size() - 1)) % seeds_.size();
        selected_.knot = forward ? 0 : last();
    } else {
        selected_.knot = forward ? selected_.knot + 1 : selected_.knot - 1;
    }
    emit changed();
}

void SeedEditor::addAfterSelected() {
    SeedKnots& seed = seeds_[selected_.seat];
    if (seed.listed())
        return;
    const std::size_t left = std::min(
        std::max(selected_.knot, seed.twinOf(selected_.knot).value_or(0)), seed.knots().size() - 2);
    if (const auto knot = seed.add((seed.knots()[left].type + seed.knots()[left + 1].type) / 2))
        selected_.knot = *knot;
    emit changed();
}

void SeedEditor::removeSelected() {
    const std::vector<Knot> before = seeds_[selected_.seat].knots();
    if (seeds_[selected_.seat].isEnd(selected_.knot))
        return;
    seeds_[selected_.seat].remove(selected_.knot--);
    report(before);
}

void SeedEditor::toggleJump() {
    SeedKnots& seed = seeds_[selected_.seat];
    const std::vector<Knot> before = seed.knots();
    if (const auto twin = seed.twinOf(selected_.knot)) {
        selected_.knot = std::min(selected_.knot, *twin);
        seed.remove(selected_.knot + 1);
    } else {
        const double above = view_.mapping().y.roundValue(pixelOf(selected_).y() - 2.5 * knotReach);
        const Listed& actions = scene_.role(selected_.seat).listedActions;
        selected_.knot = seed.makeJump(selected_.knot, actions.size() > 1
                                                           ? actions.values[1] - actions.values[0]
                                                           : above - before[selected_.knot].action);
    }
    report(before);
}

void SeedEditor::report(const std::vector<Knot>& before) {
    // A copy, because the host may answer at once with a scene that replaces the knots.
    const SeedKnots seed = seeds_[selected_.seat];
    if (seed.knots() == before)
        return;
    ahead_ = true;
    emit changed();
    emit edited(selected_.seat, seed.listed() ? knotsOf(seed.strategy()) : seed.knots());
    if (!grip_)
        emit finished();
}

} // namespace riposte::app
