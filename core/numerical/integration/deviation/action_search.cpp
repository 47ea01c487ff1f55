#include "numerical/integration/deviation/action_search.h"

#include "model/tolerance.h"
#include "numerical/integration/deviation/climber.h"
#include "numerics/parallel.h"

namespace riposte::numerical::integration {
namespace {

/// A trial near which the payoff may be higher than at any trial, with an estimate and a bound for
/// it.
struct Lead {
    std::size_t index = 0;
    /// For a corner, the plain trial beside it. Otherwise the same.
    std::size_t beside = 0;
    double likely = 0;
    double most = 0;
};

class ActionSearch {
public:
    ActionSearch(const Setting& setting, const Viewpoint& view, double resolution)
        : setting_(setting), grid_(ActionGrid::of(setting)), role_(setting.role), view_(view),
          climber_(setting, view, resolution) {}

    Best run(double near) {
        trials_ = grid_.trialsFor(view_, near);
        // Over a continuous state the scan is first made to three digits, which is much cheaper.
        // Not so for sums, which are cached by state, since a second set of nodes would double the
        // work.
        const bool rough =
            view_.belief && !view_.belief->panels.empty() && role_.listedActions.empty() &&
            (setting_.plan.method == Method::Pair || setting_.plan.method == Method::Order);
        for (Trial& trial : trials_) {
            if (!trial.known) {
                trial.payoff =
                    climber_.at(trial.action, rough ? std::optional(roughShare) : std::nullopt)
                        .payoff;
                trial.rough =
                    rough && trial.payoff.error > setting_.options.tolerance *
                                                      std::min(trial.payoff.size, setting_.stakes);
            }
            // At a large action, terms of size |a| may cancel, and leave more rounding than |EU|
            // suggests.
            trial.payoff.error += tolerance::arithmetic * role_.scale.payoffs *
                                  std::abs(trial.action - grid_.core().clamp(trial.action)) /
                                  role_.scale.actions;
            raise(trial);
        }
        Best best;
        if (role_.listedActions.empty()) {
            best.unbounded = growth();
            if (best.unbounded && turnsBack(*best.unbounded))
                best.unbounded.reset();
            if (!best.unbounded) {
                sharpenContenders();
                followLeads();
            }
        }
        choose(near, best);
        best.supremum.work = climber_.work() + trials_.size() / 2;
        return best;
    }

private:
    static constexpr double roughShare = 1e-3;

    const Trial& sharpen(Trial& trial) {
        if (std::exchange(trial.rough, false)) {
            trial.payoff = climber_.at(trial.action).payoff;
            raise(trial);
        }
        return trial;
    }

    void sharpenContenders() {
        sharpen(*std::ranges::max_element(trials_, {}, &Trial::value));
        std::optional<double> before;
        for (std::size_t i = 0; i < trials_.size(); ++i) {
            Trial& trial = trials_[i];
            const bool contends = trial.rough && trial.value() + trial.payoff.error >= surely_;
            // Beyond the others' actions the payoff is often constant, so equal rough values share
            // one accurate evaluation.
            const bool same =
                contends && before == trial.value() && trial.kind == Trial::Kind::Plain;
            before = contends ? std::optional(trial.value()) : std::nullopt;
            if (same)
                trial = {.action = trial.action, .payoff = trials_[i - 1].payoff};
            else if (contends)
                sharpen(trial);
        }
    }

    /// Walks uphill over the plain trials before it climbs, since rough values may have misplaced
    /// the peak.
    void followFrom(std::size_t i) {
        while (true) {
            const double left = sharpen(trials_[i - 1]).value(),
                         right = sharpen(trials_[i + 1]).value();
            if (sharpen(trials_[i]).value() >= std::max(left, right)) {
                keep(climber_.peakIn({trials_[i - 1], trials_[i], trials_[i + 1]}));
                return;
            }
            const std::size_t next = left > right ? i - 1 : i + 1;
            if (trials_[next].kind != Trial::Kind::Plain || next == 0 ||
                next + 1 == trials_.size()) {
                keep(climber_.fromCorner(trials_[next], trials_[i]));
                return;
            }
            i = next;
        }
    }

    void keep(const std::optional<Trial>& peak) {
        if (peak)
            raise(peaks_.emplace_back(*peak));
    }

    void raise(const Trial& trial) {
        surely_ = std::max(surely_, trial.value() - trial.payoff.error);
    }

    /// Whether a payoff that grew over all the trials falls again further out, as under a tiny
    /// convex cost. If so, the trials are extended that far.
    bool turnsBack(Side side) {
        constexpr double stride = 100, farthest = 1e50;
        const bool up = side == Side::Above;
        std::vector<Trial> further{up ? trials_.back() : trials_.front()};
        const double start = grid_.core().clamp(further.back().action);
        while (further.back().payoff.real() && std::abs(further.back().action) < farthest) {
            const Trial last = further.back();
            further.push_back(climber_.at(start + stride * (last.action - start)));
            // Cancellation can flatten a payoff, but cannot turn a gain into a larger loss.
            if (const Trial& next = further.back();
                next.payoff.real() && next.value() + next.payoff.error < -std::abs(last.value()) &&
                last.value() > tolerance::convergence * role_.scale.payoffs *
                                   std::abs(last.action - start) / role_.scale.actions) {
                for (auto trial = further.begin() + 1; trial != further.end(); ++trial)
                    raise(*trials_.insert(up ? trials_.end() : trials_.begin(), *trial));
                return true;
            }
        }
        return false;
    }

    /// The direction in which EU is unbounded, if any. The outermost trials are at geometric
    /// distances, so increments that do not shrink mean at least logarithmic growth.
    std::optional<Side> growth() {
        // Under logarithmic growth the increments are equal. Anything over 0.9 of that counts as
        // unbounded.
        constexpr double levelling = 0.9;
        for (const Side side : {Side::Below, Side::Above}) {
            const bool up = side == Side::Above;
            if (std::isfinite(up ? role_.actions.hi : role_.actions.lo))
                continue;
            const auto fromEnd = [&](std::size_t i) {
                return trials_[up ? trials_.size() - 1 - i : i];
            };
            const double last = fromEnd(0).value() - fromEnd(1).value();
            const double before = fromEnd(1).value() - fromEnd(2).value();
            if (!std::isfinite(last) ||
                last <= 2 * (fromEnd(0).payoff.error + fromEnd(1).payoff.error)) {
                // A payoff that is huge and still highest where it overflows is unbounded too.
                const auto real = [](const Trial& trial) { return trial.payoff.real(); };
                const double outermost =
                    std::isfinite(last) || surely_ == -infinity ? 0
                    : up ? std::find_if(trials_.rbegin(), trials_.rend(), real)->value()
                         : std::ranges::find_if(trials_, real)->value();
                if (outermost >= surely_ && outermost * tolerance::arithmetic > role_.scale.payoffs)
                    return side;
            } else if (last >= levelling * before) {
                return side;
            } else {
                // It converges, and the rest is extrapolated as a geometric series (Aitken).
                doubt_ = std::max(doubt_, fromEnd(0).value() + last * last / (before - last));
            }
        }
        return std::nullopt;
    }

    [[nodiscard]] std::vector<Lead> leads() const {
        std::vector<Lead> found;
        for (std::size_t i = 1; i + 1 < trials_.size(); ++i) {
            const Trial &left = trials_[i - 1], &trial = trials_[i], &right = trials_[i + 1];
            if (trial.kind != Trial::Kind::Plain)
                continue;
            const double value = trial.value();
            if (value >= left.value() && value >= right.value() && value > -infinity) {
                // Twice the headroom allows for a payoff that is not concave.
                const double most = value + 2 * Bracket{left, trial, right}.headroom();
                const Parabola parabola(left, trial, right);
                if (most > surely_ + tolerance::arithmetic * trial.payoff.size)
                    found.push_back({i, i, parabola.peaks() ? parabola.height : value, most});
                continue;
            }
            // A peak may hide between a trial and a higher corner.
            for (const auto& [corner, other] : {std::pair{i - 1, i + 1}, std::pair{i + 1, i - 1}}) {
                const Trial &end = trials_[corner], &far = trials_[other];
                if (end.kind == Trial::Kind::Plain || end.value() <= value)
                    continue;
                const double line = value + (value - far.value()) * (end.action - trial.action) /
                                                (trial.action - far.action);
                const double most = std::isnan(line)
                                        ? infinity
                                        : std::max(line, end.value()) + (end.value() - value);
                if (most > surely_ + climber_.slackAt(end))
                    found.push_back({corner, i, end.value(), most});
            }
        }
        return found;
    }

    void followLeads() {
        constexpr std::size_t mostLeads = 32;
        std::vector<Lead> all = leads();
        std::ranges::stable_sort(all, std::greater(), &Lead::likely);
        std::size_t followed = 0;
        for (const Lead& lead : all) {
            const std::size_t i = lead.index;
            const Trial& trial = trials_[i];
            const double slack = trial.rough    ? -trial.payoff.error
                                 : followed > 0 ? climber_.slackAt(trial) + trial.payoff.error
                                                : 0;
            if (lead.most <= surely_ + slack)
                continue;
            if (++followed > mostLeads)
                break;
            if (lead.beside == i)
                followFrom(i);
            else if (sharpen(trials_[i]).value() > sharpen(trials_[lead.beside]).value())
                keep(climber_.fromCorner(trials_[i], trials_[lead.beside]));
            else
                followFrom(lead.beside);
        }
    }

    void choose(double near, Best& best) {
        const Trial* top = &trials_.front();
        const auto each = [&](const auto& use) {
            std::ranges::for_each(peaks_, use);
            std::ranges::for_each(trials_, use);
        };
        double most = -infinity;
        each([&](const Trial& trial) {
            if (trial.value() - trial.payoff.error > top->value() - top->payoff.error)
                top = &trial;
            // A far action that only ties has a large rounding error, which is left out of the
            // bound.
            const bool far = !grid_.core().contains(trial.action) &&
                             trial.value() - trial.payoff.error < surely_;
            most = far ? most : std::max(most, trial.value() + trial.payoff.error);
        });
        best.supremum = top->payoff;
        best.trial = *top;
        if (!top->payoff.real())
            return;
        best.supremum.error =
            std::max(most, doubt_) - top->value() + (peaks_.empty() ? 0 : climber_.slackAt(*top));
        const double tied = top->value() - tolerance::arithmetic * top->payoff.size;
        const auto order = [near](const Trial& trial) {
            return std::pair{trial.besideJump(), std::abs(trial.action - near)};
        };
        each([&](const Trial& trial) {
            if (trial.value() >= tied && order(trial) < order(best.trial) &&
                (grid_.core().contains(trial.action) ||
                 trial.value() - trial.payoff.error >= surely_))
                best.trial = trial;
        });
        if (best.trial.besideJump())
            approach(best);
    }

    /// For a best trial beside a jump: allows for the rise from there to the one-sided limit, and
    /// notes whether the jump's own action falls short of it.
    void approach(Best& best) {
        constexpr double nearer = 1.0 / 32;
        const Trial& trial = best.trial;
        const double step = trial.action - trial.limit;
        const bool room =
            std::abs(step) * nearer > tolerance::stepOverRounding * role_.scale.actionRounding;
        const Trial other = climber_.at(trial.limit + (room ? nearer : 2) * step);
        const double rise = std::abs(other.value() - trial.value());
        best.supremum.error += std::isfinite(rise) ? 2 * rise : 0;
        const Trial jump = climber_.at(trial.limit);
        if (trial.value() - jump.value() > 4 * rise + trial.payoff.error + jump.payoff.error)
            best.side = step > 0 ? Side::Above : Side::Below;
    }

    const Setting& setting_;
    const ActionGrid& grid_;
    const Role& role_;
    const Viewpoint& view_;
    Climber climber_;
    std::vector<Trial> trials_;
    Few<Trial, 4> peaks_;
    /// The supremum is at least the first, and may be as much as the second.
    double surely_ = -infinity;
    double doubt_ = -infinity;
};

} // namespace

Best searchActions(const Setting& setting, const Viewpoint& view, double near, double resolution) {
    return ActionSearch(setting, view, resolution).run(near);
}

void forEachType(std::size_t count, std::size_t work, const std::stop_token& stop,
                 const std::function<void(std::size_t)>& task) {
    // About a third of a millisecond, which is far more than it costs to hand a task to a thread.
    constexpr std::size_t batchWork = 10'000;
    const std::size_t batch = 1 + batchWork / (work + 1);
    numerics::inParallel((count + batch - 1) / batch, 0, [&](std::size_t index) {
        for (std::size_t i = index * batch; i < std::min(count, (index + 1) * batch); ++i) {
            if (stop.stop_requested())
                throw Cancelled();
            task(i);
        }
    });
}

} // namespace riposte::numerical::integration

namespace riposte::numerical {

BestAction bestAction(const Integrator& integrator, double position, double near) {
    using namespace integration;
    const Setting& setting = integrator.setting();
    const Best best = searchActions(setting, setting.viewpoint(position), near);
    if (best.unbounded)
        return {*best.unbounded == Side::Above ? infinity : -infinity, {infinity, 0}};
    return {best.trial.action, boundedOf(best.supremum), best.side,
            best.side ? best.trial.limit : 0};
}

} // namespace riposte::numerical
