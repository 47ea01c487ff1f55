#include "numerical/integration/deviation/regret.h"

#include "model/tolerance.h"
#include "numerical/integration/deviation/action_search.h"

namespace riposte::numerical::integration {
namespace {

/// Of the payoff scale: how closely each type's best payoff is found.
constexpr double regretResolution = 1e-11;
/// The work spent on the first pass over types, about 15 ms, and the limits on its types.
constexpr std::size_t regretWork = 400'000;
constexpr std::size_t fewestProbes = 32;
constexpr std::size_t mostProbes = 4000;
/// The work spent on closing in on the worst types, and the least number of them.
constexpr std::size_t closingWork = 400'000;
constexpr std::size_t fewestClosing = 32;

/// The regret of one type.
struct Probe {
    double position = 0;
    /// Regret may jump from one stretch to the next.
    std::size_t stretch = 0;
    /// How many halvings led to it.
    int depth = 0;
    double regret = 0;
    double error = 0;
    std::size_t work = 0;
};

void judge(const Setting& setting, const Viewpoint& view, const Estimate& own, double near,
           Probe& probe) {
    const Best best =
        searchActions(setting, view, near, regretResolution * setting.role.scale.payoffs);
    probe.work = own.work + best.supremum.work;
    if (best.unbounded || !own.real()) {
        probe.regret = infinity;
    } else if (best.supremum.real()) {
        probe.regret = std::max(0.0, best.supremum.value - own.value);
        probe.error = best.supremum.error + own.error;
        // At the very end of the types, the belief is that of a type just inside.
        if (const Scale& scale = setting.role.scale;
            view.belief && view.belief->informed && setting.role.listedTypes.empty())
            probe.error +=
                2 * scale.payoffs * std::abs(view.belief->position - view.position) / scale.types;
    }
}

/// The largest regret, with room for the errors of all that might be it.
Regret summaryOf(const std::vector<Probe>& probes, double allowance) {
    Regret regret;
    double least = 0;
    for (const Probe& probe : probes) {
        if (probe.regret + probe.error > regret.worst || &probe == &probes.front()) {
            regret.worst = probe.regret + probe.error;
            regret.worstType = probe.position;
        }
        least = std::max(least, probe.regret - probe.error);
    }
    // With nothing to go by, nothing is claimed.
    regret.worst += probes.empty() ? infinity : allowance;
    regret.worstError = std::isfinite(regret.worst) ? regret.worst - least : 0;
    return regret;
}

/// How far a strategy's knots stand off the smooth curve through them, in its unit.
double rippleOf(const Conduct& conduct) {
    // With fewer pieces, or a larger bend, a knot is a corner and is looked at for itself.
    constexpr std::size_t fewLines = 16;
    constexpr double mostRipple = 1e-4;
    const std::vector<Line>& lines = conduct.lines();
    double ripple = 0;
    for (std::size_t i = 1; i < lines.size() && lines.size() > fewLines; ++i)
        if (lines[i].first == lines[i - 1].last)
            ripple = std::max(ripple, std::abs(lines[i].slope - lines[i - 1].slope) *
                                          std::min(lines[i].to - lines[i].from,
                                                   lines[i - 1].to - lines[i - 1].from));
    return std::min(ripple / conduct.unit(), mostRipple);
}

Regret listedRegret(const Setting& setting, const OwnPlay& play, const std::stop_token& stop) {
    std::vector<Probe> probes;
    for (std::size_t i = 0; i < setting.role.listedTypes.size(); ++i)
        if (const auto start = static_cast<double>(i); play.types().mass(start, start + 1) > 0)
            probes.push_back({start + 0.5});
    std::vector<Estimate> payoffs(probes.size());
    const auto massOf = [&](const Probe& probe) {
        return play.types().mass(probe.position - 0.5, probe.position + 0.5);
    };
    const auto judgeType = [&](std::size_t i) {
        Probe& probe = probes[i];
        const Interval draws{probe.position - 0.5, probe.position + 0.5};
        const Viewpoint view = setting.viewpoint(probe.position);
        payoffs[i] = play.integral(draws, stop);
        Estimate own;
        own.add(payoffs[i], 1 / massOf(probe));
        // No node lies at the very end of a range that is mixed over, which may be closed.
        const auto* jump = std::upper_bound(play.jumps().data(),
                                            play.jumps().data() + play.jumps().size(), draws.lo);
        for (double from = draws.lo; from < draws.hi; ++jump) {
            const double to = jump != play.jumps().data() + play.jumps().size()
                                  ? std::min(*jump, draws.hi)
                                  : draws.hi;
            const Interval clear = clearOfEnds(setting, play, {std::exchange(from, to), to});
            if (play.actionAt(clear.lo) != play.actionAt(clear.hi))
                for (const double end : {clear.lo, clear.hi})
                    own.value += 0 * play.meanAt(view, play.actionAt(end)).value;
        }
        judge(setting, view, own, play.actionAt(probe.position), probe);
    };
    judgeType(0);
    forEachType(probes.size() - 1, probes[0].work, stop, [&](std::size_t i) { judgeType(i + 1); });

    double ripple = 0, found = 0;
    for (const Conduct& rival : setting.others->rivals())
        ripple += setting.role.listedActions.empty() ? rippleOf(rival) : 0;
    Estimate payoff;
    double mean = 0;
    for (std::size_t i = 0; i < probes.size(); ++i) {
        payoff.add(payoffs[i]);
        mean += massOf(probes[i]) * probes[i].regret;
        found = std::max(found, probes[i].regret);
    }
    constexpr double missedShare = 0.1;
    Regret regret =
        summaryOf(probes, std::min(missedShare * found, ripple * setting.role.scale.payoffs));
    regret.exAnte = mean;
    regret.payoff = boundedOf(payoff).value;
    regret.payoffError = boundedOf(payoff).error;
    return regret;
}

class TypeSearch {
public:
    TypeSearch(const Setting& setting, const OwnPlay& play, Interval covered,
               const std::stop_token& stop)
        : setting_(setting), play_(play), lines_(play.conduct().lines()), stop_(stop),
          scale_(setting.role.scale) {
        for (const Interval stretch : stretchesOf(setting, play, covered))
            stretches_.push_back(clearOfEnds(setting, play, stretch));
    }

    Regret run() {
        std::vector<Probe> first;
        if (play_.types().atom() > 0)
            first.push_back({play_.types().support().lo, stretches_.size()});
        for (const double chance : {0.2, 0.5, 0.8})
            addAt(setting_.role.prior.quantile(chance), first);
        for (std::size_t i = 0; i < stretches_.size() && first.empty(); ++i)
            addAt(stretches_[i].middle(), first);
        add(std::move(first));
        for (const Probe& probe : probes_)
            work_ += probe.work / probes_.size();
        if (found_ < infinity)
            add(firstPass(std::clamp(regretWork / (work_ + 1), fewestProbes, mostProbes)));
        const double unresolved = closeIn();

        double ripple = rippleOf(play_.conduct());
        for (const Conduct& rival : setting_.others->rivals())
            ripple += rippleOf(rival);
        // The ripple makes regret vary from piece to piece, and its very worst may have been
        // missed.
        const double missedShare = everyPiece_ ? 0.1 : 0.3;
        Regret regret = summaryOf(
            probes_, std::max(unresolved, std::min(missedShare * found_, ripple * scale_.payoffs)) +
                         insetAllowance());
        regret.exAnte = found_ < infinity ? meanRegret() : infinity;
        return regret;
    }

private:
    void addAt(double position, std::vector<Probe>& probes) const {
        const auto stretch =
            std::partition_point(stretches_.begin(), stretches_.end(),
                                 [&](Interval each) { return each.hi < position; });
        if (stretch != stretches_.end() && stretch->contains(position))
            probes.push_back({position, static_cast<std::size_t>(stretch - stretches_.begin())});
    }

    void add(std::vector<Probe> probes) {
        const auto byPosition = [](const Probe& x, const Probe& y) {
            return x.position < y.position;
        };
        std::sort(probes.begin(), probes.end(), byPosition);
        const double apart = scale_.typeRounding;
        probes.erase(std::unique(probes.begin(), probes.end(),
                                 [&](const Probe& x, const Probe& y) {
                                     return x.stretch == y.stretch &&
                                            y.position - x.position <= apart;
                                 }),
                     probes.end());
        std::erase_if(probes, [&](const Probe& probe) {
            const auto next = std::lower_bound(probes_.begin(), probes_.end(),
                                               Probe{probe.position - apart}, byPosition);
            return next != probes_.end() && next->stretch == probe.stretch &&
                   next->position <= probe.position + apart;
        });
        forEachType(probes.size(), work_, stop_, [&](std::size_t i) {
            const Viewpoint view = setting_.viewpoint(probes[i].position);
            const double action = play_.actionAt(probes[i].position);
            judge(setting_, view, play_.meanAt(view, action), action, probes[i]);
        });
        for (const Probe& probe : probes)
            found_ = std::max(found_, probe.regret);
        const auto added = probes_.insert(probes_.end(), probes.begin(), probes.end());
        std::inplace_merge(probes_.begin(), added, probes_.end(), byPosition);
    }

    std::vector<Probe> firstPass(std::size_t count) {
        std::vector<Probe> probes;
        if (stretches_.empty())
            return probes;
        for (std::size_t i = 0; i < stretches_.size(); ++i)
            for (const double position :
                 {stretches_[i].lo, stretches_[i].middle(), stretches_[i].hi})
                probes.push_back({position, i});
        const auto addPiece = [&](const Line& line, bool start, bool middle) {
            if (start)
                addAt(line.from, probes);
            if (middle)
                addAt(line.from + (line.to - line.from) / 2, probes);
        };
        everyPiece_ = 2 * lines_.size() <= count;
        if (everyPiece_) {
            for (const Line& line : lines_)
                addPiece(line, true, true);
        } else {
            for (std::size_t i = 0; i < count / 2 && count > fewestProbes; ++i)
                addPiece(lines_[(2 * i + 1) * lines_.size() / count], i % 2 == 0, i % 2 == 1);
            // A piece that is out of line ends an arc, or is the roughest on its own.
            for (const Arc& arc : play_.conduct().arcs()) {
                addPiece(lines_[arc.begin], true, !arc.curved());
                for (const std::size_t line : play_.conduct().roughestOn(arc))
                    addPiece(lines_[line], true, count > 2 * fewestProbes);
            }
        }
        // Whoever plays near a flaw in the others' strategies gains most by it.
        const Breakpoints& fixed = ActionGrid::of(setting_).fixed();
        Points passings;
        appendPassings(play_.conduct(), spanOf(fixed.corners), passings);
        appendPassings(play_.conduct(), spanOf(fixed.spread), passings);
        sortApart(passings, tolerance::step * scale_.types);
        for (std::size_t i = 0; i < passings.size(); i += 1 + passings.size() / (2 * count))
            addAt(passings[i], probes);

        // Any gaps that are left are filled, evenly in type and then evenly in chance.
        constexpr std::size_t mostEven = 128;
        const auto even = static_cast<double>(std::min(count / 2, mostEven));
        Points taken;
        for (const Probe& probe : probes)
            taken.push_back(probe.position);
        sortApart(taken);
        const auto fill = [&](double from, double middle, double to) {
            if (std::lower_bound(taken.begin(), taken.end(), from) ==
                std::upper_bound(taken.begin(), taken.end(), to))
                addAt(middle, probes);
        };
        const Interval all{stretches_.front().lo, stretches_.back().hi};
        const Prior& prior = setting_.role.prior;
        for (double i = 0; i < even; ++i) {
            const double step = all.width() / even, start = all.lo + i * step;
            fill(start, start + step / 2, start + step);
            fill(prior.quantile(i / even), prior.quantile((i + 0.5) / even),
                 prior.quantile((i + 1) / even));
        }
        return probes;
    }

    /// How much the regret would rise from probe i over this width, if it went on as it came. `way`
    /// is the direction of travel. A slope that the one before does not bear out is a jump.
    [[nodiscard]] std::optional<double> carriedOn(std::size_t i, int way, double width,
                                                  bool borneOut) const {
        const auto slopeInto = [&](std::size_t j) -> std::optional<double> {
            const std::size_t from = way > 0 ? j - 1 : j + 1;
            if (from >= probes_.size() || probes_[from].stretch != probes_[j].stretch)
                return std::nullopt;
            const Probe &before = probes_[from], &probe = probes_[j];
            return (probe.regret - before.regret) /
                   std::max(std::abs(probe.position - before.position), width / 8);
        };
        std::optional<double> slope = slopeInto(i);
        if (slope && borneOut)
            slope = std::min(*slope, slopeInto(way > 0 ? i - 1 : i + 1).value_or(0));
        return slope ? std::optional(probes_[i].regret + std::max(*slope, 0.0) * width)
                     : std::nullopt;
    }

    /// The most that the regret may be between probe i and the next.
    [[nodiscard]] double ceilingAfter(std::size_t i) const {
        const double width = probes_[i + 1].position - probes_[i].position;
        const std::optional<double> left = carriedOn(i, 1, width, false),
                                    right = carriedOn(i + 1, -1, width, false);
        const double concave =
            left && right ? std::min(*left, *right) : left.value_or(right.value_or(0));
        return std::max({concave, carriedOn(i, 1, width, true).value_or(0),
                         carriedOn(i + 1, -1, width, true).value_or(0)});
    }

    /// A knot or the middle of a piece if one is near the middle, since the ripple is worst there.
    [[nodiscard]] double splitOf(Interval range, int depth) const {
        const Line& line = lines_[play_.lineAt(range.middle())];
        const Interval central = inset(range, range.width() / 4);
        const double middle = line.from + (line.to - line.from) / 2;
        for (const double position :
             {depth % 2 == 0 ? line.from : middle, line.to, line.from, middle})
            if (central.contains(position))
                return position;
        return range.middle();
    }

    /// Halves the gaps in which the regret may be worst. Returns by how much it still may be worse.
    double closeIn() {
        constexpr double closeEnough = 1e-8;
        // Beside any of the worst probes, the gaps are halved this often whatever they look like.
        constexpr int blindDepth = 3;
        constexpr std::size_t mostAtOnce = 32;
        std::size_t left = std::clamp(closingWork / (work_ + 1), fewestClosing, mostProbes);
        const std::size_t atOnce = std::clamp<std::size_t>(left / 24, 2, mostAtOnce);
        while (found_ < infinity) {
            std::vector<std::pair<double, std::size_t>> gaps;
            double unresolved = 0;
            for (std::size_t i = 0; i + 1 < probes_.size(); ++i) {
                const Probe &low = probes_[i], &high = probes_[i + 1];
                if (low.stretch != high.stretch ||
                    high.position - low.position < 4 * scale_.typeRounding)
                    continue;
                const double noise = low.error + high.error,
                             top = std::max(low.regret, high.regret);
                const double ceiling = ceilingAfter(i);
                const double hunch = std::max(low.depth, high.depth) < blindDepth
                                         ? top + std::abs(high.regret - low.regret) / 3
                                         : 0;
                unresolved = std::max(unresolved, ceiling - found_ - noise);
                if (std::max(ceiling, hunch) > found_ + noise + closeEnough * found_)
                    gaps.emplace_back(-std::max(ceiling, hunch), i);
            }
            if (gaps.empty() || left == 0)
                return 2 * unresolved;
            std::sort(gaps.begin(), gaps.end());
            gaps.resize(std::min({gaps.size(), atOnce, left}));
            left -= gaps.size();
            std::vector<Probe> probes;
            probes.reserve(gaps.size());
            for (const auto& [ceiling, i] : gaps) {
                const int depth = std::max(probes_[i].depth, probes_[i + 1].depth) + 1;
                probes.push_back({splitOf({probes_[i].position, probes_[i + 1].position}, depth),
                                  probes_[i].stretch, depth});
            }
            add(std::move(probes));
        }
        return 0;
    }

    /// For the very ends of the stretches, which no probe reaches.
    [[nodiscard]] double insetAllowance() const {
        constexpr double share = 20 * tolerance::stationary;
        return share * found_ + tolerance::stationary * std::min(scale_.payoffs, 1e3 * found_);
    }

    [[nodiscard]] double meanRegret() const {
        double mean = play_.types().atom() * probes_.front().regret;
        Tails before;
        for (std::size_t i = 0; i < probes_.size(); ++i) {
            const Tails tails = play_.types().tails(probes_[i].position);
            if (i > 0 && probes_[i].stretch == probes_[i - 1].stretch)
                mean += before.upTo(tails) * (probes_[i].regret + probes_[i - 1].regret) / 2;
            before = tails;
        }
        return mean;
    }

    const Setting& setting_;
    const OwnPlay& play_;
    const std::vector<Line>& lines_;
    const std::stop_token& stop_;
    const Scale& scale_;
    std::vector<Interval> stretches_;
    /// In order of position.
    std::vector<Probe> probes_;
    double found_ = 0;
    /// That of one probe.
    std::size_t work_ = 0;
    bool everyPiece_ = false;
};

} // namespace

std::vector<Interval> stretchesOf(const Setting& setting, const OwnPlay& play, Interval covered) {
    const Interval range = overlap(covered, play.types().support());
    std::vector<double> room;
    const std::span<const double> breaks = play.types().breaks(room);
    Points cuts = play.jumps();
    cuts.insert(cuts.end(), breaks.begin(), breaks.end());
    cuts.push_back(range.hi);
    sortApart(cuts);
    std::vector<Interval> stretches;
    double from = range.lo;
    for (const double cut : cuts) {
        if (cut <= from || cut > range.hi)
            continue;
        const Interval next{std::exchange(from, cut), cut};
        if (next.width() <= setting.role.scale.typeRounding ||
            play.types().mass(next.lo, next.hi) <= 0)
            continue;
        if (!stretches.empty() && stretches.back().hi == next.lo &&
            !std::binary_search(play.jumps().begin(), play.jumps().end(), next.lo))
            stretches.back().hi = next.hi;
        else
            stretches.push_back(next);
    }
    return stretches;
}

Interval clearOfEnds(const Setting& setting, const OwnPlay& play, Interval stretch) {
    const Scale& scale = setting.role.scale;
    const double least = std::min(8 * scale.typeRounding, stretch.width() / 2);
    // The action too must be clear of the end's, which may tie with an atom.
    const auto marginAt = [&](double position) {
        const double slope = std::abs(play.conduct().lines()[play.lineAt(position)].slope);
        return std::min(std::max(least, slope > 0 ? 8 * scale.actionRounding / slope : 0),
                        stretch.width() / 2);
    };
    return {stretch.lo + marginAt(stretch.lo + least), stretch.hi - marginAt(stretch.hi - least)};
}

Regret regretOf(const Setting& setting, const Strategy& strategy, const std::stop_token& stop) {
    const Role& role = setting.role;
    const bool allowed = role.allows(strategy);
    const OwnPlay play(setting, allowed ? strategy : role.nearestAllowed(strategy));
    Regret regret;
    if (role.listedTypes.empty()) {
        regret = TypeSearch(setting, play, strategy.types(), stop).run();
        const Bounded payoff = boundedOf(play.integral({}, stop));
        regret.payoff = payoff.value;
        regret.payoffError = payoff.error;
    } else {
        regret = listedRegret(setting, play, stop);
    }
    if (!allowed || !(regret.worst < infinity))
        return {infinity, regret.worstType, infinity, regret.payoff, 0, regret.payoffError};
    return regret;
}

} // namespace riposte::numerical::integration
