#include "io/compile/seed.h"

#include "model/tolerance.h"
#include "text/text.h"

#include <riposte/io/format.h>
#include <riposte/io/input_error.h>
#include <riposte/model/limits.h>

#include <cmath>

namespace riposte::io {
namespace {

double slackOf(Interval types) {
    return tolerance::rounding * types.width() +
           tolerance::arithmetic * std::max(std::abs(types.lo), std::abs(types.hi));
}

void checkPieces(std::size_t count) {
    if (count > limits::pieces)
        throw InputError(pastLimit("the strategy", limits::pieces, "piece"));
}

/// Its values are functions of t over `types`, piece by piece. No pieces means a curve.
struct LineAlgebra {
    using Value = std::vector<Piece>;
    Interval types;
    /// Pieces worked on so far. Each nested abs can double them, so they have a budget.
    std::size_t& work;

    [[nodiscard]] Value leaf(const Token& token) const {
        return {{types.lo, types.hi, token.op == Op::Name ? 1.0 : 0.0, token.number}};
    }

    [[nodiscard]] Value unary(Op op, const Value& x) const {
        const Value zero = leaf({});
        if (op == Op::Negate)
            return binary(Op::Subtract, zero, x);
        return op == Op::Abs ? binary(Op::Max, x, unary(Op::Negate, x)) : binary(op, x, zero);
    }

    [[nodiscard]] Value binary(Op op, const Value& left, const Value& right) const {
        work += left.size() + right.size();
        if (work > 64 * limits::pieces)
            throw InputError("working out the formula passes the limit of " +
                             counted(limits::pieces, "piece"));
        Value result;
        for (auto p = left.begin(), q = right.begin(); p != left.end() && q != right.end();) {
            const Piece x{std::max(p->from, q->from), std::min(p->to, q->to), p->slope,
                          p->intercept};
            const Piece y{x.from, x.to, q->slope, q->intercept};
            if (!combine(result, op, x, y))
                return {};
            p += p->to <= x.to ? 1 : 0;
            q += q->to <= x.to ? 1 : 0;
        }
        checkPieces(result.size());
        return result;
    }

    static void append(Value& result, const Piece& piece) {
        if (!result.empty() && result.back().slope == piece.slope &&
            result.back().intercept == piece.intercept)
            result.back().to = piece.to;
        else
            result.push_back(piece);
    }

    /// Returns whether the result is made of lines.
    bool combine(Value& result, Op op, const Piece& x, const Piece& y) const {
        const auto line = [&](double slope, double intercept) {
            append(result, {x.from, x.to, slope, intercept});
        };
        const auto with = [op](double first, double second) {
            return calculateFinite(op, first, second);
        };
        if (x.slope == 0 && y.slope == 0)
            line(0, with(x.intercept, y.intercept));
        else if (op == Op::Add || op == Op::Subtract)
            line(with(x.slope, y.slope), with(x.intercept, y.intercept));
        else if ((op == Op::Times || op == Op::Over) && y.slope == 0)
            line(with(x.slope, y.intercept), with(x.intercept, y.intercept));
        else if (op == Op::Times && x.slope == 0)
            return combine(result, op, y, x);
        else if (op == Op::Power && y.slope == 0 && (y.intercept == 0 || y.intercept == 1))
            line(x.slope * y.intercept, with(x.intercept, y.intercept));
        else if (op == Op::Min || op == Op::Max)
            envelope(result, op, x, y);
        else
            return false;
        return true;
    }

    void envelope(Value& result, Op op, const Piece& x, const Piece& y) const {
        const auto part = [&](double from, double to) {
            const double middle = Interval{from, to}.middle();
            const Piece& chosen = (x.at(middle) < y.at(middle)) == (op == Op::Min) ? x : y;
            append(result, {from, to, chosen.slope, chosen.intercept});
        };
        const double cut = (y.intercept - x.intercept) / (x.slope - y.slope);
        const bool inside = cut > x.from + slackOf(types) && cut < x.to - slackOf(types);
        part(x.from, inside ? cut : x.to);
        if (inside)
            part(cut, x.to);
    }
};

struct PointAlgebra {
    double type;

    [[nodiscard]] double leaf(const Token& token) const {
        return token.op == Op::Name ? type : token.number;
    }
    static double unary(Op op, double x) { return calculate(op, x); }
    static double binary(Op op, double x, double y) { return calculate(op, x, y); }
};

/// A formula such as t·log t or 0/0 has only a limit at some point, which is taken towards `inner`.
double actionAt(const Formula& formula, double type, double inner) {
    const auto at = [&](double share) {
        return evaluateIn(PointAlgebra{type + share * (inner - type)}, formula);
    };
    double action = at(0);
    if (std::isnan(action)) {
        const double ratio = std::cbrt(tolerance::step);
        const double near = at(tolerance::step);
        const double middle = at(ratio * ratio);
        if (std::abs(near - middle) <= std::abs(middle - at(ratio)) / 2)
            action = near;
    }
    if (!std::isfinite(action)) {
        const auto named = std::ranges::find(formula, Op::Name, &Token::op);
        throw InputError("the formula has no finite value at " + named->name + " = " +
                         readableNumber(type));
    }
    return action;
}

std::vector<Knot> knotsAt(const Formula& formula, const std::vector<double>& types) {
    std::vector<Knot> knots;
    for (const double type : types)
        if (knots.empty() || type > knots.back().type)
            knots.push_back(
                {type, actionAt(formula, type, knots.empty() ? types.back() : types.front())});
    return knots;
}

std::vector<double> evenTypes(Interval range, double pieces) {
    const double count = std::max(std::ceil(pieces), 1.0);
    std::vector<double> types(static_cast<std::size_t>(count) + 1);
    for (std::size_t i = 0; i < types.size(); ++i)
        types[i] = std::lerp(range.lo, range.hi, double(i) / count);
    return types;
}

/// Starts from knots that are even in type and in probability, and halves every chord that strays.
std::vector<Knot> adaptedKnots(const Formula& formula, Interval range, const Prior& prior,
                               double times) {
    constexpr int firstPieces = 32;
    /// Of the spread of the actions. It is what curveSamples even pieces achieve on a parabola.
    constexpr double closeness = 2.5e-7;
    /// Among types less likely than this, chords may stray further.
    constexpr double rareTypes = 0.01;
    constexpr int mostHalvings = 24;
    const double share = range.width() / prior.types().width();
    std::vector<double> types = evenTypes(range, firstPieces * share);
    for (int i = 1; i < firstPieces; ++i)
        if (const double type = prior.quantile(double(i) / firstPieces); range.contains(type))
            types.push_back(type);
    std::ranges::sort(types);
    const double slack = 1000 * slackOf(range);
    types.erase(std::unique(types.begin(), types.end(),
                            [slack](double x, double y) { return y - x < slack; }),
                types.end());
    types.resize(std::max<std::size_t>(types.size(), 2));
    types.back() = range.hi;
    std::vector<Knot> knots = knotsAt(formula, types);
    const Interval common{range.clamp(prior.quantile(rareTypes)),
                          range.clamp(prior.quantile(1 - rareTypes))};
    Interval spread{infinity, -infinity};
    for (const Knot& knot : knots) {
        const double type = common.width() > 0 ? common.clamp(knot.type) : knot.type;
        const double action = type == knot.type ? knot.action : actionAt(formula, type, range.lo);
        spread = {std::min(spread.lo, action), std::max(spread.hi, action)};
    }
    const double weight = std::max(share, prior.cdf(range.hi) - prior.cdf(range.lo));
    const double allowed = closeness * spread.width() / (weight * times * times);
    const double mostKnots = 4 * curveSamples * times * weight;
    for (int round = 0; round < mostHalvings && double(knots.size()) < mostKnots; ++round) {
        std::vector<Knot> finer{knots.front()};
        for (const Knot& next : std::span(knots).subspan(1)) {
            const Knot last = finer.back();
            const double type = Interval{last.type, next.type}.middle();
            const double action = actionAt(formula, type, next.type);
            const double rarity = std::min(prior.cdf(next.type), 1 - prior.cdf(last.type));
            const double laxity = std::sqrt(rareTypes / std::clamp(rarity, 1e-6, rareTypes));
            if (next.type - last.type > slack &&
                std::abs(action - (last.action + next.action) / 2) >
                    allowed * laxity + tolerance::arithmetic * std::abs(action))
                finer.push_back({type, action});
            finer.push_back(next);
        }
        if (finer.size() == knots.size())
            break;
        knots = std::move(finer);
    }
    return knots;
}

class SeedBuilder {
public:
    SeedBuilder(Interval types, const Scope& scope, Sampling sampling, const std::string& variable)
        : types_(types), scope_(scope), sampling_(sampling), variable_(variable) {}

    Seed build(const SeedSpec& spec) {
        try {
            std::visit([this](const auto& form) { add(form); }, spec);
        } catch (const InputError& error) {
            throw InputError(error.cause(), {}, 0, field_);
        }
        return std::move(seed_);
    }

private:
    void add(const std::string& formula) { addFormula(formula, types_); }

    void add(const SeedPiecesSpec& pieces) {
        checkPieces(pieces.size());
        double from = types_.lo;
        for (std::size_t i = 0; i < pieces.size(); ++i) {
            field_ = {Key::SeedType, 0, i};
            const bool open = trimmed(pieces[i].upto).empty();
            if (open && i + 1 < pieces.size())
                throw InputError("every piece but the last needs an \"upto\"");
            double to =
                open ? types_.hi : types_.clamp(evaluateNumber(pieces[i].upto, scope_, true));
            // A formula that is meant to land on an end may miss it by rounding. A number is exact.
            if (!plainNumber(pieces[i].upto))
                for (const double end : {from, types_.hi})
                    to = std::abs(to - end) <= slackOf(types_) ? end : to;
            if (to < from)
                throw InputError("\"upto\" is out of order: " + readableNumber(to) +
                                 " comes after " + readableNumber(from));
            field_.key = Key::SeedAction;
            addFormula(pieces[i].action, {from, to});
            from = to;
        }
        field_.key = Key::SeedType;
        if (from < types_.hi)
            throw InputError("the pieces end at " + readableNumber(from) +
                             " but the types go on to " + readableNumber(types_.hi) +
                             "; leave out the last \"upto\"");
    }

    void add(const SeedPointsSpec& points) {
        std::vector<Knot> knots;
        knots.reserve(points.size());
        for (std::size_t i = 0; i < points.size(); ++i) {
            field_ = {Key::SeedType, 0, i};
            const double type = checkedSize(evaluateNumber(points[i].type, scope_));
            if (i > 0 && type < knots.back().type)
                throw InputError("the points are out of order: t = " + readableNumber(type) +
                                 " comes after " + readableNumber(knots.back().type));
            field_.key = Key::SeedAction;
            knots.push_back({type, checkedSize(evaluateNumber(points[i].action, scope_))});
        }
        const double slack = slackOf(types_);
        const bool starts = !knots.empty() && knots.front().type <= types_.lo + slack;
        field_ = {Key::SeedType, 0, starts ? field_.row : 0};
        if (starts && knots.back().type >= types_.hi - slack)
            for (const Piece& piece : Strategy::through(knots).pieces)
                if (piece.to > types_.lo && piece.from < types_.hi)
                    push(piece);
        std::vector<Piece>& pieces = seed_.strategy.pieces;
        if (pieces.empty())
            throw InputError("the points must cover the types, from " + readableNumber(types_.lo) +
                             " to " + readableNumber(types_.hi));
        pieces.front().from = types_.lo;
        pieces.back().to = types_.hi;
    }

    void addFormula(const std::string& text, Interval range) {
        Formula formula = parseFormula(text, scope_);
        for (Token& token : formula)
            if (token.op == Op::Name && (token.name != variable_ || scope_.contains(variable_)))
                token = {Op::Number, lookUp(scope_, token.name)};
        if (range.width() == 0)
            return;
        std::vector<Piece> pieces = evaluateIn(LineAlgebra{range, work_}, formula);
        if (pieces.empty())
            pieces = sample(formula, range).pieces;
        for (const Piece& piece : pieces)
            push(piece);
    }

    Strategy sample(const Formula& formula, Interval range) {
        const auto times = static_cast<double>(sampling_.times);
        const double share = range.width() / types_.width();
        const std::vector<Knot> knots =
            sampling_.prior != nullptr
                ? adaptedKnots(formula, range, *sampling_.prior, times)
                : knotsAt(formula, evenTypes(range, curveSamples * times * share));
        const Strategy chords = Strategy::through(knots);
        double error = seed_.samplingError.value_or(0);
        for (const Piece& piece : chords.pieces) {
            const double middle = Interval{piece.from, piece.to}.middle();
            error =
                std::max(error, std::abs(piece.at(middle) - actionAt(formula, middle, piece.to)));
        }
        seed_.samplingError = error;
        return simplified(chords, tolerance::arithmetic * chords.actions().width());
    }

    void push(const Piece& piece) {
        checkedSize(piece.slope);
        checkedSize(piece.at(types_.clamp(piece.from)));
        checkedSize(piece.at(types_.clamp(piece.to)));
        checkPieces(seed_.strategy.pieces.size() + 1);
        seed_.strategy.pieces.push_back(piece);
    }

    Interval types_;
    const Scope& scope_;
    Sampling sampling_;
    const std::string& variable_;
    Seed seed_;
    Field field_{Key::SeedAction};
    std::size_t work_ = 0;
};

} // namespace

Seed buildSeed(const SeedSpec& spec, Interval types, const Scope& scope, Sampling sampling,
               const std::string& variable) {
    return SeedBuilder(types, scope, sampling, variable).build(spec);
}

} // namespace riposte::io
