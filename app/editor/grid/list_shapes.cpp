#include "editor/grid/grid_shape.h"

#include "document/fields.h"
#include "document/lists.h"

#include <QObject>

namespace riposte::app {

namespace {

using Words = std::vector<std::string>;

QStringList asHeadings(const Words& words) {
    QStringList headings;
    for (const std::string& word : words)
        headings << QString::fromStdString(word);
    return headings;
}

QString listHeading(const ListedSpec& list) {
    return list.names.empty() ? QObject::tr("Value") : QObject::tr("Name");
}

QString listTip() {
    return QObject::tr("In a formula, a name stands for its place in the list, from 0.");
}

/// `matrix` finds it in a spec or gives null, and `down` and `across` give the lists it follows.
template <class Find, class Down, class Across>
GridShape matrixShape(GridShape shape, Find matrix, Down down, Across across, const char* padding) {
    shape.rows = [=](const Description& spec) {
        return matrix(spec) ? matrix(spec)->rows.size() : 0;
    };
    shape.matrixWidth = [=](const Description& spec) {
        return matrix(spec) && !matrix(spec)->rows.empty() ? matrix(spec)->rows.front().size() : 0;
    };
    shape.rowHeadings = [=](const Description& spec) { return asHeadings(down(spec)); };
    shape.columnHeadings = [=](const Description& spec) { return asHeadings(across(spec)); };
    shape.refit = [=](Description& spec) {
        resizeMatrix(*matrix(spec), down(spec).size(), across(spec).size(), padding);
    };
    shape.needsRefit = [=](const Description& spec) {
        const std::size_t height = down(spec).size();
        const std::size_t width = across(spec).size();
        const std::vector<Words>& rows = matrix(spec)->rows;
        const auto fits = [width](const Words& row) { return row.size() == width; };
        return height > 0 && width > 0 && height * width <= limits::listedPairs &&
               (rows.size() != height || !std::ranges::all_of(rows, fits));
    };
    return shape;
}

} // namespace

GridShape listedTypesShape(std::size_t owner) {
    const auto list = [owner](const Description& spec) { return priorAs<ListedSpec>(spec, owner); };
    const bool ofState = owner == stateOwner;
    return {
        .name = ofState ? QObject::tr("listed states") : QObject::tr("listed types"),
        .rowName = ofState ? QObject::tr("value") : QObject::tr("type"),
        .owner = owner,
        .columns = {{Key::ListedType, {}, listTip()},
                    {Key::Weight, {}, QObject::tr("Its share of the probability, on any scale.")}},
        .mostRows = limits::listed,
        .pasteReplaces = true,
        .rows = [list](const Description& spec) { return list(spec) ? list(spec)->size() : 0; },
        .add = [owner](Description& spec, std::size_t row) { addType(spec, owner, row); },
        .remove = [owner](Description& spec, std::size_t row) { removeType(spec, owner, row); },
        .columnHeadings =
            [list](const Description& spec) {
                return QStringList{listHeading(*list(spec)), QObject::tr("Weight")};
            },
        .implied = [](const Description&, Field) { return QStringLiteral("1"); }};
}

GridShape listedActionsShape(std::size_t player) {
    return {
        .name = QObject::tr("listed actions"),
        .rowName = QObject::tr("action"),
        .owner = player,
        .columns = {{Key::ListedAction, {}, listTip()}},
        .mostRows = limits::listed,
        .pasteReplaces = true,
        .rows =
            [player](const Description& spec) {
                return player < spec.players.size() ? spec.players[player].listedActions.size() : 0;
            },
        .add = [player](Description& spec, std::size_t row) { addAction(spec, player, row); },
        .remove = [player](Description& spec, std::size_t row) { removeAction(spec, player, row); },
        .columnHeadings =
            [player](const Description& spec) {
                return QStringList{listHeading(spec.players[player].listedActions)};
            }};
}

GridShape payoffMatrixShape(std::size_t player) {
    return matrixShape(
        {.name = QObject::tr("payoff matrix"),
         .rowName = QObject::tr("action"),
         .owner = player,
         .columns = {{Key::MatrixEntry, {}, QObject::tr("An action of the other player.")}}},
        [player](auto& spec) { return payoffAs<MatrixSpec>(spec, player); },
        [player](const Description& spec) { return actionWords(spec, player); },
        [player](const Description& spec) { return actionWords(spec, opponentOf(spec, player)); },
        "0");
}

GridShape jointTableShape() {
    return matrixShape(
        {.name = QObject::tr("joint table"),
         .rowName = QObject::tr("type"),
         .columns = {{Key::Joint, {}, QObject::tr("A type of the second player.")}}},
        [](auto& spec) { return jointAs<MatrixSpec>(spec); },
        [](const Description& spec) { return typeWords(spec, 0); },
        [](const Description& spec) { return typeWords(spec, opponentOf(spec, 0)); }, "1");
}

GridShape seedByTypeShape(std::size_t player) {
    const auto each = [player](auto& spec) { return seedAs<EachSpec>(spec, player); };
    const auto types = [player](const Description& spec) { return typeWords(spec, player); };
    return {
        .name = QObject::tr("seeds by type"),
        .rowName = QObject::tr("type"),
        .owner = player,
        .columns = {{Key::SeedEach, QObject::tr("Action"),
                     QObject::tr("A formula. To mix, use draw, which is uniform on [0, 1].")}},
        .rows =
            [each](const Description& spec) { return each(spec) ? each(spec)->types.size() : 0; },
        .rowHeadings = [types](const Description& spec) { return asHeadings(types(spec)); },
        .implied = [](const Description&, Field) { return QObject::tr("mixed, in pieces"); },
        .refit = [=](Description& spec) { each(spec)->types.resize(types(spec).size(), "t"); },
        .needsRefit =
            [=](const Description& spec) {
                const std::size_t count = types(spec).size();
                return count > 0 && count != each(spec)->types.size();
            }};
}

} // namespace riposte::app
