#include "report.h"

#include "profile_json.h"
#include "terminal.h"

#include <riposte/analysis/by_type.h>
#include <riposte/io/answer_text.h>
#include <riposte/io/format.h>
#include <riposte/io/gallery.h>

#include <cmath>

namespace riposte::cli {
namespace {

/// A strategy of more pieces is shown as a table of types and actions.
constexpr std::size_t piecesListed = 6;
constexpr std::size_t listedTypesShown = 24;

double withoutRounding(const Scale& scale, double payoff) {
    return std::abs(payoff) <= scale.payoffRounding ? 0 : payoff;
}

std::vector<std::string> valueRow(const Engine& engine, const std::string& name, double value,
                                  const std::vector<double>& errors, std::size_t index) {
    // An integral is shown with a margin even where its error is tiny, lest it pass for exact.
    constexpr double leastMargin = 1e-8;
    const bool integrated = engine.accuracy() == Accuracy::Numerical && !engine.finite();
    const double error = index < errors.size() ? errors[index] : 0;
    return {name, numberWithError(value,
                                  std::max(error, integrated ? leastMargin * std::abs(value) : 0))};
}

void printIndented(const std::string& indent, const std::string& lines) {
    std::string text = indent;
    for (const char c : lines)
        text.append(1, c).append(c == '\n' ? indent : "");
    print(text);
}

/// "Strong (2 players)".
std::string seatHeading(const Engine& engine, std::size_t seat, std::size_t count) {
    const std::size_t players = count == engine.roles().size() ? engine.role(seat).count : 1;
    return seatName(engine, seat, count) +
           (players > 1 ? " (" + std::to_string(players) + " players)" : "");
}

} // namespace

GameSpec requestedSpec(const Request& request) {
    GameSpec spec = openGame(request.file);
    std::map<std::size_t, std::string> flags;
    for (const std::string& setting : request.settings) {
        const std::string flag = "--set " + setting.substr(0, 60);
        const std::size_t equals = setting.find('=');
        if (equals == setting.npos)
            throw InputError("the form is NAME=VALUE, as in k=0.5", flag);
        const std::string name = setting.substr(0, equals);
        const auto named = [&name](const ParameterSpec& each) { return each.name == name; };
        const auto found = std::find_if(spec.parameters.begin(), spec.parameters.end(), named);
        if (found == spec.parameters.end()) {
            // This refuses the name, and suggests the nearest.
            compileParameters(spec, {{name, 0}});
            continue;
        }
        found->value = setting.substr(equals + 1);
        flags[static_cast<std::size_t>(found - spec.parameters.begin())] = flag;
    }
    try {
        compileParameters(spec);
    } catch (const InputError& error) {
        if (error.field().key == Key::ParameterValue && flags.contains(error.field().owner))
            throw InputError(error.cause(), flags[error.field().owner]);
        throw;
    }
    return spec;
}

std::string noteText(const Note& note) {
    return (note.warning ? "Warning: " : "Note: ") + note.text;
}

Report::Report(const Request& request)
    : request_(request), spec_(requestedSpec(request)), game_(prepare(spec_)) {}

Candidate Report::measured(const Profile& profile) const {
    Candidate result{profile};
    if (profile.strategies.empty())
        return result;
    for (const auto& [value, error] : engine().measures(profile.strategies)) {
        result.measures.push_back(value);
        result.measureErrors.push_back(error);
    }
    return result;
}

void Report::printJson(const std::function<void(Json&)>& members) const {
    Json::print([&](Json& json) {
        json["title"].text(spec_.title);
        json["parameters"].object([&] {
            for (const Parameter& parameter : game_.parameters)
                json[parameter.name].number(parameter.value);
        });
        json["notes"].each(game_.notes, [&](const Note& note) { json.text(note.text); });
        json["accuracy"].text(nameOf(engine().accuracy()));
        members(json);
    });
}

void Report::addVerdict(Json& json, const Verdict& verdict) {
    json["verdict"].text(verdict.headline);
    json["explanation"].text(verdict.detail);
}

void Report::addResult(Json& json, const Candidate& result) const {
    writeProfile(json["profile"], engine(), result);
    const Strategies& strategies = result.profile.strategies;
    if (request_.byType == 0 || strategies.empty())
        return;
    json["by_type"].list(strategies.size(), [&](std::size_t seat) {
        json.each(payoffsByType(engine(), strategies, seat, request_.byType),
                  [&](const TypePayoff& row) {
                      json.object([&] {
                          addType(json, engine().role(seat), row.type);
                          addAction(json, engine().role(seat), row.action);
                          json["payoff"].number(row.payoff);
                          json["regret"].number(row.regret);
                      });
                  });
    });
}

void Report::printHeading() const {
    std::string values;
    for (std::size_t i = 0; i < game_.parameters.size(); ++i) {
        const Parameter& parameter = game_.parameters[i];
        if (parameter.name == request_.swept)
            continue;
        // In a sweep the others may follow the swept one, so only their formulas hold throughout.
        values.append(values.empty() ? " (" : ", ")
            .append(greekLetters(parameter.name))
            .append(" = ")
            .append(request_.swept.empty() ? readableNumber(parameter.value)
                                           : greekLetters(spec_.parameters[i].value));
    }
    printWrapped((spec_.title.empty() ? request_.file : spec_.title) + values +
                 (values.empty() ? "" : ")"));
    for (const Note& note : game_.notes)
        printWrapped(noteText(note));
}

void Report::printStrategy(const Strategy& strategy, std::size_t seat, std::size_t count,
                           const StrategyFormula* formula) const {
    const Role& role = engine().role(seat);
    if (count > 1)
        print("  " + seatHeading(engine(), seat, count));
    const std::string indent = count > 1 ? "    " : "  ";
    if (strategy.pieces.empty())
        return print(indent + "none");
    if (formula != nullptr && formula->each.size() <= 1)
        print(indent + formulaEquation(role, *formula));
    else if (formula != nullptr)
        for (const TypeFormula& type : formula->each)
            print(indent + formulaText({{}, {type}}));
    if (request_.pieces)
        return printIndented(indent, strategyText(engine(), seat, strategy));
    if (formula != nullptr)
        return;
    if (!role.listedTypes.empty() || strategy.pieces.size() <= piecesListed)
        return printIndented(indent, strategyText(engine(), seat, strategy, listedTypesShown));
    std::vector<std::vector<std::string>> table = strategyTable(role, strategy);
    for (std::vector<std::string>& row : table)
        row.front().insert(0, indent.size() - 2, ' ');
    printTable(table);
    print(indent + "(" + strategySummary(strategy) + ", which --pieces lists)");
}

void Report::printProfile(const std::string& caption, const Candidate& result) const {
    const Profile& profile = result.profile;
    const std::size_t count = profile.strategies.size();
    if (count == 0)
        return;
    print("\n" + caption);
    const bool formula = leadsWithFormula(engine(), result);
    for (std::size_t seat = 0; seat < count; ++seat)
        printStrategy(profile.strategies[seat], seat, count,
                      formula ? &result.formulas.strategies[seat] : nullptr);
    const bool estimate = profile.accuracy == Accuracy::Numerical && std::isfinite(profile.epsilon);
    const std::string error = epsilonText(engine(), profile, profile.epsilonError);
    std::vector<std::vector<std::string>> rows{
        {"ε, worst type", epsilonText(engine(), profile, profile.epsilon) +
                              (!estimate      ? ""
                               : error == "0" ? " (numerical)"
                                              : " ± " + error + " (numerical)")},
        {"ε, ex ante", epsilonText(engine(), profile, profile.epsilonExAnte)}};
    for (std::size_t seat = 0; seat < profile.expectedPayoffs.size(); ++seat)
        rows.push_back(valueRow(
            engine(),
            count == 1 ? "expected payoff" : "payoff of " + seatName(engine(), seat, count),
            withoutRounding(scaleAt(engine(), profile, seat), profile.expectedPayoffs[seat]),
            result.payoffErrors.empty() ? profile.integrationErrors : result.payoffErrors, seat));
    for (std::size_t i = 0; i < result.measures.size(); ++i) {
        rows.push_back(valueRow(engine(), engine().measureNames()[i], result.measures[i],
                                result.measureErrors, i));
        const std::vector<ClosedForm>& forms = result.formulas.measures;
        if (i < forms.size() && !forms[i].empty() && forms[i].readable != rows.back()[1])
            rows.back().push_back("recognised as " + forms[i].readable);
    }
    printTable(rows);
}

void Report::printIndifference(const Profile& profile,
                               std::chrono::steady_clock::time_point started) const {
    const Interrupt interrupt;
    constexpr std::size_t mostRanges = 3;
    const std::size_t count = profile.strategies.size();
    for (std::size_t seat = 0; seat < count; ++seat) {
        const Role& role = engine().role(seat);
        const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - started;
        const std::vector<Indifference> ranges =
            indifference(engine(), profile.strategies, seat,
                         request_.solve.timeLimit - spent.count(), interrupt.token());
        for (std::size_t i = 0; i < std::min(ranges.size(), mostRanges); ++i) {
            print("  For " + indifferentTypesText(role, ranges[i]) +
                  (count > 1 ? " of " + seatName(engine(), seat, count) : "") + ", " +
                  indifferenceText(role, ranges[i]) + " is as good.");
        }
    }
}

void Report::printByType(const Profile& profile) const {
    const std::size_t count = request_.byType == 0 ? 0 : profile.strategies.size();
    const bool exact = engine().accuracy() == Accuracy::Exact;
    const int digits = exact ? 7 : 5;
    const auto payoffText = [&](double payoff) {
        return exact ? readableNumber(payoff) : decimalNumber(payoff, digits);
    };
    for (std::size_t seat = 0; seat < count; ++seat) {
        const Role& role = engine().role(seat);
        const std::vector<Mixture> mixtures = role.mixtures(profile.strategies[seat]);
        print("\n" + seatName(engine(), seat, count) + ", by type");
        std::vector<std::vector<std::string>> rows{
            {typeHeading(role), actionHeading(role), "payoff", "regret"}};
        for (const TypePayoff& row :
             payoffsByType(engine(), profile.strategies, seat, request_.byType))
            rows.push_back(
                {role.listedTypes.size() == 1 ? "any" : typeText(role, row.type, digits),
                 mixtures.empty() ? actionText(role, row.action, digits)
                                  : mixtureText(role, mixtures[static_cast<std::size_t>(row.type)]),
                 payoffText(withoutRounding(scaleAt(engine(), profile, seat), row.payoff)),
                 epsilonText(engine(), profile, row.regret)});
        printTable(rows);
    }
}

void Report::printVerdict(const Verdict& verdict) {
    print("\n" + verdict.headline);
    printWrapped(verdict.detail);
}

ExitStatus Report::cancelled() const {
    if (request_.json)
        printJson([](Json& json) { json["outcome"].text(nameOf(Outcome::Cancelled)); });
    else
        print("Cancelled");
    return Interrupted;
}

} // namespace riposte::cli
