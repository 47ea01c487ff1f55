// Any game, played out at given types and actions.
#include "numerical/numerical_engine.h"
#include "numerical/play/draws.h"
#include "numerical/play/state_draw.h"

#include <cmath>
#include <numeric>

namespace riposte::numerical {
namespace {

/// The state's posterior is computed on `weighedStates` cells of equal prior probability. Payoffs
/// are averaged over the means of `averagedStates` groups of them, which is exact if they are
/// linear in the state.
constexpr std::size_t weighedStates = 1024;
constexpr std::size_t averagedStates = 64;

struct WeightedState {
    double value = 0;
    double weight = 1;
};

/// Joins neighbours into about `count` groups of equal weight, each at its mean.
std::vector<WeightedState> groupedStates(const std::vector<WeightedState>& states,
                                         std::size_t count) {
    std::vector<WeightedState> groups;
    WeightedState open{0, 0};
    for (const WeightedState& state : states) {
        open = {open.value + state.weight * state.value, open.weight + state.weight};
        if (open.weight * static_cast<double>(count) >= 1 - 1e-9 || &state == &states.back()) {
            groups.push_back({open.value / open.weight, open.weight});
            open = {0, 0};
        }
    }
    return groups;
}

class ModelPlay final : public Pointwise {
public:
    explicit ModelPlay(const Model& model) : model_(model) {
        for (std::size_t role = 0; role < model.roles.size(); ++role)
            roles_.insert(roles_.end(), model.roles[role].count, role);
        if (model.state)
            states_ = stateCells(*model.state, weighedStates);
    }

    [[nodiscard]] std::unique_ptr<Sampler> sampler(const SampleRequest& request) const override {
        return samplerOf(model_, request);
    }

    [[nodiscard]] std::vector<double>
    chances(std::span<const std::vector<TypeCell>> cells) const override {
        const bool informed = std::ranges::any_of(model_.parts, [](const RoleModel& part) {
            return part.seesState || part.types->dependsOnState();
        });
        if (!informed && !model_.joint)
            return {};
        std::vector<double> table;
        for (const StateCell& state : informed ? states_ : std::vector<StateCell>{{{0, 1}, 0}}) {
            const std::vector<double> given = chancesGiven(state, cells);
            table.resize(given.size());
            std::transform(table.begin(), table.end(), given.begin(), table.begin(), std::plus<>());
        }
        return table;
    }

    [[nodiscard]] PlayOut among(std::span<const TypeCell> cells) const override {
        std::vector<double> types;
        types.reserve(cells.size());
        for (std::size_t player = 0; player < cells.size(); ++player)
            types.push_back(model_.roles[roles_[player]].typeAt(cells[player].position));
        return [this, types = std::move(types), states = statesGiven(cells)](
                   std::span<const double> actions, std::span<double> payoffs) {
            for (std::size_t player = 0; player < types.size(); ++player)
                payoffs[player] = payoffOf(player, types, actions, states);
        };
    }

    [[nodiscard]] double payoff(std::size_t player, std::span<const double> positions,
                                std::span<const double> actions) const override {
        if (model_.parts[roles_[player]].payoff.uses(State))
            return std::nan("");
        std::vector<double> types(positions.size());
        for (std::size_t each = 0; each < types.size(); ++each)
            types[each] = model_.roles[roles_[each]].typeAt(positions[each]);
        return payoffOf(player, types, actions, {WeightedState{}});
    }

    [[nodiscard]] std::optional<std::vector<double>> breaks(std::size_t player,
                                                            double action) const override {
        const Rule& rule = model_.parts[roles_[player]].payoff;
        const Role& rival = model_.roles[roles_[player == 0 ? 1 : 0]];
        // A linear payoff is judged at the ends of the rival's types, and a smooth prior has more
        // types than Role::prior shows.
        if (roles_.size() != 2 || !rule.rows.empty() ||
            (rule.uses(OtherType) && rival.listedTypes.empty()))
            return {};
        for (const Rule::Case& each : rule.cases)
            if (!each.value.affineIn({OtherAction}))
                return {};
        // The rank changes where the two actions meet.
        std::vector<double> others{action};
        for (const auto& [difference, relation] : rule.tests) {
            if (!difference.uses(OtherAction))
                continue;
            if (!difference.affineIn({OtherAction}) || difference.uses(Type) ||
                difference.uses(OtherType) || difference.uses(Rank))
                return {};
            Values values{};
            values[Action] = action;
            const double root =
                -difference.at(values) / difference.derivative(OtherAction).at(values);
            if (std::isfinite(root))
                others.push_back(root);
        }
        return others;
    }

    [[nodiscard]] bool independent() const override { return !model_.state && !model_.joint; }

private:
    [[nodiscard]] double valueOf(const StateCell& state) const {
        return model_.state ? model_.state->valueAt(state.position) : 0;
    }

    /// The mean density of a player's type over the cell, in this state.
    [[nodiscard]] double likelihood(std::size_t player, Interval cell,
                                    const StateCell& state) const {
        const RoleModel& part = model_.parts[roles_[player]];
        if (part.seesState)
            return cell.lo < state.position && state.position <= cell.hi ? 1 / cell.width() : 0;
        const double value = valueOf(state);
        // Any atom lies at the low end, and belongs to the cell that starts there.
        const bool lowest = cell.lo <= model_.roles[roles_[player]].prior.types().lo;
        return (part.types->cdf(cell.hi, value) - (lowest ? 0 : part.types->cdf(cell.lo, value))) /
               cell.width();
    }

    /// This state's part of the weight of each profile of cells.
    [[nodiscard]] std::vector<double>
    chancesGiven(const StateCell& state, std::span<const std::vector<TypeCell>> cells) const {
        std::vector<double> table{state.probability.width()};
        for (std::size_t player = 0; player < cells.size(); ++player) {
            const std::size_t count = cells[player].size();
            std::vector<double> longer(table.size() * count);
            for (std::size_t type = 0; type < count; ++type) {
                const double weight = likelihood(player, cells[player][type].positions, state);
                for (std::size_t i = 0; i < table.size(); ++i)
                    longer[i * count + type] = table[i] * weight;
            }
            table = std::move(longer);
        }
        Values values{};
        values[State] = valueOf(state);
        for (std::size_t i = 0; model_.joint && i < table.size(); ++i) {
            values[Type] = model_.roles[roles_[0]].typeAt(cells[0][i / cells[1].size()].position);
            values[OtherType] =
                model_.roles[roles_[1]].typeAt(cells[1][i % cells[1].size()].position);
            table[i] *= model_.joint->at(values);
        }
        return table;
    }

    /// The posterior of the state given every player's type, in proportion to p(ω)·∏ f(tᵢ | ω).
    [[nodiscard]] std::vector<WeightedState> statesGiven(std::span<const TypeCell> cells) const {
        const auto usesState = [](const RoleModel& part) { return part.payoff.uses(State); };
        if (!model_.state || std::ranges::none_of(model_.parts, usesState))
            return {WeightedState{}};
        for (std::size_t player = 0; player < cells.size(); ++player)
            if (model_.parts[roles_[player]].seesState)
                return {{model_.state->valueAt(cells[player].position)}};
        std::vector<WeightedState> states;
        double total = 0;
        for (const StateCell& state : states_) {
            double weight = state.probability.width();
            for (std::size_t player = 0; player < cells.size() && weight > 0; ++player)
                weight *= likelihood(player, cells[player].positions, state);
            if (weight > 0)
                states.push_back({valueOf(state), weight});
            total += std::max(weight, 0.0);
        }
        // This profile of types has probability zero, so any state will do.
        if (states.empty())
            return {{valueOf(states_[states_.size() / 2])}};
        for (WeightedState& state : states)
            state.weight /= total;
        return model_.state->listed.empty() ? groupedStates(states, averagedStates) : states;
    }

    [[nodiscard]] double payoffOf(std::size_t player, std::span<const double> types,
                                  std::span<const double> actions,
                                  const std::vector<WeightedState>& states) const {
        const Rule& rule = model_.parts[roles_[player]].payoff;
        const double rounding = model_.roles[roles_[player]].scale.actionRounding;
        const auto without = [player](std::span<const double> all) {
            std::vector<double> others(all.begin(), all.end());
            others.erase(others.begin() + static_cast<std::ptrdiff_t>(player));
            return others;
        };
        const std::vector<double> otherTypes = without(types);
        const std::vector<double> otherActions = without(actions);
        std::vector<double> terms(otherActions.size());
        std::size_t above = 0;
        std::size_t tied = 0;
        for (const double action : otherActions) {
            above += action > actions[player] + rounding ? 1 : 0;
            tied += std::abs(action - actions[player]) <= rounding ? 1 : 0;
        }
        Values values{types[player], actions[player], 0, 0, otherTypes[0], otherActions[0]};
        double sum = 0;
        for (const WeightedState& state : states)
            for (std::size_t place = 0; place <= tied; ++place) {
                values[State] = state.value;
                values[Rank] = static_cast<double>(above + place + 1);
                for (std::size_t i = 0; i < rule.statistics.size(); ++i)
                    values[FirstStatistic + i] =
                        statisticOf(rule.statistics[i], values, otherTypes, otherActions, terms);
                sum += state.weight * rule.at(values, rounding);
            }
        return std::isfinite(sum) ? sum / static_cast<double>(tied + 1) : std::nan("");
    }

    const Model& model_;
    /// Each player's role.
    std::vector<std::size_t> roles_;
    std::vector<StateCell> states_;
};

} // namespace

std::unique_ptr<const Pointwise> NumericalEngine::pointwise() const {
    return std::make_unique<const ModelPlay>(*model_);
}

} // namespace riposte::numerical
