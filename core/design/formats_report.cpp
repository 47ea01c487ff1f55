#include <riposte/design/formats.h>

#include "text/text.h"

#include <riposte/io/format.h>

#include <algorithm>
#include <cmath>

namespace riposte {
namespace design {
namespace {

std::string boundedText(Bounded number) {
    return supportedDecimal(number.value, number.error);
}

std::string errorText(double error) {
    return std::isfinite(error) ? readableEpsilon(error) : "unknown";
}

std::vector<std::string> pointRow(const FormatComparison& comparison, const std::string& name,
                                  const std::string& reserve,
                                  const std::optional<FormatPoint>& point) {
    if (!point || !point->solved())
        return {name, reserve, point ? "not solved" : ""};
    std::vector<std::string> row{name,
                                 reserve,
                                 boundedText(point->revenue),
                                 boundedText(point->surplus),
                                 boundedText(point->efficiency),
                                 errorText(point->revenue.error)};
    if (comparison.form.tender)
        row.insert(row.begin() + 2, boundedText({comparison.buyerValue - point->revenue.value,
                                                 point->revenue.error}));
    return row;
}

/// The row's figures are for this very reserve, so a loosely placed one keeps its digits.
std::string bestReserveText(const FormatResult& format) {
    if (!format.best)
        return "best";
    const double reserve = format.best->reserve;
    if (format.unreserved && reserve == format.unreserved->reserve)
        return "best: none";
    const bool loose = format.reserveError > 1e-5 * std::abs(reserve);
    return "best: " + decimalNumber(reserve, 6) +
           (loose ? " ± " + decimalNumber(format.reserveError, 1) : "");
}

std::string biddersSentence(const FormatComparison& comparison) {
    std::vector<std::string> counts;
    counts.reserve(comparison.form.bidders.size());
    for (const BidderSpec& bidder : comparison.form.bidders)
        counts.push_back(bidder.count);
    const std::string who =
        joined(counts, " + ") + (counts.size() == 1 ? " like," : "") + " risk-neutral ";
    if (!comparison.form.tender)
        return who + "bidders, with independent private values. An unsold item is worth 0.";
    return who + "sellers, with independent private costs. A buyer who awards nothing pays " +
           decimalNumber(comparison.buyerValue) + " elsewhere.";
}

/// Names the formats that no other clearly beats.
std::string winnerSentence(const FormatComparison& comparison) {
    const FormatPoint* top = nullptr;
    bool all = true;
    for (const FormatResult& format : comparison.formats) {
        if (!format.best || !format.best->solved())
            all = false;
        else if (top == nullptr || format.best->revenue.value > top->revenue.value)
            top = &*format.best;
    }
    if (top == nullptr)
        return {};
    std::vector<std::string> names;
    for (const FormatResult& format : comparison.formats)
        if (format.best && format.best->solved() &&
            top->revenue.value - format.best->revenue.value <=
                top->revenue.error + format.best->revenue.error + 1e-9 * top->revenue.value)
            names.push_back(nameOf(format.rule));
    const std::string last = names.back();
    names.pop_back();
    const std::string verb = comparison.form.tender ? " save" : " earn";
    const double shortfall = comparison.optimum.value - top->revenue.value;
    const bool optimal = shortfall <= comparison.optimum.error + top->revenue.error;
    return std::string(all ? "With the best reserves, " : "Of those solved, ") +
           (names.empty()
                ? last + verb + "s most"
                : joined(names, ", ") + " and " + last + verb + " the same, within their errors") +
           (optimal ? ". No mechanism does better."
                    : ": " + decimalNumber(100 * shortfall / comparison.optimum.value, 2) +
                          "% less than the optimum.");
}

std::string bandSentence(const SamplingBand& band) {
    const auto range = [](Interval each) {
        return decimalNumber(each.lo, 3) + " and " + decimalNumber(each.hi, 3);
    };
    return "The prior rests on " + counted(band.observations, "observation") +
           ". In 90% of resamples the best second-price reserve lies between " +
           range(band.bestReserve) + ", and the one given here gains between " + range(band.gain) +
           " over none." + (band.gain.lo <= 0 ? " The data do not show that a reserve pays." : "");
}

} // namespace
} // namespace design

std::string nameOf(PaymentRule rule) {
    return rule == PaymentRule::FirstPrice    ? "first-price"
           : rule == PaymentRule::SecondPrice ? "second-price"
                                              : "all-pay";
}

std::vector<std::vector<std::string>> formatsTable(const FormatComparison& comparison) {
    using namespace design;
    const bool tender = comparison.form.tender;
    std::vector<std::vector<std::string>> rows{{"Format", "Reserve", tender ? "Saving" : "Revenue",
                                                "Bidders' surplus", "Efficiency",
                                                tender ? "Error of saving" : "Error of revenue"}};
    for (const FormatResult& format : comparison.formats) {
        rows.push_back(pointRow(comparison, nameOf(format.rule), "none", format.unreserved));
        rows.push_back(pointRow(comparison, "", bestReserveText(format), format.best));
    }
    rows.push_back({"optimum", "", boundedText(comparison.optimum), "", "",
                    errorText(comparison.optimum.error)});
    if (tender) {
        rows.front().insert(rows.front().begin() + 2, "Cost");
        rows.back().insert(rows.back().begin() + 2,
                           boundedText({comparison.buyerValue - comparison.optimum.value,
                                        comparison.optimum.error}));
    }
    return rows;
}

std::vector<std::string> formatsSummary(const FormatComparison& comparison) {
    using namespace design;
    std::vector<std::string> sentences{biddersSentence(comparison)};
    if (comparison.leastBid > 0)
        sentences.push_back("Some values are below 0, so even with no reserve a bid must reach " +
                            exactNumber(comparison.leastBid) + ".");
    if (const std::string winner = winnerSentence(comparison); !winner.empty())
        sentences.push_back(winner);
    if (comparison.band)
        sentences.push_back(bandSentence(*comparison.band));
    return sentences;
}

std::string formatsCsv(const FormatComparison& comparison) {
    const auto cells = [](Bounded number) {
        return "," + exactNumber(number.value) + "," + exactNumber(number.error);
    };
    std::string csv = "format,reserve,best,revenue,revenue_error,surplus,surplus_error,efficiency,"
                      "efficiency_error,epsilon,failure\n";
    for (const FormatResult& format : comparison.formats)
        for (const FormatPoint& point : format.points) {
            csv += nameOf(format.rule) + "," + exactNumber(point.reserve) +
                   (format.best && format.best->reserve == point.reserve ? ",1" : ",0");
            csv += point.solved()
                       ? cells(point.revenue) + cells(point.surplus) + cells(point.efficiency) +
                             "," + exactNumber(point.epsilon) + ",\n"
                       : ",,,,,,,," + csvText(point.failure) + "\n";
        }
    return csv + "optimum,," + cells(comparison.optimum) + ",,,,,,\n";
}

} // namespace riposte
