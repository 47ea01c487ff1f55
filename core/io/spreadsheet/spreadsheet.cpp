#include <riposte/io/spreadsheet.h>

#include "io/spreadsheet/cells.h"
#include "io/text/encoding.h"
#include "text/text.h"

#include <riposte/analysis/distribution.h>
#include <riposte/io/format.h>
#include <riposte/model/limits.h>

namespace riposte {

std::vector<std::vector<std::string>> readBlock(std::string_view text, DecimalMark mark) {
    const std::string source = "clipboard";
    const std::string decoded = io::decodeText(text, source).text;
    std::vector<io::SheetRow> rows;
    io::MarkEvidence evidence;
    std::size_t count = 0;
    io::forEachRow(decoded, decoded.find('\t') != decoded.npos ? '\t' : ';', source,
                   [&](const io::SheetRow& row) {
                       count += row.cells.size();
                       if (count > 4 * limits::bins)
                           throw InputError(pastLimit("the block", limits::bins, "bin"), source,
                                            row.line);
                       for (const std::string& cell : row.cells)
                           evidence.add(io::CellNumber(cell));
                       if (!row.cells.empty())
                           rows.push_back(row);
                       return true;
                   });
    if (mark == DecimalMark::Detect)
        mark = evidence.mark(DecimalMark::Detect);
    std::vector<std::vector<std::string>> block;
    for (io::SheetRow& row : rows) {
        for (std::string& cell : row.cells) {
            const io::CellNumber number(cell);
            // Formulas have decimal points, so 1.234 stays as it is unless commas are in use.
            const bool typed = mark == DecimalMark::Detect && !evidence.comma && plainNumber(cell);
            if (!number.isNumber() || typed)
                continue;
            const bool oneWay = !number.withPoint || !number.withComma;
            const std::optional<double> value = number.value(
                oneWay ? (number.withPoint ? DecimalMark::Point : DecimalMark::Comma) : mark);
            if (!value)
                throw InputError(io::cellProblem(cell, mark), source, row.line);
            // In a formula, brackets only group.
            if (!cell.starts_with('('))
                cell = exactNumber(*value);
        }
        block.push_back(std::move(row.cells));
    }
    return block;
}

BinsSpec binObservations(std::span<const double> values, std::size_t bins) {
    if (bins > limits::bins)
        throw InputError(pastLimit("the prior", limits::bins, "bin"));
    try {
        const Histogram counts = histogram(values, bins == 0 ? std::nullopt : std::optional(bins));
        BinsSpec spec;
        for (const double edge : counts.edges)
            spec.edges.push_back(exactNumber(edge));
        for (const double count : counts.counts)
            spec.weights.push_back(exactNumber(count));
        return spec;
    } catch (const std::invalid_argument& error) {
        throw InputError(error.what());
    }
}

} // namespace riposte
