#include "numerical/model/marginal.h"

#include "numerical/model/distributions.h"
#include "numerical/model/tabulation.h"
#include "numerics/quadrature.h"

#include <riposte/text/numbers.h>

#include <cmath>
#include <numeric>
#include <stdexcept>

namespace riposte::numerical {
namespace {

/// The density is itself an integral, good to 1e-11, so its table aims at a digit less.
constexpr double marginalAccuracy = 1e-10;
/// How far the marginal's total probability may be from 1 before the game is refused.
constexpr double lostMass = 1e-6;
/// The work of a marginal grows with the product of the bins, or listed values, of the two sides.
constexpr std::size_t mostBinPairs = 50'000;
constexpr std::size_t mostStateParts = 500;

/// Whether the central 96% of the probability fills over half of the support, so that no rule's
/// nodes can miss it.
bool isBroad(const TypeDistribution& distribution, double state) {
    return 2 * (distribution.upperQuantile(0.02, state) - distribution.quantile(0.02, state)) >
           distribution.support(state).width();
}

void addQuantiles(std::vector<double>& points, const TypeDistribution& distribution,
                  std::initializer_list<double> tails, double state = 0) {
    for (const double tail : tails)
        points.insert(points.end(), {distribution.quantile(tail, state),
                                     distribution.upperQuantile(tail, state)});
}

/// Takes means over a distribution that does not depend on the state. It deals in values, and not
/// in positions.
class Averager {
public:
    Averager(const TypeDistribution& distribution, const Listed& listed)
        : distribution_(distribution), listed_(listed), grid_(listed.values) {
        constexpr int gridSteps = 32;
        constexpr double farthest = 1e-22;
        if (!listed.empty())
            return;
        const Interval support = distribution.support(0);
        range_ = {std::isinf(support.lo) ? distribution.quantile(farthest, 0) : support.lo,
                  std::isinf(support.hi) ? distribution.upperQuantile(farthest, 0) : support.hi};
        cuts_ = distribution.breaks(0);
        if (!isBroad(distribution, 0))
            addQuantiles(cuts_, distribution, {1e-15, 1e-9, 1e-5, 0.02});
        grid_ = cuts_;
        for (int i = 1; i < gridSteps; ++i)
            grid_.push_back(distribution.quantile(double(i) / gridSteps, 0));
        grid_ = withEnds(std::move(grid_));
        byQuantile_ = std::isinf(distribution.density(support.lo, 0)) ||
                      std::isinf(distribution.density(support.hi, 0));
    }

    [[nodiscard]] bool listed() const { return !listed_.empty(); }
    /// Rising values that span the distribution, with its ends.
    [[nodiscard]] const std::vector<double>& grid() const { return grid_; }
    [[nodiscard]] std::size_t parts() const { return listed() ? listed_.size() : cuts_.size() + 1; }

    /// `f` may jump or kink at `cuts`.
    [[nodiscard]] double mean(const numerics::Univariate& f, std::vector<double> cuts = {}) const {
        double sum = 0;
        for (std::size_t i = 0; i < listed_.size(); ++i)
            if (const double chance = distribution_.density(double(i) + 0.5, 0); chance > 0)
                sum += chance * f(listed_.values[i]);
        if (listed())
            return sum;
        cuts.insert(cuts.end(), cuts_.begin(), cuts_.end());
        cuts = withEnds(std::move(cuts));
        if (const double atom = distribution_.cdf(distribution_.support(0).lo, 0); atom > 0)
            sum = atom * f(range_.lo);
        if (!byQuantile_)
            return sum + numerics::integralOver(
                             [&](double x) { return distribution_.density(x, 0) * f(x); }, cuts);
        for (double& cut : cuts)
            cut = distribution_.cdf(cut, 0);
        return sum + numerics::integralOver(
                         [&](double u) { return f(distribution_.quantile(u, 0)); }, cuts);
    }

private:
    [[nodiscard]] std::vector<double> withEnds(std::vector<double> points) const {
        points = numerics::pointsInside(std::move(points), range_);
        points.insert(points.begin(), range_.lo);
        points.push_back(range_.hi);
        return points;
    }

    const TypeDistribution& distribution_;
    const Listed& listed_;
    Interval range_;
    std::vector<double> cuts_;
    std::vector<double> grid_;
    /// If the density is infinite at an end, the integral is over the quantile: ∫ f(F⁻¹(u)) du.
    bool byQuantile_ = false;
};

void checkBinPairs(std::size_t first, std::size_t second) {
    if (first * second > mostBinPairs)
        throw std::invalid_argument("correlated types are past the limit of 50,000 on the product "
                                    "of their numbers of bins or listed values");
}

Marginal listedMarginal(std::vector<double> weights) {
    std::vector<double> edges(weights.size() + 1);
    std::iota(edges.begin(), edges.end(), 0);
    Prior prior(std::move(edges), std::move(weights));
    return {histogramDistribution(prior), std::move(prior)};
}

/// Continuous types, mixed over the state.
class StateMixture {
public:
    StateMixture(const TypeDistribution& given, const Averager& states, std::vector<double> corners)
        : given_(given), states_(states), grid_(states.grid()), corners_(std::move(corners)) {
        if (!states.listed())
            addTurningPoints();
        const bool broad = isBroad(given, grid_[grid_.size() / 2]);
        for (const double state : grid_) {
            edges_.push_back(edgesAt(state));
            quantiles_.emplace_back();
            if (!broad)
                addQuantiles(quantiles_.back(), given, {1e-12, 0.02}, state);
        }
        checkBinPairs(edges_[grid_.size() / 2].size(), states.parts());
    }

    [[nodiscard]] Marginal marginal(Interval stateSupport) const {
        DensitySource source{[this](double x) { return densityAt(x); }, {infinity, -infinity}};
        std::vector<double> all = grid_;
        if (!states_.listed())
            all.insert(all.end(), {stateSupport.lo, stateSupport.hi});
        for (const double state : all) {
            const Interval support = given_.support(state);
            source.support = {std::fmin(source.support.lo, support.lo),
                              std::fmax(source.support.hi, support.hi)};
        }
        for (const double state : corners_)
            for (const double edge : edgesAt(state))
                source.breaks.push_back(edge);
        const std::size_t stride = states_.listed() ? 1 : grid_.size() / 4;
        for (std::size_t i = stride / 2; i < grid_.size(); i += stride)
            addQuantiles(source.landmarks, given_, {0.1}, grid_[i]);
        if (states_.listed())
            for (const std::vector<double>& each : quantiles_)
                source.landmarks.insert(source.landmarks.end(), each.begin(), each.end());
        source.atom = states_.mean([&](double s) { return given_.cdf(source.support.lo, s); });
        source.accuracy = marginalAccuracy;
        const Tabulated table = tabulated(source);
        if (std::abs(table.mass + source.atom - 1) > lostMass)
            throw std::invalid_argument("these types cannot be integrated accurately over the "
                                        "state, as when an atom or a narrow peak moves with it");
        return {table.distribution, closeHistogram(*table.distribution)};
    }

private:
    /// The ends of the support, and then the breaks.
    [[nodiscard]] std::vector<double> edgesAt(double state) const {
        std::vector<double> edges = given_.breaks(state);
        const Interval support = given_.support(state);
        edges.insert(edges.begin(), {support.lo, support.hi});
        return edges;
    }

    /// Adds the extrema of the support's ends to the grid. Near one, an end could otherwise cross a
    /// type twice between two points, unseen.
    void addTurningPoints() {
        std::vector<double> turns;
        for (const auto end : {&Interval::lo, &Interval::hi})
            for (const double sign : {1.0, -1.0}) {
                const auto f = [&](double state) { return sign * given_.support(state).*end; };
                for (std::size_t i = 1; i + 1 < grid_.size(); ++i)
                    if (f(grid_[i]) < f(grid_[i - 1]) && f(grid_[i]) <= f(grid_[i + 1]))
                        turns.push_back(numerics::lowestPoint(f, {grid_[i - 1], grid_[i + 1]}));
            }
        corners_.insert(corners_.end(), turns.begin(), turns.end());
        turns_ = turns;
        grid_.insert(grid_.end(), turns.begin(), turns.end());
        grid_ = numerics::pointsInside(std::move(grid_), {});
    }

    /// The integral is cut at the states where an edge or a quantile passes the type.
    [[nodiscard]] double densityAt(double type) const {
        std::vector<double> cuts = turns_;
        for (std::size_t i = 1; i < grid_.size() && !states_.listed(); ++i) {
            const Interval step{grid_[i - 1], grid_[i]};
            for (std::size_t j = 0; j < std::min(edges_[i - 1].size(), edges_[i].size()); ++j) {
                const auto gap = [&](double state) {
                    const std::vector<double> edges = edgesAt(state);
                    return edges[std::min(j, edges.size() - 1)] - type;
                };
                if ((edges_[i - 1][j] < type) != (edges_[i][j] < type))
                    cuts.push_back(numerics::rootIn(gap, step));
            }
            for (std::size_t j = 0; j < quantiles_[i].size(); ++j) {
                const double from = quantiles_[i - 1][j];
                const double to = quantiles_[i][j];
                if ((from < type) != (to < type))
                    cuts.push_back(step.lo + step.width() * (type - from) / (to - from));
            }
        }
        return states_.mean([&](double s) { return given_.density(type, s); }, std::move(cuts));
    }

    const TypeDistribution& given_;
    const Averager& states_;
    std::vector<double> grid_;
    /// The states whose edges are breaks of the marginal, and those where an end turns back.
    std::vector<double> corners_;
    std::vector<double> turns_;
    /// For each state of the grid.
    std::vector<std::vector<double>> edges_;
    std::vector<std::vector<double>> quantiles_;
};

/// The mean weight that one type of a player has, over the other's types.
class JointSide {
public:
    JointSide(const Expression& weight, Variable own, const Averager& others)
        : weight_(weight), own_(own), other_(own == Type ? OtherType : Type), others_(others),
          kinks_(weight.kinks()) {}

    [[nodiscard]] double meanWeight(double type) const {
        std::vector<double> cuts;
        for (const Expression& kink : others_.listed() ? std::vector<Expression>() : kinks_)
            for (const double root : numerics::rootsAmong(
                     [&](double x) { return kink.at(pair(type, x)); }, others_.grid()))
                cuts.push_back(root);
        return others_.mean([&](double x) { return checkedWeight(type, x); }, std::move(cuts));
    }

    /// Returns the marginal, and the mean weight over all pairs.
    [[nodiscard]] std::pair<Marginal, double> marginal(const TypeDistribution& prior,
                                                       const Listed& listed) const {
        const Averager own(prior, listed);
        if (!own.listed() || !others_.listed())
            checkBinPairs(own.parts(), others_.parts());
        if (own.listed()) {
            std::vector<double> weights(listed.size());
            for (std::size_t i = 0; i < listed.size(); ++i)
                weights[i] = prior.density(double(i) + 0.5, 0) * meanWeight(listed.values[i]);
            const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
            if (!(total > 0))
                throw std::invalid_argument("some pair of types needs a positive weight");
            return {listedMarginal(std::move(weights)), total};
        }
        const Interval reach{own.grid().front(), own.grid().back()};
        DensitySource source{[&](double x) {
                                 const double density = reach.contains(x) ? prior.density(x, 0) : 0;
                                 return density > 0 ? density * meanWeight(x) : 0;
                             },
                             prior.support(0),
                             prior.breaks(0),
                             own.grid(),
                             0,
                             marginalAccuracy};
        for (const Expression& kink : kinks_)
            for (const double end : {others_.grid().front(), others_.grid().back()})
                for (const double root : numerics::rootsAmong(
                         [&](double x) { return kink.at(pair(x, end)); }, own.grid()))
                    source.breaks.push_back(root);
        Tabulated table = tabulated(source);
        requireThinTails(prior, *table.distribution);
        double total = table.mass;
        if (const double atom = prior.cdf(source.support.lo, 0); atom > 0) {
            total += atom * meanWeight(source.support.lo);
            source.atom = 1 - table.mass / total;
            table = tabulated(source);
        }
        return {{table.distribution, closeHistogram(*table.distribution)}, total};
    }

    void requireSymmetry() const {
        const std::vector<double>& grid = others_.grid();
        const std::size_t stride = others_.listed() ? 1 : 1 + grid.size() / 64;
        for (std::size_t i = 0; i < grid.size(); i += stride)
            for (std::size_t j = 0; j < i; j += stride) {
                const double there = weight_.at(pair(grid[i], grid[j]));
                if (std::abs(there - weight_.at(pair(grid[j], grid[i]))) > 1e-9 * there)
                    throw std::invalid_argument(
                        "both players have one role, so the weight must be the same with t and t' "
                        "exchanged; otherwise give each a [[player]]");
            }
    }

private:
    /// Tails beyond a probability of 1e-22 are not integrated, so the weight must leave them
    /// negligible.
    static void requireThinTails(const TypeDistribution& prior, const TypeDistribution& weighted) {
        constexpr double far = 1e-20;
        const Interval support = prior.support(0);
        if ((std::isinf(support.lo) && weighted.cdf(prior.quantile(far, 0), 0) > lostMass / 100) ||
            (std::isinf(support.hi) &&
             weighted.survival(prior.upperQuantile(far, 0), 0) > lostMass / 100))
            throw std::invalid_argument("the weight grows too fast in the tails of the priors; "
                                        "correlate such types by a [state]");
    }

    [[nodiscard]] Values pair(double own, double other) const {
        Values values{};
        values[own_] = own;
        values[other_] = other;
        return values;
    }

    [[nodiscard]] double checkedWeight(double own, double other) const {
        const Values values = pair(own, other);
        const double weight = weight_.at(values);
        if (!(weight > -1e-12) || std::isinf(weight))
            throw std::invalid_argument(std::string(weight < 0
                                                        ? "the weight is negative"
                                                        : "the weight is not a real number") +
                                        " at t = " + decimalNumber(values[Type], 4) +
                                        " and t' = " + decimalNumber(values[OtherType], 4));
        return std::max(weight, 0.0);
    }

    const Expression& weight_;
    Variable own_;
    Variable other_;
    const Averager& others_;
    std::vector<Expression> kinks_;
};

} // namespace

Marginal marginalOverState(const TypeDistribution& given, std::size_t listed,
                           const StateModel& state, const std::string& stateName) {
    const Averager states(*state.distribution, state.listed);
    std::vector<double> checked = state.listed.values;
    if (state.listed.empty())
        addQuantiles(checked, *state.distribution, {0.4, 0.2, 0.05, 1e-3, 1e-7});
    if (states.parts() > mostStateParts)
        throw std::invalid_argument("a state that a prior uses is past the limit of 500 bins or "
                                    "listed values");
    checkBinPairs(listed, states.parts());
    for (const double value : checked)
        try {
            given.check(value);
        } catch (const std::invalid_argument& error) {
            throw std::invalid_argument("where " + stateName + " = " + decimalNumber(value, 4) +
                                        ", " + error.what());
        }
    if (listed > 0) {
        std::vector<double> weights(listed);
        for (std::size_t i = 0; i < listed; ++i)
            weights[i] = states.mean([&](double s) { return given.density(double(i) + 0.5, s); });
        return listedMarginal(std::move(weights));
    }
    const Interval support = state.distribution->support(0);
    std::vector<double> corners = state.listed.values;
    if (state.listed.empty()) {
        corners = state.distribution->breaks(0);
        corners.insert(corners.end(), {support.lo, support.hi});
    }
    return StateMixture(given, states, std::move(corners)).marginal(support);
}

void applyJoint(Model& model, const Expression& weight) {
    const std::size_t count = model.roles.size();
    for (std::size_t i = 0; i < count; ++i) {
        const Averager others(*model.parts[count - 1 - i].types,
                              model.roles[count - 1 - i].listedTypes);
        const JointSide side(weight, i == 0 ? Type : OtherType, others);
        auto [marginal, total] = side.marginal(*model.parts[i].types, model.roles[i].listedTypes);
        if (count == 1)
            side.requireSymmetry();
        model.parts[i].marginal = std::move(marginal.distribution);
        model.roles[i].prior = std::move(marginal.prior);
        model.joint = weight * Expression(1 / total);
    }
}

} // namespace riposte::numerical
