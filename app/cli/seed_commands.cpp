// The commands that judge the seeds: respond, verify and simulate.
#include "report.h"
#include "terminal.h"

#include <riposte/io/format.h>
#include <riposte/model/scale.h>

#include <cmath>

namespace riposte::cli {
namespace {

struct SeedCheck {
    Profile profile;
    std::vector<ExpectedPayoff> payoffs;
    std::vector<Response> responses;
};

/// Empty if it was interrupted.
std::optional<SeedCheck> checkSeeds(const Report& report) {
    const Interrupt interrupt;
    SeedCheck check;
    for (std::size_t seat = 0; seat < report.seeds().size(); ++seat) {
        check.payoffs.emplace_back(report.game(), seat, opponentOf(report.seeds(), seat));
        check.responses.push_back(check.payoffs.back().respond(report.seeds()[seat]));
    }
    try {
        check.profile = evaluate(check.payoffs, report.seeds(), interrupt.token());
    } catch (const Cancelled&) {
        return {};
    }
    return check;
}

void writeResponse(const Report& report, Json& json, const Response& response, std::size_t seat) {
    const auto range = [&json](Interval types) {
        json["from"].number(types.lo);
        json["to"].number(types.hi);
    };
    json.object([&] {
        report.addStrategy(json, response.strategy, seat, report.seeds().size());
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
        json["explanation"].text(explainResponse(report.game(), seat, response));
    });
}

std::string approximationAdvice(const Report& report) {
    for (const Note& note : report.compiled().notes)
        if (note.approximation)
            return " Sampling or binning leaves a small ε even in an exact equilibrium: use "
                   "--tolerance to allow for it.";
    return {};
}

/// Who gains most by deviating, or why the gain has no limit.
std::string worstDeviation(const Report& report, const SeedCheck& check) {
    Regret worst;
    std::string text;
    for (std::size_t seat = 0; seat < check.responses.size(); ++seat) {
        if (check.responses[seat].unbounded)
            return explainResponse(report.game(), seat, check.responses[seat]);
        const Regret regret = check.payoffs[seat].regret(report.seeds()[seat]);
        if (regret.worst <= worst.worst)
            continue;
        worst = regret;
        text = "The gain from deviating is greatest for " +
               seatName(report.game(), seat, check.responses.size()) +
               " at t = " + readableNumber(regret.worstType) + ".";
    }
    return text;
}

} // namespace

ExitStatus runRespond(const Request& request) {
    const Report report(request);
    const std::optional<SeedCheck> check = checkSeeds(report);
    if (!check)
        return report.cancelled();
    const std::vector<Response>& responses = check->responses;
    if (request.json) {
        report.printJson([&](Json& json) {
            if (responses.front().unbounded || responses.back().unbounded)
                json["outcome"].text(nameOf(Outcome::Unbounded));
            report.addResult(json, check->profile);
            json["responses"].list(responses.size(), [&](std::size_t seat) {
                writeResponse(report, json, responses[seat], seat);
            });
        });
        return Finished;
    }
    report.printHeading();
    report.printProfile("Seed", check->profile);
    report.printByType(check->profile);
    print("\nBest response");
    for (std::size_t seat = 0; seat < responses.size(); ++seat) {
        report.printStrategy(responses[seat].strategy, seat, responses.size());
        printWrapped(explainResponse(report.game(), seat, responses[seat]));
    }
    return Finished;
}

ExitStatus runVerify(const Request& request) {
    const Report report(request);
    const std::optional<SeedCheck> check = checkSeeds(report);
    if (!check)
        return report.cancelled();
    const double tolerance = request.iteration.tolerance.value_or(defaultTolerance(report.game()));
    const bool equilibrium = check->profile.epsilon <= tolerance;
    const std::string epsilon = "ε = " + epsilonText(report.game(), check->profile.epsilon);
    const std::string allowed = "The tolerance is " + readableEpsilon(tolerance) + ".";
    const Verdict verdict =
        equilibrium
            ? Verdict{"An equilibrium: " + epsilon, allowed, true}
            : Verdict{"Not an equilibrium: " + epsilon,
                      allowed + " " + worstDeviation(report, *check) + approximationAdvice(report)};
    if (request.json) {
        report.printJson([&](Json& json) {
            json["equilibrium"].boolean(equilibrium);
            json["tolerance"].number(tolerance);
            Report::addVerdict(json, verdict);
            report.addResult(json, check->profile);
        });
    } else {
        report.printHeading();
        report.printProfile("Seed", check->profile);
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
            estimates.push_back(simulate(report.game(), seat, opponentOf(report.seeds(), seat),
                                         request.monteCarlo, onProgress, interrupt.token()));
        }
    } catch (const Cancelled&) {
        return report.cancelled();
    }
    if (request.json) {
        report.printJson([&](Json& json) {
            json["estimates"].list(count, [&](std::size_t seat) {
                json.each(estimates[seat], [&](const Estimate& estimate) {
                    json.object([&] {
                        json["type"].number(estimate.type);
                        json["action"].number(estimate.action);
                        json["low"].number(estimate.low);
                        json["high"].number(estimate.high);
                    });
                });
            });
        });
        return Finished;
    }
    report.printHeading();
    for (std::size_t seat = 0; seat < count; ++seat) {
        const Strategy exact = bestResponse(report.game(), report.seeds(), seat).strategy;
        print("\nMonte Carlo response of " + seatName(report.game(), seat, count) + ": " +
              std::to_string(request.monteCarlo.samples) + " samples, " +
              readableNumber(100 * request.monteCarlo.confidence) + "% ranges");
        std::vector<std::vector<std::string>> rows{
            {"type", "action", "low", "high", "exact response"}};
        for (const auto& [type, action, low, high] : estimates[seat])
            rows.push_back({decimalNumber(type), decimalNumber(action), decimalNumber(low),
                            decimalNumber(high),
                            exact.pieces.empty() ? "unbounded" : decimalNumber(exact.at(type))});
        printTable(rows);
    }
    return Finished;
}

} // namespace riposte::cli
