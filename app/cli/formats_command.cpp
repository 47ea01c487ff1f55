#include "report.h"
#include "terminal.h"

#include <riposte/design/formats.h>

#include <iostream>

namespace riposte::cli {
namespace {

/// A member and its error, both null if there is no number.
void addBounded(Json& json, const std::string& name, std::optional<Bounded> number) {
    const Bounded shown = number.value_or(Bounded{infinity, infinity});
    json[name].number(shown.value);
    json[name + "_error"].number(shown.error);
}

void addFormatPoint(Json& json, const FormatComparison& comparison, const std::string& prefix,
                    const std::optional<FormatPoint>& point) {
    const auto part = [&point](Bounded FormatPoint::*member) {
        return point && point->solved() ? std::optional((*point).*member) : std::nullopt;
    };
    const std::optional<Bounded> revenue = part(&FormatPoint::revenue);
    addBounded(json, prefix + "revenue", revenue);
    addBounded(json, prefix + "surplus", part(&FormatPoint::surplus));
    addBounded(json, prefix + "efficiency", part(&FormatPoint::efficiency));
    if (comparison.form.tender)
        json[prefix + "cost"].number(revenue ? comparison.buyerValue - revenue->value : infinity);
    if (point && !point->solved())
        json[prefix + "failure"].text(point->failure);
}

void addBand(Json& json, const SamplingBand& band) {
    const auto range = [&json](Interval each) {
        json.each(std::array{each.lo, each.hi}, [&json](double end) { json.number(end); });
    };
    json["observations"].number(static_cast<double>(band.observations));
    json["resamples"].number(static_cast<double>(band.resamples));
    json["best_reserve"];
    range(band.bestReserve);
    json["gain"];
    range(band.gain);
    json["reserves"].each(band.reserves, [&json](double reserve) { json.number(reserve); });
    json["revenue"].each(band.revenue, range);
}

void addComparison(Json& json, const FormatComparison& comparison) {
    const auto text = [&json](const std::string& each) { json.text(each); };
    json["cancelled"].boolean(comparison.cancelled);
    addBounded(json, "optimal_revenue", comparison.optimum);
    if (comparison.form.tender) {
        json["buyer_value"].number(comparison.buyerValue);
        json["optimal_cost"].number(comparison.buyerValue - comparison.optimum.value);
    }
    json["formats"].each(comparison.formats, [&](const FormatResult& format) {
        json.object([&] {
            json["name"].text(nameOf(format.rule));
            addFormatPoint(json, comparison, "", format.unreserved);
            addBounded(json, "best_reserve",
                       format.best
                           ? std::optional(Bounded{format.best->reserve, format.reserveError})
                           : std::nullopt);
            addFormatPoint(json, comparison, "best_", format.best);
            json["points"].each(format.points, [&](const FormatPoint& point) {
                json.object([&] {
                    json["reserve"].number(point.reserve);
                    addFormatPoint(json, comparison, "", point);
                });
            });
        });
    });
    if (comparison.band)
        json["sampling"].object([&] { addBand(json, *comparison.band); });
    json["summary"].each(formatsSummary(comparison), text);
    json["warnings"].each(comparison.warnings, text);
}

FormatComparison compareWithProgress(const Request& request, const GameSpec& spec) {
    FormatOptions options = request.formats;
    options.timeLimit = request.solve.timeLimit;
    const Interrupt interrupt;
    ProgressLine progress;
    const auto show = [&progress](const FormatComparison& soFar) {
        progress.show(std::to_string(soFar.done) + " of " + std::to_string(soFar.planned) +
                      " games");
    };
    try {
        return compareFormats(spec, options, show, interrupt.token());
    } catch (const InputError& error) {
        throw InputError(error.cause(), request.file, error.line());
    }
}

} // namespace

ExitStatus runFormats(const Request& request) {
    const Report report(request);
    const FormatComparison comparison = compareWithProgress(request, report.spec());
    if (request.json) {
        report.printJson([&comparison](Json& json) { addComparison(json, comparison); });
        return comparison.cancelled ? Interrupted : Finished;
    }
    if (request.csv) {
        std::cout << formatsCsv(comparison);
    } else {
        const std::vector<std::string> summary = formatsSummary(comparison);
        print("The bidders of: " +
              (report.spec().title.empty() ? request.file : report.spec().title));
        printWrapped(summary.front());
        print();
        printTable(formatsTable(comparison));
        print();
        printWrapped("Efficiency is the share of the possible gains from trade that is realised.");
        std::for_each(summary.begin() + 1, summary.end(), printWrapped);
    }
    for (const std::string& warning : comparison.warnings)
        printError("Warning: " + warning);
    if (comparison.cancelled)
        printError("Cancelled before all the games were solved.");
    return comparison.cancelled ? Interrupted : Finished;
}

} // namespace riposte::cli
