// The input is read as observed values, which are binned into a prior, as bids, and as a pasted
// block.
#include "check.h"

#include <riposte/design/import.h>
#include <riposte/io/compile.h>
#include <riposte/io/gallery.h>
#include <riposte/io/spreadsheet.h>

using namespace riposte;

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    const auto mark = static_cast<DecimalMark>(size % 3);
    try {
        readBlock(bytesOf(data, size), mark);
    } catch (const InputError& error) {
        check(error.line() > 0, "an error has a line");
    }
    try {
        for (const ObservedColumn& column : readObservations(bytesOf(data, size), "data", mark)) {
            check(column.values.empty() != column.problem.empty(),
                  "a column has values or a problem");
            const BinsSpec bins = binObservations(column.values, size % 5);
            double total = 0;
            for (const std::string& weight : bins.weights)
                total += compileNumber(weight);
            check(total == static_cast<double>(column.values.size()), "every value is counted");
            GameSpec spec = blankGame();
            spec.players[0].types = bins;
            compile(spec);
        }
    } catch (const InputError& error) {
        check(!error.cause().empty(), "an error has a cause");
    }
    try {
        const Sheet sheet = readSheet(bytesOf(data, size), "data",
                                      {.mark = mark,
                                       .keep = {size % 7},
                                       .skip = {size % 11},
                                       .groupBy = size % 2 == 0 ? "1" : ""});
        const ImportedPrior imported =
            importPrior(sheet, blankGame(),
                        {.column = sheet.columns[sheet.likeliestColumn()].number,
                         .bids = static_cast<BidFormat>(size / 2 % 3),
                         .winningOnly = size % 5 == 0});
        check(std::ranges::is_sorted(imported.skipped, {}, &SheetLine::line),
              "skipped lines are in order");
    } catch (const InputError& error) {
        check(!error.cause().empty(), "an error has a cause");
    }
    return 0;
}
