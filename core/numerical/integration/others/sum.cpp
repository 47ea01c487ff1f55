#include "numerical/integration/others/query_cache.h"
#include "numerical/integration/others/sum_distribution.h"

#include <deque>

// Method::Sum is E u(S) for the sum S of a term over the other players: exact over the atoms of S,
// and by Gauss rules or a fitted density over the rest. Method::Means is u(E S), for an affine u.
namespace riposte::numerical::integration {
namespace {

constexpr Variables ownBits = bitOf(Type) | bitOf(Action) | bitOf(State);

std::size_t bytesOf(const std::vector<Conduct>& rivals) {
    std::size_t bytes = 0;
    for (const Conduct& rival : rivals)
        bytes += 2 * sizeof(Line) * rival.lines().size();
    return bytes;
}

/// One evaluation of any formula of a sum.
class SumIntegral {
public:
    SumIntegral(const Plan& plan, std::size_t variable, const Query& query)
        : plan_(plan), variable_(variable), query_(query), values_(query.values),
          rounding_(plan.roundings[variable]) {}

    Estimate over(const SumDistribution& sum) {
        const std::vector<double>& atoms = sum.atoms.points;
        const std::vector<double>& nodes = sum.fineRule.points;
        Domain domain{sum.range, {infinity, -infinity}, plan_.units[variable_], rounding_};
        for (const std::vector<double>* points : {&atoms, &nodes})
            if (!points->empty())
                domain.core = hull(domain.core, {points->front(), points->back()});
        domain.range = hull(domain.range, domain.core);
        for (const Switch& each : plan_.switches)
            if (each.uses(bitOf(variable_)))
                each.appendRoots(values_, variable_, domain, cuts_);
        sortApart(cuts_, rounding_);

        Estimate total = overPoints(sum.atoms);
        if (nodes.empty() || !total.real())
            return total;
        const bool cut = std::ranges::any_of(
            cuts_, [&](double x) { return inset(sum.range, 4 * rounding_).contains(x); });
        if (!cut || sum.crowded) {
            const Estimate quick = overRules(sum, cut);
            // The fit's own error is about this large, so it could not improve on such a result.
            constexpr double goodEnough = 3e-8;
            if (sum.crowded || !quick.real() ||
                quick.error - blurError_ <= std::max(goodEnough, query_.aim.share) *
                                                std::max(quick.size, query_.aim.finiteStakes())) {
                total.add(quick);
                return total;
            }
        }
        total.add(overFit(sum.fitted()));
        return total;
    }

private:
    /// The points between two cuts share a case. One that is on a cut is matched alone.
    Estimate overPoints(const PointMasses& masses) {
        const std::vector<double>& points = masses.points;
        found_.resize(points.size());
        auto cut = cuts_.begin();
        const double slack = 4 * rounding_;
        for (std::size_t begin = 0, end = 0; begin < points.size(); begin = end) {
            while (cut != cuts_.end() && *cut + slack < points[begin])
                ++cut;
            const double limit = cut == cuts_.end() ? infinity : *cut - slack;
            end = begin + 1;
            while (end < points.size() && points[end] < limit)
                ++end;
            values_[variable_] = points[(begin + end) / 2];
            Columns columns{};
            columns[variable_] = &points[begin];
            plan_.valueOf(plan_.match(values_))
                .evaluate(values_, columns, {&found_[begin], end - begin});
        }
        // A row needs no density, and counts as a quarter of a quadrature node.
        Estimate sum{.work = 1 + points.size() / 4};
        for (std::size_t i = 0; i < points.size(); ++i) {
            sum.value += masses.weights[i] * found_[i];
            sum.size += masses.weights[i] * std::abs(found_[i]);
        }
        return sum;
    }

    Estimate overRules(const SumDistribution& sum, bool cut) {
        const Estimate coarse = overPoints(sum.coarseRule);
        const auto& [points, weights] = sum.fineRule;
        Estimate fine = overPoints(sum.fineRule);
        for (std::size_t i = 1; i < points.size(); ++i)
            if (const double gap = points[i] - points[i - 1]; gap > 0)
                // An error in S counts at the slope of u. Across a cut, both nodes' whole weight is
                // in doubt.
                blurError_ += std::abs(found_[i] - found_[i - 1]) * (weights[i] + weights[i - 1]) *
                              (cut ? 1 : std::min(sum.blur / gap, 1.0));
        fine.error = std::abs(fine.value - coarse.value) + blurError_;
        fine.work += coarse.work;
        return fine;
    }

    Estimate overFit(const FittedSummand& fitted) {
        const numerics::Cumulative& below = fitted.below;
        const std::vector<double>& edges = below.edges();
        Panels panels;
        Few<std::pair<std::size_t, std::size_t>, 64> parts;
        auto cut = cuts_.begin();
        std::size_t which = 0;
        bool matched = false;
        for (std::size_t cell = 0; cell + 1 < edges.size(); ++cell)
            for (double from = edges[cell]; from < edges[cell + 1];) {
                for (; cut != cuts_.end() && *cut <= from + rounding_; ++cut)
                    matched = false;
                const double next =
                    cut == cuts_.end() ? edges.back() : std::min(*cut, edges.back());
                if (!std::exchange(matched, true)) {
                    values_[variable_] = pointWithin({from, next}, 0);
                    which = plan_.match(values_, bitOf(variable_));
                }
                const double to = next < edges[cell + 1] - rounding_ ? next : edges[cell + 1];
                panels.push_back({std::exchange(from, to), to, false, parts.size()});
                parts.emplace_back(cell, which);
            }
        Estimate sum = integrate(panels, query_.aim, [&](Panel& panel) {
            const auto [cell, index] = parts[panel.tag];
            const Nodes nodes(panel, false);
            Row terms;
            Columns columns{};
            columns[variable_] = nodes.data();
            plan_.valueOf(index).evaluate(values_, columns, {terms.data(), nodes.size()});
            for (std::size_t i = 0; i < nodes.size(); ++i)
                terms[i] *= below.density(cell, nodes[i]);
            nodes.sum(panel, terms);
        });
        // By parts, the error is at most max |error in F| times the total variation of u.
        const double mass = below.at(infinity);
        std::optional<double> before;
        for (std::size_t i = 0; i < parts.size(); ++i) {
            const double x = panels[i].lo, chance = below.at(x);
            values_[variable_] = pointWithin({x, panels[i].hi}, 0);
            const double value = plan_.valueOf(parts[i].second).at(values_);
            sum.error += std::abs(value - before.value_or(value)) *
                         std::min(fitted.error, 2 * std::abs(std::min(chance, mass - chance)));
            before = value;
        }
        sum.error += fitted.error * std::min(sum.size, query_.aim.stakes);
        return sum;
    }

    const Plan& plan_;
    std::size_t variable_;
    const Query& query_;
    Values values_;
    double rounding_;
    Points cuts_;
    Few<double, 128> found_;
    double blurError_ = 0;
};

class SumOthers final : public Others {
public:
    SumOthers(const Model& model, const Plan& plan, std::vector<Conduct> conducts)
        : Others(plan, std::move(conducts)), variable_(plan.statistics().front()),
          termVariables_(variablesOf(plan.statistic(variable_).term) & ownBits),
          terms_(termVariables_, bytesOf),
          sums_(
              termVariables_ | (anyDependsOnState(rivals()) ? bitOf(State) : 0),
              termVariables_ != 0
                  ? +[](const SumDistribution& sum) { return sum.bytes() + bytesOf(*sum.rivals); }
                  : +[](const SumDistribution& sum) { return sum.bytes(); }) {
        if (model.state) {
            typical_.statePosition = model.state->distribution->quantile(0.5, 0);
            typical_.values[State] = model.state->valueAt(typical_.statePosition);
        }
    }

    [[nodiscard]] Estimate mean(const Query& query) const override {
        const std::shared_ptr<const SumDistribution> sum = sumFor(query);
        if (!sum)
            return Estimate::of(infinity);
        Estimate result = SumIntegral(plan(), variable_, query).over(*sum);
        // The cost of Conduct::through(), in the units of Estimate::work.
        constexpr std::size_t tracing = 5000;
        result.work += (termVariables_ & bitOf(Action)) != 0 ? tracing : 0;
        return result;
    }

    [[nodiscard]] Survey survey(std::size_t /*mostKnots*/) const override {
        Survey found;
        if (const auto sum = termVariables_ == 0 ? sumFor(typical_) : nullptr)
            for (std::size_t i = 0; i < sum->fineRule.points.size(); ++i)
                if (sum->fineRule.weights[i] > slight)
                    found.spread.push_back({0, sum->fineRule.points[i]});
        return found;
    }

private:
    /// Points of less probability than this move no payoff by more than rounding, and are no
    /// landmarks.
    static constexpr double slight = 1e-13;

    [[nodiscard]] Landmarks findLandmarks() const override {
        Landmarks found;
        const auto sum = termVariables_ == 0 ? sumFor(typical_) : nullptr;
        if (!sum)
            return found;
        // An atom of one state may be absent from another, so the landmarks are those of all.
        std::vector<Conduct> overall = *termsFor(typical_);
        for (Conduct& rival : overall)
            rival.forgetState();
        const SumDistribution all(std::make_shared<const std::vector<Conduct>>(std::move(overall)),
                                  0);
        const bool varies = anyDependsOnState(rivals());
        for (std::size_t i = 0; i < all.atoms.points.size(); ++i)
            if (varies || all.atoms.weights[i] > slight)
                found.atoms.push_back({0, all.atoms.points[i]});
        for (const double end : {all.range.lo, all.range.hi})
            if (std::isfinite(end))
                found.corners.push_back({0, end});
        return found;
    }

    /// Null where the term is not real.
    [[nodiscard]] std::shared_ptr<const std::vector<Conduct>> termsFor(const Query& query) const {
        return terms_.get(query, [&]() -> std::shared_ptr<const std::vector<Conduct>> {
            const Statistic& statistic = plan().statistic(variable_);
            if (statistic.ofActions)
                return std::make_shared<const std::vector<Conduct>>(rivals());
            std::vector<Conduct> terms;
            for (const Conduct& rival : rivals()) {
                std::optional<Conduct> mapped =
                    rival.through(statistic.term, query.values, plan().units[variable_],
                                  plan().roundings[variable_]);
                if (!mapped)
                    return nullptr;
                terms.push_back(std::move(*mapped));
            }
            return std::make_shared<const std::vector<Conduct>>(std::move(terms));
        });
    }

    [[nodiscard]] std::shared_ptr<const SumDistribution> sumFor(const Query& query) const {
        return sums_.get(query, [&] {
            const auto terms = termsFor(query);
            return terms ? std::make_shared<const SumDistribution>(terms, query.statePosition)
                         : nullptr;
        });
    }

    std::size_t variable_;
    Variables termVariables_;
    Query typical_;
    QueryCache<std::vector<Conduct>> terms_;
    QueryCache<SumDistribution> sums_;
};

/// The mean of one sum, which is that of its term over each other player in turn.
class SumMean {
public:
    SumMean(const Model& model, std::size_t seat, const Expression& term,
            const std::vector<Conduct>& rivals)
        : rule_{.cases = {{{}, term}}}, plan_(model, seat, rule_, Method::Pair),
          means_((plan_.variables & ownBits) | (anyDependsOnState(rivals) ? bitOf(State) : 0),
                 [](const Estimate&) { return std::size_t{0}; }) {
        pairs_.reserve(rivals.size());
        for (const Conduct& rival : rivals)
            pairs_.push_back(othersAsPair(plan_, {rival}));
    }

    [[nodiscard]] Estimate at(const Query& query) const {
        Estimate mean = *means_.get(query, [&] {
            // The aim is fixed, so that the cached value does not depend on which query came first.
            const Query plain{query.values, query.statePosition, 0, {tight}};
            Estimate sum;
            for (const std::unique_ptr<Others>& pair : pairs_)
                sum.add(pair->mean(plain), static_cast<double>(pair->rivals().front().count()));
            return std::make_shared<const Estimate>(sum);
        });
        mean.work = plan_.uses(bitOf(Action)) ? mean.work : 0;
        return mean;
    }

private:
    static constexpr double tight = 1e-10;

    Rule rule_;
    Plan plan_;
    std::vector<std::unique_ptr<Others>> pairs_;
    QueryCache<Estimate> means_;
};

class MeanOthers final : public Others {
public:
    MeanOthers(const Model& model, std::size_t seat, const Plan& plan,
               std::vector<Conduct> conducts)
        : Others(plan, std::move(conducts)), variables_(plan.statistics()) {
        for (const std::size_t variable : variables_)
            means_.emplace_back(model, seat, plan.statistic(variable).term, rivals());
    }

    [[nodiscard]] Estimate mean(const Query& query) const override {
        Values values = query.values;
        const std::size_t which = plan().match(values);
        Few<Estimate, 2> means(variables_.size());
        for (std::size_t i = 0; i < variables_.size(); ++i)
            if ((plan().caseVariables[which] & bitOf(variables_[i])) != 0)
                values[variables_[i]] = (means[i] = means_[i].at(query)).value;
        Estimate result = Estimate::of(plan().valueOf(which).at(values));
        for (std::size_t i = 0; i < variables_.size(); ++i) {
            Values moved = values;
            moved[variables_[i]] += means[i].error;
            result.error += std::abs(plan().valueOf(which).at(moved) - result.value);
            result.work += means[i].work;
        }
        return result;
    }

    [[nodiscard]] Survey survey(std::size_t /*mostKnots*/) const override { return {}; }

private:
    [[nodiscard]] Landmarks findLandmarks() const override { return {}; }

    Few<std::size_t> variables_;
    std::deque<SumMean> means_;
};

} // namespace

std::unique_ptr<Others> othersAsSum(const Model& model, const Plan& plan,
                                    std::vector<Conduct> rivals) {
    return std::make_unique<SumOthers>(model, plan, std::move(rivals));
}

std::unique_ptr<Others> othersAsMeans(const Model& model, std::size_t seat, const Plan& plan,
                                      std::vector<Conduct> rivals) {
    return std::make_unique<MeanOthers>(model, seat, plan, std::move(rivals));
}

} // namespace riposte::numerical::integration
