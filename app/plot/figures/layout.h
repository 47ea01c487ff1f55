#pragma once

#include "plot/drawing/figure.h"
#include "session/scene.h"

namespace riposte::app {

/// Where the types and actions of several roles lie on one pair of axes. A number lies at its
/// value. Names, and a role with no type, get even places beyond the numbers. Roles that list the
/// same types stand side by side at each.
///
/// A *part* is an index into the roles given, which must outlive the layout.
class Layout {
public:
    /// The axis of types is framed on the first `hosts`; the others only widen it a little.
    /// `actions` is the range of those that are numbers.
    Layout(std::vector<const Role*> roles, std::size_t hosts, Interval actions);
    /// The seats on show, and then the references.
    explicit Layout(const Scene& scene);

    /// Where a position and an action are drawn.
    [[nodiscard]] QPointF drawnAt(std::size_t part, double position, double action) const;
    /// The same, less any shift to the side.
    [[nodiscard]] QPointF point(std::size_t part, double position, double action) const;
    [[nodiscard]] double x(std::size_t part, double position) const;
    [[nodiscard]] double y(std::size_t part, double action) const;
    /// The stretch of the x axis that some positions take up, with the shift.
    [[nodiscard]] Interval span(std::size_t part, Interval positions) const;
    /// The nearest that the role has. For a listed type it is the middle draw.
    [[nodiscard]] double positionAt(std::size_t part, double x) const;
    [[nodiscard]] double actionAt(std::size_t part, double y) const;
    /// The distance between neighbouring listed actions on the y axis.
    [[nodiscard]] double actionPitch(std::size_t part) const;

    /// `series` with the part's shift and breadth.
    [[nodiscard]] Series beside(std::size_t part, Series series) const;
    /// `series` drawing a strategy: as a line, or for listed types as a distribution at each.
    [[nodiscard]] Series drawing(std::size_t part, std::shared_ptr<const Strategy> strategy,
                                 Series series) const;
    /// The heights that a series takes where the types are in view.
    [[nodiscard]] Interval heightOf(const Series& series) const;

    /// Where roles stand side by side, a faint column around each type that holds them together.
    [[nodiscard]] std::vector<Band> columns() const;
    /// The upright line through a picked type.
    [[nodiscard]] Band mark(Pick pick) const;

    [[nodiscard]] Axis typeAxis() const;
    /// It holds `heights`, and every action that has a tick of its own.
    [[nodiscard]] Axis actionAxis(Interval heights) const;

private:
    /// One of the two axes.
    struct Ruler {
        /// What a part has along it: names, or else listed numbers, or else a continuum.
        struct Entry {
            std::vector<std::string> names;
            const Listed* listed = nullptr;
        };
        Ruler() = default;
        Ruler(const std::vector<Entry>& entries, Interval numbers);

        [[nodiscard]] double place(std::size_t part, double value) const;
        [[nodiscard]] double valueAt(std::size_t part, double place) const;

        /// For each part with names, the place of the first.
        std::vector<std::optional<double>> origins;
        /// The distances between names, and between listed numbers.
        double step = 1;
        double pitch = 1;
        /// The numbers and the names.
        Interval extent;
        Axis axis;
    };

    void standSideBySide();

    std::vector<const Role*> roles_;
    std::size_t hosts_;
    Ruler types_;
    Ruler actions_;
    std::vector<double> shifts_;
    std::vector<double> breadths_;
};

/// Whether the role has no private information, and no value for its one type either.
bool hasNoType(const Role& role);

/// The positions that a figure shows unless it is moved: all but a long and thin tail.
Interval framedTypes(const Role& role);

/// `hosts`, widened towards `guests` by no more than its own width at each end.
Interval withGuests(Interval hosts, Interval guests);

} // namespace riposte::app
