#include "exact/grid/gain.h"

namespace riposte::detail {
namespace {

void addRank(Gain& gain, SlotPoint point, PayoffLine factor) {
    const double rest = 1 - point.share;
    gain.rankTerms.push_back({point.slot, {rest * factor.g, rest * factor.h}});
    if (point.share > 0)
        gain.rankTerms.push_back(
            {point.slot + 1, {point.share * factor.g, point.share * factor.h}});
}

void combineRanks(std::vector<Gain::RankTerm>& terms) {
    std::stable_sort(terms.begin(), terms.end(), [](auto& x, auto& y) { return x.rank < y.rank; });
    std::size_t kept = 0;
    for (const Gain::RankTerm& term : terms)
        if (kept > 0 && terms[kept - 1].rank == term.rank) {
            terms[kept - 1].factor.g += term.factor.g;
            terms[kept - 1].factor.h += term.factor.h;
        } else {
            terms[kept++] = term;
        }
    terms.resize(kept);
    std::erase_if(terms, [](auto& term) { return term.factor.g == 0 && term.factor.h == 0; });
}

} // namespace

PayoffLine Gain::at(const std::vector<double>& ranks, const RankedTypes& types,
                    double meanAction) const {
    PayoffLine sum{constant.g, constant.h + meanFactor * meanAction};
    for (const auto& [rank, factor] : rankTerms) {
        sum.g += factor.g * ranks[rank];
        sum.h += factor.h * ranks[rank];
    }
    for (const auto& [point, factor] : typeTerms)
        sum.h += factor * types.integral(point.rank(ranks));
    return sum;
}

GainBuilder::GainBuilder(const Game& game, std::size_t seat, Interval window, double typeCentre,
                         const std::vector<Interval>& otherSlots, const RankedTypes& otherTypes)
    : shared_(game.player(seat).payoff.shared), scale_(scaleOf(game, seat)),
      otherRounding_(scaleOf(game, seat + 1).actionRounding), typeCentre_(typeCentre),
      otherCentre_((otherSlots.front().lo + otherSlots.back().hi) / 2), otherSlots_(otherSlots),
      otherTypes_(otherTypes),
      arrangement_(game.player(seat).payoff, window, scale_.actionRounding) {
    for (std::size_t k = 0; k < arrangement_.corners().size(); ++k) {
        sections_.push_back(arrangement_.before(k));
        sections_.push_back(arrangement_.at(k));
    }
    sections_.push_back(arrangement_.before(arrangement_.corners().size()));
}

const Section& GainBuilder::sectionAt(const WeightedAction& weighted) const {
    const std::vector<double>& corners = arrangement_.corners();
    const auto next =
        std::lower_bound(corners.begin(), corners.end(), weighted.action - scale_.actionRounding);
    const bool on = next != corners.end() && *next <= weighted.action + scale_.actionRounding;
    return sections_[static_cast<std::size_t>(2 * (next - corners.begin()) +
                                              (on ? 1 + weighted.side : 0))];
}

SlotPoint GainBuilder::pointOf(double action, bool pastAtom) const {
    const auto passed = [&](const Interval& slot) {
        return slot.hi <= action + (slot.width() > 0 || pastAtom ? 1 : -1) * otherRounding_ &&
               (pastAtom || slot.lo < action - otherRounding_);
    };
    const auto slot = std::partition_point(otherSlots_.begin(), otherSlots_.end(), passed);
    const bool inside = slot != otherSlots_.end() && action > slot->lo + otherRounding_;
    return {static_cast<std::size_t>(slot - otherSlots_.begin()),
            inside ? (action - slot->lo) / slot->width() : 0};
}

Gain GainBuilder::gain(std::initializer_list<WeightedAction> actions) const {
    Gain gain;
    std::vector<Gain::TypeTerm> actionTerms;
    const double otherMean = otherTypes_.centre() + otherTypes_.integral(1);
    const double origin = actions.begin()->action;
    for (const WeightedAction& weighted : actions) {
        const double a = weighted.action;
        const double weight = weighted.weight / scale_.payoffs;
        // The payoff `terms` is paid when the other's action lies before `point`.
        const auto add = [&](const LinearTerms& terms, SlotPoint point, double sign) {
            const double w = sign * weight;
            addRank(gain, point,
                    {w * terms.theta, w * (terms.theta * typeCentre_ + terms.rho * a + terms.phi +
                                           terms.thetaOther * otherTypes_.centre() +
                                           terms.rhoOther * otherCentre_)});
            if (terms.thetaOther != 0)
                gain.typeTerms.push_back({point, w * terms.thetaOther});
            if (terms.rhoOther != 0)
                actionTerms.push_back({point, w * terms.rhoOther});
        };
        const Section& section = sectionAt(weighted);
        add(section.top, {otherSlots_.size(), 0}, 1);
        for (const Cut& cut : section.cuts) {
            const Boundary& line = arrangement_.boundaries()[cut.boundary];
            const double heading = weighted.side * line.slope;
            const SlotPoint point = pointOf(line.at(a), heading > 0);
            add(cut.below, point, 1);
            if (heading == 0) {
                add(cut.on, pointOf(line.at(a), true), 1);
                add(cut.on, point, -1);
            }
        }
        const double move = weight * (a - origin);
        gain.constant.g += move * shared_.ta;
        gain.constant.h += move * (shared_.ta * typeCentre_ + shared_.aa * (a + origin) +
                                   shared_.au * otherMean + shared_.ab * otherCentre_);
        gain.meanFactor += move * shared_.ab;
    }
    addActionTerms(actionTerms, gain);
    combineRanks(gain.rankTerms);
    return gain;
}

std::vector<Prize> GainBuilder::prizes(const WeightedAction& rise) const {
    const double window = otherSlots_.back().hi - otherSlots_.front().lo;
    std::vector<Prize> prizes;
    for (const Cut& cut : sectionAt(rise).cuts) {
        const Boundary& line = arrangement_.boundaries()[cut.boundary];
        const Play tie{typeCentre_, rise.action, otherTypes_.centre(), line.at(rise.action)};
        const double weight = line.slope * rise.weight / window / scale_.payoffs;
        if (window > 0 && weight != 0)
            prizes.push_back({{weight * cut.below.theta, weight * valueOf(cut.below, {}, tie)},
                              pointOf(tie.otherAction, false),
                              line.slope > 0});
    }
    return prizes;
}

// Each term is a multiple of the integral of the other's action up to a point. Going down from
// the top, the slots below the point where the factors cancel drop out.
void GainBuilder::addActionTerms(std::vector<Gain::TypeTerm>& terms, Gain& gain) const {
    std::stable_sort(terms.begin(), terms.end(),
                     [](auto& x, auto& y) { return y.point < x.point; });
    double factor = 0;
    for (std::size_t k = 0; k < terms.size(); ++k) {
        factor += terms[k].factor;
        if (std::abs(factor) <= tolerance::arithmetic * std::abs(terms[k].factor))
            continue;
        const SlotPoint top = terms[k].point;
        for (SlotPoint from = k + 1 < terms.size() ? terms[k + 1].point : SlotPoint{}; from < top;
             from = {from.slot + 1, 0}) {
            const double end = from.slot == top.slot ? top.share : 1;
            const Interval slot = otherSlots_[from.slot];
            const double action = slot.lo - otherCentre_ + slot.width() * (from.share + end) / 2;
            const double perMass = factor * (end - from.share) * action;
            gain.rankTerms.push_back({from.slot + 1, {0, perMass}});
            gain.rankTerms.push_back({from.slot, {0, -perMass}});
        }
    }
}

} // namespace riposte::detail
