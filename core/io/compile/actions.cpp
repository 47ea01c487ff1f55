#include "io/compile/actions.h"

#include "io/compile/priors.h"
#include "text/text.h"

#include <riposte/io/format.h>
#include <riposte/model/limits.h>

#include <cmath>
#include <numeric>

namespace riposte::io {

Listed compileListed(const Site& site, const ListedSpec& typed, Key key) {
    if (typed.empty())
        site.fail(key, 0, "the list needs at least one entry");
    std::vector<double> values(typed.size());
    std::iota(values.begin(), values.end(), 0);
    if (!typed.names.empty())
        return {std::move(values), typed.names};
    for (std::size_t i = 0; i < values.size(); ++i)
        values[i] = site.number(typed.values[i], key, i);
    std::vector<std::size_t> places(values.size());
    std::iota(places.begin(), places.end(), 0);
    std::ranges::stable_sort(places, {}, [&values](std::size_t place) { return values[place]; });
    Listed listed{{}, {}, std::vector<std::size_t>(places.size())};
    for (const std::size_t place : places) {
        if (!listed.empty() && values[place] == listed.values.back())
            site.fail(key, place, readableNumber(values[place]) + " is listed twice");
        listed.typedOrder[place] = listed.size();
        listed.values.push_back(values[place]);
    }
    if (std::ranges::is_sorted(places))
        listed.typedOrder.clear();
    return listed;
}

Interval actionBounds(const Site& site) {
    const PlayerDescription& typed = site.spec.players[site.owner];
    const auto unknownWord = [&site](const std::string& text) {
        return text.size() > 1 && text != "inf" && leadingName(text) == text &&
               !site.scope.contains(text);
    };
    if (unknownWord(typed.actionLo) && unknownWord(typed.actionHi))
        site.fail(Key::ActionLo, 0,
                  "[lo, hi] are bounds; named actions are written actions = { names = [" +
                      inQuotes(typed.actionLo) + ", " + inQuotes(typed.actionHi) + "] }");
    const auto bound = [&](const std::string& text, Key key, double open) {
        return site.at(key, 0, [&] {
            const double value =
                trimmed(text).empty() ? open : evaluateNumber(text, site.scope, true);
            if (value == -open)
                throw InputError("the bounds leave no action: the order is [lo, hi]");
            return value == open ? value : checkedSize(value);
        });
    };
    const Interval bounds{bound(typed.actionLo, Key::ActionLo, -infinity),
                          bound(typed.actionHi, Key::ActionHi, infinity)};
    if (bounds.lo > bounds.hi)
        site.fail(Key::ActionHi, 0,
                  "out of order: the upper bound " + readableNumber(bounds.hi) +
                      " is below the lower, " + readableNumber(bounds.lo));
    return bounds;
}

Listed listedActions(const Site& site) {
    const PlayerDescription& typed = site.spec.players[site.owner];
    if (!typed.listedActions.empty())
        return compileListed(site, typed.listedActions, Key::ListedAction);
    if (trimmed(typed.actionStep).empty())
        return {};
    const Interval bounds = actionBounds(site);
    const double step = site.number(typed.actionStep, Key::ActionStep);
    if (!(step > 0))
        site.fail(Key::ActionStep, 0, "this must be positive");
    if (!std::isfinite(bounds.width()))
        site.fail(Key::ActionStep, 0, "a step needs a range with two finite ends");
    // 0.3/0.1 is just under 3.
    constexpr double slack = 1e-9;
    const double steps = std::floor(bounds.width() / step + slack);
    if (steps + 1 > limits::listed)
        site.fail(Key::ActionStep, 0, pastLimit("the range", limits::listed, "listed action"));
    // Steps of a tenth give 0.3, which ties with a typed 0.3, and not 0.30000000000000004.
    const double last = bounds.width() / step - steps < slack
                            ? bounds.hi
                            : plainNumber(decimalNumber(bounds.lo + steps * step, 15))
                                  .value_or(bounds.lo + steps * step);
    Listed listed{evenlySpaced(bounds.lo, last, static_cast<std::size_t>(steps) + 1)};
    if (std::ranges::adjacent_find(listed.values, std::greater_equal()) != listed.values.end())
        site.fail(Key::ActionStep, 0, "this is too small for actions of such a size");
    return listed;
}

} // namespace riposte::io
