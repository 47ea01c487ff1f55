#include <riposte/analysis/landscape.h>

#include "analysis/indifference.h"
#include "analysis/spacing.h"
#include "model/tolerance.h"

#include <cmath>
#include <functional>
#include <mutex>

namespace riposte {
namespace {

/// A curve shows each of its breaks until it has this many for each point of its resolution.
constexpr std::size_t breaksPerPoint = 4;

/// Draws a function that is smooth between known breaks.
struct Tracer {
    std::function<double(double)> function;
    /// In order.
    std::vector<double> breaks;
    /// Between samples.
    double step = 0;
    /// How far from a break its one-sided limits are read.
    double nudge = 0;
    double leastJump = 0;

    /// Adds the graph over `range` as new runs.
    void trace(Interval range, Curve& curve) const {
        bool joined = false;
        double from = range.lo;
        auto next = std::upper_bound(breaks.begin(), breaks.end(), from + 2 * nudge);
        while (from < range.hi) {
            const bool last = next == breaks.end() || *next >= range.hi - 2 * nudge;
            const double to = last ? range.hi : *next;
            const double start = function(std::min(from + nudge, to));
            const double end = joined ? curve.runs.back().back().y : start;
            mark(from, {end, start}, curve);
            joined = joined && !apart(end, start);
            const int parts = static_cast<int>(std::max(std::ceil((to - from) / step), 2.0));
            add({from, start}, joined, curve);
            for (int i = 1; i < parts; ++i) {
                const double x = std::lerp(from, to, static_cast<double>(i) / parts);
                add({x, function(x)}, joined, curve);
            }
            add({to, function(std::max(to - nudge, from))}, joined, curve);
            from = to;
            next = std::upper_bound(next, breaks.end(), from + 2 * nudge);
        }
        if (joined)
            mark(range.hi, {curve.runs.back().back().y}, curve);
    }

    [[nodiscard]] bool apart(double x, double y) const { return std::abs(x - y) > leastJump; }

    void mark(double x, std::initializer_list<double> limits, Curve& curve) const {
        const double y = function(x);
        if (std::isfinite(y) && std::any_of(limits.begin(), limits.end(),
                                            [&](double limit) { return apart(y, limit); }))
            curve.closed.push_back({x, y});
    }

    static void add(CurvePoint point, bool& joined, Curve& curve) {
        if (std::isfinite(point.y) && !joined)
            curve.runs.emplace_back();
        joined = std::isfinite(point.y);
        if (joined)
            curve.runs.back().push_back(point);
    }
};

} // namespace

struct Landscape::Data {
    Data(Engine game, std::size_t seat, const Strategies& strategies)
        : engine(std::move(game)), role(engine.role(seat)), current(strategyOf(strategies, seat)),
          payoff(engine.facing(seat, strategies)) {}

    /// Keeps the role alive.
    Engine engine;
    const Role& role;
    Strategy current;
    ExpectedPayoff payoff;
    std::vector<double> breakpoints = payoff.breakpoints();
    /// A numerical best response takes long, and the regret grid and indifference need none.
    mutable std::mutex responding;
    mutable std::optional<Response> responded;

    [[nodiscard]] const Response& response() const {
        const std::scoped_lock lock(responding);
        if (!responded)
            responded = payoff.respond(current);
        return *responded;
    }

    [[nodiscard]] std::span<const double> breakpointsIn(Interval actions) const {
        return {std::lower_bound(breakpoints.begin(), breakpoints.end(), actions.lo),
                std::upper_bound(breakpoints.begin(), breakpoints.end(), actions.hi)};
    }

    /// The types at which either strategy changes piece or the current one crosses a breakpoint.
    /// The last kind is left out, and then all, if there would be more than `most`.
    [[nodiscard]] std::vector<double> typeBreaks(std::size_t most) const {
        std::vector<double> types;
        if (current.pieces.size() + response().strategy.pieces.size() > most)
            return types;
        for (const Strategy* strategy : {&current, &response().strategy})
            for (const Piece& piece : strategy->pieces)
                types.push_back(piece.to);
        const std::size_t ends = types.size();
        for (const Piece& piece : current.pieces) {
            const double start = piece.at(piece.from);
            const double end = piece.at(piece.to);
            if (start == end)
                continue;
            const auto crossed = breakpointsIn({std::min(start, end), std::max(start, end)});
            if (types.size() + crossed.size() > most) {
                types.resize(ends);
                break;
            }
            for (const double action : crossed)
                types.push_back((action - piece.intercept) / piece.slope);
        }
        return types;
    }

    [[nodiscard]] Curve byType(Interval shown, std::function<double(double)> function,
                               std::size_t resolution, std::optional<double> through) const {
        resolution = std::max<std::size_t>(resolution, 1);
        const Scale& scale = role.scale;
        Tracer tracer{std::move(function), typeBreaks(breaksPerPoint * resolution),
                      scale.types / static_cast<double>(resolution),
                      std::max(tolerance::step * scale.types, 4 * scale.typeRounding),
                      tolerance::visibleJump * scale.payoffs};
        if (!role.listedTypes.empty()) {
            tracer.breaks.insert(tracer.breaks.end(), role.prior.edges().begin(),
                                 role.prior.edges().end());
            tracer.step = role.prior.types().width() / static_cast<double>(resolution);
        }
        if (through)
            tracer.breaks.push_back(*through);
        std::sort(tracer.breaks.begin(), tracer.breaks.end());
        Curve curve;
        for (const Interval& types : analysis::supportOf(role.prior))
            tracer.trace({shown.clamp(types.lo), shown.clamp(types.hi)}, curve);
        return curve;
    }
};

Interval playRange(const Engine& engine, const Strategies& strategies, std::size_t seat) {
    const Strategy& current = strategyOf(strategies, seat);
    return analysis::rangeOfPlay(engine.role(seat), current,
                                 engine.facing(seat, strategies).respond(current).strategy);
}

Landscape::Landscape(const Engine& engine, const Strategies& strategies, std::size_t seat)
    : data_(std::make_shared<const Data>(engine, seat, strategies)) {}

Landscape Landscape::over(Interval types) const {
    Landscape cut = *this;
    cut.types_ = types;
    return cut;
}

const Response& Landscape::response() const {
    return data_->response();
}

std::vector<Indifference> Landscape::indifference() const {
    return analysis::indifferenceOf(data_->role, data_->current, data_->payoff);
}

Interval Landscape::actionRange() const {
    const Data& d = *data_;
    const Interval range = analysis::rangeOfPlay(d.role, d.current, d.response().strategy);
    const double margin = range.width() / 10;
    return {d.role.actions.clamp(range.lo - margin), d.role.actions.clamp(range.hi + margin)};
}

PayoffSlice Landscape::slice(double type, Interval actions, std::size_t resolution) const {
    const Data& d = *data_;
    PayoffSlice slice{.current = {d.current.at(type), payoffAt(type)}};
    if (const double supremum = d.payoff.best(type);
        std::isfinite(supremum) && !d.response().unbounded) {
        slice.best = CurvePoint{d.response().strategy.at(type), supremum};
        for (const Unattained& gap : d.response().unattained)
            if (gap.types.contains(type) &&
                (type > gap.types.lo || type == d.role.prior.types().lo)) {
                slice.best->x = gap.limit;
                slice.approachedFrom = gap.side;
            }
    }

    const std::vector<Mixture> mixtures = d.role.mixtures(d.current);
    const bool mixes =
        !mixtures.empty() && mixtures[d.role.listedTypes.nearest(d.role.typeAt(type))].mixed();
    if (!d.role.listedActions.empty()) {
        for (const double action : d.role.listedActions.values)
            if (const double payoff = d.payoff.at(type, action);
                actions.contains(action) && std::isfinite(payoff))
                slice.curve.closed.push_back({action, payoff});
        slice.severalBest = analysis::severalBest(slice, mixes, d.role, d.payoff.accuracy());
        return slice;
    }
    resolution = std::max<std::size_t>(resolution, 1);
    actions = {d.role.actions.clamp(actions.lo), d.role.actions.clamp(actions.hi)};
    Tracer tracer{[&](double action) { return d.payoff.at(type, action); },
                  {slice.current.x, slice.best.value_or(slice.current).x},
                  actions.width() / static_cast<double>(resolution),
                  4 * d.role.scale.actionRounding,
                  tolerance::visibleJump * d.role.scale.payoffs};
    if (const auto all = d.breakpointsIn(actions); all.size() <= breaksPerPoint * resolution) {
        // An action within rounding of a breakpoint is that breakpoint.
        std::erase_if(tracer.breaks, [&](double action) {
            return !d.breakpointsIn({action - 2 * tracer.nudge, action + 2 * tracer.nudge}).empty();
        });
        tracer.breaks.insert(tracer.breaks.end(), all.begin(), all.end());
    }
    std::sort(tracer.breaks.begin(), tracer.breaks.end());
    if (std::isfinite(actions.width()))
        tracer.trace(actions, slice.curve);
    slice.severalBest = analysis::severalBest(slice, mixes, d.role, d.payoff.accuracy());
    return slice;
}

double Landscape::payoffAt(double type) const {
    return data_->payoff.at(type, data_->current.at(type));
}

double Landscape::regretAt(double type) const {
    const double payoff = payoffAt(type);
    const double regret = data_->payoff.best(type) - payoff;
    const double rounding =
        data_->role.scale.payoffRounding + tolerance::arithmetic * std::abs(payoff);
    return regret > rounding || std::isinf(regret) ? regret : 0;
}

Curve Landscape::payoffByType(std::size_t resolution) const {
    return data_->byType(types_, [this](double type) { return payoffAt(type); }, resolution, {});
}

Curve Landscape::regretByType(std::size_t resolution) const {
    return data_->byType(
        types_, [this](double type) { return regretAt(type); }, resolution,
        data_->payoff.regret(data_->current).worstType);
}

RegretGrid Landscape::regretGrid(Interval actions, std::size_t columns, std::size_t rows) const {
    const Data& d = *data_;
    const Interval all = d.role.prior.types();
    RegretGrid grid{{types_.clamp(all.lo), types_.clamp(all.hi)},
                    actions,
                    columns,
                    rows,
                    std::vector<double>(columns * rows, std::nan(""))};
    const auto centre = [](Interval range, std::size_t cell, std::size_t cells) {
        return range.lo +
               range.width() * (static_cast<double>(cell) + 0.5) / static_cast<double>(cells);
    };
    for (std::size_t column = 0; column < columns; ++column) {
        const double type = centre(grid.types, column, columns);
        const double best = d.payoff.best(type);
        if (!std::isfinite(best) || d.role.prior.masses()[d.role.prior.binOf(type)] == 0)
            continue;
        const Listed& listed = d.role.listedActions;
        for (std::size_t row = 0; row < rows; ++row) {
            double action = centre(actions, row, rows);
            if (!listed.empty())
                action = listed.values[listed.nearest(action)];
            if (!d.role.actions.contains(action))
                continue;
            if (const double payoff = d.payoff.at(type, action); std::isfinite(payoff)) {
                grid.values[row * columns + column] = std::max(best - payoff, 0.0);
                grid.highest = std::max(grid.highest, best - payoff);
            }
        }
    }
    return grid;
}

} // namespace riposte
