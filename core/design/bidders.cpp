#include "design/bidders.h"

#include "engine/implementation.h"
#include "io/formula/each_formula.h"
#include "text/text.h"

#include <riposte/io/format.h>

#include <algorithm>
#include <cctype>
#include <cmath>

namespace riposte::design {
namespace {

[[noreturn]] void refuseComparison(const std::string& reason) {
    throw InputError("formats cannot be compared: " + reason);
}

bool mentionsOthersType(const std::string& formula) {
    const std::string plain = " " + plainSigns(formula);
    for (std::size_t at = plain.find("t'"); at != std::string::npos; at = plain.find("t'", at + 1))
        if (std::isalpha(static_cast<unsigned char>(plain[at - 1])) == 0 && plain[at - 1] != '_')
            return true;
    return false;
}

bool dependsOnOthersType(const PlayerDescription& player) {
    bool found = false;
    const io::EachFormula search(
        [&found](const std::string& formula) { found = found || mentionsOthersType(formula); });
    const CasesSpec cases = casesOf(player.payoff);
    search.all(cases, player.payoff);
    return found;
}

void checkBidders(const Description& game, const Engine& engine) {
    if (game.state || game.joint)
        refuseComparison(
            std::string("the types must be independent private values, and this game has a ") +
            (game.state ? "state that nobody sees" : "joint weight on them"));
    if (std::ranges::any_of(game.players, dependsOnOthersType))
        refuseComparison("the types must be private values, and here a payoff depends on "
                         "another player's type, t'");
    if (engine.players() < 2)
        refuseComparison("an auction needs two bidders or more");
    for (std::size_t i = 0; i < game.players.size(); ++i) {
        const auto* known = std::get_if<KnownTypeSpec>(&game.players[i].types);
        if (!engine.role(i).listedTypes.names.empty() || (known != nullptr && known->value.empty()))
            refuseComparison("each bidder needs a value, and " + inQuotes(engine.role(i).name) +
                             (known != nullptr ? " has no type" : " has types that are names"));
    }
}

bool isSmooth(const AnyPriorSpec& types) {
    return std::holds_alternative<DistributionSpec>(types) ||
           std::holds_alternative<CurveSpec>(types);
}

/// A role's histogram is fit for drawing. Where the true distribution is at hand, each of its bins
/// is cut up further.
ValueCurve smoothCurve(const Engine& engine, std::size_t role) {
    constexpr int parts = 64;
    ValueCurve curve = ValueCurve::of(engine.role(role));
    curve.approximate = true;
    if (engine.accuracy() == Accuracy::Exact)
        return curve;
    const std::vector<double>& edges = engine.role(role).prior.edges();
    curve.shares = {0};
    curve.values = {edges.front()};
    for (std::size_t bin = 0; bin + 1 < edges.size(); ++bin)
        for (int k = 0; k < parts; ++k) {
            curve.values.push_back(
                std::lerp(edges[bin], edges[bin + 1], static_cast<double>(k) / parts));
            curve.shares.push_back(std::clamp(
                engine.implementation().cdf(role, curve.values.back()), curve.shares.back(), 1.0));
        }
    curve.shares.push_back(1);
    curve.values.push_back(edges.back());
    return curve;
}

/// Whether a higher type does worse with the same action, as a higher cost does. Empty if the
/// payoffs do not tell.
std::optional<bool> typesAreCosts(const PreparedGame& game) {
    const Prior& prior = game.engine.role(0).prior;
    try {
        const ExpectedPayoff payoff = game.engine.facing(0, game.seeds);
        const double action = game.seeds[0].at(prior.quantile(0.5));
        const double low = payoff.at(prior.quantile(0.25), action);
        const double high = payoff.at(prior.quantile(0.75), action);
        return low < high || low > high ? std::optional(low > high) : std::nullopt;
    } catch (const std::runtime_error&) {
        return {};
    }
}

/// Those that the priors use, directly or through one another.
std::vector<ParameterSpec> parametersOfPriors(const Description& game) {
    std::vector<AnyPriorSpec> priors(game.players.size());
    std::ranges::transform(game.players, priors.begin(), &PlayerDescription::types);
    const auto unused = io::unusedParameters(game.parameters, priors);
    std::vector<ParameterSpec> used = game.parameters;
    std::erase_if(used, [&](const ParameterSpec& each) { return unused.contains(each.name); });
    return used;
}

void turnCostsToSavings(Bidders& bidders, const FormatOptions& options) {
    const auto unbounded = [](const BidderSpec& each) { return highestType(each.types).empty(); };
    if (options.buyerValue) {
        bidders.buyerValue = *options.buyerValue;
    } else if (std::ranges::any_of(bidders.form.bidders, unbounded)) {
        refuseComparison("these costs have no upper bound, so the buyer's value must be given");
    } else {
        for (const ValueCurve& costs : bidders.market)
            bidders.buyerValue = std::max(bidders.buyerValue, costs.values.back());
    }
    for (ValueCurve& curve : bidders.market)
        curve = curve.savedFrom(bidders.buyerValue);
}

} // namespace

Bidders biddersOf(const Description& game, const FormatOptions& options) {
    const PreparedGame prepared = prepare(game);
    checkBidders(game, prepared.engine);
    Bidders bidders{
        .form = {.bidders = {}, .tender = options.tender, .parameters = parametersOfPriors(game)}};
    std::vector<BidderSpec>& roles = bidders.form.bidders;
    for (std::size_t i = 0; i < game.players.size(); ++i) {
        const AnyPriorSpec& types = game.players[i].types;
        const auto like = static_cast<std::size_t>(
            std::ranges::find(roles, types, &BidderSpec::types) - roles.begin());
        if (like == roles.size()) {
            roles.push_back({game.players[i].name, {}, types});
            bidders.market.push_back(isSmooth(types) ? smoothCurve(prepared.engine, i)
                                                     : ValueCurve::of(prepared.engine.role(i)));
        } else {
            roles[like].name.clear();
            bidders.market[like].count += static_cast<double>(prepared.engine.role(i).count);
        }
        roles[like].count = exactNumber(bidders.market[like].count);
    }
    if (options.tender)
        turnCostsToSavings(bidders, options);
    if (std::ranges::all_of(bidders.market,
                            [](const ValueCurve& curve) { return curve.quantile(1) <= 0; }))
        refuseComparison(options.tender ? "no cost is below the buyer's value"
                                        : "no value is above 0");
    if (typesAreCosts(prepared) == !options.tender)
        bidders.warnings.emplace_back(
            options.tender
                ? "In this game a higher type does better, as a value does, but a tender takes the "
                  "types for costs."
                : "In this game a higher type does worse, as a cost does. Did you mean a tender?");
    return bidders;
}

} // namespace riposte::design
