#include "io/spreadsheet/aligned_columns.h"

#include "text/text.h"

#include <algorithm>

namespace riposte::io {
namespace {

/// Removes a character and says how many places it takes: two for those of East Asia.
std::size_t takePlaces(std::string_view& line) {
    const char32_t c = takeCharacter(line);
    return (c >= 0x2E80 && c < 0xD7A4) || (c >= 0xFF01 && c <= 0xFF60) ? 2 : 1;
}

} // namespace

void AlignedColumns::cover(std::string_view line) {
    for (std::size_t place = 0; !line.empty();) {
        const bool blank = line[0] == ' ' || line[0] == '\n';
        const std::size_t end = place + takePlaces(line);
        covered_.resize(std::max(covered_.size(), end));
        for (; place < end; ++place)
            covered_[place] = covered_[place] || !blank;
    }
}

void AlignedColumns::settle(std::string_view heading) {
    AlignedColumns headings;
    headings.cover(heading);
    AlignedColumns values = *this;
    cover(heading);
    headings.covered_.resize(covered_.size());
    values.covered_.resize(covered_.size());

    struct Stretch {
        std::size_t from = 0;
        std::size_t to = 0;
        bool headed = false;
        bool filled = false;
    };
    std::vector<Stretch> stretches;
    for (std::size_t place = 0; place < covered_.size(); ++place) {
        if (!covered_[place])
            continue;
        if (stretches.empty() || stretches.back().to < place)
            stretches.push_back({.from = place});
        Stretch& last = stretches.back();
        last = {last.from, place + 1, last.headed || headings.covered_[place],
                last.filled || values.covered_[place]};
    }
    // One space may lie within a heading or a name, whose second word then stands alone.
    for (std::size_t i = 1; i < stretches.size(); ++i) {
        const Stretch& before = stretches[i - 1];
        Stretch& here = stretches[i];
        if (here.from == before.to + 1 &&
            (!here.filled || !before.filled || (before.headed && !here.headed))) {
            here.filled = here.filled || before.filled;
            here.headed = here.headed || before.headed;
        } else {
            starts_.push_back(here.from);
        }
    }
}

std::vector<std::string> AlignedColumns::cells(std::string_view line) const {
    std::vector<std::string> found;
    found.reserve(starts_.size() + 1);
    std::size_t place = 0;
    for (const std::size_t end : starts_) {
        const std::string_view rest = line;
        while (!line.empty() && place < end)
            place += takePlaces(line);
        found.emplace_back(trimmed(rest.substr(0, rest.size() - line.size())));
    }
    found.emplace_back(trimmed(line));
    for (std::string& cell : found)
        if (cell.size() > 1 && cell.starts_with('"') && cell.ends_with('"'))
            cell = cell.substr(1, cell.size() - 2);
    return found;
}

bool AlignedColumns::parts(const SheetRow& row) const {
    const auto isNumber = [](const std::string& cell) { return CellNumber(cell).isNumber(); };
    const std::vector<std::string> found = cells(row.text);
    const auto last = std::find_if(row.cells.rbegin(), row.cells.rend(), isNumber);
    const auto holdsTwo = [&](const std::string& cell) {
        const std::size_t space = cell.find(' ');
        return space != std::string::npos && isNumber(cell.substr(0, space)) &&
               isNumber(cell.substr(cell.rfind(' ') + 1));
    };
    const auto isLast = [&](const std::string& cell) {
        return cell == *last || (isNumber(cell) && cell.find(*last) != std::string::npos);
    };
    return std::ranges::none_of(found, holdsTwo) && std::ranges::any_of(found, isLast);
}

} // namespace riposte::io
