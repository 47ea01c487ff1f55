#include "referee/wider/grammar/rivals.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace riposte::referee::grammar {
namespace {

double powerOf(double base, int exponent) {
    double power = 1;
    for (; exponent > 0; --exponent)
        power *= base;
    return power;
}

} // namespace

Rivals::Rivals(const Play& play, std::size_t scenario)
    : play_(play), game_(play.game()), scenario_(scenario) {
    sumMoments();
    if (game_.benefit >= Benefit::PublicLog && game_.benefit <= Benefit::Entry)
        transformSums();
    if (game_.rule == Rule::SecondPrice)
        tabulateAreas();
}

Rivals::Counts Rivals::othersOf(std::size_t role) const {
    Counts counts;
    for (const Part& part : game_.roles)
        counts.push_back(part.count);
    --counts[role];
    return counts;
}

void Rivals::sumMoments() {
    moments_.resize(game_.roles.size());
    const double others = game_.players() - 1;
    for (std::size_t rival = 0; rival < game_.roles.size(); ++rival) {
        Outlook one;
        for (const auto& [type, action, chance] : play_.nodes(scenario_, rival)) {
            one.mean += chance * action;
            one.meanType += chance * type;
            if (game_.benefit == Benefit::Matrix)
                one.chances.at(static_cast<std::size_t>(action)) += chance;
        }
        for (const auto& [type, action, chance] : play_.nodes(scenario_, rival))
            one.variance += chance * (action - one.mean) * (action - one.mean);
        for (std::size_t role = 0; role < game_.roles.size(); ++role) {
            const double share = othersOf(role)[rival] / others;
            moments_[role].mean += share * one.mean;
            moments_[role].meanType += share * one.meanType;
            moments_[role].variance += share * one.variance / others;
            if (share > 0)
                moments_[role].chances = one.chances;
        }
    }
}

/// The Laplace transform of a sum of independent actions is the product of theirs.
void Rivals::transformSums() {
    const std::vector<double>& knots = play_.knots();
    const auto least = std::upper_bound(knots.begin(), knots.end(), 0.0);
    // Only a sum with nothing added to it has features at every scale.
    const bool bare = game_.offset == 0 || game_.benefit == Benefit::PublicRoot;
    const double smallest =
        !bare ? 0.05 : std::clamp(least == knots.end() ? 1 : *least / 1e3, 1e-30, 1e-14);
    step_ = play_.fine() ? 0.25 : 0.38;
    const double first = play_.fine() ? -28 : -20;
    while (rates_.empty() || rates_.back() * smallest < 30)
        rates_.push_back(std::exp(first + step_ * static_cast<double>(rates_.size())));

    transforms_.assign(game_.roles.size(), std::vector<double>(rates_.size()));
    idle_.assign(game_.roles.size(), 1);
    for (std::size_t rival = 0; rival < game_.roles.size(); ++rival) {
        // E exp(−z·a) − 1, which keeps its digits where z is small.
        std::vector<double> lessOne(rates_.size());
        double idle = 0;
        for (const auto& [type, action, chance] : play_.nodes(scenario_, rival)) {
            idle += action == 0 ? chance : 0;
            for (std::size_t j = 0; j < rates_.size() && action > 0; ++j)
                lessOne[j] +=
                    chance * (rates_[j] * action > 40 ? -1 : std::expm1(-rates_[j] * action));
        }
        for (std::size_t role = 0; role < game_.roles.size(); ++role) {
            const int count = othersOf(role)[rival];
            idle_[role] *= powerOf(idle, count);
            for (std::size_t j = 0; j < rates_.size() && count > 0; ++j)
                transforms_[role][j] += count * std::log1p(std::max(lessOne[j], -1.0));
        }
    }
}

/// For x ≥ 0, with integrals over log z,
///
///     1/x = ∫ z·exp(−z·x),   log(1 + x) = ∫ exp(−z)·(1 − exp(−z·x)),
///     sqrt(x) = ∫ (1 − exp(−z·x))/sqrt(4·π·z).
///
/// So the mean of each needs only E exp(−z·S). The trapezoid rule has the error exp(−π²/step), and
/// the terms beyond its ends are geometric series.
double Rivals::goodOf(std::size_t role, double action) const {
    constexpr double leastChance = 1e-12;
    if (game_.benefit == Benefit::Lottery && action + game_.offset == 0 &&
        idle_[role] > leastChance)
        return game_.guarded ? idle_[role] / game_.players() : std::nan("");
    const bool root = game_.benefit == Benefit::PublicRoot;
    const double added = game_.benefit == Benefit::Entry ? 1 : game_.offset + action;
    const auto termAt = [&](std::size_t j) {
        const double z = rates_[j], transform = transforms_[role][j];
        if (!root && game_.benefit != Benefit::PublicLog)
            return z * added > 60 ? 0 : action * z * std::exp(transform - z * added);
        const double rest = -std::expm1(transform - z * action);
        return root ? rest / std::sqrt(4 * std::numbers::pi * z) : rest * std::exp(-z);
    };
    double sum =
        (termAt(0) + (root ? termAt(rates_.size() - 1) : 0)) / std::expm1(root ? step_ / 2 : step_);
    for (std::size_t j = 0; j < rates_.size(); ++j)
        sum += termAt(j);
    return step_ * sum;
}

void Rivals::tabulateAreas() {
    const std::size_t roles = game_.roles.size();
    for (std::size_t role = 0; role < roles; ++role) {
        const Counts others = othersOf(role);
        areas_[others] = {0};
        for (std::size_t rival = 0; rival < roles && game_.secondPrize > 0; ++rival)
            if (Counts fewer = others; fewer[rival]-- > 0)
                areas_[fewer] = {0};
    }
    const std::vector<double>& knots = play_.knots();
    std::vector<double> lower(roles);
    for (std::size_t i = 1; i < knots.size(); ++i) {
        for (auto& [counts, areas] : areas_)
            areas.push_back(areas.back());
        play_.forLevels(knots[i - 1], knots[i], [&](double level, double weight) {
            for (std::size_t role = 0; role < roles; ++role)
                lower[role] = play_.under(scenario_, role, level);
            for (auto& [counts, areas] : areas_) {
                double area = weight;
                for (std::size_t role = 0; role < roles; ++role)
                    area *= powerOf(lower[role], counts[role]);
                areas.back() += area;
            }
        });
    }
}

double Rivals::areaOf(const Counts& counts, double level) const {
    const std::vector<double>& knots = play_.knots();
    const auto passed = static_cast<std::size_t>(
        std::upper_bound(knots.begin(), knots.end(), level) - knots.begin());
    if (passed == 0)
        return 0;
    double area = areas_.at(counts)[passed - 1];
    play_.forLevels(knots[passed - 1], level, [&](double at, double weight) {
        for (std::size_t role = 0; role < counts.size(); ++role)
            if (counts[role] > 0)
                weight *= powerOf(play_.under(scenario_, role, at), counts[role]);
        area += weight;
    });
    return area;
}

void Rivals::addRanks(std::size_t role, double action, Outlook& outlook) const {
    const double width = play_.tieWidth(action);
    if (game_.reserve && action < *game_.reserve - width)
        return;
    // The chances that no rival, or one, is ahead while so many tie.
    constexpr std::size_t most = 5;
    std::array<double, most> none{1}, one{};
    const Counts others = othersOf(role);
    std::vector<std::pair<double, double>> aheadAndTied(others.size());
    for (std::size_t rival = 0; rival < others.size(); ++rival) {
        if (others[rival] == 0)
            continue;
        double behind = play_.under(scenario_, rival, action - width);
        double ahead = 1 - play_.under(scenario_, rival, action + width);
        const double tied = 1 - ahead - behind;
        if (game_.rule == Rule::Tender)
            std::swap(ahead, behind);
        aheadAndTied[rival] = {ahead, tied};
        for (int player = 0; player < others[rival]; ++player)
            for (std::size_t k = most; k-- > 0;) {
                one[k] = one[k] * behind + none[k] * ahead + (k > 0 ? one[k - 1] * tied : 0);
                none[k] = none[k] * behind + (k > 0 ? none[k - 1] * tied : 0);
            }
    }
    for (std::size_t k = 0; k < most; ++k)
        outlook.share += (none[k] + game_.secondPrize * (one[k] + (k > 0 ? none[k] : 0))) /
                         static_cast<double>(k + 1);
    outlook.payment = game_.rule == Rule::AllPay ? action : action * outlook.share;
    if (game_.rule != Rule::SecondPrice)
        return;

    // A price y under the bid saves a − y, whose mean is the area under the cdf of y up to a.
    const double area = areaOf(others, action);
    outlook.payment -= area - (game_.reserve ? areaOf(others, *game_.reserve) : 0);
    for (std::size_t rival = 0; rival < others.size() && game_.secondPrize > 0; ++rival)
        if (Counts fewer = others; fewer[rival]-- > 0) {
            const auto [ahead, tied] = aheadAndTied[rival];
            const double without = areaOf(fewer, action);
            outlook.payment -=
                others[rival] * (game_.secondPrize == 1
                                     ? without - area
                                     : game_.secondPrize * (ahead + tied / 2) * without);
        }
}

Outlook Rivals::outlook(std::size_t role, double action) const {
    Outlook outlook = moments_[role];
    if (!rates_.empty())
        outlook.good = goodOf(role, action);
    if (game_.rule != Rule::None)
        addRanks(role, action, outlook);
    return outlook;
}

std::vector<Rivals> rivalsOf(const Play& play) {
    std::vector<Rivals> rivals;
    rivals.reserve(play.scenarios().size());
    for (std::size_t scenario = 0; scenario < play.scenarios().size(); ++scenario)
        rivals.emplace_back(play, scenario);
    return rivals;
}

} // namespace riposte::referee::grammar
