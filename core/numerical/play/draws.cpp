#include "numerical/play/draws.h"

#include "numerical/play/state_draw.h"
#include "numerics/parallel.h"
#include "numerics/points.h"

#include <cmath>
#include <numeric>
#include <stdexcept>

namespace riposte::numerical {
namespace {

/// If a sample needs more than `fewColumns` numbers, all samples together may hold 200 MB.
constexpr std::size_t fewColumns = 8;
constexpr std::size_t mostDrawnNumbers = 25'000'000;
constexpr std::size_t samplesInPart = 8 * Draws::block;

using Block = std::array<double, Draws::block>;

bool movesWithAction(const Statistic& statistic) {
    return statistic.term.uses(Action) || statistic.term.uses(Rank);
}

/// The ranks k for which the rule may treat k and k + 1 differently.
std::vector<std::size_t> rankCuts(const Rule& rule, std::size_t players) {
    const auto usesRank = [](const Statistic& each) { return each.term.uses(Rank); };
    bool everywhere = std::ranges::any_of(rule.statistics, usesRank);
    for (const Rule::Case& each : rule.cases)
        everywhere = everywhere || each.value.uses(Rank);
    const auto differs = [](const Rule::Test& test, double rank) {
        const Expression before = test.difference.substituted(Rank, Expression(rank)),
                         after = test.difference.substituted(Rank, Expression(rank + 1));
        return !before.constant() ||
               holds(test.relation, numerics::signWithin(before.at({}), 0)) !=
                   holds(test.relation, numerics::signWithin(after.at({}), 0));
    };
    std::vector<std::size_t> cuts;
    for (std::size_t k = 1; k < players; ++k)
        if (everywhere || std::ranges::any_of(rule.tests, [&](const Rule::Test& test) {
                return test.difference.uses(Rank) && differs(test, static_cast<double>(k));
            }))
            cuts.push_back(k);
    return cuts;
}

/// Both sides are read before the choice, which lets a loop run on vectors. Branches here would be
/// mispredicted half of the time.
double choose(bool first, double ifFirst, double otherwise) {
    return first ? ifFirst : otherwise;
}

/// Clears `applies` wherever the test fails.
void require(const Rule::Test& test, const Values& values, const Columns& columns, double rounding,
             std::span<double> applies) {
    Block difference;
    test.difference.evaluate(values, columns, std::span(difference).first(applies.size()));
    const double below = holds(test.relation, -1) ? 1 : 0;
    const double at = holds(test.relation, 0) ? 1 : 0;
    const double above = holds(test.relation, 1) ? 1 : 0;
    for (std::size_t i = 0; i < applies.size(); ++i) {
        const double unlessBelow = choose(difference[i] > rounding, above, at);
        difference[i] = choose(difference[i] < -rounding, below, unlessBelow);
    }
    for (std::size_t i = 0; i < applies.size(); ++i)
        applies[i] *= difference[i];
}

/// Rule::at for a block of rows. The cases go from last to first, so that an earlier one overwrites
/// a later.
void playCases(const Rule& rule, const Values& values, const Columns& columns, double rounding,
               std::span<double> out) {
    const std::size_t size = out.size();
    std::ranges::fill(out, 0.0);
    for (auto each = rule.cases.rbegin(); each != rule.cases.rend(); ++each) {
        if (each->alternatives.empty()) {
            each->value.evaluate(values, columns, out);
            continue;
        }
        Block value;
        each->value.evaluate(values, columns, std::span(value).first(size));
        for (const std::vector<std::size_t>& tests : each->alternatives) {
            Block applies;
            std::fill_n(applies.begin(), size, 1.0);
            for (const std::size_t test : tests)
                require(rule.tests[test], values, columns, rounding,
                        std::span(applies).first(size));
            for (std::size_t i = 0; i < size; ++i)
                out[i] = choose(applies[i] > 0, value[i], out[i]);
        }
    }
}

Values rowOf(Values values, const Columns& columns, std::size_t row) {
    for (std::size_t variable = 0; variable < variableCount; ++variable)
        if (columns[variable] != nullptr)
            values[variable] = columns[variable][row];
    return values;
}

/// The cases that some play of the others could make apply: for a matrix, one row.
std::span<const Rule::Case> casesOpenTo(const Rule& rule, double action) {
    const std::span all(rule.cases);
    return rule.rows.empty()
               ? all
               : all.subspan(rule.rows.nearest(action) * rule.columns.size(), rule.columns.size());
}

} // namespace

double statisticOf(const Statistic& statistic, const Values& own, std::span<const double> types,
                   std::span<const double> actions, std::span<double> terms) {
    if (statistic.ofActions) {
        std::ranges::copy(actions, terms.begin());
    } else {
        Columns columns{};
        columns[OtherType] = types.data();
        columns[OtherAction] = actions.data();
        statistic.term.evaluate(own, columns, terms);
    }
    const double sum = std::accumulate(terms.begin(), terms.end(), 0.0);
    if (statistic.kind == Statistic::Kind::Sum || std::isnan(sum))
        return sum;
    const auto kth = terms.begin() + static_cast<std::ptrdiff_t>(statistic.k - 1);
    std::nth_element(terms.begin(), kth, terms.end(), std::greater<>());
    return *kth;
}

/// Fills in samples, one at a time. Each thread has its own.
class Draws::Dealer {
public:
    Dealer(Draws& draws, const Deal& deal, const StateDraw& state)
        : draws_(draws), deal_(deal), state_(state) {
        const Model& model = draws.model_;
        // Two players of one role may have a strategy each, so they are told apart by seat.
        if (model.players() == 2)
            others_.push_back(1 - draws.seat_ % 2);
        for (std::size_t role = 0; model.players() > 2 && role < model.roles.size(); ++role)
            others_.insert(others_.end(), model.roles[role].count - (role == draws.seat_ ? 1 : 0),
                           role);
        types_.resize(others_.size());
        actions_.resize(others_.size());
        terms_.resize(others_.size());
        values_[Type] = model.roleOf(draws.seat_).typeAt(deal.position.value_or(0));
    }

    void deal(std::size_t sample) {
        sample_ = sample;
        next_ = 0;
        const Model& model = draws_.model_;
        const double statePosition = model.state ? state_(draw()) : 0;
        values_[State] = model.state ? model.state->valueAt(statePosition) : 0;
        if (!deal_.position)
            std::tie(values_[Type], values_[Action]) = drawPlayer(draws_.seat_, statePosition);
        for (std::size_t i = 0; i < others_.size(); ++i)
            std::tie(types_[i], actions_[i]) = drawPlayer(others_[i], statePosition);
        values_[OtherType] = types_[0];
        values_[OtherAction] = actions_[0];
        for (std::size_t variable = 0; variable < variableCount; ++variable)
            if (std::vector<double>& column = draws_.columns_[variable]; !column.empty())
                column[sample] =
                    variable < FirstStatistic
                        ? values_[variable]
                        : statisticOf(draws_.rule_.statistics[variable - FirstStatistic], values_,
                                      types_, actions_, terms_);
        if (!draws_.otherActions_.empty()) {
            std::ranges::copy(types_, &draws_.otherTypes_[sample * others_.size()]);
            std::ranges::copy(actions_, &draws_.otherActions_[sample * others_.size()]);
        }
        if (!draws_.cuts_.empty())
            setThresholds(sample);
    }

private:
    double draw() { return deal_.uniform(sample_, next_++); }

    /// A type and its action.
    std::pair<double, double> drawPlayer(std::size_t seat, double statePosition) {
        const Model& model = draws_.model_;
        const RoleModel& part = partOf(model, seat);
        const Role& role = model.roleOf(seat);
        // Players who see a listed state mix independently, so each has its own draw within that
        // state.
        const double position = !part.seesState ? part.types->quantile(draw(), values_[State])
                                : role.listedTypes.empty() ? statePosition
                                                           : std::ceil(statePosition) - draw();
        return {role.typeAt(position),
                role.actions.clamp(strategyOf(deal_.strategies, seat).at(position))};
    }

    /// To rank k-th or better is to pass the k-th highest of the others, or to tie with it and draw
    /// a good enough place among those who tie.
    void setThresholds(std::size_t sample) {
        const double rounding = draws_.rounding_;
        const double lottery = draw();
        const std::vector<std::size_t>& cuts = draws_.cuts_;
        std::partial_sort(actions_.begin(),
                          actions_.begin() + static_cast<std::ptrdiff_t>(cuts.back()),
                          actions_.end(), std::greater<>());
        double rival = infinity;
        double place = 0;
        for (std::size_t cut = 0; cut < cuts.size(); ++cut) {
            if (const double kth = actions_[cuts[cut] - 1]; kth < rival - rounding) {
                rival = kth;
                double above = 0;
                double notBelow = 0;
                for (const double action : actions_) {
                    above += action > rival + rounding ? 1 : 0;
                    notBelow += action >= rival - rounding ? 1 : 0;
                }
                place = above + 1 + std::floor(lottery * (notBelow - above + 1));
            }
            draws_.thresholds_[cut][sample] = place <= static_cast<double>(cuts[cut])
                                                  ? std::nextafter(rival - rounding, -infinity)
                                                  : rival + rounding;
        }
    }

    Draws& draws_;
    const Deal& deal_;
    const StateDraw& state_;
    /// The seat of each other player.
    std::vector<std::size_t> others_;
    std::vector<double> types_;
    std::vector<double> actions_;
    std::vector<double> terms_;
    Values values_{};
    std::size_t sample_ = 0;
    std::size_t next_ = 0;
};

bool Draws::dependOnType(const Model& model, std::size_t seat) {
    const RoleModel& part = partOf(model, seat);
    return part.seesState || part.types->dependsOnState() ||
           std::ranges::any_of(part.payoff.statistics,
                               [](const Statistic& each) { return each.term.uses(Type); });
}

Draws::Draws(const Model& model, const Deal& deal)
    : model_(model), seat_(deal.seat % deal.strategies.size()), rule_(deal.rule), size_(deal.count),
      rounding_(deal.rounding), cuts_(rankCuts(rule_, model.players())) {
    const std::size_t count = size_;
    const std::size_t others = model.players() - 1;
    const bool keepAll = std::ranges::any_of(rule_.statistics, movesWithAction);
    const std::size_t kept = cuts_.size() + (keepAll ? 2 * others : 0);
    if (kept > fewColumns && kept * count > mostDrawnNumbers)
        throw std::invalid_argument(
            "this payoff needs every player of every sample kept, so it can take at most " +
            std::to_string(mostDrawnNumbers / kept) + " samples");
    if (!deal.position)
        for (const Variable own : {Type, Action})
            columns_[own].resize(count);
    if (model.state)
        columns_[State].resize(count);
    if (others == 1 && (rule_.uses(OtherType) || model.joint))
        columns_[OtherType].resize(count);
    if (others == 1 && rule_.uses(OtherAction))
        columns_[OtherAction].resize(count);
    for (std::size_t i = 0; i < rule_.statistics.size(); ++i)
        if (!movesWithAction(rule_.statistics[i]))
            columns_[FirstStatistic + i].resize(count);
    thresholds_.assign(cuts_.size(), std::vector<double>(count));
    otherTypes_.resize(keepAll ? count * others : 0);
    otherActions_.resize(otherTypes_.size());

    const StateDraw state = stateDrawFor(model, seat_ % model.roles.size(), deal.position);
    const std::size_t parts = (count + samplesInPart - 1) / samplesInPart;
    numerics::inParallel(parts, deal.threads, [&](std::size_t part) {
        Dealer dealer(*this, deal, state);
        for (std::size_t i = part * samplesInPart; i < std::min(count, (part + 1) * samplesInPart);
             ++i) {
            if (deal.stop.stop_requested())
                throw Cancelled();
            dealer.deal(i);
        }
    });
}

std::vector<double> Draws::weights(double type) const {
    if (!model_.joint)
        return {};
    // The weight is written from the first player's side.
    Values values{};
    Columns columns{};
    values[seat_ == 0 ? Type : OtherType] = type;
    if (!columns_[Type].empty())
        columns[seat_ == 0 ? Type : OtherType] = columns_[Type].data();
    columns[seat_ == 0 ? OtherType : Type] = columns_[OtherType].data();
    columns[State] = model_.state ? columns_[State].data() : nullptr;
    std::vector<double> result(size_);
    model_.joint->evaluate(values, columns, result);
    return result;
}

/// The rule treats all ranks between two cuts alike, so each sample gets the last of them.
void Draws::ranks(const Values& values, const double* actions, std::size_t first,
                  std::span<double> out) const {
    const double action = values[Action];
    std::ranges::fill(out, static_cast<double>(model_.players()));
    for (std::size_t cut = cuts_.size(); cut-- > 0;) {
        const auto rank = static_cast<double>(cuts_[cut]);
        const double* threshold = &thresholds_[cut][first];
        if (actions == nullptr)
            for (std::size_t i = 0; i < out.size(); ++i)
                out[i] = choose(action > threshold[i], rank, out[i]);
        else
            for (std::size_t i = 0; i < out.size(); ++i)
                out[i] = choose(actions[i] > threshold[i], rank, out[i]);
    }
}

template <class Use>
void Draws::withBlock(const Own& own, std::size_t first, std::size_t size, const Use& use) const {
    Values values{};
    values[Type] = own.type;
    values[Action] = own.action;
    values[Rank] = 1;
    Columns columns{};
    for (std::size_t variable = 0; variable < variableCount; ++variable)
        columns[variable] = columns_[variable].empty() ? nullptr : &columns_[variable][first];
    if (!own.actions.empty())
        columns[Action] = &own.actions[first];
    Block rank;
    if (!cuts_.empty()) {
        ranks(values, columns[Action], first, std::span(rank).first(size));
        columns[Rank] = rank.data();
    }
    std::vector<Block> moving(otherActions_.empty() ? 0 : rule_.statistics.size());
    for (std::size_t index = 0; index < moving.size(); ++index) {
        if (!movesWithAction(rule_.statistics[index]))
            continue;
        std::vector<double> terms(model_.players() - 1);
        for (std::size_t i = 0; i < size; ++i) {
            const std::size_t row = (first + i) * terms.size();
            moving[index][i] = statisticOf(rule_.statistics[index], rowOf(values, columns, i),
                                           {&otherTypes_[row], terms.size()},
                                           {&otherActions_[row], terms.size()}, terms);
        }
        columns[FirstStatistic + index] = moving[index].data();
    }
    use(values, columns);
}

void Draws::play(const Own& own, std::size_t first, std::span<double> out) const {
    for (std::size_t done = 0; done < out.size(); done += block) {
        const std::span<double> part = out.subspan(done, std::min(block, out.size() - done));
        const auto playBlock = [&](const Values& values, const Columns& columns) {
            if (rule_.rows.empty())
                return playCases(rule_, values, columns, rounding_, part);
            for (std::size_t i = 0; i < part.size(); ++i)
                part[i] = rule_.at(rowOf(values, columns, i));
        };
        withBlock(own, first + done, part.size(), playBlock);
    }
}

double Draws::spreadOfCases(const Own& own, double actionSize) const {
    constexpr std::size_t samples = 8;
    // A relative shift of every variable exposes large terms that cancel, so that the spread covers
    // their rounding.
    constexpr double shift = 1e-6;
    double spread = 0;
    const auto measure = [&](Values values) {
        Interval range{infinity, -infinity};
        const std::span<const Rule::Case> cases = casesOpenTo(rule_, values[Action]);
        for (const double rank : {1.0, static_cast<double>(model_.players())}) {
            values[Rank] = rank;
            for (const Rule::Case& each : cases)
                if (const double value = each.value.at(values); std::isfinite(value))
                    range = {std::min(range.lo, value), std::max(range.hi, value)};
            for (std::size_t variable = 0; variable < variableCount; ++variable)
                values[variable] +=
                    shift * static_cast<double>(variable + 1) *
                    (std::abs(values[variable]) +
                     (variable == Action || variable >= OtherAction ? actionSize : 0));
        }
        spread = std::max(spread, range.width());
    };
    withBlock(own, 0, std::min(samples, size_), [&](const Values& values, const Columns& columns) {
        for (std::size_t i = 0; i < std::min(samples, size_); ++i) {
            Values row = rowOf(values, columns, i);
            measure(row);
            // A winner's value may be NaN against a higher action, so it is also taken at a tie.
            row[OtherAction] = row[Action];
            fillStatistics(rule_, model_.players() - 1, row);
            if (!rule_.tests.empty())
                measure(row);
        }
    });
    return spread;
}

} // namespace riposte::numerical
