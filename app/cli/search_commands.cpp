// The commands that look for an equilibrium: iterate, solve and sweep.
#include "profile_json.h"
#include "report.h"
#include "terminal.h"

#include <riposte/io/format.h>
#include <riposte/io/tables.h>
#include <riposte/io/tidy_sweep.h>

#include <iostream>

namespace riposte::cli {
namespace {

void printHistory(const Engine& engine, const std::vector<Step>& history) {
    constexpr std::size_t atEachEnd = 8;
    std::vector<std::vector<std::string>> rows{
        {"step", engine.accuracy() == Accuracy::Exact ? "ε" : "ε (numerical)", "moved",
         "strategy"}};
    for (std::size_t i = 0; i < history.size(); ++i) {
        if (i == atEachEnd && history.size() > 2 * atEachEnd + 1) {
            rows.push_back({"…"});
            i = history.size() - atEachEnd;
        }
        rows.push_back({std::to_string(i),
                        epsilonText(engine, history[i].profile, history[i].profile.epsilon),
                        i == 0 ? "" : readableEpsilon(history[i].distance),
                        profileSummary(engine, history[i].profile.strategies)});
    }
    print();
    printTable(rows);
}

std::string equilibriumCaption(std::size_t index, std::size_t count) {
    return count == 1 ? "Equilibrium" : "Equilibrium " + std::to_string(index + 1);
}

/// A row's own game gives its counts and listed types, which may move with the parameter.
void writeSweepRow(const Report& report, const PreparedSource& source, Json& json,
                   const SweepRow& row) {
    json.object([&] {
        json["value"].number(row.value);
        json["outcome"].text(row.error.empty() ? nameOf(row.outcome) : "invalid");
        if (!row.error.empty())
            json["error"].text(row.error);
        const bool solved = !row.profile.strategies.empty();
        if (solved)
            json["method"].text(row.method);
        if (row.jump)
            json["jump"].each(std::array{row.jump->lo, row.jump->hi},
                              [&](double end) { json.number(end); });
        writeProfile(json["profile"], solved ? source(row.value).engine : report.engine(),
                     {row.profile, {}, row.measures, row.measureErrors, row.payoffErrors});
    });
}

void addTrends(Json& json, const Engine& engine, const std::vector<SweepRow>& rows) {
    json["trends"].object([&] {
        for (std::size_t i = 0; i < engine.measureNames().size(); ++i)
            json[engine.measureNames()[i]].object([&] {
                const Trend trend = measureTrend(rows, i);
                json["level"].boolean(trend.level.has_value());
                if (trend.highest && trend.lowest) {
                    json["highest_at"].number(rows[*trend.highest].value);
                    json["lowest_at"].number(rows[*trend.lowest].value);
                }
            });
    });
}

std::vector<std::string> sweepCells(const Engine& engine, const SweepRow& row) {
    std::vector<std::string> cells{
        decimalNumber(row.value), std::string(row.error.empty() ? nameOf(row.outcome) : "invalid")};
    if (row.profile.expectedPayoffs.empty())
        return cells;
    const auto text = [](const std::optional<Bounded>& number) {
        if (!number)
            return std::string();
        // A bare 0 would pass for the value where it only means that no digit is known.
        constexpr double smallError = 0.005;
        const std::string digits = supportedDecimal(number->value, number->error);
        return digits == "0" && number->error > smallError
                   ? supportedNumber(number->value, number->error)
                   : digits;
    };
    cells.push_back((row.profile.accuracy == Accuracy::Exact ? "" : "≈ ") +
                    epsilonText(engine, row.profile, row.profile.epsilon));
    cells.emplace_back();
    for (std::size_t seat = 0; seat < row.profile.expectedPayoffs.size(); ++seat)
        cells.back().append(seat == 0 ? "" : ", ").append(text(payoffOf(row, seat)));
    for (std::size_t i = 0; i < row.measures.size(); ++i)
        cells.push_back(text(measureOf(row, i)));
    return cells;
}

void printSweep(const Report& report, const std::string& parameter,
                const std::vector<SweepRow>& rows, const Recognition& formulas) {
    const std::vector<std::string>& measures = report.engine().measureNames();
    std::vector<std::vector<std::string>> table{{parameter, "outcome", "ε", "payoffs"}};
    table[0].insert(table[0].end(), measures.begin(), measures.end());
    for (const SweepRow& row : rows)
        table.push_back(sweepCells(report.engine(), row));
    report.printHeading();
    print();
    printTable(table);
    if (!measures.empty())
        print();
    for (std::size_t i = 0; i < measures.size(); ++i)
        for (const std::string& line : measureTrendText(parameter, measures[i], rows, i))
            print(line);
    for (const std::string& line : jumpText(parameter, rows))
        print(line);
    for (const SweepRow& row : rows)
        if (const std::optional<Objection>& objection = row.profile.objection)
            printWrapped("At " + parameter + " = " + decimalNumber(row.value) + ": " +
                         objectionText(report.engine(), *objection, row.profile.strategies.size()));
    if (!std::all_of(rows.begin(), rows.end(), [](const SweepRow& row) { return row.met(); }))
        print("Only the rows marked \"converged\" reached their ε, and only they are compared.");
    std::vector<std::vector<std::string>> recognised;
    if (formulas.found())
        recognised.push_back({formulaSummary(report.engine(), formulas)});
    for (std::size_t i = 0; i < formulas.measures.size(); ++i)
        if (!formulas.measures[i].empty())
            recognised.push_back({measures[i] + " = " + formulas.measures[i].readable});
    if (recognised.empty())
        return;
    print("\nRecognised and checked at these values of " + parameter +
          " and between them, not proved:");
    printTable(recognised);
}

/// A parameter that counts players takes each whole value once.
std::vector<double> sweptValues(const Report& report, const Request& request) {
    for (const Parameter& parameter : report.game().parameters)
        if (parameter.name == request.swept && parameter.whole)
            return wholeValues(request.sweptValues);
    return request.sweptValues;
}

} // namespace

ExitStatus runIterate(const Request& request) {
    const Report report(request);
    const Iteration iteration = [&] {
        const Interrupt interrupt;
        ProgressLine progress;
        std::size_t steps = 0;
        const auto onStep = [&](const Step& step) {
            progress.show("Step " + std::to_string(steps++) + ": " +
                          epsilonPhrase(report.engine(), step.profile));
        };
        IterationOptions options = request.iteration;
        // Whoever asks for a number of steps gets them, however long they take.
        const IterationOptions defaults = defaultIterationOptions(report.engine());
        options.maxIterations = request.maxIterations.value_or(defaults.maxIterations);
        if (!request.maxIterations)
            options.timeLimit = defaults.timeLimit;
        return iterate(report.engine(), report.seeds(), options, onStep, interrupt.token());
    }();
    const Verdict verdict = verdictOf(report.engine(), iteration);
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
            report.addResult(json, report.measured(last));
            json["equilibria"].each(iteration.equilibria, [&](const Profile& each) {
                writeProfile(json, report.engine(), report.measured(each));
            });
            json["history"].each(iteration.history, [&](const Step& step) {
                writeProfile(json, report.engine(), report.measured(step.profile));
            });
        });
        return Finished;
    }
    report.printHeading();
    printHistory(report.engine(), iteration.history);
    for (std::size_t i = 0; i < iteration.equilibria.size(); ++i)
        report.printProfile(equilibriumCaption(i, iteration.equilibria.size()),
                            report.measured(iteration.equilibria[i]));
    if (iteration.equilibria.empty())
        report.printProfile("Last step", report.measured(last));
    report.printByType(iteration.equilibria.empty() ? last : iteration.equilibria.front());
    Report::printVerdict(verdict);
    return Finished;
}

ExitStatus runSolve(const Request& request) {
    const Report report(request);
    const auto started = std::chrono::steady_clock::now();
    const Solution solution = [&] {
        const Interrupt interrupt;
        ProgressLine progress;
        const auto onImprovement = [&](const Candidate& best) {
            progress.show("Searching: " + epsilonPhrase(report.engine(), best.profile));
        };
        return solve(report.engine(), report.seeds(), request.solve, onImprovement,
                     interrupt.token());
    }();
    const Verdict verdict = verdictOf(report.engine(), solution);
    const std::vector<Candidate>& found = solution.equilibria;
    if (request.json) {
        report.printJson([&](Json& json) {
            json["outcome"].text(nameOf(solution.outcome));
            Report::addVerdict(json, verdict);
            json["method"].text(solution.best.method);
            json["target"].number(solution.target);
            report.addResult(json, solution.best);
            json["equilibria"].each(
                found, [&](const Candidate& each) { writeProfile(json, report.engine(), each); });
        });
        return Finished;
    }
    report.printHeading();
    for (std::size_t i = 0; i < found.size(); ++i) {
        report.printProfile(equilibriumCaption(i, found.size()), found[i]);
        report.printIndifference(found[i].profile, started);
    }
    if (found.empty())
        report.printProfile("Best profile found", solution.best);
    report.printByType(solution.best.profile);
    Report::printVerdict(verdict);
    return Finished;
}

ExitStatus runSweep(const Request& request) {
    const Report report(request);
    const PreparedSource source = preparedSource(report.spec(), request.swept);
    const std::vector<double> values = sweptValues(report, request);
    Recognition formulas;
    const std::vector<SweepRow> rows = [&] {
        const Interrupt interrupt;
        ProgressLine progress;
        std::vector<bool> done(values.size());
        const auto onRow = [&](std::size_t index, const SweepRow& /*row*/) {
            done[index] = true;
            progress.show("Solved " + std::to_string(std::count(done.begin(), done.end(), true)) +
                          " of " + std::to_string(done.size()));
        };
        std::vector<SweepRow> solved =
            sweep(source, values, {request.solve}, onRow, interrupt.token());
        try {
            if (!request.csv)
                formulas = sweepFormulas(source, request.swept, solved, {request.solve},
                                         interrupt.token());
            tidySweep(source, request.swept, solved, formulas, interrupt.token());
        } catch (const Cancelled&) {
            formulas = {};
        }
        return solved;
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
            json["rows"].each(
                rows, [&](const SweepRow& row) { writeSweepRow(report, source, json, row); });
            addTrends(json, report.engine(), rows);
            if (formulas.found())
                json["formulas"].each(formulas.strategies, [&](const StrategyFormula& each) {
                    writeFormula(json, each);
                });
            addMeasureFormulas(json, report.engine(), formulas);
        });
    } else if (request.csv) {
        for (const Note& note : report.game().notes)
            printError(noteText(note));
        std::cout << sweepCsv(request.swept, report.engine(), rows);
    } else {
        printSweep(report, request.swept, rows, formulas);
    }
    return Finished;
}

} // namespace riposte::cli
