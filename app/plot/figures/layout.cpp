#include "plot/figures/layout.h"

#include "plot/drawing/hover.h"
#include "plot/figures/conventions.h"

#include <QObject>

#include <map>
#include <set>

namespace riposte::app {
namespace {

/// Listed numbers each get a tick of their own, up to this many.
constexpr std::size_t mostListedTicks = 12;
/// Beside a range of numbers, names lie this share of it apart.
constexpr double nameSpacing = 0.2;
/// The share of the distance between listed types that their drawings take.
constexpr double columnFill = 0.8;
constexpr std::size_t densityBins = 40;
/// Of the scale of actions: closer ones are drawn as one.
constexpr double actionGrain = 1e-4;

std::vector<const Role*> rolesIn(const Scene& scene) {
    std::vector<const Role*> roles;
    roles.reserve(scene.seats() + scene.references.size());
    for (std::size_t seat = 0; seat < scene.seats(); ++seat)
        roles.push_back(&scene.role(seat));
    for (const ReferenceCurve& reference : scene.references)
        roles.push_back(reference.role.get());
    return roles;
}

Interval numericActionsIn(const Scene& scene) {
    Interval range = emptyRange;
    for (std::size_t seat = 0; seat < scene.seats(); ++seat)
        if (const Role& role = scene.role(seat); role.listedActions.names.empty())
            extend(range, actionsOver(scene.onShow()->profile.strategies[seat], framedTypes(role)));
    return range;
}

/// "Value t", or "Cost / Value t" for roles that differ.
QString axisLabel(std::span<const Role* const> roles, std::string Role::*label,
                  const QString& usual) {
    constexpr qsizetype most = 3;
    QStringList words;
    for (const Role* role : roles)
        if (label != &Role::typeLabel || !hasNoType(*role))
            words << ((role->*label).empty() ? usual : QString::fromStdString(role->*label));
    words.removeDuplicates();
    return words.size() > most ? usual : words.join(" / ");
}

} // namespace

bool hasNoType(const Role& role) {
    return role.listedTypes == Listed{{0}};
}

Interval framedTypes(const Role& role) {
    const Interval all = role.prior.types();
    const Interval support = role.prior.support();
    const Interval typical = role.typicalTypes();
    return {typical.lo > support.lo ? typical.lo : all.lo,
            typical.hi < support.hi ? typical.hi : all.hi};
}

Interval withGuests(Interval hosts, Interval guests) {
    const double reach = hosts.width() > 0 ? hosts.width() : infinity;
    return {std::min(hosts.lo, std::max(guests.lo, hosts.lo - reach)),
            std::max(hosts.hi, std::min(guests.hi, hosts.hi + reach))};
}

Layout::Ruler::Ruler(const std::vector<Entry>& entries, Interval numbers) : extent(numbers) {
    std::set<double> listed;
    bool continuum = false;
    for (const Entry& entry : entries)
        if (entry.names.empty()) {
            continuum = continuum || entry.listed->empty();
            listed.insert(entry.listed->values.begin(), entry.listed->values.end());
        }
    const bool ticked = !continuum && listed.size() <= mostListedTicks;
    double gap = infinity;
    for (auto value = listed.begin(); value != listed.end(); ++value) {
        if (value != listed.begin())
            gap = std::min(gap, *value - *std::prev(value));
        if (ticked) {
            axis.ticks.push_back({*value, plotNumber(*value, 7)});
            extend(extent, *value);
        }
    }
    if (extent.width() > 0) {
        // Two close values among distant ones may overlap, so that the others are not all tiny.
        const double least = extent.width() / static_cast<double>(2 * listed.size() + 1);
        step = nameSpacing * extent.width();
        pitch = continuum ? std::min(step, std::max(gap, least)) : std::max(gap, least);
        pitch = std::isfinite(pitch) ? pitch : step;
        step = std::max(step, pitch);
    }
    if (ticked)
        axis.numbers = emptyRange;

    std::map<std::vector<std::string>, double> placed;
    for (const Entry& entry : entries) {
        if (entry.names.empty()) {
            origins.emplace_back();
            continue;
        }
        const double next = extent.lo <= extent.hi ? extent.hi + step : 0;
        const auto [found, fresh] = placed.emplace(entry.names, next);
        origins.emplace_back(found->second);
        axis.numbers.hi = std::min(axis.numbers.hi, next - step / 2);
        for (std::size_t i = 0; fresh && i < entry.names.size(); ++i) {
            axis.ticks.push_back({next + step * static_cast<double>(i),
                                  QString::fromStdString(entry.names[i]), true});
            extend(extent, axis.ticks.back().at);
        }
    }
}

double Layout::Ruler::place(std::size_t part, double value) const {
    const std::optional<double>& origin = origins[part];
    return origin ? *origin + step * value : value;
}

double Layout::Ruler::valueAt(std::size_t part, double place) const {
    const std::optional<double>& origin = origins[part];
    return origin ? (place - *origin) / step : place;
}

Layout::Layout(std::vector<const Role*> roles, std::size_t hosts, Interval actions)
    : roles_(std::move(roles)), hosts_(hosts) {
    std::vector<Ruler::Entry> types;
    std::vector<Ruler::Entry> choices;
    Interval own = emptyRange;
    Interval guests = emptyRange;
    for (const Role* role : roles_) {
        const std::string name =
            role->name.empty() ? QObject::tr("No type").toStdString() : role->name;
        types.push_back(
            {hasNoType(*role) ? std::vector{name} : role->listedTypes.names, &role->listedTypes});
        choices.push_back({role->listedActions.names, &role->listedActions});
        const Interval framed = framedTypes(*role);
        if (types.back().names.empty())
            extend(types.size() <= hosts ? own : guests,
                   {role->typeAt(framed.lo), role->typeAt(framed.hi)});
    }
    types_ = Ruler(types, own.lo <= own.hi ? withGuests(own, guests) : guests);
    actions_ = Ruler(choices, actions);
    standSideBySide();
}

Layout::Layout(const Scene& scene)
    : Layout(rolesIn(scene), scene.seats(), numericActionsIn(scene)) {}

void Layout::standSideBySide() {
    std::map<std::optional<double>, std::vector<std::size_t>> columns;
    for (std::size_t part = 0; part < roles_.size(); ++part)
        if (!roles_[part]->listedTypes.empty())
            columns[types_.origins[part]].push_back(part);
    shifts_.resize(roles_.size());
    breadths_.resize(roles_.size());
    for (const auto& [origin, parts] : columns) {
        const auto count = static_cast<double>(parts.size());
        const double breadth = columnFill * (origin ? types_.step : types_.pitch) / count;
        // Far apart they would seem to belong to other types.
        const double apart =
            count > 1 ? std::min(breadth, (types_.extent.width() + types_.step) / 8) : breadth;
        for (std::size_t i = 0; i < parts.size(); ++i) {
            breadths_[parts[i]] = apart;
            shifts_[parts[i]] = apart * (static_cast<double>(i) - (count - 1) / 2);
        }
    }
}

QPointF Layout::drawnAt(std::size_t part, double position, double action) const {
    return point(part, position, action) + QPointF(shifts_[part], 0);
}

std::vector<Band> Layout::columns() const {
    constexpr double faint = 0.07;
    std::vector<Band> bands;
    for (const Tick& tick : types_.axis.ticks) {
        double half = 0;
        for (std::size_t part = 0; part < roles_.size(); ++part)
            if (shifts_[part] != 0 && x(part, positionAt(part, tick.at + shifts_[part])) == tick.at)
                half = std::max(half, std::abs(shifts_[part]) + 0.55 * breadths_[part]);
        if (half > 0)
            bands.push_back({.x = {tick.at - half, tick.at + half}, .opacity = faint});
    }
    return bands;
}

Band Layout::mark(Pick pick) const {
    const double place = x(pick.seat, pick.type) + shifts_[pick.seat];
    return {{place, place}, Ink::Muted};
}

QPointF Layout::point(std::size_t part, double position, double action) const {
    return {x(part, position), y(part, action)};
}

double Layout::x(std::size_t part, double position) const {
    return types_.place(part, roles_[part]->typeAt(position));
}

double Layout::y(std::size_t part, double action) const {
    return actions_.place(part, action);
}

Interval Layout::span(std::size_t part, Interval positions) const {
    if (roles_[part]->listedTypes.empty())
        return positions;
    // A listed type owns the upper end of its positions, and not the lower.
    const double first = std::min(std::floor(positions.lo) + 1, std::ceil(positions.hi));
    return {x(part, first) + shifts_[part] - breadths_[part] / 2,
            x(part, positions.hi) + shifts_[part] + breadths_[part] / 2};
}

double Layout::positionAt(std::size_t part, double x) const {
    const Role& role = *roles_[part];
    return role.prior.types().clamp(role.positionOf(types_.valueAt(part, x - shifts_[part])));
}

double Layout::actionAt(std::size_t part, double y) const {
    const Listed& listed = roles_[part]->listedActions;
    const double action = actions_.valueAt(part, y);
    return listed.empty() ? action : listed.values[listed.nearest(action)];
}

double Layout::actionPitch(std::size_t part) const {
    return actions_.origins[part] ? actions_.step : actions_.pitch;
}

Series Layout::beside(std::size_t part, Series series) const {
    series.shift = shifts_[part];
    series.breadth = breadths_[part];
    return series;
}

Series Layout::drawing(std::size_t part, std::shared_ptr<const Strategy> strategy,
                       Series series) const {
    constexpr double sureMarker = 15;
    const Role& role = *roles_[part];
    for (const Mixture& mixture : role.mixtures(*strategy)) {
        Spread spread{types_.place(part, mixture.type),
                      histogramOf(mixture, actionGrain * role.scale.actions, densityBins)};
        for (ActionShare& share : spread.chances)
            share.actions = {y(part, share.actions.lo), y(part, share.actions.hi)};
        series.spreads.push_back(std::move(spread));
    }
    if (!series.spreads.empty()) {
        // An outline goes round a filled marker of the same probability.
        series.markerSize = series.stroke == Stroke::Solid ? sureMarker : sureMarker + 6;
        return beside(part, std::move(series));
    }
    if (actions_.origins[part]) {
        Strategy raised = *strategy;
        for (Piece& piece : raised.pieces)
            piece.intercept = y(part, piece.intercept);
        strategy = std::make_shared<const Strategy>(std::move(raised));
    }
    series.strategy = std::move(strategy);
    // Between listed actions there is nothing to pass through.
    series.glides = role.listedActions.empty();
    return series;
}

Interval Layout::heightOf(const Series& series) const {
    return series.strategy ? actionsOver(*series.strategy, types_.extent) : app::heightOf({series});
}

Axis Layout::typeAxis() const {
    Interval range = types_.extent;
    for (std::size_t part = 0; part < roles_.size(); ++part) {
        if (roles_[part]->listedTypes.empty())
            continue;
        const double half = (types_.origins[part] ? types_.step : types_.pitch) / 2;
        const Interval types = roles_[part]->prior.types();
        extend(range, {types_.extent.clamp(x(part, types.lo)) - half,
                       types_.extent.clamp(x(part, types.hi)) + half});
    }
    Axis axis = types_.axis;
    for (Tick& tick : axis.ticks)
        for (std::size_t part = 0; part < roles_.size(); ++part)
            if (hasNoType(*roles_[part]) && types_.origins[part] == tick.at)
                tick.standIn = true;
    const Axis plain = app::typeAxis(range);
    axis.range = plain.range;
    axis.symbol = plain.symbol;
    axis.label = axisLabel(std::span(roles_).first(hosts_), &Role::typeLabel, QObject::tr("Type"));
    if (!axis.label.isEmpty())
        axis.label += " t";
    return axis;
}

Axis Layout::actionAxis(Interval heights) const {
    Axis axis = actions_.axis;
    axis.label =
        axisLabel(std::span(roles_).first(hosts_), &Role::actionLabel, QObject::tr("Action")) +
        " a";
    axis.symbol = "a";
    if (axis.ticks.empty()) {
        // A distribution's markers and their labels need more room than a line.
        const bool spreads = std::any_of(breadths_.begin(), breadths_.end(),
                                         [](double breadth) { return breadth > 0; });
        axis.range = axisRange(heights);
        axis.range.hi += spreads ? axis.range.width() / 20 : 0;
        return axis;
    }
    extend(heights, {axis.ticks.front().at, axis.ticks.back().at});
    const double margin =
        std::max(heights.width() / 16, std::min(actions_.step, actions_.pitch) / 2);
    axis.range = {heights.lo - margin, heights.hi + margin};
    return axis;
}

} // namespace riposte::app
