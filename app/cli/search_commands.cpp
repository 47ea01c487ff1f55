// The commands that look for an equilibrium: iterate, solve and sweep.
#include "report.h"
#include "terminal.h"

#include <riposte/io/format.h>
#include <riposte/io/tables.h>

#include <iostream>

namespace riposte::cli {
namespace {

void printHistory(const Game& game, const std::vector<Step>& history) {
    constexpr std::size_t atEachEnd = 8;
    std::vector<std::vector<std::string>> rows{{"step", "ε", "moved", "strategy"}};
    for (std::size_t i = 0; i < history.size(); ++i) {
        if (i == atEachEnd && history.size() > 2 * atEachEnd + 1) {
            rows.push_back({"…"});
            i = history.size() - atEachEnd;
        }
        rows.push_back({std::to_string(i), epsilonText(game, history[i].profile.epsilon),
                        i == 0 ? "" : readableEpsilon(history[i].distance),
                        profileSummary(game, history[i].profile.strategies)});
    }
    print();
    printTable(rows);
}

std::string equilibriumCaption(std::size_t index, std::size_t count) {
    return count == 1 ? "Equilibrium" : "Equilibrium " + std::to_string(index + 1);
}

void writeSweepRow(const Report& report, Json& json, const SweepRow& row) {
    json.object([&] {
        json["value"].number(row.value);
        json["outcome"].text(row.error.empty() ? nameOf(row.outcome) : "invalid");
        if (!row.error.empty())
            json["error"].text(row.error);
        if (row.profile.strategies.empty())
            return json["profile"].null();
        json["method"].text(row.method);
        json["profile"].object([&] { report.addProfile(json, row.profile, row.measures); });
    });
}

void printSweep(const Report& report, const std::string& parameter,
                const std::vector<SweepRow>& rows) {
    const std::vector<Measure>& measures = report.compiled().measures;
    std::vector<std::vector<std::string>> table{{parameter, "outcome", "ε", "payoffs"}};
    for (const Measure& measure : measures)
        table[0].push_back(measure.name);
    for (const SweepRow& row : rows) {
        std::vector<std::string>& cells = table.emplace_back();
        cells = {decimalNumber(row.value),
                 std::string(row.error.empty() ? nameOf(row.outcome) : "invalid")};
        const std::vector<double>& payoffs = row.profile.expectedPayoffs;
        if (payoffs.empty())
            continue;
        cells.push_back(epsilonText(report.game(), row.profile.epsilon));
        cells.push_back(decimalNumber(payoffs[0]) +
                        (payoffs.size() > 1 ? ", " + decimalNumber(payoffs[1]) : ""));
        for (const double value : row.measures)
            cells.push_back(decimalNumber(value));
    }
    report.printHeading();
    print();
    printTable(table);
    print();
    for (std::size_t i = 0; i < measures.size(); ++i)
        for (const Goal goal : {Goal::Highest, Goal::Lowest})
            if (const std::optional<std::size_t> best = bestRow(rows, i, goal))
                print((goal == Goal::Highest ? "Highest " : "Lowest ") + measures[i].name + ": " +
                      decimalNumber(rows[*best].measures[i]) + " at " + parameter + " = " +
                      decimalNumber(rows[*best].value));
    if (!std::all_of(rows.begin(), rows.end(), [](const SweepRow& row) { return row.met(); }))
        print("Only the rows marked \"converged\" reached their ε, and only they are compared.");
}

} // namespace

ExitStatus runIterate(const Request& request) {
    const Report report(request);
    const Iteration iteration = [&] {
        const Interrupt interrupt;
        ProgressLine progress;
        std::size_t steps = 0;
        const auto onStep = [&](const Step& step) {
            progress.show("Step " + std::to_string(steps++) +
                          ": ε = " + readableEpsilon(step.profile.epsilon));
        };
        return iterate(report.game(), report.seeds(), request.iteration, onStep, interrupt.token());
    }();
    const Verdict verdict = verdictOf(report.game(), iteration);
    const Profile none;
    const Profile& last = iteration.history.empty() ? none : iteration.history.back().profile;
    if (request.json) {
        report.printJson([&](Json& json) {
            json["outcome"].text(nameOf(iteration.outcome));
            Report::addVerdict(json, verdict);
            json["iterations"].number(static_cast<double>(iteration.iterations()));
            json["period"].number(static_cast<double>(iteration.period));
            if (iteration.outcome == Outcome::Cycle)
                json["cycle_start"].number(static_cast<double>(iteration.cycleStart));
            report.addResult(json, last);
            json["equilibria"].each(iteration.equilibria,
                                    [&](const Profile& each) { report.writeProfile(json, each); });
            json["history"].each(iteration.history, [&](const Step& step) {
                report.writeProfile(json, step.profile);
            });
        });
        return Finished;
    }
    report.printHeading();
    printHistory(report.game(), iteration.history);
    for (std::size_t i = 0; i < iteration.equilibria.size(); ++i)
        report.printProfile(equilibriumCaption(i, iteration.equilibria.size()),
                            iteration.equilibria[i]);
    if (iteration.equilibria.empty())
        report.printProfile("Last step", last);
    report.printByType(iteration.equilibria.empty() ? last : iteration.equilibria.front());
    Report::printVerdict(verdict);
    return Finished;
}

ExitStatus runSolve(const Request& request) {
    const Report report(request);
    const Solution solution = [&] {
        const Interrupt interrupt;
        ProgressLine progress;
        const auto onImprovement = [&](const Candidate& best) {
            progress.show("Searching: ε = " + readableEpsilon(best.profile.epsilon));
        };
        return solve(report.game(), report.seeds(), request.solve, onImprovement,
                     interrupt.token());
    }();
    const Verdict verdict = verdictOf(report.game(), solution);
    const std::vector<Candidate>& found = solution.equilibria;
    if (request.json) {
        report.printJson([&](Json& json) {
            json["outcome"].text(nameOf(solution.outcome));
            Report::addVerdict(json, verdict);
            json["method"].text(solution.best.method);
            json["target"].number(solution.target);
            report.addResult(json, solution.best.profile);
            json["equilibria"].each(found, [&](const Candidate& each) {
                report.writeProfile(json, each.profile, each.method);
            });
        });
        return Finished;
    }
    report.printHeading();
    for (std::size_t i = 0; i < found.size(); ++i)
        report.printProfile(equilibriumCaption(i, found.size()), found[i].profile);
    if (found.empty())
        report.printProfile("Best profile found", solution.best.profile);
    report.printByType(solution.best.profile);
    Report::printVerdict(verdict);
    return Finished;
}

ExitStatus runSweep(const Request& request) {
    const Report report(request);
    const std::vector<SweepRow> rows = [&] {
        const Interrupt interrupt;
        ProgressLine progress;
        std::vector<bool> done(request.sweptValues.size());
        const auto onRow = [&](std::size_t index, const SweepRow& /*row*/) {
            done[index] = true;
            progress.show("Solved " + std::to_string(std::count(done.begin(), done.end(), true)) +
                          " of " + std::to_string(done.size()));
        };
        return sweep(sweepSource(report.spec(), request.swept), request.sweptValues,
                     {request.solve}, onRow, interrupt.token());
    }();
    std::size_t invalid = 0;
    for (const SweepRow& row : rows)
        if (!row.error.empty()) {
            printError(row.error + " (at " + request.swept + " = " + decimalNumber(row.value) +
                       ")");
            ++invalid;
        }
    if (invalid == rows.size())
        return BadInput;
    if (request.json) {
        report.printJson([&](Json& json) {
            json["parameter"].text(request.swept);
            json["rows"].each(rows, [&](const SweepRow& row) { writeSweepRow(report, json, row); });
        });
    } else if (request.csv) {
        for (const Note& note : report.compiled().notes)
            printError("Note: " + note.text);
        std::cout << sweepCsv(request.swept, report.game(), report.compiled().measures, rows);
    } else {
        printSweep(report, request.swept, rows);
    }
    return Finished;
}

} // namespace riposte::cli
