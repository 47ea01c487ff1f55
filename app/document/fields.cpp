#include "document/fields.h"

#include <utility>

namespace riposte::app {

namespace {

template <class List>
auto* itemAt(const List& list, std::size_t index) {
    return index < list.size() ? &list[index] : nullptr;
}

const std::string* parameterText(const ParameterSpec& parameter, Key key) {
    switch (key) {
    case Key::ParameterName:
        return &parameter.name;
    case Key::ParameterMin:
        return &parameter.min;
    case Key::ParameterMax:
        return &parameter.max;
    default:
        return &parameter.value;
    }
}

const std::string* priorText(const PriorSpec& prior, Field field) {
    const auto* uniform = std::get_if<UniformSpec>(&prior);
    const auto* bins = std::get_if<BinsSpec>(&prior);
    const auto* curve = std::get_if<DistributionSpec>(&prior);
    switch (field.key) {
    case Key::TypesLo:
        return uniform ? &uniform->lo : curve ? &curve->lo : nullptr;
    case Key::TypesHi:
        return uniform ? &uniform->hi : curve ? &curve->hi : nullptr;
    case Key::Edge:
        return bins ? itemAt(bins->edges, field.row) : nullptr;
    case Key::Weight:
        return bins ? itemAt(bins->weights, field.row) : nullptr;
    case Key::Argument:
        return curve ? itemAt(curve->arguments, field.row) : nullptr;
    case Key::Bins:
        return curve ? &curve->bins : nullptr;
    default:
        return nullptr;
    }
}

const std::string* caseText(const CasesSpec& cases, std::size_t row, bool condition) {
    const CaseSpec* entry = itemAt(cases, row);
    return !entry ? nullptr : condition ? &entry->when : &entry->value;
}

const std::string* payoffText(const PayoffSpec& payoff, Field field) {
    const bool ofCases = field.key == Key::When || field.key == Key::Payoff;
    if (const auto* cases = std::get_if<CasesSpec>(&payoff))
        return ofCases ? caseText(*cases, field.row, field.key == Key::When) : nullptr;
    const auto& table = std::get<TableSpec>(payoff);
    if (field.key == Key::Alpha)
        return &table.alpha;
    if (field.key == Key::Beta)
        return itemAt(table.beta, field.row);
    const RegionSpec* region = itemAt(table.regions, field.row);
    const auto column = static_cast<std::size_t>(field.key) - static_cast<std::size_t>(Key::Theta);
    return region && !ofCases ? itemAt(*region, column) : nullptr;
}

const std::string* seedText(const SeedSpec& seed, Field field) {
    const bool action = field.key == Key::SeedAction;
    if (const auto* pieces = std::get_if<SeedPiecesSpec>(&seed)) {
        const SeedPieceSpec* piece = itemAt(*pieces, field.row);
        return !piece ? nullptr : action ? &piece->action : &piece->upto;
    }
    if (const auto* points = std::get_if<SeedPointsSpec>(&seed)) {
        const SeedPointSpec* point = itemAt(*points, field.row);
        return !point ? nullptr : action ? &point->action : &point->type;
    }
    return action && field.row == 0 ? &std::get<std::string>(seed) : nullptr;
}

const std::string* playerText(const PlayerSpec& player, Field field) {
    if (field.key == Key::Player)
        return &player.name;
    if (field.key <= Key::Bins)
        return priorText(player.types, field);
    if (field.key <= Key::ActionHi)
        return field.key == Key::ActionLo ? &player.actionLo : &player.actionHi;
    return field.key <= Key::Payoff ? payoffText(player.payoff, field)
                                    : seedText(player.seed, field);
}

} // namespace

bool ownedByPlayer(Field field) {
    return Key::Player <= field.key && field.key <= Key::SeedAction;
}

const std::string* textAt(const GameSpec& spec, Field field) {
    if (field.key == Key::None)
        return nullptr;
    if (field.key <= Key::ParameterMax) {
        const ParameterSpec* parameter = itemAt(spec.parameters, field.owner);
        return parameter ? parameterText(*parameter, field.key) : nullptr;
    }
    if (ownedByPlayer(field)) {
        const PlayerSpec* player = itemAt(spec.players, field.owner);
        return player ? playerText(*player, field) : nullptr;
    }
    const MeasureSpec* measure = itemAt(spec.measures, field.owner);
    if (!measure)
        return nullptr;
    return field.key == Key::MeasureName
               ? &measure->name
               : caseText(measure->cases, field.row, field.key == Key::MeasureWhen);
}

std::string* textAt(GameSpec& spec, Field field) {
    return const_cast<std::string*>(textAt(std::as_const(spec), field));
}

} // namespace riposte::app
