#include "io/game_file/origin.h"

#include "text/text.h"

namespace riposte::io {
namespace {

/// "row 2, column 1" for an entry that is counted row by row.
std::string cellOf(const MatrixSpec* matrix, std::size_t entry) {
    for (std::size_t row = 0; matrix != nullptr && row < matrix->rows.size(); ++row) {
        if (entry < matrix->rows[row].size())
            return ", row " + std::to_string(row + 1) + ", column " + std::to_string(entry + 1);
        entry -= matrix->rows[row].size();
    }
    return {};
}

std::string labelOf(const Description& spec, Field field) {
    const std::string row = std::to_string(field.row + 1);
    const auto parameter = [&] {
        return "parameter " + inQuotes(spec.parameters[field.owner].name);
    };
    const auto measure = [&] {
        const MeasureSpec& owner = spec.measures[field.owner];
        return "measure " + inQuotes(owner.name) + (owner.cases.size() > 1 ? ", case " + row : "");
    };
    std::string types = field.owner == stateOwner ? "state" : "types";
    const PlayerDescription* player =
        field.owner < spec.players.size() ? &spec.players[field.owner] : nullptr;
    switch (field.key) {
    case Key::None:
    case Key::Player:
        return {};
    case Key::ParameterName:
    case Key::ParameterValue:
        return parameter();
    case Key::ParameterMin:
        return "min of " + parameter();
    case Key::ParameterMax:
        return "max of " + parameter();
    case Key::Types:
    case Key::TypesLo:
    case Key::TypesHi:
    case Key::Argument:
    case Key::TypeFormula:
        return types;
    case Key::Edge:
        return "edges, entry " + row;
    case Key::Weight:
        return "weights, entry " + row;
    case Key::Bins:
        return "bins";
    case Key::ActionLo:
    case Key::ActionHi:
        return "actions";
    case Key::Alpha:
        return "alpha";
    case Key::Beta:
        return "beta, entry " + row;
    case Key::Theta:
    case Key::Rho:
    case Key::ThetaOther:
    case Key::RhoOther:
    case Key::Phi:
        return columnKeys[static_cast<std::size_t>(field.key) -
                          static_cast<std::size_t>(Key::Theta)] +
               (", entry " + row);
    case Key::When:
        return "condition of case " + row;
    case Key::Payoff: {
        const auto* cases = player != nullptr ? std::get_if<CasesSpec>(&player->payoff) : nullptr;
        return cases != nullptr && cases->size() > 1 ? "payoff of case " + row : "payoff";
    }
    case Key::SeedType:
    case Key::SeedAction:
        return field.row == 0 ? "seed" : "seed, entry " + row;
    case Key::MeasureName:
        return "measure " + inQuotes(spec.measures[field.owner].name);
    case Key::MeasureWhen:
    case Key::MeasureValue:
        return measure();
    case Key::Count:
        return "count";
    case Key::ListedType:
        return types + ", entry " + row;
    case Key::ListedAction:
        return "actions, entry " + row;
    case Key::ActionStep:
        return "step";
    case Key::MatrixEntry:
        return "matrix" + cellOf(player != nullptr ? player->matrix() : nullptr, field.row);
    case Key::SeedEach:
        return "seed of type " + row;
    case Key::StateName:
        return "state";
    case Key::Joint:
        return "joint" +
               cellOf(spec.joint ? std::get_if<MatrixSpec>(&*spec.joint) : nullptr, field.row);
    }
    return {};
}

/// An entry that the file leaves out is placed at its player, or else at the top.
std::size_t lineOf(const Origin::Text& text, Field field) {
    auto after = text.lines.upper_bound(field);
    if (after != text.lines.begin()) {
        const auto& [found, line] = *std::prev(after);
        if (found.key == field.key && found.owner == field.owner)
            return line;
    }
    if (field.owner == stateOwner)
        return lineOf(text, {Key::StateName});
    const bool ofPlayer = (field.key > Key::Player && field.key < Key::MeasureName) ||
                          (field.key >= Key::Count && field.key <= Key::SeedEach);
    return ofPlayer ? lineOf(text, {Key::Player, field.owner}) : 1;
}

} // namespace

InputError errorAt(const Description& spec, Field field, const std::string& cause) {
    const std::string label = labelOf(spec, field);
    const std::string message = label.empty() ? cause : label + ": " + cause;
    const Origin::Text* text = spec.origin.text.get();
    if (text == nullptr)
        return InputError(message, {}, 0, field);
    return InputError(message, text->fileName, lineOf(*text, field), field);
}

} // namespace riposte::io
