#include "response/envelope.h"

#include <utility>

namespace riposte::detail {
namespace {

/// The best payoff within one stretch and its ends, as a function of the type. Low types take one
/// end, the types in `inside` take the stationary action, and high types take the other end. A
/// fixed action has only `low`.
struct Contender {
    PayoffLine low;
    PayoffLine high;
    Interval inside{infinity, infinity};
    ValueCurve arc;
    std::uint32_t stretch = Segment::fixedAction;

    [[nodiscard]] Segment partBelow(double type) const {
        if (type <= inside.lo)
            return {inside.lo, {low}};
        return type <= inside.hi ? Segment{inside.hi, arc, stretch} : Segment{infinity, {high}};
    }
};

/// Whether the stationary action of a concave stretch moves by more than rounding with the type.
bool moves(const PayoffCurve& curve, const Expansion& expansion) {
    return std::abs(expansion.g1) * curve.scale.types >
           -2 * expansion.h2 * curve.scale.actionRounding;
}

/// The type at which x and y cross, for a difference that changes sign once on `range`.
double crossing(const ValueCurve& x, const ValueCurve& y, Interval range) {
    const double c0 = x.at(range.lo) - y.at(range.lo);
    const double c1 = x.slopeAt(range.lo) - y.slopeAt(range.lo);
    const double c2 = x.curvature - y.curvature;
    // The root at which the difference heads from the sign of c0 to the other one.
    const double root = std::copysign(std::sqrt(std::max(0.0, c1 * c1 - 4 * c2 * c0)), -c0);
    const double d = c1 * root > 0 ? -2 * c0 / (c1 + root) : (root - c1) / (2 * c2);
    return std::isnan(d) ? range.lo : range.clamp(range.lo + d);
}

/// A stack of envelopes, each over all the types, in one array.
class EnvelopeStack {
public:
    explicit EnvelopeStack(const PayoffCurve& curve) : curve_(curve) {
        // Enough for an arc in each stretch and a corner at each breakpoint.
        segments_.reserve(2 * curve.breakpoints.size() + 4);
    }

    void beginRun() { starts_.push_back(segments_.size()); }

    /// Adds a contender whose G is at least that of all before it in the run, so that it takes over
    /// from some type upwards.
    void push(const Contender& next) {
        double from = takeover(next);
        if (from >= curve_.types.hi)
            return;
        while (segments_.size() > starts_.back() && topStart() >= from)
            segments_.pop_back();
        if (segments_.size() > starts_.back())
            segments_.back().to = from;
        for (const double end : {next.inside.lo, next.inside.hi, infinity})
            if (const double to = std::min(end, curve_.types.hi); to > from) {
                segments_.push_back(next.partBelow(to));
                segments_.back().to = from = to;
            }
    }

    /// Merges the top two envelopes for as long as they hold equally many runs, as a bottom-up
    /// merge sort does, so that each run takes part in O(log r) merges.
    void endRun() {
        for (std::size_t count = ++runs_; count % 2 == 0; count /= 2)
            mergeTop();
    }

    Envelope finish() {
        while (starts_.size() > 1)
            mergeTop();
        std::size_t kept = 0;
        double from = curve_.types.lo;
        for (const Segment& segment : segments_)
            if (segment.to - from > curve_.scale.typeRounding) {
                from = segment.to;
                segments_[kept++] = segment;
            }
        segments_.resize(std::max<std::size_t>(kept, 1));
        segments_.back().to = curve_.types.hi;
        return std::move(segments_);
    }

private:
    [[nodiscard]] double startOf(std::size_t i) const {
        return i > starts_.back() ? segments_[i - 1].to : curve_.types.lo;
    }
    [[nodiscard]] double topStart() const { return startOf(segments_.size() - 1); }

    /// The sign of x − y at `type`, or zero for a tie.
    [[nodiscard]] int compare(const ValueCurve& x, const ValueCurve& y, double type) const {
        const double value = y.at(type);
        const double lead = x.at(type) - value;
        const double tie = curve_.tieAt(value);
        return int{lead > tie} - int{lead < -tie};
    }

    /// The type from which `next` beats the run's envelope so far. Curves that touch differ only to
    /// second order, so a computed crossing would be off by the square root of rounding. If they
    /// are tied at a type where either changes its form, that type is taken for the crossing.
    [[nodiscard]] double takeover(const Contender& next) const {
        if (segments_.size() == starts_.back())
            return curve_.types.lo;
        const Segment& top = segments_.back();
        if (next.stretch != Segment::fixedAction && top.stretch == Segment::fixedAction &&
            next.inside.lo >= topStart() && curve_.tied(top.value.line, next.low))
            return next.inside.lo;
        double hi = curve_.types.hi;
        if (compare(next.partBelow(hi).value, top.value, hi) <= 0)
            return hi;
        for (std::size_t i = segments_.size(); i-- > starts_.back();)
            for (const double start = startOf(i); hi > start;) {
                const double knot = hi > next.inside.hi   ? next.inside.hi
                                    : hi > next.inside.lo ? next.inside.lo
                                                          : start;
                const double lo = std::max(start, knot);
                const ValueCurve value = next.partBelow(hi).value;
                const int sign = compare(value, segments_[i].value, lo);
                if (sign <= 0)
                    return sign == 0 ? lo : crossing(value, segments_[i].value, {lo, hi});
                hi = lo;
            }
        return hi;
    }

    void emit(const Segment& segment, double to) {
        const Segment* last = merged_.empty() ? nullptr : &merged_.back();
        if (to <= (last != nullptr ? last->to : curve_.types.lo))
            return;
        if (last == nullptr || last->stretch != segment.stretch ||
            (segment.stretch == Segment::fixedAction &&
             !curve_.tied(last->value.line, segment.value.line)))
            merged_.push_back(segment);
        merged_.back().to = to;
    }

    /// Emits the better of x and y over a range on which their difference is monotone.
    void emitMonotone(const Segment& x, const Segment& y, Interval range) {
        const int first = compare(x.value, y.value, range.lo);
        const int last = compare(x.value, y.value, range.hi);
        if (first * last < 0)
            emit(first > 0 ? x : y, crossing(x.value, y.value, range));
        // In a tie the stationary action is preferred. A fixed action on a narrow range of types
        // would be an atom, which the next response would outbid.
        const int winner = last != 0 ? last : first != 0 ? first : y.stretch < x.stretch ? -1 : 1;
        const bool tiedLines = first == 0 && last == 0 && x.stretch == y.stretch;
        const bool keepsY =
            tiedLines && !merged_.empty() && curve_.tied(merged_.back().value.line, y.value.line);
        emit(winner < 0 || keepsY ? y : x, range.hi);
    }

    void mergeTop() {
        std::size_t j = starts_.back();
        starts_.pop_back();
        std::size_t i = starts_.back();
        merged_.clear();
        for (double from = curve_.types.lo; from < curve_.types.hi;) {
            const Segment& x = segments_[i];
            const Segment& y = segments_[j];
            const double to = std::min(x.to, y.to);
            const double turn = from - (x.value.slopeAt(from) - y.value.slopeAt(from)) /
                                           (2 * (x.value.curvature - y.value.curvature));
            if (turn > from && turn < to) {
                emitMonotone(x, y, {from, turn});
                from = turn;
            }
            emitMonotone(x, y, {from, to});
            from = to;
            i += x.to == to ? 1 : 0;
            j += y.to == to ? 1 : 0;
        }
        segments_.resize(starts_.back());
        segments_.insert(segments_.end(), merged_.begin(), merged_.end());
    }

    const PayoffCurve& curve_;
    Envelope segments_;
    std::vector<std::size_t> starts_;
    Envelope merged_;
    std::size_t runs_ = 0;
};

/// Splits the contenders, given in order of action, into runs of monotone G.
class RunSplitter {
public:
    explicit RunSplitter(const PayoffCurve& curve)
        : stack_(curve), slack_(curve.scale.payoffRounding / curve.scale.types),
          stretches_(curve.expansions.size()) {}

    void add(const Contender& next) {
        const bool rises = next.low.g >= reach_.hi - slack_;
        const bool falls = next.high.g <= reach_.lo + slack_;
        if ((heading_ > 0 && !rises) || (heading_ < 0 && !falls) || (!rises && !falls))
            flush();
        else if (heading_ == 0 && rises != falls)
            heading_ = rises ? 1 : -1;
        reach_ = {std::min(reach_.lo, next.low.g), std::max(reach_.hi, next.high.g)};
        if (heading_ < 0 && waiting_.capacity() < stretches_)
            waiting_.reserve(stretches_);
        waiting_.push_back(next);
        // A rising run goes straight to the stack. A falling one must be scanned backwards.
        if (heading_ > 0)
            drain();
    }

    Envelope finish() {
        flush();
        return stack_.finish();
    }

private:
    void drain() {
        if (!std::exchange(begun_, true))
            stack_.beginRun();
        if (heading_ < 0)
            std::reverse(waiting_.begin(), waiting_.end());
        for (const Contender& contender : waiting_)
            stack_.push(contender);
        waiting_.clear();
    }

    void flush() {
        drain();
        stack_.endRun();
        begun_ = false;
        heading_ = 0;
        reach_ = {infinity, -infinity};
    }

    EnvelopeStack stack_;
    double slack_;
    std::size_t stretches_;
    LargeVector<Contender> waiting_;
    Interval reach_{infinity, -infinity};
    int heading_ = 0;
    bool begun_ = false;
};

/// The contender inside a stretch, if some type's best action there is not at an end.
std::optional<Contender> interiorOf(const PayoffCurve& curve, std::size_t i) {
    if (!curve.feasible(i) || curve.expansions[i].h2 >= 0)
        return {};
    const Stretch s = curve.stretch(i);
    if (!moves(curve, s.expansion)) {
        const std::optional<double> peak = curve.flat(i) ? std::nullopt : peakOf(curve, s);
        return peak ? std::optional(Contender{s.lineAt(*peak), s.lineAt(*peak)}) : std::nullopt;
    }
    const double pivot = -s.expansion.h1 / s.expansion.g1;
    const double typePerAction = -2 * s.expansion.h2 / s.expansion.g1;
    Contender arc{i > 0 ? curve.breakpoints[i - 1].above
                        : PayoffLine{-s.expansion.g1 * infinity, 0},
                  i < curve.breakpoints.size() ? curve.breakpoints[i].below
                                               : PayoffLine{s.expansion.g1 * infinity, 0},
                  {pivot + typePerAction * (s.actions.lo - s.anchor),
                   pivot + typePerAction * (s.actions.hi - s.anchor)},
                  {s.base, s.expansion.g1 / (2 * typePerAction), pivot},
                  static_cast<std::uint32_t>(i)};
    if (s.expansion.g1 < 0) {
        std::swap(arc.low, arc.high);
        std::swap(arc.inside.lo, arc.inside.hi);
    }
    if (!(arc.inside.lo < curve.types.hi && arc.inside.hi > curve.types.lo))
        return {};
    return arc;
}

} // namespace

std::optional<double> peakOf(const PayoffCurve& curve, const Stretch& stretch) {
    if (stretch.expansion.h2 >= 0 || moves(curve, stretch.expansion))
        return {};
    const double peak = stretch.anchor - stretch.gradient(curve.types.middle(), stretch.anchor) /
                                             (2 * stretch.expansion.h2);
    const double margin = curve.roundingAt(peak);
    if (peak > stretch.actions.lo + margin && peak < stretch.actions.hi - margin)
        return peak;
    return {};
}

Envelope envelopeOf(const PayoffCurve& curve) {
    RunSplitter runs(curve);
    for (std::size_t i = 0; i <= curve.breakpoints.size(); ++i) {
        const std::optional<Contender> interior = interiorOf(curve, i);
        if (interior)
            runs.add(*interior);
        if (i == curve.breakpoints.size())
            break;
        const Breakpoint& point = curve.breakpoints[i];
        const auto differs = [&](const PayoffLine& limit) {
            return limit.g != point.on.g || limit.h != point.on.h;
        };
        const bool covered = interior && interior->stretch != Segment::fixedAction;
        if (curve.feasible(i) && !covered && differs(point.below))
            runs.add({point.below, point.below});
        if (!covered || differs(point.below))
            runs.add({point.on, point.on});
        if (curve.feasible(i + 1) && differs(point.above))
            runs.add({point.above, point.above});
    }
    return runs.finish();
}

std::optional<Interval> unboundedTypes(const PayoffCurve& curve, Side direction, Interval types) {
    const std::size_t i = direction == Side::Above ? curve.breakpoints.size() : 0;
    if (!curve.feasible(i) || curve.expansions[i].h2 < 0)
        return {};
    if (curve.expansions[i].h2 > 0)
        return types;
    const Stretch s = curve.stretch(i);
    const double outwards = direction == Side::Above ? 1 : -1;
    const auto gains = [&](double type) {
        return outwards * s.gradient(type, s.anchor) * curve.scale.actions >
               curve.scale.payoffRounding;
    };
    if (gains(types.lo) == gains(types.hi))
        return gains(types.lo) ? std::optional(types) : std::nullopt;
    const double turn = types.clamp(-s.expansion.h1 / s.expansion.g1);
    return gains(types.lo) ? Interval{types.lo, turn} : Interval{turn, types.hi};
}

} // namespace riposte::detail
