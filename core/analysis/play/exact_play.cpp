#include "analysis/play/exact_play.h"

#include "analysis/play/samples.h"

#include <array>
#include <cmath>

namespace riposte::analysis {
namespace {

/// The most that the heaviest atoms add to the first grid, in actions that tie with them.
constexpr std::size_t tiesOnGrid = 1024;

/// The own actions at which some comparison is an equality, given the other's actions.
std::vector<double> tyingActions(const Payoff& payoff, const std::vector<double>& others) {
    std::vector<double> actions;
    for (const Case& each : payoff.cases)
        for (const Comparison& c : each.when)
            if (c.own != 0)
                for (const double other : others)
                    actions.push_back(-(c.other * other + c.constant) / c.own);
    std::sort(actions.begin(), actions.end());
    actions.erase(std::unique(actions.begin(), actions.end()), actions.end());
    return actions;
}

/// Holds every action at which a case changes or a case's payoff peaks. Beyond it, payoffs only
/// rise, fall or stay level on the way to a bound.
Interval gridRange(const Game& game, std::size_t seat, Interval others, double unit) {
    const Player& player = game.player(seat);
    const Interval types = player.prior.types();
    const Interval otherTypes = game.opponent(seat).prior.types();
    const QuadraticTerms& q = player.payoff.shared;
    std::vector<double> actions = tyingActions(player.payoff, {others.lo, others.hi});
    if (q.aa < 0) {
        const double centre =
            q.ta * types.middle() + q.au * otherTypes.middle() + q.ab * others.middle();
        const double spread = std::abs(q.ta) * types.width() + std::abs(q.au) * otherTypes.width() +
                              std::abs(q.ab) * others.width();
        for (const Case& each : player.payoff.cases)
            for (const double side : {-spread / 2, spread / 2})
                actions.push_back(-(each.terms.rho + centre + side) / (2 * q.aa));
    }
    if (actions.empty())
        actions.push_back(types.middle());
    const auto [lo, hi] = std::minmax_element(actions.begin(), actions.end());
    const Interval bounds = player.actions;
    Interval range{bounds.clamp(*lo), bounds.clamp(*hi)};

    // Indifferent types are often drawn at a = t or at a bound, so take those in if they are near.
    const double reach = 2 * std::max(range.width(), unit);
    const Interval near{range.lo - reach, range.hi + reach};
    for (const double action : {types.lo, types.hi, bounds.lo, bounds.hi})
        if (near.contains(action))
            range = {std::min(range.lo, action), std::max(range.hi, action)};
    const double margin = std::max(range.width(), unit) / 16;
    return {bounds.clamp(range.lo - margin), bounds.clamp(range.hi + margin)};
}

class ExactScorer final : public Scorer {
public:
    ExactScorer(const Samples& samples, const std::vector<Score>& grid, double type)
        : samples_(samples), grid_(grid), type_(type) {}

    std::size_t add(double action) override {
        finer_.push_back(samples_.score(action));
        return grid_.size() + finer_.size() - 1;
    }
    [[nodiscard]] double mean(std::size_t number) const override {
        return score(number).mean(type_);
    }
    [[nodiscard]] Advantage advantage(std::size_t first, std::size_t second) const override {
        return samples_.advantage(type_, score(first), score(second));
    }

private:
    [[nodiscard]] const Score& score(std::size_t number) const {
        return number < grid_.size() ? grid_[number] : finer_[number - grid_.size()];
    }

    const Samples& samples_;
    const std::vector<Score>& grid_;
    std::vector<Score> finer_;
    double type_;
};

/// One score of the first grid serves every type.
class ExactSampler final : public Sampler {
public:
    ExactSampler(const Game& game, const Role& role, const SampleRequest& request)
        : samples_(game, request.seat, opponentOf(request.strategies, request.seat),
                   request.options, request.onProgress, request.stop) {
        const Payoff& payoff = game.player(request.seat).payoff;
        const Interval others = opponentOf(request.strategies, request.seat).actions();
        const Interval range = gridRange(game, request.seat, others, role.scale.actions);
        const std::size_t ties = tyingActions(payoff, {others.lo}).size();
        std::vector<double> atoms = samples_.atoms(tiesOnGrid / std::max<std::size_t>(ties, 1));
        atoms.insert(atoms.end(), {others.lo, others.hi});
        // A step that holds only a few samples cannot tell its ends apart.
        const double finestStep = 4 * range.width() / static_cast<double>(request.options.samples);
        grid_ = firstGrid(role, range, tyingActions(payoff, atoms), request.options.actions,
                          finestStep);
        scores_.reserve(grid_.actions.size());
        for (const double action : grid_.actions)
            scores_.push_back(samples_.score(action));
    }

    [[nodiscard]] const FirstGrid& grid() const override { return grid_; }
    [[nodiscard]] std::unique_ptr<Scorer> scorer(double type) const override {
        return std::make_unique<ExactScorer>(samples_, scores_, type);
    }

private:
    Samples samples_;
    FirstGrid grid_;
    std::vector<Score> scores_;
};

class ExactPlay final : public Pointwise {
public:
    ExactPlay(const Game& game, const std::vector<Role>& roles) : game_(game), roles_(roles) {}

    [[nodiscard]] std::unique_ptr<Sampler> sampler(const SampleRequest& request) const override {
        return std::make_unique<ExactSampler>(game_, role(request.seat), request);
    }

    [[nodiscard]] std::vector<double>
    chances(std::span<const std::vector<TypeCell>> /*cells*/) const override {
        return {};
    }

    [[nodiscard]] PlayOut among(std::span<const TypeCell> cells) const override {
        const std::array types{cells[0].position, cells[1].position};
        return [this, types](std::span<const double> actions, std::span<double> payoffs) {
            for (std::size_t own = 0; own < 2; ++own)
                payoffs[own] = payoff(own, types, actions);
        };
    }

    [[nodiscard]] double payoff(std::size_t own, std::span<const double> types,
                                std::span<const double> actions) const override {
        return game_.player(own).payoff.at(
            {types[own], actions[own], types[1 - own], actions[1 - own]},
            role(own).scale.actionRounding);
    }

    [[nodiscard]] std::optional<std::vector<double>> breaks(std::size_t own,
                                                            double action) const override {
        std::vector<double> others;
        for (const Case& each : game_.player(own).payoff.cases)
            for (const Comparison& c : each.when)
                if (c.other != 0)
                    others.push_back(-(c.own * action + c.constant) / c.other);
        return others;
    }

private:
    [[nodiscard]] const Role& role(std::size_t seat) const { return roles_[seat % roles_.size()]; }

    const Game& game_;
    const std::vector<Role>& roles_;
};

} // namespace

std::unique_ptr<const Pointwise> pointwise(const Game& game, const std::vector<Role>& roles) {
    return std::make_unique<const ExactPlay>(game, roles);
}

} // namespace riposte::analysis
