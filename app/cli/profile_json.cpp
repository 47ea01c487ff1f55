#include "profile_json.h"

#include <riposte/io/format.h>

namespace riposte::cli {
namespace {

void writePieces(Json& json, const Role& role, const Strategy& strategy) {
    json.each(strategy.pieces, [&](const Piece& piece) {
        json.object([&] {
            json["from"].number(piece.from);
            json["to"].number(piece.to);
            json["slope"].number(piece.slope);
            json["intercept"].number(piece.intercept);
            if (!role.listedActions.names.empty())
                json["action_name"].text(actionText(role, piece.intercept));
        });
    });
}

void writeFormulaPieces(Json& json, const std::vector<FormulaPiece>& pieces) {
    json.each(pieces, [&](const FormulaPiece& piece) {
        json.object([&] {
            if (!piece.upto.empty())
                json["upto"].text(piece.upto.text);
            json["action"].text(piece.action.text);
        });
    });
}

void writeByMeasure(Json& json, const Engine& engine, const std::vector<double>& values) {
    json.object([&] {
        for (std::size_t i = 0; i < values.size(); ++i)
            json[engine.measureNames()[i]].number(values[i]);
    });
}

} // namespace

std::string_view nameOf(Accuracy accuracy) {
    return accuracy == Accuracy::Exact ? "exact" : "numerical";
}

void addType(Json& json, const Role& role, double position) {
    json["type"].number(role.typeAt(position));
    if (!role.listedTypes.names.empty())
        json["type_name"].text(typeText(role, position));
}

void addAction(Json& json, const Role& role, double action) {
    json["action"].number(action);
    if (!role.listedActions.names.empty())
        json["action_name"].text(actionText(role, action));
}

void addStrategy(Json& json, const Engine& engine, const Strategy& strategy, std::size_t seat,
                 std::size_t count) {
    const Role& role = engine.role(seat);
    json["player"].text(seatName(engine, seat, count));
    json["count"].number(count == engine.roles().size() ? static_cast<double>(role.count) : 1);
    if (role.listedTypes.empty())
        return writePieces(json["pieces"], role, strategy);
    json["mixtures"].each(strategy.pieces.empty() ? std::vector<Mixture>()
                                                  : role.mixtures(strategy),
                          [&](const Mixture& mixture) {
                              json.object([&] {
                                  addType(json, role, role.positionOf(mixture.type));
                                  json["probability"].number(mixture.probability);
                                  writePieces(json["pieces"], role, mixture.actions);
                              });
                          });
}

void writeFormula(Json& json, const StrategyFormula& formula) {
    if (formula.each.size() <= 1)
        return writeFormulaPieces(json, formula.each.empty() ? formula.pieces
                                                             : formula.each.front().pieces);
    json.object([&] {
        json["each"].each(formula.each,
                          [&](const TypeFormula& type) { writeFormulaPieces(json, type.pieces); });
    });
}

void addMeasureFormulas(Json& json, const Engine& engine, const Recognition& formulas) {
    const std::vector<ClosedForm>& forms = formulas.measures;
    if (std::all_of(forms.begin(), forms.end(),
                    [](const ClosedForm& form) { return form.empty(); }))
        return;
    json["measure_formulas"].object([&] {
        for (std::size_t i = 0; i < forms.size(); ++i)
            if (!forms[i].empty())
                json[engine.measureNames()[i]].text(forms[i].text);
    });
}

void writeProfile(Json& json, const Engine& engine, const Candidate& result) {
    const Profile& profile = result.profile;
    const Strategies& strategies = profile.strategies;
    if (strategies.empty())
        return json.null();
    const auto number = [&json](double value) { json.number(value); };
    json.object([&] {
        json["epsilon"].number(profile.epsilon);
        json["epsilon_ex_ante"].number(profile.epsilonExAnte);
        json["accuracy"].text(nameOf(engine.accuracy()));
        if (engine.accuracy() == Accuracy::Numerical)
            json["epsilon_error"].number(profile.epsilonError);
        if (profile.undominated)
            json["undominated"].boolean(*profile.undominated);
        json["strategies"].list(strategies.size(), [&](std::size_t seat) {
            json.object([&] {
                addStrategy(json, engine, strategies[seat], seat, strategies.size());
                if (result.formulas.found())
                    writeFormula(json["formula"], result.formulas.strategies[seat]);
            });
        });
        json["expected_payoffs"].each(profile.expectedPayoffs, number);
        writeByMeasure(json["measures"], engine, result.measures);
        if (!result.payoffErrors.empty()) {
            json["payoff_errors"].each(result.payoffErrors, number);
            writeByMeasure(json["measure_errors"], engine, result.measureErrors);
        }
        if (result.formulas.found())
            json["formula_epsilon"].number(result.formulas.epsilon);
        addMeasureFormulas(json, engine, result.formulas);
        if (!result.method.empty())
            json["method"].text(result.method);
    });
}

} // namespace riposte::cli
