#include <riposte/io/templates.h>

#include "io/description.h"
#include "model/families.h"
#include "text/text.h"

#include <riposte/io/format.h>

#include <algorithm>
#include <cmath>

namespace riposte {
namespace {

/// The slider of a count reaches at least this far.
constexpr double usualMostBidders = 10;
/// The sliders leave out this much of an unbounded tail.
constexpr double sliderTail = 0.01;

/// The formula of the highest of these. Empty if there are none.
std::string highestOf(const std::vector<std::string>& formulas) {
    if (formulas.size() < 2)
        return formulas.empty() ? "" : formulas.front();
    const auto value = [](const std::string& formula) { return plainNumber(formula); };
    if (std::ranges::all_of(formulas, [&](const auto& each) { return value(each).has_value(); }))
        return std::ranges::max(formulas, {}, value);
    return "max(" + joined(formulas, ", ") + ")";
}

/// The formula of the highest type. Empty if there is none.
struct HighestType {
    std::string operator()(const UniformSpec& prior) const { return prior.hi; }
    std::string operator()(const BinsSpec& prior) const {
        return prior.edges.empty() ? "" : prior.edges.back();
    }
    std::string operator()(const DistributionSpec& prior) const {
        if (!prior.hi.empty())
            return finite(prior.hi);
        const detail::FamilyFormulas* family = detail::familyNamed(prior.family);
        if (family != nullptr && family->highest && *family->highest < prior.arguments.size())
            return prior.arguments[*family->highest];
        return family != nullptr && family->stretched ? "1" : "";
    }
    std::string operator()(const KnownTypeSpec& prior) const { return prior.value; }
    std::string operator()(const ListedSpec& prior) const { return highestOf(prior.values); }
    std::string operator()(const CurveSpec& prior) const { return finite(prior.hi); }

    static std::string finite(const std::string& end) {
        return trimmed(plainSigns(end)) == "inf" ? "" : end;
    }
};

/// The same over all the bidders.
std::string highestOfAll(const std::vector<BidderSpec>& bidders) {
    std::vector<std::string> ends;
    for (const BidderSpec& bidder : bidders) {
        std::string end = highestType(bidder.types);
        if (end.empty())
            return {};
        if (std::ranges::find(ends, end) == ends.end())
            ends.push_back(std::move(end));
    }
    return highestOf(ends);
}

/// A round number at about the top of the bidders' types, which sets the unit of money.
double typicalTop(const AuctionForm& form) {
    double top = 0;
    for (const BidderSpec& bidder : form.bidders) {
        const Description alone{.parameters = form.parameters,
                                .players = {{.types = bidder.types}}};
        const Role role = prepare(alone).engine.role(0);
        const bool bounded = !highestType(bidder.types).empty();
        top = std::max(top, role.typeAt(role.prior.quantile(bounded ? 1 : 1 - sliderTail)));
    }
    return top > 0 ? compileNumber(decimalNumber(top, 3)) : 1;
}

/// The formula, fit to stand after a minus sign or in a product.
std::string asFactor(const std::string& formula) {
    return formula.find_first_of("+-*/^ ") == std::string::npos ? formula : "(" + formula + ")";
}

/// Writes the parts of an auction into a spec.
class AuctionWriter {
public:
    explicit AuctionWriter(const AuctionForm& form) : form_(form) {
        spec_.parameters = form.parameters;
    }

    Description write() && {
        addRoles();
        chooseRiskAversion();
        chooseReserve();
        const CasesSpec payoff = byOutcome(utility(winnerGain()), utility(loserGain()));
        for (PlayerDescription& player : spec_.players) {
            player.payoff = payoff;
            player.actionLo = "0";
            player.actionHi = highestBid();
            if (forfeitsDiscounts() && !form_.reserve.empty())
                player.seed = "min(t, " + reserve_ + ")";
        }
        addMeasures();
        spec_.title = title();
        spec_.description = description();
        return std::move(spec_);
    }

private:
    [[nodiscard]] bool allPay() const { return form_.rule == PaymentRule::AllPay; }
    [[nodiscard]] bool forfeitsDiscounts() const { return allPay() && form_.tender; }

    /// The name of a new parameter that holds `value`, and whose slider covers it.
    std::string addSlider(const std::string& stem, double value, Interval range) {
        const std::size_t index = spec_.parameters.size();
        spec_.parameters.push_back({"", exactNumber(value), exactNumber(std::min(range.lo, value)),
                                    exactNumber(std::max(range.hi, value))});
        std::string name = stem;
        while (!mayNameParameter(spec_, index, name))
            name += '_';
        return spec_.parameters.back().name = name;
    }

    void addRoles() {
        const bool alone = form_.bidders.size() == 1;
        for (const BidderSpec& bidder : form_.bidders) {
            const std::string number = alone ? "" : std::to_string(spec_.players.size() + 1);
            PlayerDescription& player = spec_.players.emplace_back();
            player.name = bidder.name;
            if (player.name.empty())
                player.name = (form_.tender ? "Seller" : "Bidder") + (alone ? "" : " " + number);
            player.count = !bidder.count.empty() ? bidder.count : alone ? "2" : "1";
            if (const auto count = plainNumber(player.count))
                player.count = addSlider("n" + number, *count,
                                         {alone ? 2.0 : 1.0, std::max(usualMostBidders, *count)});
            player.types = bidder.types;
            player.typeLabel = form_.tender ? "Cost" : "Value";
            player.actionLabel = "Bid";
        }
    }

    void chooseRiskAversion() {
        if (form_.risk == RiskAttitude::Neutral)
            return;
        const auto typed = plainNumber(form_.riskAversion);
        if (form_.risk == RiskAttitude::Power && allPay())
            throw InputError("the losers of an all-pay auction make a loss, where the utility "
                             "x^ρ has no value; choose constant absolute risk aversion");
        if (typed && *typed <= 0)
            throw InputError("the measure of risk aversion must be above 0");
        if (!typed && !form_.riskAversion.empty()) {
            aversion_ = asFactor(form_.riskAversion);
        } else if (form_.risk == RiskAttitude::Power) {
            aversion_ = addSlider("rho", typed.value_or(0.5), {0.1, 1});
        } else {
            // c is per unit of money.
            const auto perTop = [top = typicalTop(form_)](double c) {
                return compileNumber(decimalNumber(c / top, 1));
            };
            aversion_ = addSlider("c", typed.value_or(perTop(2)), {perTop(0.1), perTop(10)});
        }
    }

    void chooseReserve() {
        if (const auto typed = plainNumber(form_.reserve))
            reserve_ = addSlider("r", *typed, {0, typicalTop(form_)});
        else if (!form_.reserve.empty())
            reserve_ = asFactor(form_.reserve);
        else if (forfeitsDiscounts())
            reserve_ = asFactor(highestOfAll(form_.bidders));
        if (forfeitsDiscounts() && reserve_.empty())
            throw InputError("an all-pay tender needs a ceiling, since these costs have no bound");
    }

    /// Above a ceiling there must be room for a bid that stays out.
    [[nodiscard]] std::string highestBid() const {
        if (forfeitsDiscounts())
            return reserve_;
        return form_.tender && reserve_.empty() ? highestOfAll(form_.bidders) : "";
    }

    [[nodiscard]] CasesSpec byOutcome(const std::string& winner, const std::string& loser) const {
        std::string wins = form_.tender ? "rank = players" : "rank = 1";
        // Where discounts are forfeited, a seller stays out by offering none.
        const char* reaches = !form_.tender ? ">=" : allPay() ? "<" : "<=";
        if (!form_.reserve.empty())
            wins += std::string(" and a ") + reaches + " " + reserve_;
        return {{wins, winner}, {"", loser}};
    }

    [[nodiscard]] std::string price() const {
        if (form_.rule != PaymentRule::SecondPrice)
            return "a";
        return (form_.tender ? "min(" : "max(") + (reserve_.empty() ? "" : reserve_ + ", ") + "a')";
    }

    [[nodiscard]] std::string winnerGain() const {
        return form_.tender ? price() + " - t" : "t - " + price();
    }

    [[nodiscard]] std::string loserGain() const {
        return !allPay() ? "0" : form_.tender ? "a - " + reserve_ : "-a";
    }

    [[nodiscard]] std::string utility(const std::string& gain) const {
        if (form_.risk == RiskAttitude::Neutral || gain == "0")
            return gain;
        if (form_.risk == RiskAttitude::Power)
            return "(" + gain + ")^" + aversion_;
        const std::string exponent =
            gain == "-a" ? aversion_ + "*a" : "-" + aversion_ + "*(" + gain + ")";
        return "(1 - exp(" + exponent + "))/" + aversion_;
    }

    void addMeasures() {
        const auto add = [this](const char* ofSale, const char* ofTender, CasesSpec cases) {
            spec_.measures.push_back({form_.tender ? ofTender : ofSale, std::move(cases), true});
        };
        add("revenue", "cost",
            allPay() && !form_.tender ? CasesSpec{{"", "a"}} : byOutcome(price(), loserGain()));
        add("surplus", "surplus", byOutcome(winnerGain(), loserGain()));
        add("welfare", "winner_cost", byOutcome("t", "0"));
        if (!form_.reserve.empty())
            add("sale", "award", byOutcome("1", "0"));
    }

    [[nodiscard]] std::string title() const {
        std::string words = allPay()                                ? "All-pay"
                            : form_.rule == PaymentRule::FirstPrice ? "First-price"
                                                                    : "Second-price";
        words += form_.tender ? " tender" : " auction";
        std::vector<std::string> features;
        if (form_.risk != RiskAttitude::Neutral)
            features.emplace_back("risk-averse bidders");
        if (!form_.reserve.empty())
            features.emplace_back(form_.tender ? "a ceiling" : "a reserve");
        return features.empty() ? words : words + " with " + joined(features, " and ");
    }

    [[nodiscard]] std::string description() const {
        std::string words = form_.tender ? "Each seller knows its own cost. The lowest bid wins"
                                         : "Each bidder knows its own value. The highest bid wins";
        if (!form_.reserve.empty())
            words += (form_.tender ? " if it is within " : " if it reaches ") + reserve_;
        if (forfeitsDiscounts())
            return words + ". Each loser forfeits the discount that it offered from " + reserve_ +
                   ".";
        if (allPay())
            return words + ", and every bid is paid.";
        if (form_.rule == PaymentRule::FirstPrice)
            return words + ", and is the price.";
        return words + ". The price is the " + (form_.tender ? "highest" : "lowest") +
               " bid that would still have won.";
    }

    const AuctionForm& form_;
    Description spec_;
    std::string aversion_;
    /// Empty if there is none. An all-pay tender always has one.
    std::string reserve_;
};

} // namespace

std::string highestType(const AnyPriorSpec& prior) {
    return std::visit(HighestType{}, prior);
}

GameSpec auctionGame(const AuctionForm& form) {
    if (form.bidders.empty())
        throw InputError("an auction needs bidders");
    return specOf(AuctionWriter(form).write());
}

} // namespace riposte
