#include "exact/grid/gain.h"

namespace riposte::detail {
namespace {

void addRank(Gain& gain, Position position, PayoffLine factor) {
    const double rest = 1 - position.share;
    gain.rankTerms.push_back({position.slot, {rest * factor.g, rest * factor.h}});
    if (position.share > 0)
        gain.rankTerms.push_back(
            {position.slot + 1, {position.share * factor.g, position.share * factor.h}});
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
    for (const auto& [position, factor] : typeTerms)
        sum.h += factor * types.integral(position.rank(ranks));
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

const Section& GainBuilder::sectionAt(const Station& station) const {
    const std::vector<double>& corners = arrangement_.corners();
    const auto next =
        std::lower_bound(corners.begin(), corners.end(), station.action - scale_.actionRounding);
    const bool on = next != corners.end() && *next <= station.action + scale_.actionRounding;
    return sections_[static_cast<std::size_t>(2 * (next - corners.begin()) +
                                              (on ? 1 + station.side : 0))];
}

Position GainBuilder::positionOf(double action, bool pastAtom) const {
    const auto passed = [&](const Interval& slot) {
        return slot.hi <= action + (slot.width() > 0 || pastAtom ? 1 : -1) * otherRounding_ &&
               (pastAtom || slot.lo < action - otherRounding_);
    };
    const auto slot = std::partition_point(otherSlots_.begin(), otherSlots_.end(), passed);
    const bool inside = slot != otherSlots_.end() && action > slot->lo + otherRounding_;
    return {static_cast<std::size_t>(slot - otherSlots_.begin()),
            inside ? (action - slot->lo) / slot->width() : 0};
}

Gain GainBuilder::gain(std::initializer_list<Station> stations) const {
    Gain gain;
    std::vector<Gain::TypeTerm> actionTerms;
    const double otherMean = otherTypes_.centre() + otherTypes_.integral(1);
    const double origin = stations.begin()->action;
    for (const Station& station : stations) {
        const double a = station.action;
        const double weight = station.weight / scale_.payoffs;
        // The payoff `terms` is paid when the other's action lies before `position`.
        const auto add = [&](const LinearTerms& terms, Position position, double sign) {
            const double w = sign * weight;
            addRank(gain, position,
                    {w * terms.theta, w * (terms.theta * typeCentre_ + terms.rho * a + terms.phi +
                                           terms.thetaOther * otherTypes_.centre() +
                                           terms.rhoOther * otherCentre_)});
            if (terms.thetaOther != 0)
                gain.typeTerms.push_back({position, w * terms.thetaOther});
            if (terms.rhoOther != 0)
                actionTerms.push_back({position, w * terms.rhoOther});
        };
        const Section& section = sectionAt(station);
        add(section.top, {otherSlots_.size(), 0}, 1);
        for (const Cut& cut : section.cuts) {
            const Boundary& line = arrangement_.boundaries()[cut.boundary];
            const double heading = station.side * line.slope;
            const Position position = positionOf(line.at(a), heading > 0);
            add(cut.below, position, 1);
            if (heading == 0) {
                add(cut.on, positionOf(line.at(a), true), 1);
                add(cut.on, position, -1);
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

// Each term is a multiple of the integral of the other's action up to a position. Going down from
// the top, the slots below the point where the factors cancel drop out.
void GainBuilder::addActionTerms(std::vector<Gain::TypeTerm>& terms, Gain& gain) const {
    std::stable_sort(terms.begin(), terms.end(),
                     [](auto& x, auto& y) { return y.position < x.position; });
    double factor = 0;
    for (std::size_t k = 0; k < terms.size(); ++k) {
        factor += terms[k].factor;
        if (std::abs(factor) <= tolerance::arithmetic * std::abs(terms[k].factor))
            continue;
        const Position top = terms[k].position;
        for (Position from = k + 1 < terms.size() ? terms[k + 1].position : Position{}; from < top;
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
