#include "plot/trace.h"

#include <array>

namespace riposte::app {
namespace {

/// Calls `visit` with the ends of each segment in pixels, from left to right, until it says false.
template <class Visit>
bool forEachSegment(const Series& series, const Mapping& mapping, Visit visit) {
    if (series.strategy)
        for (const Piece& piece : visiblePieces(*series.strategy, mapping))
            if (!visit(mapping.pixel(piece.from, piece.at(piece.from)),
                       mapping.pixel(piece.to, piece.at(piece.to))))
                return false;
    for (std::size_t i = 1; i < series.points.size(); ++i)
        if (!visit(mapping.pixel(series.points[i - 1]), mapping.pixel(series.points[i])))
            return false;
    return true;
}

/// Cuts the segment to `area`. False if nothing is left, or an end is not a number.
bool clipSegment(QPointF& from, QPointF& to, const QRectF& area) {
    const QPointF run = to - from;
    if (!std::isfinite(run.x() + run.y()))
        return false;
    Interval kept{0, 1};
    const auto keep = [&kept](double start, double change, double lo, double hi) {
        if (std::min(start, start + change) >= lo && std::max(start, start + change) <= hi)
            return;
        if (change == 0) {
            kept = emptyRange;
            return;
        }
        const double first = (lo - start) / change;
        const double second = (hi - start) / change;
        kept = {std::max(kept.lo, std::min(first, second)),
                std::min(kept.hi, std::max(first, second))};
    };
    keep(from.x(), run.x(), area.left(), area.right());
    keep(from.y(), run.y(), area.top(), area.bottom());
    if (kept.lo > kept.hi)
        return false;
    // Far-off ends leave a rounding error that may itself be many pixels.
    const auto inside = [&area](QPointF point) {
        return QPointF(std::clamp(point.x(), area.left(), area.right()),
                       std::clamp(point.y(), area.top(), area.bottom()));
    };
    if (kept.hi < 1)
        to = inside(from + run * kept.hi);
    if (kept.lo > 0)
        from = inside(from + run * kept.lo);
    return true;
}

/// Joins segments into lines, and keeps a vertex only when no straight line from the last one kept
/// passes near all the points since.
class LineJoiner {
public:
    LineJoiner(double tolerance, InkBudget budget) : tolerance_(tolerance), budget_(budget) {}

    bool add(QPointF from, QPointF to) {
        constexpr double leastVisibleJump = 0.75;
        const double gap = trace_.lines.empty() ? infinity : (from - last_).manhattanLength();
        if (gap > leastVisibleJump) {
            keepLast();
            trace_.lines.emplace_back().append(from);
            anchor_ = last_ = from;
        } else if (gap > tolerance_) {
            pass(from);
        }
        pass(to);
        return vertices_ <= budget_.vertices && trace_.length <= budget_.length;
    }

    Trace finish() {
        keepLast();
        return std::move(trace_);
    }

private:
    void keepLast() {
        if (trace_.lines.empty())
            return;
        trace_.lines.back().append(last_);
        trace_.length += (last_ - anchor_).manhattanLength();
        ++vertices_;
        anchor_ = last_;
        slopes_ = {};
    }

    [[nodiscard]] double perRun(QPointF point) const {
        return 1 / std::max(point.x() - anchor_.x(), 1e-9);
    }

    void pass(QPointF point) {
        double scale = perRun(point);
        if (!slopes_.contains((point.y() - anchor_.y()) * scale)) {
            keepLast();
            scale = perRun(point);
        }
        const double rise = point.y() - anchor_.y();
        slopes_ = {std::max(slopes_.lo, (rise - tolerance_) * scale),
                   std::min(slopes_.hi, (rise + tolerance_) * scale)};
        last_ = point;
    }

    double tolerance_;
    InkBudget budget_;
    Trace trace_;
    qsizetype vertices_ = 0;
    QPointF anchor_;
    QPointF last_;
    Interval slopes_;
};

/// Gathers what segments cover of each column, merging all that overlaps.
class ColumnGatherer {
public:
    ColumnGatherer(const QRectF& area, int grain, double halfWidth)
        : area_(area), grain_(grain), halfWidth_(halfWidth) {}

    void add(QPointF from, QPointF to) {
        if (!clipSegment(from, to, area_))
            return;
        const double left = (from.x() - area_.left()) * grain_;
        const double right = (to.x() - area_.left()) * grain_;
        const auto last = static_cast<int>(right);
        double enter = from.y();
        for (auto column = static_cast<int>(left); column < last; ++column) {
            const double leave = std::lerp(from.y(), to.y(), (column + 1 - left) / (right - left));
            cover(column, enter, leave);
            enter = leave;
        }
        cover(last, enter, to.y());
    }

    std::vector<ColumnSpan> finish() {
        closeColumn();
        return std::move(spans_);
    }

private:
    void cover(int column, double first, double second) {
        if (column != column_ || count_ == open_.size()) {
            if (column != column_)
                closeColumn();
            else
                joinNearest();
            column_ = column;
        }
        Interval span{std::min(first, second) - halfWidth_, std::max(first, second) + halfWidth_};
        std::size_t kept = 0;
        for (std::size_t i = 0; i < count_; ++i) {
            const Interval other = open_[i];
            if (other.hi < span.lo || other.lo > span.hi)
                open_[kept++] = other;
            else
                span = {std::min(span.lo, other.lo), std::max(span.hi, other.hi)};
        }
        open_[kept] = span;
        count_ = kept + 1;
    }

    /// Makes room by filling the narrowest gap between two spans.
    void joinNearest() {
        std::sort(open_.begin(), open_.end(), [](Interval a, Interval b) { return a.lo < b.lo; });
        std::size_t nearest = 1;
        for (std::size_t i = 2; i < count_; ++i)
            if (open_[i].lo - open_[i - 1].hi < open_[nearest].lo - open_[nearest - 1].hi)
                nearest = i;
        open_[nearest - 1].hi = open_[nearest].hi;
        open_[nearest] = open_[--count_];
    }

    void closeColumn() {
        for (std::size_t i = 0; i < count_; ++i)
            spans_.push_back({column_, static_cast<float>(std::max(open_[i].lo, area_.top())),
                              static_cast<float>(std::min(open_[i].hi, area_.bottom()))});
        count_ = 0;
    }

    QRectF area_;
    double grain_;
    double halfWidth_;
    int column_ = 0;
    std::array<Interval, 16> open_;
    std::size_t count_ = 0;
    std::vector<ColumnSpan> spans_;
};

} // namespace

std::optional<Trace> traceOf(const Series& series, const Mapping& mapping, double tolerance,
                             InkBudget budget) {
    LineJoiner joiner(tolerance, budget);
    const auto add = [&](QPointF from, QPointF to) {
        return !clipSegment(from, to, mapping.area) || joiner.add(from, to);
    };
    if (!forEachSegment(series, mapping, add))
        return std::nullopt;
    return joiner.finish();
}

std::vector<ColumnSpan> spansOf(const Series& series, const Mapping& mapping, int grain) {
    ColumnGatherer gatherer(mapping.area, grain, series.width / 2);
    forEachSegment(series, mapping, [&](QPointF from, QPointF to) {
        gatherer.add(from, to);
        return true;
    });
    return gatherer.finish();
}

std::span<const Piece> visiblePieces(const Strategy& strategy, const Mapping& mapping) {
    const double lo = mapping.x.value(mapping.area.left());
    const double hi = mapping.x.value(mapping.area.right());
    const auto& pieces = strategy.pieces;
    const auto first = std::partition_point(pieces.begin(), pieces.end(),
                                            [lo](const Piece& piece) { return piece.to < lo; });
    return {first, std::partition_point(first, pieces.end(),
                                        [hi](const Piece& piece) { return piece.from <= hi; })};
}

} // namespace riposte::app
