#include "report.h"

#include "terminal.h"

#include <riposte/analysis/landscape.h>
#include <riposte/io/format.h>
#include <riposte/io/gallery.h>
#include <riposte/model/scale.h>

#include <cmath>

namespace riposte::cli {
namespace {

std::string payoffText(const Game& game, std::size_t seat, double payoff) {
    return readableNumber(std::abs(payoff) <= scaleOf(game, seat).payoffRounding ? 0 : payoff);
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

Report::Report(const Request& request)
    : request_(request), spec_(requestedSpec(request)), compiled_(compile(spec_)) {}

void Report::printJson(const std::function<void(Json&)>& members) const {
    Json::print([&](Json& json) {
        json["title"].text(spec_.title);
        json["parameters"].object([&] {
            for (const Parameter& parameter : compiled_.parameters)
                json[parameter.name].number(parameter.value);
        });
        json["notes"].each(compiled_.notes, [&](const Note& note) { json.text(note.text); });
        members(json);
    });
}

void Report::addVerdict(Json& json, const Verdict& verdict) {
    json["verdict"].text(verdict.headline);
    json["explanation"].text(verdict.detail);
}

void Report::addStrategy(Json& json, const Strategy& strategy, std::size_t seat,
                         std::size_t count) const {
    json["player"].text(seatName(game(), seat, count));
    json["pieces"].each(strategy.pieces, [&](const Piece& piece) {
        json.object([&] {
            json["from"].number(piece.from);
            json["to"].number(piece.to);
            json["slope"].number(piece.slope);
            json["intercept"].number(piece.intercept);
        });
    });
}

void Report::addProfile(Json& json, const Profile& profile,
                        std::span<const double> measures) const {
    const Strategies& strategies = profile.strategies;
    json["epsilon"].number(profile.epsilon);
    json["epsilon_ex_ante"].number(profile.epsilonExAnte);
    json["strategies"].list(strategies.size(), [&](std::size_t seat) {
        json.object([&] { addStrategy(json, strategies[seat], seat, strategies.size()); });
    });
    json["expected_payoffs"].each(profile.expectedPayoffs,
                                  [&](double payoff) { json.number(payoff); });
    json["measures"].object([&] {
        for (std::size_t i = 0; i < measures.size(); ++i)
            json[compiled_.measures[i].name].number(measures[i]);
    });
}

void Report::writeProfile(Json& json, const Profile& profile, const std::string& method) const {
    json.object([&] {
        addProfile(json, profile, averages(game(), profile.strategies, compiled_.measures));
        if (!method.empty())
            json["method"].text(method);
    });
}

void Report::addResult(Json& json, const Profile& profile) const {
    if (profile.strategies.empty())
        return json["profile"].null();
    writeProfile(json["profile"], profile);
    if (request_.byType == 0)
        return;
    json["by_type"].list(profile.strategies.size(), [&](std::size_t seat) {
        json.each(byType(profile, seat), [&](const TypePayoff& row) {
            json.object([&] {
                json["type"].number(row.type);
                json["action"].number(row.action);
                json["payoff"].number(row.payoff);
                json["regret"].number(row.regret);
            });
        });
    });
}

std::vector<Report::TypePayoff> Report::byType(const Profile& profile, std::size_t seat) const {
    const Landscape landscape(game(), profile.strategies, seat);
    const Interval types = game().player(seat).prior.types();
    std::vector<TypePayoff> rows;
    for (const double type : evenlySpaced(types.lo, types.hi, request_.byType))
        rows.push_back({type, profile.strategies[seat].at(type), landscape.payoffAt(type),
                        landscape.regretAt(type)});
    return rows;
}

void Report::printHeading() const {
    std::string values;
    for (std::size_t i = 0; i < compiled_.parameters.size(); ++i) {
        const Parameter& parameter = compiled_.parameters[i];
        if (parameter.name == request_.swept)
            continue;
        // In a sweep the others may follow the swept one, so only their formulas hold throughout.
        values.append(values.empty() ? " (" : ", ")
            .append(parameter.name)
            .append(" = ")
            .append(request_.swept.empty() ? readableNumber(parameter.value)
                                           : spec_.parameters[i].value);
    }
    printWrapped((spec_.title.empty() ? request_.file : spec_.title) + values +
                 (values.empty() ? "" : ")"));
    for (const Note& note : compiled_.notes)
        printWrapped("Note: " + note.text);
}

void Report::printStrategy(const Strategy& strategy, std::size_t seat, std::size_t count) const {
    constexpr std::size_t shownPieces = 12;
    if (count > 1)
        print("  " + seatName(game(), seat, count));
    const std::string indent = count > 1 ? "    " : "  ";
    std::string text = indent;
    for (const char c : strategyText(strategy, shownPieces))
        text.append(1, c).append(c == '\n' ? indent : "");
    print(strategy.pieces.empty() ? indent + "none" : text);
}

void Report::printProfile(const std::string& caption, const Profile& profile) const {
    const std::size_t count = profile.strategies.size();
    if (count == 0)
        return;
    print("\n" + caption);
    for (std::size_t seat = 0; seat < count; ++seat)
        printStrategy(profile.strategies[seat], seat, count);
    std::vector<std::vector<std::string>> rows{
        {"ε, worst type", epsilonText(game(), profile.epsilon)},
        {"ε, ex ante", epsilonText(game(), profile.epsilonExAnte)}};
    for (std::size_t seat = 0; seat < profile.expectedPayoffs.size(); ++seat)
        rows.push_back(
            {count == 1 ? "expected payoff" : "payoff of " + seatName(game(), seat, count),
             payoffText(game(), seat, profile.expectedPayoffs[seat])});
    for (const Measure& measure : compiled_.measures)
        rows.push_back(
            {measure.name, readableNumber(average(game(), profile.strategies, measure))});
    printTable(rows);
}

void Report::printByType(const Profile& profile) const {
    const std::size_t count = request_.byType == 0 ? 0 : profile.strategies.size();
    for (std::size_t seat = 0; seat < count; ++seat) {
        print("\n" + seatName(game(), seat, count) + ", by type");
        std::vector<std::vector<std::string>> rows{{"type", "action", "payoff", "regret"}};
        for (const TypePayoff& row : byType(profile, seat))
            rows.push_back({readableNumber(row.type), readableNumber(row.action),
                            payoffText(game(), seat, row.payoff), epsilonText(game(), row.regret)});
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
