#include "numerical/integration/others/by_parts.h"

#include "model/tolerance.h"

namespace riposte::numerical::integration {

void Integrand::sum(Panel& panel, Interval heights, Accumulation& chances, double offset,
                    double blur) const {
    const Nodes nodes(panel, true);
    const Interval clear = inset(heights, 2 * domain.rounding);
    Row actions, terms, points, found;
    for (std::size_t i = 0; i < nodes.size(); ++i) {
        actions[i] = sign * nodes[i];
        points[i] = clear.clamp(nodes[i]);
    }
    Columns columns{};
    columns[variable] = actions.data();
    slope.evaluate(values, columns, {terms.data(), nodes.size()});
    const double steepness = std::abs(terms[nodes.inner() / 2]);
    chances.upToEach({points.data(), nodes.size()}, found);
    for (std::size_t i = 0; i < nodes.size(); ++i)
        terms[i] = found[i] == offset ? 0 : sign * terms[i] * (found[i] - offset);
    nodes.sum(panel, terms);
    const double share = (panel.hi - panel.lo) / heights.width();
    panel.sum.error = blur > 0 && std::isfinite(share) ? steepness * blur * share : 0;
}

Panel Integrand::panelOver(Interval heights, std::size_t tag) const {
    constexpr double shortShare = 1.0 / 12;
    return {heights.lo, heights.hi, aim.rough() || heights.width() < shortShare * domain.unit, tag,
            domain.unit};
}

RunningIntegral::RunningIntegral(const Integrand& integrand, Accumulation& distribution,
                                 const Points& stops)
    : heights(stops.begin(), stops.end()) {
    upTo.reserve(heights.size());
    chances.reserve(heights.size());
    Estimate running;
    for (std::size_t i = 0; i < heights.size(); ++i) {
        const Interval there = distribution.upTo(heights[i], false);
        if (i > 0 && there.lo > 0) {
            const Interval stretch{heights[i - 1], heights[i]};
            const double rise = there.lo - chances.back();
            // The errors of n stretches add like √n, so each is allowed 1/√n of the whole.
            const double size = std::max(running.size, integrand.aim.rest) /
                                std::sqrt(static_cast<double>(heights.size()));
            const Aim aim{integrand.aim.share, infinity, size};
            Integrand g = integrand;
            const double change = std::abs(g.at(g.slope, stretch.middle())) * stretch.width();
            // For a constant g′ the trapezoid rule on the monotone M errs by at most rise·change/2.
            Estimate part;
            if (!g.slope.uses(g.variable) && rise * change <= aim.share * size) {
                const double mean = there.lo - rise / 2;
                part = {g.sign * g.at(g.slope, 0) * stretch.width() * mean, rise * change / 2,
                        change * mean, 1};
            } else {
                const double blur = rise > 0 ? there.lo * distribution.blurOver(stretch, false) : 0;
                Panels panels{g.panelOver(stretch, 0)};
                part = integrate(panels, aim, [&](Panel& panel) {
                    g.sum(panel, stretch, distribution, 0, blur);
                });
            }
            // A stretch where g′ is not finite is skipped. The case cannot apply there, so no
            // difference of the table spans it.
            running.add(part, part.real() ? 1 : 0);
        }
        upTo.push_back(running);
        chances.push_back(there.hi);
    }
}

void ByParts::addStretch(double to, double chanceThere) {
    const Interval heights{std::exchange(from_, to), to};
    const Interval chances{std::exchange(reached_, chanceThere), chanceThere};
    const double mass = chances.width();
    if (mass <= tolerance::arithmetic * chances.hi)
        return;
    const double middling = g_.at(g_.value, pointWithin(heights, g_.domain.unit));
    const bool fromTop =
        std::isinf(heights.lo) ||
        std::isfinite(heights.hi + g_.at(g_.value, heights.hi) + g_.at(g_.slope, heights.hi));
    const double pivot = g_.at(g_.value, fromTop ? heights.hi : heights.lo);
    // A stretch whose probability is far under the tolerance is taken at one point, with g's
    // variation as its error.
    constexpr double slight = 1e-3;
    const double far = fromTop ? std::max(heights.lo, std::min(reach_.lo, heights.hi))
                               : std::min(heights.hi, std::max(reach_.hi, heights.lo));
    const double change = std::abs(g_.at(g_.value, far) - pivot);
    if (!std::isfinite(middling) ||
        (mass < slight * g_.aim.share * chance_ && std::isfinite(change))) {
        sum_.add({std::isfinite(middling) ? pivot : middling, change + std::abs(middling - pivot),
                  std::abs(pivot)},
                 mass);
        return;
    }
    sum_.add({pivot, 0, std::max(std::abs(pivot), std::abs(middling))}, mass);
    // M rounds to its limit far out in a tail, and what lies beyond counts as error.
    if (std::isinf(heights.width()) && std::isfinite(change))
        sum_.error += tolerance::arithmetic * chance_ * change;
    if (const double steepness = change / std::abs(far - (fromTop ? heights.hi : heights.lo));
        std::isfinite(steepness))
        rounding_ += steepness * mass * g_.domain.rounding;
    panels_.push_back(g_.panelOver(heights, stretches_.size()));
    stretches_.push_back(
        {heights, fromTop ? chances.lo : chances.hi,
         chances.hi * chances_.blurOver(heights, chances.lo == 0 || chances.hi >= chance_)});
}

void ByParts::advanceTo(double stop) {
    const Interval there = chances_.upTo(stop, false);
    addStretch(stop, there.lo);
    if (there.hi > there.lo)
        sum_.add(Estimate::of(g_.at(g_.value, stop)), there.width());
    reached_ = there.hi;
}

void ByParts::skip(const RunningIntegral& table, std::size_t first, std::size_t last) {
    const Estimate &lower = table.upTo[first], &upper = table.upTo[last];
    const double top = table.chances[last] * g_.at(g_.value, table.heights[last]);
    const double bottom =
        table.chances[first] > 0 ? table.chances[first] * g_.at(g_.value, from_) : 0;
    const double size = std::abs(top) + std::abs(bottom) + upper.size;
    if (table.chances[last] > table.chances[first])
        sum_.add({top - bottom - (upper.value - lower.value), upper.error - lower.error, size, 1});
    from_ = table.heights[last];
    reached_ = chances_.upTo(from_, false).hi;
}

Estimate ByParts::finishAt(double end) {
    addStretch(end, chance_);
    const Estimate rest =
        integrate(panels_, {g_.aim.share, g_.aim.stakes, sum_.size + rounding_ / g_.aim.share},
                  [this](Panel& panel) {
                      const Stretch& stretch = stretches_[panel.tag];
                      g_.sum(panel, stretch.heights, chances_, stretch.offset, stretch.blur);
                  });
    sum_.add({-rest.value, rest.error, rest.size, rest.work});
    return sum_;
}

} // namespace riposte::numerical::integration
