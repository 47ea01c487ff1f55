#include "editor/grid/grid_shape.h"

#include "document/fields.h"
#include "document/lists.h"
#include "document/spec_changes.h"

#include <riposte/io/format.h>

#include <QObject>

namespace riposte::app {

namespace {

/// `cases` finds the list in a spec, whether const or not, or gives null.
template <class Find>
GridShape casesShape(GridShape shape, Find cases) {
    shape.rowName = QObject::tr("case");
    shape.mostRows = limits::cases;
    shape.wordy = true;
    shape.rows = [cases](const Description& spec) { return cases(spec) ? cases(spec)->size() : 0; };
    shape.add = [cases](Description& spec, std::size_t row) {
        CasesSpec& list = *cases(spec);
        const std::size_t place = std::min(row + 1, list.size() - 1);
        insertAt(list, place, {countsAreGiven(spec) ? "rank = 1" : "a > a'", list[place].value});
    };
    shape.remove = [cases](Description& spec, std::size_t row) {
        eraseNear(*cases(spec), row);
        cases(spec)->back().when.clear();
    };
    return shape;
}

} // namespace

GridShape payoffTableShape(std::size_t player) {
    const auto table = [player](auto& spec) { return payoffAs<TableSpec>(spec, player); };
    return {.name = QObject::tr("payoff table"),
            .rowName = QObject::tr("region"),
            .owner = player,
            .columns = {{Key::Theta, "θ", QObject::tr("θ multiplies t, the player's own type.")},
                        {Key::Rho, "ρ", QObject::tr("ρ multiplies a, the player's own action.")},
                        {Key::ThetaOther, "θ′", QObject::tr("θ′ multiplies t′, the other's type.")},
                        {Key::RhoOther, "ρ′", QObject::tr("ρ′ multiplies a′, the other's action.")},
                        {Key::Phi, "φ", QObject::tr("φ is the constant term of the payoff.")},
                        {Key::Beta, "β",
                         QObject::tr("β is the value of a + α·a′ at which the region ends. Even "
                                     "regions include their ends, and odd ones do not."),
                         "∞"}},
            .mostRows = limits::cases,
            .rows =
                [table](const Description& spec) {
                    return table(spec) ? table(spec)->regions.size() : 0;
                },
            .add =
                [table](Description& spec, std::size_t row) {
                    TableSpec& edited = *table(spec);
                    const std::string cut =
                        edited.beta.empty() ? "0"
                                            : edited.beta[std::min(row, edited.beta.size() - 1)];
                    insertAt(edited.beta, row, cut);
                    insertAt(edited.regions, row + 1, {"0", "0", "0", "0", "0"});
                },
            .remove =
                [table](Description& spec, std::size_t row) {
                    eraseNear(table(spec)->regions, row);
                    eraseNear(table(spec)->beta, row);
                }};
}

GridShape payoffCasesShape(std::size_t player) {
    return casesShape(
        {.name = QObject::tr("payoff cases"),
         .owner = player,
         .columns = {{Key::When, QObject::tr("When"),
                      QObject::tr("Comparisons such as rank = 1 or a >= r, joined by “and”, “or” "
                                  "and “not”. The first case that holds applies."),
                      QObject::tr("otherwise")},
                     {Key::Payoff, QObject::tr("Payoff"),
                      QObject::tr(
                          "A formula in the player's type t and action a, and the other's t′ and "
                          "a′. Among many others, use max(a′), min, sum, mean or kth(a′, k).")}}},
        [player](auto& spec) { return payoffAs<CasesSpec>(spec, player); });
}

GridShape measureCasesShape(std::size_t measure) {
    return casesShape({.name = QObject::tr("cases of measure %1").arg(measure + 1),
                       .owner = measure,
                       .columns = {{Key::MeasureWhen, QObject::tr("When"),
                                    QObject::tr("Comparisons, joined by “and”, “or” and “not”."),
                                    QObject::tr("otherwise")},
                                   {Key::MeasureValue, QObject::tr("Value"),
                                    QObject::tr("A formula like a payoff, from the first player's "
                                                "side or, with Σ, from each player's.")}}},
                      [measure](auto& spec) {
                          return measure < spec.measures.size() ? &spec.measures[measure].cases
                                                                : nullptr;
                      });
}

GridShape binsShape(std::size_t owner) {
    const auto bins = [owner](auto& spec) { return priorAs<BinsSpec>(spec, owner); };
    return {
        .name = owner == stateOwner ? QObject::tr("bins of the state") : QObject::tr("bins"),
        .rowName = QObject::tr("edge"),
        .owner = owner,
        .columns = {{Key::Edge, QObject::tr("Edge"),
                     QObject::tr("The type at which a bin begins.")},
                    {Key::Weight, QObject::tr("Weight up to the next edge"),
                     QObject::tr("The bin's share of the probability, on any scale. It may be 0."),
                     QObject::tr("end")}},
        .fewestRows = 2,
        .mostRows = limits::bins + 1,
        .pasteReplaces = true,
        .rows =
            [bins](const Description& spec) { return bins(spec) ? bins(spec)->edges.size() : 0; },
        .add =
            [bins](Description& spec, std::size_t row) {
                std::vector<std::string>& edges = bins(spec)->edges;
                std::vector<std::string>& weights = bins(spec)->weights;
                // Halving a bin leaves the distribution as it was.
                if (row + 1 < edges.size() && row < weights.size()) {
                    insertAt(edges, row + 1, halfway(edges[row], edges[row + 1]));
                    weights[row] = halfway("0", weights[row]);
                    insertAt(weights, row, weights[row]);
                    return;
                }
                const auto last = plainNumber(edges.back());
                const auto before = row > 0 ? plainNumber(edges[row - 1]) : std::nullopt;
                edges.push_back(last && before ? readableNumber(2 * *last - *before, 12) : "");
                weights.push_back(weights.empty() ? "1" : weights.back());
            },
        .remove =
            [bins](Description& spec, std::size_t row) {
                eraseNear(bins(spec)->edges, row);
                eraseNear(bins(spec)->weights, row);
            }};
}

GridShape seedPiecesShape(std::size_t player) {
    const auto pieces = [player](auto& spec) { return seedAs<SeedPiecesSpec>(spec, player); };
    return {
        .name = QObject::tr("seed pieces"),
        .rowName = QObject::tr("piece"),
        .owner = player,
        .columns = {{Key::SeedType, QObject::tr("Up to type"),
                     QObject::tr("The highest type of the piece."), QObject::tr("the rest")},
                    {Key::SeedAction, QObject::tr("Action"), QObject::tr("A formula in t.")}},
        .pasteReplaces = true,
        .rows =
            [pieces](const Description& spec) { return pieces(spec) ? pieces(spec)->size() : 0; },
        .add =
            [pieces](Description& spec, std::size_t row) {
                SeedPiecesSpec& list = *pieces(spec);
                const bool inner = row > 0 && !list[row].upto.empty();
                insertAt(
                    list, row,
                    {inner ? halfway(list[row - 1].upto, list[row].upto) : "", list[row].action});
            },
        .remove =
            [pieces](Description& spec, std::size_t row) {
                eraseNear(*pieces(spec), row);
                pieces(spec)->back().upto.clear();
            }};
}

GridShape seedPointsShape(std::size_t player) {
    const auto points = [player](auto& spec) { return seedAs<SeedPointsSpec>(spec, player); };
    return {
        .name = QObject::tr("seed points"),
        .rowName = QObject::tr("point"),
        .owner = player,
        .columns = {{Key::SeedType, QObject::tr("Type"),
                     QObject::tr("Types rise from row to row. A repeated one is a jump.")},
                    {Key::SeedAction, QObject::tr("Action"),
                     QObject::tr("Straight lines join the points.")}},
        .fewestRows = 2,
        .pasteReplaces = true,
        .rows =
            [points](const Description& spec) { return points(spec) ? points(spec)->size() : 0; },
        .add =
            [points](Description& spec, std::size_t row) {
                SeedPointsSpec& list = *points(spec);
                const std::size_t next = std::min(row + 1, list.size() - 1);
                const SeedPointSpec& left = list[next > 0 ? next - 1 : 0];
                insertAt(
                    list, next,
                    {halfway(left.type, list[next].type), halfway(left.action, list[next].action)});
            },
        .remove = [points](Description& spec, std::size_t row) { eraseNear(*points(spec), row); }};
}

} // namespace riposte::app
