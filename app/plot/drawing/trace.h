#pragma once

#include "plot/drawing/mapping.h"

#include <QPolygonF>

#include <span>

// Thins a series to what the pixels can show. All results are cut to the plot's area, because SVG
// output is not clipped.
namespace riposte::app {

/// How much line is worth stroking, in vertices and in pixels of length.
struct InkBudget {
    qsizetype vertices = 0;
    double length = 0;
};

struct Trace {
    /// It breaks from one to the next at a gap or a jump.
    std::vector<QPolygonF> lines;
    double length = 0;
};

/// The series as few straight lines that stay within `tolerance` pixels of it, or nothing if they
/// would pass the budget.
std::optional<Trace> traceOf(const Series& series, const Mapping& mapping, double tolerance,
                             InkBudget budget);

/// The part of one column that a line passes through.
struct ColumnSpan {
    /// Counted from the left of the area.
    int column = 0;
    float top = 0;
    float bottom = 0;
};

/// For a series too jagged to stroke: what each piece covers of each column, `grain` to a pixel. No
/// spike and no gap is lost.
std::vector<ColumnSpan> spansOf(const Series& series, const Mapping& mapping, int grain);

/// The same cover, without overlaps.
std::vector<ColumnSpan> mergedSpans(std::vector<ColumnSpan> spans);

/// The pieces that reach into the area.
std::span<const Piece> visiblePieces(const Strategy& strategy, const Mapping& mapping);

} // namespace riposte::app
