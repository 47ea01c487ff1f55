// The commands that judge the seeds: respond, verify and simulate.
#include "profile_json.h"
#include "report.h"
#include "terminal.h"

#include <riposte/io/format.h>

#include <cmath>

namespace riposte::cli {
namespace {

/// What `work` gives, or nothing if it was interrupted.
template <class Work>
auto unlessInterrupted(const Work& work) -> std::optional<decltype(work(std::stop_token()))> {
    const Interrupt interrupt;
    try {
        return work(interrupt.token());
    } catch (const Cancelled&) {
        return {};
    }
}

Step respondToSeeds(const Report& report, const std::stop_token& stop) {
    const std::vector<ExpectedPayoff> payoffs = report.engine().facing(report.seeds());
    Step step{evaluate(payoffs, report.seeds(), stop)};
    for (std::size_t seat = 0; seat < payoffs.size(); ++seat)
        step.responses.push_back(payoffs[seat].respond(report.seeds()[seat], stop));
    return step;
}

void writeResponse(const Report& report, Json& json, const Response& response, std::size_t seat) {
    const Role& role = report.engine().role(seat);
    const auto range = [&](Interval types) {
        // A listed type's positions start just above a whole number.
        json["from"].number(
            role.typeAt(role.listedTypes.empty() ? types.lo : std::floor(types.lo) + 1));
        json["to"].number(role.typeAt(types.hi));
    };
    json.object([&] {
        addStrategy(json, report.engine(), response.strategy, seat, report.seeds().size());
        json["attained"].boolean(response.attained());
        json["unattained"].each(response.unattained, [&](const Unattained& each) {
            json.object([&] {
                range(each.types);
                json["limit"].number(each.limit);
                json["side"].text(each.side == Side::Above ? "above" : "below");
            });
        });
        if (response.unbounded)
            json["unbounded"].object([&] {
                range(response.unbounded->types);
                json["direction"].text(response.unbounded->direction == Side::Above ? "up"
                                                                                    : "down");
            });
        json["explanation"].text(explainResponse(report.engine(), seat, response));
    });
}

/// A prior with a given number of bins is not the smooth one that a formula may be meant for.
std::string binningAdvice(const Report& report) {
    return report.engine().rebinned()
               ? " Binning leaves a small ε even in an equilibrium of the smooth prior: leave out "
                 "bins, or allow for it with --tolerance."
               : "";
}

void printEstimates(const Report& report, const MonteCarloOptions& options, std::size_t seat,
                    const std::vector<Estimate>& estimates) {
    const Engine& engine = report.engine();
    const Role& role = engine.role(seat);
    const bool exact = engine.accuracy() == Accuracy::Exact;
    const Strategy response =
        engine.facing(seat, report.seeds()).respond(report.seeds()[seat]).strategy;
    const std::vector<Mixture> mixtures =
        response.pieces.empty() ? std::vector<Mixture>() : role.mixtures(response);
    const auto action = [&](double value) {
        return role.listedActions.empty() ? decimalNumber(value, exact ? 7 : 5)
                                          : actionText(role, value);
    };
    print("\nMonte Carlo response of " + seatName(engine, seat, report.seeds().size()) + ": " +
          std::to_string(options.samples) + " samples, " +
          exactNumber(std::round(1e8 * options.confidence) / 1e6) + "% ranges");
    std::vector<std::vector<std::string>> rows{{typeHeading(role), actionHeading(role), "low",
                                                "high",
                                                exact ? "exact response" : "numerical response"}};
    for (const auto& [type, best, low, high] : estimates)
        rows.push_back({role.listedTypes.empty()       ? decimalNumber(type)
                        : role.listedTypes.size() == 1 ? "any"
                                                       : typeText(role, type),
                        action(best), action(low), action(high),
                        response.pieces.empty() ? "unbounded"
                        : mixtures.empty()
                            ? action(response.at(type))
                            : mixtureText(role, mixtures[static_cast<std::size_t>(type)])});
    printTable(rows);
}

} // namespace

ExitStatus runRespond(const Request& request) {
    const Report report(request);
    const std::optional<Step> check = unlessInterrupted(
        [&](const std::stop_token& stop) { return respondToSeeds(report, stop); });
    if (!check)
        return report.cancelled();
    const std::vector<Response>& responses = check->responses;
    if (request.json) {
        report.printJson([&](Json& json) {
            if (std::any_of(responses.begin(), responses.end(),
                            [](const Response& each) { return each.unbounded; }))
                json["outcome"].text(nameOf(Outcome::Unbounded));
            report.addResult(json, report.measured(check->profile));
            json["responses"].list(responses.size(), [&](std::size_t seat) {
                writeResponse(report, json, responses[seat], seat);
            });
        });
        return Finished;
    }
    report.printHeading();
    report.printProfile("Seed", report.measured(check->profile));
    report.printByType(check->profile);
    print("\nBest response");
    for (std::size_t seat = 0; seat < responses.size(); ++seat) {
        report.printStrategy(responses[seat].strategy, seat, responses.size());
        printWrapped(explainResponse(report.engine(), seat, responses[seat]));
    }
    return Finished;
}

ExitStatus runVerify(const Request& request) {
    const Report report(request);
    const std::optional<Verification> check = unlessInterrupted([&](const std::stop_token& stop) {
        return verify(report.engine(), report.seeds(),
                      {request.iteration.tolerance, report.game().finerSeeds}, stop);
    });
    if (!check)
        return report.cancelled();
    const bool equilibrium = check->equilibrium;
    Verdict verdict = verdictOf(report.engine(), *check);
    if (!equilibrium)
        verdict.detail += binningAdvice(report);
    if (request.json) {
        report.printJson([&](Json& json) {
            json["equilibrium"].boolean(equilibrium);
            json["tolerance"].number(check->tolerance);
            if (check->finer)
                json["epsilon_resampled"].number(check->finer->epsilon);
            Report::addVerdict(json, verdict);
            report.addResult(json, report.measured(check->profile));
        });
    } else {
        report.printHeading();
        report.printProfile("Seed", report.measured(check->profile));
        report.printByType(check->profile);
        Report::printVerdict(verdict);
    }
    return equilibrium ? Finished : NotEquilibrium;
}

ExitStatus runSimulate(const Request& request) {
    const Report report(request);
    const std::size_t count = report.seeds().size();
    std::vector<std::vector<Estimate>> estimates;
    try {
        const Interrupt interrupt;
        ProgressLine progress;
        for (std::size_t seat = 0; seat < count; ++seat) {
            const auto onProgress = [&](double share) {
                progress.show("Sampling: " + exactNumber(std::floor(100 * (seat + share) / count)) +
                              "%");
            };
            estimates.push_back(simulate(report.engine(), seat, report.seeds(), request.monteCarlo,
                                         onProgress, interrupt.token()));
        }
    } catch (const Cancelled&) {
        return report.cancelled();
    }
    if (request.json) {
        report.printJson([&](Json& json) {
            json["estimates"].list(count, [&](std::size_t seat) {
                json.each(estimates[seat], [&](const Estimate& estimate) {
                    json.object([&] {
                        addType(json, report.engine().role(seat), estimate.type);
                        addAction(json, report.engine().role(seat), estimate.action);
                        json["low"].number(estimate.low);
                        json["high"].number(estimate.high);
                    });
                });
            });
        });
        return Finished;
    }
    report.printHeading();
    for (std::size_t seat = 0; seat < count; ++seat)
        printEstimates(report, request.monteCarlo, seat, estimates[seat]);
    return Finished;
}

} // namespace riposte::cli
