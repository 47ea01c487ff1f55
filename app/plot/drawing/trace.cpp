#include "plot/drawing/trace.h"

#include <QLineF>

#include <tuple>

namespace riposte::app {
namespace {

/// Calls `visit` with the ends of each segment in pixels, from left to right, until it says false.
template <class Visit>
bool forEachSegment(const Series& series, const Mapping& mapping, Visit visit) {
    const std::span<const Piece> pieces =
        series.strategy ? visiblePieces(*series.strategy, mapping) : std::span<const Piece>();
    const std::size_t count = series.strategy ? pieces.size() + 1 : series.points.size();
    // One call of `visit`, and a copy that nothing else can change, let all this be inlined.
    const Mapping map = mapping;
    for (std::size_t i = 1; i < count; ++i) {
        QLineF values;
        if (pieces.empty()) {
            values = {series.points[i - 1], series.points[i]};
        } else {
            const Piece& piece = pieces[i - 1];
            values = {piece.from, piece.at(piece.from), piece.to, piece.at(piece.to)};
        }
        if (!visit(map.pixel(values.p1()), map.pixel(values.p2())))
            return false;
    }
    return true;
}

/// Cuts the segment to `area`. False if nothing is left, or an end is not a number.
bool cutSegment(QPointF& from, QPointF& to, const QRectF& area) {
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

/// cutSegment, but quick for the usual segment that lies wholly inside.
inline bool clipSegment(QPointF& from, QPointF& to, const QRectF& area) {
    const auto level = [&area](double y) { return y >= area.top() && y <= area.bottom(); };
    return (from.x() >= area.left() && to.x() <= area.right() && level(from.y()) &&
            level(to.y())) ||
           cutSegment(from, to, area);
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
    const QRectF area = mapping.area;
    const auto half = static_cast<float>(series.width / 2);
    // Each segment ends in one column, and each boundary between columns is crossed once.
    std::vector<ColumnSpan> spans(
        static_cast<std::size_t>(area.width() * grain) + 1 + series.points.size() +
        (series.strategy ? visiblePieces(*series.strategy, mapping).size() : 0));
    std::size_t count = 0;
    const auto cover = [&spans, &count, half](int column, double first, double second) {
        if (count < spans.size())
            spans[count++] = {column, static_cast<float>(std::min(first, second)) - half,
                              static_cast<float>(std::max(first, second)) + half};
    };
    forEachSegment(series, mapping, [&](QPointF from, QPointF to) {
        if (!clipSegment(from, to, area))
            return true;
        const double left = (from.x() - area.left()) * grain;
        const double right = (to.x() - area.left()) * grain;
        const auto last = static_cast<int>(right);
        double enter = from.y();
        for (auto column = static_cast<int>(left); column < last; ++column) {
            const double leave =
                from.y() + (to.y() - from.y()) * (column + 1 - left) / (right - left);
            cover(column, enter, leave);
            enter = leave;
        }
        cover(last, enter, to.y());
        return true;
    });
    spans.resize(count);
    return spans;
}

std::vector<ColumnSpan> mergedSpans(std::vector<ColumnSpan> spans) {
    std::sort(spans.begin(), spans.end(), [](const ColumnSpan& a, const ColumnSpan& b) {
        return std::tie(a.column, a.top) < std::tie(b.column, b.top);
    });
    std::vector<ColumnSpan> merged;
    for (const ColumnSpan& span : spans) {
        if (merged.empty() || merged.back().column != span.column ||
            merged.back().bottom < span.top)
            merged.push_back(span);
        merged.back().bottom = std::max(merged.back().bottom, span.bottom);
    }
    return merged;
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
