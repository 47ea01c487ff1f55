#pragma once

#include <riposte/io/game_spec.h>

// Games to start from. Each is an ordinary GameSpec, which no solver can tell from a typed one.
namespace riposte {

/// Bidders who are alike. Their types are independent private values, or in a tender, costs.
struct BidderSpec {
    /// Optional.
    std::string name;
    std::string count = "2";
    AnyPriorSpec types;
    bool operator==(const BidderSpec&) const = default;
};

enum class PaymentRule {
    FirstPrice,
    SecondPrice,
    /// In a sale, every bid is paid. In a tender, each seller forfeits the discount that it offers
    /// from the ceiling, and the contract is at the ceiling.
    AllPay
};

/// The utility of a gain x.
enum class RiskAttitude {
    Neutral,
    /// x^rho: constant relative risk aversion. It has no value for a loss.
    Power,
    /// (1 - exp(-c*x))/c: constant absolute risk aversion.
    Exponential
};

/// A sealed-bid auction of one item. A count, reserve or `riskAversion` that is a plain number
/// becomes a parameter with a slider: n (or n1, n2, ...), r, and rho or c. Any other formula is
/// used as it stands.
struct AuctionForm {
    std::vector<BidderSpec> bidders{BidderSpec{}};
    PaymentRule rule = PaymentRule::FirstPrice;
    /// Whether the bidders sell, and the lowest bid wins.
    bool tender = false;
    /// Optional. In a tender it is a ceiling, and without it bids stop at the highest cost.
    std::string reserve;
    RiskAttitude risk = RiskAttitude::Neutral;
    /// rho or c. Optional: without it the aversion is moderate.
    std::string riskAversion;
    /// Those that the entries above use. The game keeps them, and names its own to differ.
    std::vector<ParameterSpec> parameters;
    bool operator==(const AuctionForm&) const = default;
};

/// The auction as cases on `rank`. Its measures are in money, and in this order:
///
///     sale       tender       the mean of
///     revenue    cost         what the auctioneer receives or pays
///     surplus    surplus      the gains of all the bidders together
///     welfare    winner_cost  the winner's type, or 0 if nobody wins
///     sale       award        1 if somebody wins (only where that may fail)
///
/// The parameter of the reserve, if it has one, is the last. Throws InputError.
GameSpec auctionGame(const AuctionForm& form);

struct GameTemplate {
    /// Such as "Contest".
    std::string name;
    /// One sentence.
    std::string summary;
    GameSpec spec;
    /// Set if `spec` is the auctionGame() of a form, which the user may fill in.
    std::optional<AuctionForm> form;
};

/// Auction, tender, contest, bargaining, oligopoly, matrix game, the paper's table, and blank.
std::vector<GameTemplate> gameTemplates();

} // namespace riposte
