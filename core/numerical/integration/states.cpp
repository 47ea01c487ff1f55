#include "numerical/integration/states.h"

#include "model/tolerance.h"

namespace riposte::numerical::integration {
namespace {

/// The relative error to which the posterior's panels are refined. They only start each later
/// integral, which refines them further.
constexpr double beliefTolerance = 2e-8;
/// A panel with less than this share of the weight needs few nodes.
constexpr double slightWeight = 1e-8;

Interval bulkOf(const TypeDistribution& distribution, double state) {
    return {distribution.quantile(tolerance::tail, state),
            distribution.upperQuantile(tolerance::tail, state)};
}

} // namespace

States::States(const Model& model, std::size_t role)
    : model_(model), role_(role), own_(model, role), edges_(model.roles.size()) {
    if (!model.state || !model.state->listed.empty())
        return;
    const TypeDistribution& prior = *model.state->distribution;
    const Interval support = prior.support(0), bulk = bulkOf(prior, 0);
    const bool longTail = support.width() > tolerance::longTail * bulk.width() && bulk.width() > 0;
    const Interval core = longTail ? bulk : support;
    domain_ = {support, core, core.width() > 0 ? core.width() : 1, 0};
    const std::vector<double> breaks = prior.breaks(0);
    cuts_.assign(breaks.begin(), breaks.end());
    if (longTail)
        for (const double end : {bulk.lo, bulk.hi})
            if (std::min(end - support.lo, support.hi - end) > bulk.width() / 4)
                cuts_.push_back(end);
    if (cuts_.empty() && std::isinf(support.width()))
        cuts_.push_back(bulk.middle());

    // A prior's arguments may be invalid outside the state's support, so the grid stays inside it.
    constexpr double farthest = 1e-30;
    constexpr int gridSteps = 12;
    const Interval reach = overlap(inset(support, tolerance::rounding * domain_.unit),
                                   {prior.quantile(farthest, 0), prior.upperQuantile(farthest, 0)});
    grid_ = Domain{reach, overlap(reach, core), domain_.unit}.samples(gridSteps);
    for (std::size_t each = 0; each < edges_.size(); ++each) {
        if (!model.parts[each].seesState && !model.parts[each].types->dependsOnState())
            continue;
        std::vector<Edge> edges;
        for (const double state : grid_) {
            const Points positions = edgesIn(each, state);
            edges.resize(edges.empty() ? positions.size()
                                       : std::min(edges.size(), positions.size()));
            for (std::size_t i = 0; i < edges.size(); ++i) {
                edges[i].index = i;
                edges[i].positions.push_back(positions[i]);
            }
        }
        std::erase_if(edges, [](const Edge& edge) {
            return std::equal(edge.positions.begin() + 1, edge.positions.end(),
                              edge.positions.begin());
        });
        edges_[each] = std::move(edges);
    }
    if (const RoleModel& part = model.parts[role]; !part.seesState && own_.dependOnState())
        peaked_ = part.types->support(bulk.middle()).width() >
                  tolerance::longTail * bulkOf(*part.types, bulk.middle()).width();
}

Points States::edgesIn(std::size_t role, double state) const {
    const RoleModel& part = model_.parts[role];
    if (part.seesState)
        return {state};
    const Interval support = part.types->support(state);
    Points edges{support.lo, support.hi};
    for (const double position : part.types->breaks(state))
        edges.push_back(position);
    return edges;
}

void States::appendMeetings(std::size_t role, double position, Points& states) const {
    if (!std::isfinite(position))
        return;
    for (const Edge& edge : edges_[role]) {
        Samples gaps = edge.positions;
        for (double& gap : gaps)
            gap -= position;
        const auto gapIn = [&](double state) {
            const Points edges = edgesIn(role, state);
            return edges[std::min(edge.index, edges.size() - 1)] - position;
        };
        appendSignChanges(std::cref(gapIn), spanOf(grid_), spanOf(gaps), 0, states);
    }
}

double States::likelihood(const Belief& belief, double state) const {
    if (!belief.informed)
        return 1;
    const Conditional types = own_.given(state);
    if (belief.onAtom)
        return types.support().lo == belief.position ? types.atom() : 0;
    const double density = types.density(belief.position);
    return std::isfinite(density) ? density : 0;
}

double States::weight(const Belief& belief, double state) const {
    const double density = unlessNegligible(model_.state->distribution->density(state, 0));
    return density > 0 && std::isfinite(density) ? density * likelihood(belief, state) : 0;
}

void States::isolatePeaks(Belief& belief) const {
    const auto excess = [&](double state) {
        return own_.given(state).tails(belief.position).below - 0.5;
    };
    // A peak is near a state in which this position is the median.
    Points peaks;
    appendSignChanges(std::cref(excess), spanOf(grid_), 0, peaks);
    Panels& panels = belief.panels;
    // A panel resolves the peak once the type is within the central 1 − 2e-6 of f at both its ends.
    constexpr double farTail = 0.5 - 1e-6;
    constexpr int mostHalvings = 60;
    for (const double peak : peaks) {
        const auto holds = [peak](const Panel& panel) {
            return panel.lo <= peak && peak <= panel.hi;
        };
        for (int i = 0; i < mostHalvings; ++i) {
            Panel& panel = *std::ranges::find_if(panels, holds);
            if (std::isfinite(panel.hi - panel.lo) &&
                std::max(std::abs(excess(panel.lo)), std::abs(excess(panel.hi))) < farTail)
                break;
            if (const std::optional<Panel> upper = refinePanel(panel))
                panels.push_back(*upper);
        }
    }
}

void States::fill(Belief& belief) const {
    const TypeDistribution& prior = *model_.state->distribution;
    const auto addAtom = [&](double state, double chance) {
        if (const double weight = chance > 0 ? chance * likelihood(belief, state) : 0; weight > 0) {
            belief.atoms.push_back({state, weight});
            belief.total += weight;
        }
    };
    if (const std::size_t listed = model_.state->listed.size(); listed > 0) {
        for (std::size_t i = 0; i < listed; ++i)
            addAtom(static_cast<double>(i) + 0.5, prior.density(static_cast<double>(i) + 0.5, 0));
        return;
    }
    if (std::isfinite(domain_.range.lo))
        addAtom(domain_.range.lo, prior.cdf(domain_.range.lo, 0));
    Points cuts = cuts_;
    if (belief.informed)
        appendMeetings(role_, belief.position, cuts);
    belief.panels =
        splitAt({{domain_.range.lo, domain_.range.hi, false, 0, domain_.unit / 4}}, cuts, 0);
    if (belief.informed && peaked_)
        isolatePeaks(belief);
    belief.total += integrate(belief.panels, {beliefTolerance}, [&](Panel& panel) {
                        const Nodes nodes(panel, true);
                        Row weights;
                        for (std::size_t i = 0; i < nodes.size(); ++i)
                            weights[i] = weight(belief, nodes[i]);
                        nodes.sum(panel, weights);
                        // Even halves give every type the same nodes, so that work can be shared.
                        panel.split = moves(role_) ? panel.split : 0.5;
                    }).value;
    const double least = slightWeight * belief.total;
    eraseIf(belief.panels, [](const Panel& panel) { return panel.sum.value <= 0; });
    for (Panel& panel : belief.panels)
        panel.brief = panel.sum.value < least;
    std::ranges::sort(belief.panels, {}, &Panel::lo);
}

Belief States::beliefOf(double position) const {
    const Role& role = model_.roles[role_];
    const TypeDistribution& marginal = *model_.parts[role_].marginal;
    if (model_.parts[role_].seesState)
        return {.atoms = {{position, 1}}, .total = marginal.density(position, 0)};
    Belief belief{.informed = own_.dependOnState()};
    const Interval support = marginal.support(0);
    belief.onAtom = belief.informed && position <= support.lo && marginal.cdf(support.lo, 0) > 0;
    // At an end of the support the posterior may be 0/0, so a type just inside stands for it.
    const double margin =
        belief.onAtom ? 0 : tolerance::stationary * role.scale.types + role.scale.typeRounding;
    belief.position = role.listedTypes.empty() ? inset(support, margin).clamp(position)
                                               : role.positionOf(role.typeAt(position));
    fill(belief);
    if (belief.total > 0)
        return belief;
    // A type of density zero has no posterior, and is given the prior.
    Belief ignorant;
    fill(ignorant);
    ignorant.total = 0;
    return ignorant;
}

Panels splitAt(const Panels& panels, Points cuts, double unit) {
    // A part this much narrower than the unit is likely to need few nodes.
    constexpr double narrow = 1.0 / 24;
    sortApart(cuts);
    Panels parts;
    for (const Panel& whole : panels)
        forEachPart({whole.lo, whole.hi}, cuts, [&](Interval range) {
            if (!(range.lo < range.hi))
                return;
            const bool cut = range != Interval{whole.lo, whole.hi};
            parts.push_back({range.lo, range.hi,
                             whole.brief || (cut && range.width() < narrow * unit),
                             cut ? wasCut : 0, whole.reach});
        });
    return parts;
}

} // namespace riposte::numerical::integration
