#pragma once

#include "numerical/integration/plan.h"

// The mean of g(Y) for an order statistic Y with distribution function M, by parts:
//
//     ∫ g dM over [l, h] = g(h)·(M(h) − M(l)) − ∫ g′(y)·(M(y) − M(l)) dy,
//
// or its mirror image if g(h) is not finite. M needs no density of actions, which would jump at
// every knot. A *stop* is a height at which M may jump or kink.
namespace riposte::numerical::integration {

/// The distribution of an order statistic, within some event.
class Accumulation {
public:
    virtual ~Accumulation() = default;
    /// P(Y < height) and P(Y ≤ height). `smooth` is as in Conduct::locate.
    virtual Interval upTo(double height, bool smooth) = 0;
    /// Sets `found` to M on the arcs, at heights between which there is no stop.
    virtual void upToEach(std::span<const double> heights, Row& found) = 0;
    /// The relative error of M, integrated as in Conduct::blurOver.
    [[nodiscard]] virtual double blurOver(Interval heights, bool cutOff) const = 0;
};

/// The formula g, as a function of height.
struct Integrand {
    const Expression& value;
    const Expression& slope;
    Values values;
    std::size_t variable;
    /// As in OrderShape.
    double sign;
    const Domain& domain;
    Aim aim;

    [[nodiscard]] double at(const Expression& formula, double height) {
        values[variable] = sign * height;
        return formula.at(values);
    }
    /// Integrates g′·(M − offset) over a panel that lies within `heights`.
    void sum(Panel& panel, Interval heights, Accumulation& chances, double offset,
             double blur) const;
    [[nodiscard]] Panel panelOver(Interval heights, std::size_t tag) const;
};

/// ∫ g′·M from the first of some heights to each. It serves every type and action, if they change
/// neither g′ nor M.
struct RunningIntegral {
    std::vector<double> heights;
    std::vector<Estimate> upTo;
    /// M at each height, with any atom there.
    std::vector<double> chances;

    RunningIntegral(const Integrand& integrand, Accumulation& distribution, const Points& stops);
};

/// One integral, taken upwards from stop to stop. M must be smooth between two stops.
class ByParts {
public:
    /// `chance` is the probability of the whole range, which starts at `from`. Outside `reach`,
    /// tail probabilities are under rounding.
    ByParts(Integrand integrand, Accumulation& chances, double from, double chance, Interval reach)
        : g_(integrand), chances_(chances), chance_(chance), reach_(reach), from_(from) {}

    /// Whether any chance is left above.
    [[nodiscard]] bool goesOn() const { return reached_ < chance_; }
    void advanceTo(double stop);
    /// Goes from the table's height `first`, which has been reached, to its height `last`.
    void skip(const RunningIntegral& table, std::size_t first, std::size_t last);
    Estimate finishAt(double end);

private:
    struct Stretch {
        Interval heights;
        /// M at the end opposite to the one at which g·M is taken.
        double offset = 0;
        double blur = 0;
    };

    void addStretch(double to, double chanceThere);

    Integrand g_;
    Accumulation& chances_;
    double chance_;
    Interval reach_;
    double from_;
    double reached_ = 0;
    Estimate sum_;
    /// The error due to the rounding of heights, which no refinement removes.
    double rounding_ = 0;
    Few<Stretch> stretches_;
    Panels panels_;
};

} // namespace riposte::numerical::integration
