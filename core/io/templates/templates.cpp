#include <riposte/io/templates.h>

#include "io/description.h"

namespace riposte {
namespace {

PlayerDescription templateRole(const char* name, const char* typeLabel, const char* actionLabel,
                               CasesSpec payoff) {
    return {.name = name,
            .payoff = std::move(payoff),
            .typeLabel = typeLabel,
            .actionLabel = actionLabel};
}

Description contestTemplate() {
    PlayerDescription player =
        templateRole("Contestant", "Value", "Effort",
                     {{"a + sum(a') > 0", "t*a/(a + sum(a')) - a"}, {"", "t/players"}});
    player.count = "n";
    player.types = UniformSpec{"0.5", "1.5"};
    player.actionLo = "0";
    player.seed = "t/4";
    return {.title = "Lottery contest",
            .description = "Each contestant knows what the prize is worth to it, and pays for its "
                           "own effort. Its chance of winning is its share of all the effort.",
            .parameters = {{"n", "2", "2", "10"}},
            .players = {player},
            .measures = {{"effort", {{"", "a"}}, true}}};
}

Description bargainingTemplate() {
    return {.title = "Bargaining",
            .description = "A seller names an ask and a buyer an offer. If the offer reaches the "
                           "ask they trade, at the share k of the way from the ask to the offer.",
            .parameters = {{"k", "0.5", "0", "1"}},
            .players = {templateRole("Seller", "Cost", "Ask",
                                     {{"a <= a'", "(1 - k)*a + k*a' - t"}, {"", "0"}}),
                        templateRole("Buyer", "Value", "Offer",
                                     {{"a >= a'", "t - k*a - (1 - k)*a'"}, {"", "0"}})},
            .measures = {{"trade", {{"a <= a'", "1"}, {"", "0"}}},
                         {"gains", {{"a <= a'", "t' - t"}, {"", "0"}}}}};
}

Description oligopolyTemplate() {
    const std::string profit = "a*(P - a - sum(a') - t)";
    PlayerDescription firm = templateRole("Firm", "Cost", "Quantity", {{"", profit}});
    firm.count = "n";
    firm.actionLo = "0";
    firm.seed = "1";
    return {.title = "Cournot oligopoly",
            .description = "Each firm knows its own unit cost, and chooses how much to make. The "
                           "price is P less the total made.",
            .parameters = {{"n", "2", "2", "10"}, {"P", "10", "2", "20"}},
            .players = {firm},
            .measures = {{"output", {{"", "a"}}, true}, {"profit", {{"", profit}}, true}}};
}

Description matrixTemplate() {
    const auto role = [](const char* name, const std::vector<std::string>& actions,
                         MatrixSpec payoff) {
        return PlayerDescription{.name = name,
                                 .types = KnownTypeSpec{},
                                 .payoff = std::move(payoff),
                                 .seed = actions.front(),
                                 .listedActions = {.names = actions}};
    };
    return {.title = "Matrix game",
            .description = "Each player's matrix has a row for each of its own actions. To give a "
                           "player private information, choose its types and use t in its matrix.",
            .players = {role("Row", {"up", "down"}, {{{"2", "0"}, {"0", "1"}}}),
                        role("Column", {"left", "right"}, {{{"0", "1"}, {"1", "0"}}})}};
}

Description tableTemplate() {
    const TableSpec firstPrice{
        "-1",
        {"0", "0"},
        {{"0", "0", "0", "0", "0"}, {"1/2", "-1/2", "0", "0", "0"}, {"1", "-1", "0", "0", "0"}}};
    return {.title = "Payoff table",
            .description = "The payoff is linear in each region of a + α·a′. As it stands, this is "
                           "a first-price auction.",
            .players = {{.payoff = firstPrice}}};
}

Description blankTemplate() {
    return {.title = "Untitled game",
            .players = {{.actionLo = "0", .actionHi = "1", .payoff = CasesSpec{{"", "0"}}}}};
}

} // namespace

std::vector<GameTemplate> gameTemplates() {
    const AuctionForm sale;
    const AuctionForm tender{.tender = true};
    return {
        {"Auction", "Sealed bids for one item. The highest wins.", auctionGame(sale), sale},
        {"Tender", "Sealed bids for one contract. The lowest wins.", auctionGame(tender), tender},
        {"Contest", "Everybody pays for effort, which buys a chance of the prize.",
         specOf(contestTemplate())},
        {"Bargaining", "A seller and a buyer each name a price.", specOf(bargainingTemplate())},
        {"Oligopoly", "Firms with private costs choose their quantities.",
         specOf(oligopolyTemplate())},
        {"Matrix game", "Two players with a few named actions each.", specOf(matrixTemplate())},
        {"The paper's table", "The piecewise-linear payoffs of Reeves and Wellman's Equation 1.",
         specOf(tableTemplate())},
        {"Blank", "Two players, and a payoff for you to type.", specOf(blankTemplate())}};
}

} // namespace riposte
