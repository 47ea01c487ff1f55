#include <riposte/design/import.h>

#include "text/text.h"

#include <riposte/io/compile.h>
#include <riposte/io/format.h>

#include <algorithm>
#include <cmath>

namespace riposte {
namespace design {
namespace {

struct Observations {
    std::vector<double> amounts;
    std::vector<std::size_t> sales;
};

const ObservedColumn& usableColumn(const Sheet& sheet, std::size_t number) {
    const auto column = std::ranges::find(sheet.columns, number, &ObservedColumn::number);
    if (column == sheet.columns.end())
        throw InputError("column " + std::to_string(number) + " holds no numbers", sheet.fileName,
                         1);
    if (!column->problem.empty())
        throw InputError(column->problem);
    return *column;
}

/// Rows that lack an appraisal or a sale join `skipped`.
Observations gatherRows(const Sheet& sheet, const ObservedColumn& column,
                        const ImportOptions& options, std::vector<SheetLine>& skipped) {
    const ObservedColumn* scale =
        options.scaleBy == 0 ? nullptr : &usableColumn(sheet, options.scaleBy);
    if (scale == &column)
        throw InputError("a column cannot be scaled by itself", sheet.fileName, 1);
    const bool grouped = options.bids && !sheet.groups.empty();
    const std::ptrdiff_t before = std::ssize(skipped);
    Observations found;
    found.amounts.reserve(column.values.size());
    for (std::size_t i = 0, k = 0; i < column.values.size(); ++i) {
        const std::size_t row = column.rows[i];
        while (scale != nullptr && k < scale->rows.size() && scale->rows[k] < row)
            ++k;
        const bool unscaled =
            scale != nullptr && (k == scale->rows.size() || scale->rows[k] != row);
        if (unscaled || (grouped && sheet.groups[row] == Sheet::noGroup)) {
            skipped.push_back(
                {sheet.lines[row], {}, unscaled ? "nothing to scale by" : "no sale named"});
            continue;
        }
        if (scale != nullptr && scale->values[k] <= 0)
            throw InputError(inQuotes(scale->name) + " is " + exactNumber(scale->values[k]) +
                                 ", and must be above 0 to scale by; correct it, or empty the cell",
                             sheet.fileName, sheet.lines[row]);
        found.amounts.push_back(column.values[i] / (scale == nullptr ? 1 : scale->values[k]));
        if (grouped)
            found.sales.push_back(sheet.groups[row]);
    }
    std::ranges::inplace_merge(skipped, skipped.begin() + before, {}, &SheetLine::line);
    return found;
}

/// The weights add up to `count`, so that they read as numbers of bidders.
BinsSpec binsOfRecovered(const Prior& prior, std::size_t equalBins, std::size_t count) {
    const Interval types = prior.types();
    const std::vector<double> edges =
        equalBins == 0 ? prior.edges() : evenlySpaced(types.lo, types.hi, equalBins + 1);
    double narrowest = infinity;
    for (std::size_t i = 1; i < edges.size(); ++i)
        narrowest = std::min(narrowest, edges[i] - edges[i - 1]);
    const double size = std::max(std::abs(types.lo), std::abs(types.hi));
    const int digits = static_cast<int>(std::clamp(std::log10(size / narrowest) + 4, 6.0, 17.0));
    const auto rounded = [](double number, int to) {
        return exactNumber(compileNumber(decimalNumber(number, to)));
    };
    BinsSpec bins;
    for (std::size_t i = 0; i < edges.size(); ++i) {
        bins.edges.push_back(rounded(edges[i], digits));
        if (i > 0)
            bins.weights.push_back(rounded(
                static_cast<double>(count) * (prior.cdf(edges[i]) - prior.cdf(edges[i - 1])), 6));
    }
    return bins;
}

void makeBins(const Observations& data, std::size_t bidders, const ImportOptions& options,
              ImportedPrior& result) {
    if (!options.bids || (options.bids == BidFormat::SecondPrice && !options.winningOnly)) {
        result.bins = binObservations(data.amounts, options.bins);
        return;
    }
    const RecoveredValues& recovered = result.recovered.emplace(
        recoverValues(data.amounts, {*options.bids, bidders, options.winningOnly}, data.sales));
    result.bins = binsOfRecovered(recovered.prior, options.bins, recovered.bids);
    result.bins.sample = {std::to_string(recovered.bids), nameOf(*options.bids),
                          exactNumber(std::round(recovered.bidders)), options.winningOnly};
    result.warnings.insert(result.warnings.end(), recovered.warnings.begin(),
                           recovered.warnings.end());
    if (options.role && result.game.players.size() > 1)
        result.warnings.emplace_back("The bids were read as those of like bidders, but the game's "
                                     "other roles keep their own priors.");
}

void adoptPrior(const ImportOptions& options, ImportedPrior& result) {
    for (std::size_t i = 0; i < result.game.players.size(); ++i)
        if (options.role.value_or(i) == i)
            setTypes(result.game.players[i], result.bins);
    result.game.reference = {};
    try {
        for (const Note& note : prepare(result.game).notes)
            if (note.warning)
                result.warnings.push_back(note.text);
    } catch (const InputError& error) {
        result.warnings.push_back("With this prior the game needs mending: " + error.cause() + ".");
    }
}

} // namespace
} // namespace design

ImportedPrior importPrior(const Sheet& sheet, const GameSpec& game, const ImportOptions& options) {
    using namespace design;
    const ObservedColumn& column = usableColumn(sheet, options.column);
    ImportedPrior result{.game = game, .skipped = sheet.skipped(column), .warnings = sheet.notes};
    const Observations data = gatherRows(sheet, column, options, result.skipped);
    const std::size_t bidders = options.bids ? prepare(game).engine.players() : 0;
    try {
        makeBins(data, bidders, options, result);
        result.prior = {plainNumbers(result.bins.edges), plainNumbers(result.bins.weights)};
    } catch (const InputError& error) {
        throw InputError(error.cause(), sheet.fileName, 1);
    } catch (const std::invalid_argument& error) {
        throw InputError(error.what(), sheet.fileName, 1);
    }
    if (column.identifier)
        result.warnings.push_back(inQuotes(column.name) +
                                  " seems to number the rows. Is it the right column?");
    adoptPrior(options, result);

    const char* types = options.bids == BidFormat::Tender ? "costs" : "values";
    result.summary = result.recovered
                         ? std::string(types) + " from " + std::to_string(result.recovered->bids) +
                               (options.winningOnly ? " prices" : " bids")
                         : std::to_string(data.amounts.size()) + " values";
    result.summary += " of " + inQuotes(column.name);
    if (options.scaleBy != 0)
        result.summary += " over " + inQuotes(usableColumn(sheet, options.scaleBy).name);
    result.summary += " in " + counted(result.prior.bins(), "bin") + ", with " +
                      std::to_string(sheet.lines.size() - data.amounts.size()) + " missing";
    if (result.recovered && std::round(result.recovered->bidders) != static_cast<double>(bidders))
        result.summary += "; the game keeps its " + counted(bidders, "bidder");
    return result;
}

} // namespace riposte
