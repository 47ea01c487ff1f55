#include "io/report/tables.h"

#include "text/text.h"

#include <riposte/io/format.h>

#include <cmath>

namespace riposte {
namespace {

/// A line for each piece. With a `type`, it also has that column and the action's name.
void appendPieces(std::string& text, const Role& role, const Strategy& strategy,
                  const std::string& player, const std::optional<std::string>& type) {
    for (const Piece& piece : strategy.pieces) {
        text += player;
        for (const double number : {piece.from, piece.to, piece.slope, piece.intercept})
            text.append(",").append(exactNumber(number));
        if (type)
            text += "," + *type + "," +
                    (role.listedActions.names.empty() ? ""
                                                      : csvText(actionText(role, piece.intercept)));
        text += '\n';
    }
}

} // namespace

std::string io::sweepLines(const std::string& parameter, const Engine& engine,
                           std::span<const SweepRow> rows, bool withErrors) {
    // Two players of one role may have a strategy each.
    const std::size_t seats = engine.players() == 2 ? 2 : engine.roles().size();
    std::vector<std::string> names;
    for (std::size_t seat = 0; seat < seats; ++seat)
        names.push_back("payoff of " + seatName(engine, seat, seats));
    names.insert(names.end(), engine.measureNames().begin(), engine.measureNames().end());
    std::vector<std::string> cells{csvText(parameter), "outcome", "epsilon", "epsilon_ex_ante"};
    const std::size_t first = cells.size();
    for (const std::string& name : names)
        cells.push_back(csvText(name));
    for (std::size_t i = 0; withErrors && i < names.size(); ++i)
        cells.push_back(csvText("error of " + names[i]));
    const std::size_t width = cells.size();
    std::string text = joined(cells, ",") + "\n";
    for (const SweepRow& row : rows) {
        cells = {exactNumber(row.value),
                 std::string(row.error.empty() ? nameOf(row.outcome) : "invalid")};
        if (!row.profile.expectedPayoffs.empty())
            cells.insert(cells.end(), {exactNumber(row.profile.epsilon),
                                       exactNumber(row.profile.epsilonExAnte)});
        cells.resize(width);
        for (std::size_t i = 0; i < names.size(); ++i)
            if (const auto each = i < seats ? payoffOf(row, i) : measureOf(row, i - seats)) {
                cells[first + i] = exactNumber(each->value);
                if (withErrors && std::isfinite(each->error))
                    cells[first + names.size() + i] = decimalNumber(each->error, 2);
            }
        text += joined(cells, ",") + "\n";
    }
    return text;
}

std::string sweepCsv(const std::string& parameter, const Engine& engine,
                     std::span<const SweepRow> rows) {
    return io::sweepLines(parameter, engine, rows, true);
}

std::string strategiesCsv(const Engine& engine, const Strategies& strategies) {
    const bool listed =
        std::any_of(engine.roles().begin(), engine.roles().end(), [](const Role& role) {
            return !role.listedTypes.empty() || !role.listedActions.names.empty();
        });
    std::string text =
        std::string("player,from,to,slope,intercept") + (listed ? ",type,action\n" : "\n");
    for (std::size_t seat = 0; seat < strategies.size(); ++seat) {
        const Role& role = engine.role(seat);
        const std::string name = csvText(seatName(engine, seat, strategies.size()));
        if (role.listedTypes.empty())
            appendPieces(text, role, strategies[seat], name,
                         listed ? std::optional<std::string>("") : std::nullopt);
        const std::vector<Mixture> mixtures = role.mixtures(strategies[seat]);
        const std::vector<std::string>& names = role.listedTypes.names;
        for (std::size_t i = 0; i < mixtures.size(); ++i)
            appendPieces(text, role, mixtures[i].actions, name,
                         names.empty() ? exactNumber(mixtures[i].type) : csvText(names[i]));
    }
    return text;
}

} // namespace riposte
