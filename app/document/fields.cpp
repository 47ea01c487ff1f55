#include "document/fields.h"

#include <utility>

namespace riposte::app {

namespace {

template <class List>
auto* itemAt(const List& list, std::size_t index) {
    return index < list.size() ? &list[index] : nullptr;
}

/// Null if `whole` is.
template <class Whole>
const std::string* memberOf(const Whole* whole, std::string Whole::*member) {
    return whole ? &(whole->*member) : nullptr;
}

const std::string* listedText(const ListedSpec& list, std::size_t row) {
    return itemAt(list.names.empty() ? list.values : list.names, row);
}

const std::string* matrixText(const MatrixSpec* matrix, std::size_t entry) {
    const std::size_t width = matrix && !matrix->rows.empty() ? matrix->rows.front().size() : 0;
    const auto* row = width > 0 ? itemAt(matrix->rows, entry / width) : nullptr;
    return row ? itemAt(*row, entry % width) : nullptr;
}

const std::string* caseText(const CasesSpec* cases, std::size_t row, bool condition) {
    return memberOf(cases ? itemAt(*cases, row) : nullptr,
                    condition ? &CaseSpec::when : &CaseSpec::value);
}

template <class Form>
const std::string* rangeText(const Description& spec, Field field) {
    return memberOf(priorAs<Form>(spec, field.owner),
                    field.key == Key::TypesLo ? &Form::lo : &Form::hi);
}

const std::string* priorText(const Description& spec, Field field) {
    const auto* bins = priorAs<BinsSpec>(spec, field.owner);
    const auto* named = priorAs<DistributionSpec>(spec, field.owner);
    const auto* listed = priorAs<ListedSpec>(spec, field.owner);
    const auto* curve = priorAs<CurveSpec>(spec, field.owner);
    switch (field.key) {
    case Key::TypesLo:
    case Key::TypesHi:
        return named   ? rangeText<DistributionSpec>(spec, field)
               : curve ? rangeText<CurveSpec>(spec, field)
                       : rangeText<UniformSpec>(spec, field);
    case Key::Edge:
        return bins ? itemAt(bins->edges, field.row) : nullptr;
    case Key::Weight:
        if (listed)
            return itemAt(listed->weights, field.row);
        return bins ? itemAt(bins->weights, field.row) : nullptr;
    case Key::Argument:
        return named ? itemAt(named->arguments, field.row) : nullptr;
    case Key::Bins:
        return memberOf(named, &DistributionSpec::bins);
    case Key::TypeFormula:
        return curve ? &curve->formula
                     : memberOf(priorAs<KnownTypeSpec>(spec, field.owner), &KnownTypeSpec::value);
    case Key::ListedType:
        return listed ? listedText(*listed, field.row) : nullptr;
    default:
        return nullptr;
    }
}

const std::string* tableText(const TableSpec* table, Field field) {
    if (!table)
        return nullptr;
    if (field.key == Key::Alpha)
        return &table->alpha;
    if (field.key == Key::Beta)
        return itemAt(table->beta, field.row);
    const RegionSpec* region = itemAt(table->regions, field.row);
    const auto column = static_cast<std::size_t>(field.key) - static_cast<std::size_t>(Key::Theta);
    return region ? itemAt(*region, column) : nullptr;
}

const std::string* seedText(const Description& spec, Field field) {
    if (field.key == Key::SeedEach) {
        const auto* each = seedAs<EachSpec>(spec, field.owner);
        return each ? std::get_if<std::string>(itemAt(each->types, field.row)) : nullptr;
    }
    const bool action = field.key == Key::SeedAction;
    if (const auto* pieces = seedAs<SeedPiecesSpec>(spec, field.owner))
        return memberOf(itemAt(*pieces, field.row),
                        action ? &SeedPieceSpec::action : &SeedPieceSpec::upto);
    if (const auto* points = seedAs<SeedPointsSpec>(spec, field.owner))
        return memberOf(itemAt(*points, field.row),
                        action ? &SeedPointSpec::action : &SeedPointSpec::type);
    return action && field.row == 0 ? seedAs<std::string>(spec, field.owner) : nullptr;
}

const std::string* playerText(const Description& spec, Field field) {
    const PlayerDescription* player = itemAt(spec.players, field.owner);
    if (Key::Alpha <= field.key && field.key <= Key::Phi)
        return tableText(payoffAs<TableSpec>(spec, field.owner), field);
    switch (field.key) {
    case Key::Player:
        return memberOf(player, field.row == TypeLabel     ? &PlayerDescription::typeLabel
                                : field.row == ActionLabel ? &PlayerDescription::actionLabel
                                                           : &PlayerDescription::name);
    case Key::Count:
        return memberOf(player, &PlayerDescription::count);
    case Key::ActionLo:
        return memberOf(player, &PlayerDescription::actionLo);
    case Key::ActionHi:
        return memberOf(player, &PlayerDescription::actionHi);
    case Key::ActionStep:
        return memberOf(player, &PlayerDescription::actionStep);
    case Key::ListedAction:
        return player ? listedText(player->listedActions, field.row) : nullptr;
    case Key::When:
    case Key::Payoff:
        return caseText(payoffAs<CasesSpec>(spec, field.owner), field.row, field.key == Key::When);
    case Key::MatrixEntry:
        return matrixText(payoffAs<MatrixSpec>(spec, field.owner), field.row);
    case Key::SeedType:
    case Key::SeedAction:
    case Key::SeedEach:
        return seedText(spec, field);
    default:
        return priorText(spec, field);
    }
}

const std::string* correlationText(const Description& spec, Field field) {
    if (field.key == Key::StateName)
        return spec.state ? &spec.state->name : nullptr;
    if (field.key != Key::Joint)
        return priorText(spec, field);
    if (const auto* table = jointAs<MatrixSpec>(spec))
        return matrixText(table, field.row);
    return field.row == 0 ? jointAs<std::string>(spec) : nullptr;
}

} // namespace

Section sectionOf(Field field) {
    if (field.key == Key::StateName || field.key == Key::Joint || field.owner == stateOwner)
        return Section::Correlation;
    if (Key::ParameterName <= field.key && field.key <= Key::ParameterMax)
        return Section::Parameters;
    if (Key::MeasureName <= field.key && field.key <= Key::MeasureValue)
        return Section::Measures;
    return Section::Players;
}

const std::string* textAt(const Description& spec, Field field) {
    switch (sectionOf(field)) {
    case Section::Parameters:
        return memberOf(itemAt(spec.parameters, field.owner),
                        field.key == Key::ParameterName  ? &ParameterSpec::name
                        : field.key == Key::ParameterMin ? &ParameterSpec::min
                        : field.key == Key::ParameterMax ? &ParameterSpec::max
                                                         : &ParameterSpec::value);
    case Section::Players:
        return playerText(spec, field);
    case Section::Correlation:
        return correlationText(spec, field);
    case Section::Measures:
        break;
    }
    const MeasureSpec* measure = itemAt(spec.measures, field.owner);
    if (!measure || field.key == Key::MeasureName)
        return memberOf(measure, &MeasureSpec::name);
    return caseText(&measure->cases, field.row, field.key == Key::MeasureWhen);
}

std::string* textAt(Description& spec, Field field) {
    auto* listed = field.key == Key::Weight ? priorAs<ListedSpec>(spec, field.owner) : nullptr;
    if (listed && listed->weights.size() < listed->size())
        listed->weights.resize(listed->size(), "1");
    auto* each = field.key == Key::SeedEach ? seedAs<EachSpec>(spec, field.owner) : nullptr;
    if (each && field.row < each->types.size() && !textAt(std::as_const(spec), field))
        each->types[field.row] = std::string();
    return const_cast<std::string*>(textAt(std::as_const(spec), field));
}

void setPrior(Description& spec, std::size_t owner, AnyPriorSpec prior) {
    if (AnyPriorSpec* owned = priorOwnedBy(spec, owner))
        *owned = std::move(prior);
}

} // namespace riposte::app
