#include "numerical/integration/deviation/regret.h"

#include "model/tolerance.h"
#include "numerical/integration/deviation/action_search.h"

// Global maximisation of the regret r(t) over continuous types. A first pass samples r on the
// strategy's pieces and near its jumps. Then the gaps in which extrapolated slopes allow a higher r
// are bisected. What remains possible is added to the result, which is an estimate and not a bound.
namespace riposte::numerical::integration {
namespace {

/// The work spent on the first pass over types, about 20 ms, and the limits on its types.
constexpr std::size_t regretWork = 500'000;
constexpr std::size_t fewestProbes = 24;
constexpr std::size_t mostProbes = 6000;
/// The work spent on closing in on the worst types, and the least number of them.
constexpr std::size_t closingWork = 200'000;
constexpr std::size_t fewestClosing = 24;
/// Where types are costly, a regret under this share of the payoff scale is not closed in on. This
/// many times as much is allowed for instead, which still leaves it far under any target.
constexpr double slightRegret = 3e-8;
constexpr double slightAllowance = 4;
/// On a piece of a fine strategy r has one arch, or two, or peaks at the knots. These shares of the
/// piece's width are near the maximum of each shape.
constexpr std::array archShares{0.22, 0.5, 0.0};

class TypeSearch {
public:
    TypeSearch(const Setting& setting, const OwnPlay& play, Interval covered,
               const std::stop_token& stop)
        : setting_(setting), play_(play), lines_(play.conduct().lines()), stop_(stop),
          scale_(setting.role.scale) {
        for (const Interval stretch : stretchesOf(setting, play, covered))
            stretches_.push_back(clearOfEnds(setting, play, ends_.emplace_back(stretch)));
        ripple_ = rippleOf(play.conduct());
        for (const Conduct& rival : setting.others->rivals())
            ripple_ += rippleOf(rival);
        ripple_ *= scale_.payoffs;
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
        const std::size_t count = std::clamp(regretWork / (work_ + 1), fewestProbes, mostProbes);
        if (found_ < infinity)
            add(firstPass(count));
        const bool slight = count == fewestProbes && found_ < slightRegret * scale_.payoffs;
        if (found_ < infinity && !slight)
            add(acrossWorstPieces(count));
        const double unresolved =
            slight ? closeIn(0) + slightAllowance * found_
                   : closeIn(std::clamp(closingWork / (work_ + 1), fewestClosing, mostProbes));
        // The ripple makes r vary from piece to piece, and the worst piece may not have been tried.
        // The fewer were, the larger the share that is allowed for it.
        constexpr std::size_t manyProbes = 300;
        const double missedShare = everyPiece_ ? 0.1 : count > manyProbes ? 0.2 : 0.5;
        const double allowance =
            std::max(unresolved, std::min(missedShare * found_, ripple_)) + beyondEnds();
        Regret regret = summaryOf(probes_, allowance);
        regret.exAnte = found_ < infinity ? meanRegret() : infinity;
        return regret;
    }

private:
    void addAt(double position, std::vector<Probe>& probes) const {
        const auto stretch = std::ranges::lower_bound(stretches_, position, {}, &Interval::hi);
        if (stretch != stretches_.end() && stretch->contains(position))
            probes.push_back({position, static_cast<std::size_t>(stretch - stretches_.begin())});
    }

    void judgeAll(std::vector<Probe>& probes) const {
        forEachType(probes.size(), work_, stop_, [&](std::size_t i) {
            const Viewpoint view = setting_.viewpoint(probes[i].position);
            const double action = play_.actionAt(probes[i].position);
            judge(setting_, view, play_.meanAt(view, action), action, probes[i]);
        });
    }

    void add(std::vector<Probe> probes) {
        std::ranges::sort(probes, {}, &Probe::position);
        const double apart = scale_.typeRounding;
        const auto same = [&](const Probe& x, const Probe& y) {
            return x.stretch == y.stretch && y.position - x.position <= apart;
        };
        probes.erase(std::unique(probes.begin(), probes.end(), same), probes.end());
        std::erase_if(probes, [&](const Probe& probe) {
            const auto next =
                std::ranges::lower_bound(probes_, probe.position - apart, {}, &Probe::position);
            return next != probes_.end() && next->stretch == probe.stretch &&
                   next->position <= probe.position + apart;
        });
        judgeAll(probes);
        for (const Probe& probe : probes)
            found_ = std::max(found_, probe.regret);
        const auto added = probes_.insert(probes_.end(), probes.begin(), probes.end());
        std::ranges::inplace_merge(probes_, added, {}, &Probe::position);
    }

    void addPiece(const Line& line, std::span<const double> shares,
                  std::vector<Probe>& probes) const {
        for (const double share : shares)
            addAt(line.from + share * (line.to - line.from), probes);
    }

    /// Every piece if there is time, and otherwise the widest of each few, whose ripple is largest.
    void addPieces(std::size_t count, std::vector<Probe>& probes) {
        const std::span<const double> shares =
            std::span(archShares).first(count > fewestProbes ? archShares.size() : 1);
        const std::size_t groups = count / archShares.size();
        everyPiece_ = lines_.size() <= groups;
        forWidest(
            lines_.size(), groups, [&](std::size_t i) { return lines_[i].to - lines_[i].from; },
            [&](std::size_t i) { addPiece(lines_[i], shares, probes); });
        if (everyPiece_)
            return;
        for (const std::size_t i : play_.conduct().notableKnots(count / 2))
            addPiece(lines_[i],
                     count > fewestProbes ? shares : std::span<const double>(archShares).last(1),
                     probes);
    }

    /// Tries the types whose actions are near a rival's corner, notable knot or wide piece, since
    /// EU has its largest ripple there.
    void addPassings(std::size_t count, std::vector<Probe>& probes) const {
        const Breakpoints& fixed = ActionGrid::of(setting_).fixed();
        const Points& knots = fixed.knots;
        Points actions = fixed.corners, passings;
        actions.insert(actions.end(), fixed.spread.begin(), fixed.spread.end());
        if (knots.size() > 1 && count > fewestProbes)
            forWidest(
                knots.size() - 1, count / archShares.size() / 3,
                [&](std::size_t i) { return knots[i + 1] - knots[i]; },
                [&](std::size_t i) {
                    actions.push_back(knots[i] + archShares[0] * (knots[i + 1] - knots[i]));
                });
        sortApart(actions);
        appendPassings(play_.conduct(), spanOf(actions), passings);
        sortApart(passings, tolerance::step * scale_.types);
        for (std::size_t i = 0; i < passings.size(); i += 1 + passings.size() / (2 * count))
            addAt(passings[i], probes);
    }

    /// Beside a jump, a root or a share may change faster than the pieces do. Where time is short,
    /// only the lowest and the highest types are tried, at the first two distances.
    void addNearEnds(std::size_t count, std::vector<Probe>& probes) const {
        constexpr std::array shares{1e-3, 1e-5, 1e-2, 1e-4, 1e-6, 1e-7};
        const bool everywhere = 8 * shares.size() * stretches_.size() < count;
        for (std::size_t i = 0; i < stretches_.size(); ++i)
            for (const double share : std::span(shares).first(everywhere ? shares.size() : 2)) {
                const Interval inner = inset(stretches_[i], share * stretches_[i].width());
                if (everywhere || i == 0)
                    probes.push_back({inner.lo, i});
                if (everywhere || i + 1 == stretches_.size())
                    probes.push_back({inner.hi, i});
            }
        // Efforts that start as a power of the type compete by their ratios, at every scale.
        const Interval first = stretches_.front();
        const auto along = [first](double share) { return first.lo + share * first.width(); };
        const double effort = play_.actionAt(along(shares[0])) - setting_.role.actions.lo;
        if (!everywhere && effort > 0 && effort < shares[0] * scale_.actions / 10)
            for (const double share : {3e-4, 1e-4, 3e-5, 3e-6, 1e-6})
                probes.push_back({along(share), 0});
    }

    /// More types on the pieces that have the worst so far.
    [[nodiscard]] std::vector<Probe> acrossWorstPieces(std::size_t count) const {
        constexpr std::array shares{0.22, 0.5, 0.78, 0.0, 1.0, 0.12, 0.35, 0.65, 0.88};
        std::vector<Probe> worst = probes_, probes;
        std::ranges::stable_sort(worst, std::greater(), &Probe::regret);
        std::vector<std::size_t> done;
        for (const Probe& probe : worst) {
            if (done.size() > 1 + count / (4 * shares.size()) || probe.regret < found_ - ripple_ ||
                probe.regret <= probe.error)
                break;
            if (const std::size_t line = play_.lineAt(probe.position);
                std::ranges::find(done, line) == done.end())
                addPiece(lines_[done.emplace_back(line)],
                         std::span(shares).first(count > fewestProbes ? shares.size() : 4), probes);
        }
        return probes;
    }

    std::vector<Probe> firstPass(std::size_t count) {
        std::vector<Probe> probes;
        if (stretches_.empty())
            return probes;
        for (std::size_t i = 0; i < stretches_.size(); ++i)
            for (const double position :
                 {stretches_[i].lo, stretches_[i].middle(), stretches_[i].hi})
                probes.push_back({position, i});
        addNearEnds(count, probes);
        addPieces(count, probes);
        addPassings(count, probes);

        // Any gaps that are left are filled, evenly in the type and in its quantile.
        constexpr std::size_t mostEven = 128;
        const auto even = static_cast<double>(std::min(count / 2, mostEven));
        Points taken;
        for (const Probe& probe : probes)
            taken.push_back(probe.position);
        sortApart(taken);
        const auto fill = [&](double from, double middle, double to) {
            if (std::ranges::lower_bound(taken, from) == std::ranges::upper_bound(taken, to))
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

    /// The regret extrapolated linearly from probe i over this width, in the direction `way`. If
    /// `borneOut`, the lesser of the last two slopes is used, since a single steep one may be a
    /// jump.
    [[nodiscard]] std::optional<double> carriedOn(std::size_t i, int way, double width,
                                                  bool borneOut) const {
        // The slope into a probe, from the first before it that is not much nearer than the width.
        const auto slopeInto = [&](std::size_t& j) -> std::optional<double> {
            const Probe& probe = probes_[j];
            for (j = way > 0 ? j - 1 : j + 1;
                 j < probes_.size() && probes_[j].stretch == probe.stretch;
                 j = way > 0 ? j - 1 : j + 1)
                if (const double run = std::abs(probe.position - probes_[j].position);
                    run > width / 8)
                    return (probe.regret - probes_[j].regret) / run;
            return std::nullopt;
        };
        std::size_t reached = i;
        std::optional<double> slope = slopeInto(reached);
        if (slope && borneOut)
            slope = std::min(*slope, slopeInto(reached).value_or(0));
        return slope ? std::optional(probes_[i].regret + std::max(*slope, 0.0) * width)
                     : std::nullopt;
    }

    /// An upper estimate of the regret between probe i and the next. A concave r lies under both
    /// extrapolations, and a rise that two slopes confirm is trusted from one side alone.
    [[nodiscard]] double ceilingAfter(std::size_t i) const {
        const double width = probes_[i + 1].position - probes_[i].position;
        const std::optional<double> left = carriedOn(i, 1, width, false),
                                    right = carriedOn(i + 1, -1, width, false);
        const double concave =
            left && right ? std::min(*left, *right) : left.value_or(right.value_or(0));
        return std::max({concave, carriedOn(i, 1, width, true).value_or(0),
                         carriedOn(i + 1, -1, width, true).value_or(0)});
    }

    /// Halves the gaps in which the regret may be worst, with at most `left` more types. Returns by
    /// how much it still may be worse.
    double closeIn(std::size_t left) {
        // Of the regret: how closely it is found, and how closely if it may be due to the ripple.
        constexpr double closeEnough = 1e-8, rippleShare = 0.02;
        // Beside any of the worst probes, the gaps are halved this often whatever they look like.
        constexpr int blindDepth = 3;
        constexpr std::size_t mostAtOnce = 32;
        const std::size_t atOnce = std::clamp<std::size_t>(left / 24, 2, mostAtOnce);
        while (found_ < infinity) {
            std::vector<std::pair<double, std::size_t>> gaps;
            double unresolved = 0;
            for (std::size_t i = 0; i + 1 < probes_.size(); ++i) {
                const Probe &low = probes_[i], &high = probes_[i + 1];
                if (low.stretch != high.stretch ||
                    high.position - low.position < 4 * scale_.typeRounding)
                    continue;
                // Across knots a slope may come from the ripple, and then does not extrapolate.
                const bool rippled =
                    play_.lineAt(probes_[i - std::min<std::size_t>(i, 1)].position) !=
                    play_.lineAt(probes_[std::min(i + 2, probes_.size() - 1)].position);
                const double noise = low.error + high.error,
                             top = std::max(low.regret, high.regret);
                const double ceiling = ceilingAfter(i);
                const double hunch = std::max(low.depth, high.depth) < blindDepth
                                         ? top + std::abs(high.regret - low.regret) / 3
                                         : 0;
                unresolved =
                    std::max(unresolved, ceiling - found_ - noise - (rippled ? 4 * ripple_ : 0));
                if (std::max(ceiling, hunch) >
                    found_ + noise +
                        std::max(closeEnough * found_, std::min(rippleShare * found_, ripple_)))
                    gaps.emplace_back(-std::max(ceiling, hunch), i);
            }
            if (gaps.empty() || left == 0)
                return 2 * unresolved;
            std::ranges::sort(gaps);
            gaps.resize(std::min({gaps.size(), atOnce, left}));
            left -= gaps.size();
            std::vector<Probe> probes;
            probes.reserve(gaps.size());
            for (const auto& [ceiling, i] : gaps) {
                const int depth = std::max(probes_[i].depth, probes_[i + 1].depth) + 1;
                probes.push_back({(probes_[i].position + probes_[i + 1].position) / 2,
                                  probes_[i].stretch, depth});
            }
            add(std::move(probes));
        }
        return 0;
    }

    /// By how much the regret may be worse at the very ends of the stretches, which no probe
    /// reaches.
    double beyondEnds() {
        std::vector<Probe> outer, inner;
        for (const Probe& probe : probes_) {
            if (probe.stretch == stretches_.size() || found_ == infinity ||
                probe.regret < found_ / 2 || probe.regret <= probe.error)
                continue;
            const Interval clear = stretches_[probe.stretch], whole = ends_[probe.stretch];
            if (probe.position != clear.lo && probe.position != clear.hi)
                continue;
            outer.push_back(probe);
            inner.push_back({clear.clamp(2 * probe.position -
                                         (probe.position == clear.lo ? whole.lo : whole.hi)),
                             probe.stretch});
        }
        judgeAll(inner);
        double beyond = 0;
        for (std::size_t i = 0; i < outer.size(); ++i)
            beyond = std::max(beyond, outer[i].regret +
                                          2 * std::abs(outer[i].regret - inner[i].regret) - found_);
        return beyond;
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
    /// Each stretch as it is, and clear of its ends.
    std::vector<Interval> ends_;
    std::vector<Interval> stretches_;
    /// About the most regret that the strategies' ripple can cause.
    double ripple_ = 0;
    /// In order of position.
    std::vector<Probe> probes_;
    double found_ = 0;
    /// That of one probe.
    std::size_t work_ = 0;
    bool everyPiece_ = false;
};

} // namespace

Regret continuousRegret(const Setting& setting, const OwnPlay& play, Interval covered,
                        const std::stop_token& stop) {
    return TypeSearch(setting, play, covered, stop).run();
}

} // namespace riposte::numerical::integration
