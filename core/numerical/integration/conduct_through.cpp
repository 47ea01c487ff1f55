#include "numerical/integration/conduct.h"

namespace riposte::numerical::integration {
namespace {

/// Adaptive linear interpolation of a nonlinear term along one line. A step is halved while its
/// error at the midpoint, times its probability, is too large. Halving quarters that error.
class TermTracer {
public:
    TermTracer(numerics::Univariate term, const Conditional& types, double unit)
        : term_(std::move(term)), types_(types), allowed_(unit * perStep) {}

    void trace(Interval range, std::vector<Line>& lines) {
        // At an end the term may be infinite, as a logarithm is at zero.
        const auto knotNear = [&](double end, double other) {
            constexpr double inset = 1e-12;
            const double value = term_(end);
            return Knot{end, std::isfinite(value) ? value : term_(end + inset * (other - end))};
        };
        trace(knotNear(range.lo, range.hi), knotNear(range.hi, range.lo), 0, lines);
    }

    double blur = 0;

private:
    /// Of the term's unit: the mean error that one step may add, so that some hundreds of steps add
    /// 1e-9.
    static constexpr double perStep = 2e-12;
    static constexpr int leastDepth = 1;
    static constexpr int mostDepth = 40;

    void trace(Knot from, Knot to, int depth, std::vector<Line>& lines) {
        const double x = from.type + (to.type - from.type) / 2;
        const Knot middle{x, term_(x)};
        const double error = std::abs(middle.action - (from.action + to.action) / 2) *
                             types_.mass(from.type, to.type);
        if (!std::isfinite(error)) {
            if (types_.mass(from.type, to.type) > 0)
                blur = std::numeric_limits<double>::max();
            lines.push_back({from.type, to.type, 0, 0, 0});
        } else if (depth < leastDepth || (error > 4 * allowed_ && depth < mostDepth)) {
            trace(from, middle, depth + 1, lines);
            trace(middle, to, depth + 1, lines);
        } else {
            lines.push_back(Line::between(from.type, x, from.action, middle.action));
            lines.push_back(Line::between(x, to.type, middle.action, to.action));
            blur += error / 4;
        }
    }

    numerics::Univariate term_;
    const Conditional& types_;
    double allowed_;
};

} // namespace

std::optional<Conduct> Conduct::through(const Expression& term, Values values, double unit,
                                        double rounding) const {
    Conduct result(*model_, role_, count_, {}, byType_);
    result.unit_ = unit;
    result.rounding_ = rounding;
    const Conditional types = overall();
    const bool straight = term.affineIn({OtherType, OtherAction});
    const std::vector<Expression> kinks = term.kinks();
    const Interval reach = likelyPositions();

    std::vector<Line> traced;
    for (const Run& run : runs_) {
        for (const Line& line : std::span(lines_).subspan(run.begin, run.end - run.begin)) {
            const double inside = pointWithin({line.from, line.to}, role().scale.types);
            const auto along = [&](const Expression& formula, double x) {
                values[OtherType] = role().listedTypes.empty() ? x : role().typeAt(inside);
                values[OtherAction] = line.at(x);
                return formula.at(values);
            };
            if (straight || (line.flat() && (byType_ || !term.uses(OtherType)))) {
                const double x = std::isfinite(line.from) ? line.from : line.to;
                const double start = along(term, x),
                             slope = (along(term, inside) - start) / (inside - x);
                const auto at = [&](double end) {
                    return slope == 0 ? start : start + slope * (end - x);
                };
                if (std::isfinite(slope))
                    traced.push_back({line.from, line.to, at(line.from), at(line.to), slope});
                else if (types.mass(line.from, line.to) > 0)
                    return std::nullopt;
                continue;
            }
            const Interval range{std::isinf(line.from) ? std::min(reach.lo, inside) : line.from,
                                 std::isinf(line.to) ? std::max(reach.hi, inside) : line.to};
            Points cuts{range.lo, range.hi};
            for (const Expression& kink : kinks)
                appendSignChanges([&](double x) { return along(kink, x); },
                                  std::array{range.lo, range.middle(), range.hi}, 0, cuts);
            sortApart(cuts, role().scale.typeRounding);
            TermTracer tracer([&](double x) { return along(term, x); }, types, unit);
            for (std::size_t i = 0; i + 1 < cuts.size(); ++i)
                tracer.trace({cuts[i], cuts[i + 1]}, traced);
            result.blur_ += run.weight * tracer.blur;
        }
        result.addStrategy(traced, run.weight);
        traced.clear();
    }
    return result.blur_ < unit ? std::optional(std::move(result)) : std::nullopt;
}

} // namespace riposte::numerical::integration
