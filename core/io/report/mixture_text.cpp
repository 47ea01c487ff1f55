#include "io/report/mixture_text.h"

#include "analysis/spacing.h"
#include "io/report/latex.h"
#include "model/tolerance.h"
#include "text/fraction.h"
#include "text/text.h"

#include <riposte/io/answer_text.h>
#include <riposte/io/format.h>

#include <cmath>

namespace riposte {
namespace {

/// The parts of a mixture that fit on a line.
constexpr std::size_t mostParts = 6;

/// A single action, or a range of them with no gap and no atom.
struct MixturePart {
    Interval draws;
    Interval actions;
    /// A range that holds much chance and next to no width, as when a solver spreads out the atom
    /// of "just above 0".
    bool narrow = false;

    [[nodiscard]] bool single() const { return actions.width() == 0; }
};

std::vector<MixturePart> mixtureParts(const Role& role, const Mixture& mixture) {
    const double gap = tolerance::numericalAction * role.scale.actions;
    std::vector<MixturePart> parts;
    for (const Piece& piece : mixture.actions.pieces) {
        // Positions far from zero leave slivers of rounding at the ends of a type's draws.
        if (piece.to - piece.from <= tolerance::rounding)
            continue;
        constexpr double muchChance = 0.01;
        const bool narrow =
            piece.slope > 0 && piece.slope <= gap && piece.to - piece.from >= muchChance;
        const MixturePart next{
            {piece.from, piece.to}, {piece.at(piece.from), piece.at(piece.to)}, narrow};
        const bool joins = !parts.empty() && parts.back().narrow == narrow &&
                           (next.single() ? parts.back().actions == next.actions
                                          : !parts.back().single() &&
                                                next.actions.lo - parts.back().actions.hi <= gap);
        if (!joins) {
            parts.push_back(next);
            continue;
        }
        parts.back().draws.hi = next.draws.hi;
        parts.back().actions.hi = next.actions.hi;
    }
    return parts;
}

bool fewChances(const std::vector<MixturePart>& parts) {
    return parts.size() <= mostParts && std::ranges::all_of(parts, &MixturePart::single);
}

/// The distribution function: the chance of this action or a lower one.
double chanceUpTo(const Mixture& mixture, double action) {
    double chance = 0;
    for (const auto& [actions, probability] : mixture.shares())
        if (action >= actions.hi)
            chance += probability;
        else if (action > actions.lo)
            chance += probability * (action - actions.lo) / actions.width();
    return chance;
}

std::string chanceText(double chance) {
    constexpr double largestDenominator = 1000;
    const auto fraction = fractionNear(chance, tolerance::convergence / 100, largestDenominator);
    if (fraction && fraction->numerator > 0 && fraction->denominator > 1)
        return readableNumber(fraction->value());
    // A chance that falls short of one must not read as 1.
    return chance > 0.9999 ? "1 - " + decimalNumber(1 - chance, 2) : decimalNumber(chance, 4);
}

std::string rangePoint(const MixturePart& part, double action) {
    return io::roughly(action, part.actions.width());
}

bool isEven(const Mixture& mixture, const MixturePart& part) {
    return std::ranges::all_of(mixture.actions.pieces, [&part](const Piece& piece) {
        if (piece.from < part.draws.lo || piece.to > part.draws.hi)
            return true;
        const double straight = std::lerp(part.actions.lo, part.actions.hi,
                                          (piece.to - part.draws.lo) / part.draws.width());
        return std::abs(piece.at(piece.to) - straight) <=
               tolerance::numericalAction * part.actions.width();
    });
}

std::string partText(const Role& role, const Mixture& mixture, const MixturePart& part) {
    if (part.single())
        return actionText(role, part.actions.lo, io::estimateDigits);
    if (part.narrow)
        return "about " + io::roughly(part.actions.lo, role.scale.actions);
    const std::string range =
        "from " + rangePoint(part, part.actions.lo) + " to " + rangePoint(part, part.actions.hi);
    return isEven(mixture, part) ? "evenly " + range
                                 : range + " with median " +
                                       rangePoint(part, mixture.actions.at(part.draws.middle()));
}

std::string latexAction(const Role& role, double action) {
    const std::string text = actionText(role, action);
    return role.listedActions.names.empty() ? io::latexNumber(text) : io::latexText(text);
}

/// The distribution function over an even part: "(a + 1)/3 on [0, 1]".
std::string evenPartText(const MixturePart& part, bool latex) {
    const auto number = [latex](const std::string& text) {
        return latex ? io::latexNumber(text) : text;
    };
    const double run = part.actions.width() / part.draws.width();
    const double shift = part.draws.lo * run - part.actions.lo;
    const std::string size = rangePoint(part, std::abs(shift));
    const std::string divisor = io::roughly(run, run);
    const char* minus = latex ? " - " : " − ";
    std::string line =
        size == "0" ? "a" : std::string("a") + (shift > 0 ? " + " : minus) + number(size);
    if (divisor != "1")
        line = latex ? "\\frac{" + line + "}{" + number(divisor) + "}"
                     : (size == "0" ? line : "(" + line + ")") + "/" + divisor;
    return line + (latex ? " \\text{ on } [" : " on [") +
           number(rangePoint(part, part.actions.lo)) + ", " +
           number(rangePoint(part, part.actions.hi)) + "]";
}

/// "F(a) = (a + 1)/3 on [0, 2], with an atom of 1/3 at 0". Empty unless the mixture has a range,
/// and is even over each.
std::string distributionText(const Role& role, const Mixture& mixture, bool latex = false) {
    const std::vector<MixturePart> parts = mixtureParts(role, mixture);
    if (parts.size() > mostParts)
        return {};
    const auto words = [latex](const std::string& text) {
        return latex ? "\\text{" + text + "}" : text;
    };
    std::string ranges;
    std::string atoms;
    for (const MixturePart& part : parts) {
        if (part.single() || part.narrow) {
            const std::string chance = chanceText(part.draws.width());
            const std::string place = partText(role, mixture, part);
            atoms.append(words(atoms.empty() ? ", with an atom of " : " and one of "))
                .append(latex ? io::latexNumber(chance) : chance)
                .append(words(" at "))
                .append(!latex        ? place
                        : part.narrow ? io::latexText(place)
                                      : io::latexNumber(place));
        } else if (isEven(mixture, part)) {
            ranges.append(ranges.empty() ? "F(a) = " : words(" and "))
                .append(evenPartText(part, latex));
        } else {
            return {};
        }
    }
    return ranges.empty() ? ranges : ranges + atoms;
}

std::string latexMixture(const Role& role, const Mixture& mixture) {
    if (std::string text = distributionText(role, mixture, true); !text.empty())
        return text;
    const std::vector<MixturePart> parts = mixtureParts(role, mixture);
    std::vector<std::string> texts;
    texts.reserve(parts.size());
    for (const MixturePart& part : parts)
        texts.push_back((part.single() ? latexAction(role, part.actions.lo)
                                       : io::latexText(partText(role, mixture, part))) +
                        (parts.size() == 1 ? ""
                                           : " \\text{ with probability } " +
                                                 io::latexNumber(chanceText(part.draws.width()))));
    return joined(texts, ",\\; ");
}

std::string listedTypeText(const Role& role, const Mixture& mixture) {
    return typeText(role, role.positionOf(mixture.type));
}

/// "a = 2", or "a is distributed from 0 to 1 with median 0.7".
std::string equation(const std::string& left, const std::string& actions) {
    const bool range = actions.starts_with("from ") || actions.starts_with("evenly ");
    return left + (range ? " is distributed " : " = ") + actions;
}

/// This many types' actions still fit on a line, without their chances.
constexpr std::size_t typesInRow = 12;

/// "types 0 to 3 play 0, 1, (1 or 2), 2". Empty if some type mixes more widely.
std::string actionsInRow(const Role& role, const std::vector<Mixture>& mixtures) {
    std::vector<std::string> texts;
    texts.reserve(mixtures.size());
    for (const Mixture& mixture : mixtures) {
        const std::vector<MixturePart> parts = mixtureParts(role, mixture);
        if (parts.empty() || parts.size() > 2 || !parts.front().single() || !parts.back().single())
            return {};
        const std::string first = actionText(role, parts.front().actions.lo, io::estimateDigits);
        texts.push_back(parts.size() == 1
                            ? first
                            : "(" + first + " or " +
                                  actionText(role, parts.back().actions.lo, io::estimateDigits) +
                                  ")");
    }
    return "types " + listedTypeText(role, mixtures.front()) + " to " +
           listedTypeText(role, mixtures.back()) + " play " + joined(texts, ", ");
}

} // namespace

std::string io::roughly(double value, double size) {
    const double unit = std::pow(10.0, std::floor(std::log10(size)) - 3);
    return decimalNumber(unit > 0 ? std::round(value / unit) * unit : value, 12);
}

std::string mixtureText(const Role& role, const Mixture& mixture) {
    const std::vector<MixturePart> parts = mixtureParts(role, mixture);
    if (parts.size() == 1)
        return partText(role, mixture, parts.front());
    if (parts.size() > mostParts) {
        const Interval taken = mixture.actions.actions();
        const auto point = [&](double action) {
            return role.listedActions.empty() ? rangePoint({{}, taken}, action)
                                              : actionText(role, action);
        };
        return (role.listedActions.empty() ? ""
                                           : "one of " + counted(parts.size(), "action") + " ") +
               "from " + point(taken.lo) + " to " + point(taken.hi) + " with median " +
               point(mixture.actions.at(0.5));
    }
    std::string text;
    for (std::size_t i = 0; i < parts.size(); ++i)
        text.append(i == 0                 ? ""
                    : i + 1 < parts.size() ? ", "
                                           : " or ")
            .append(partText(role, mixture, parts[i]))
            .append(" (chance " + chanceText(parts[i].draws.width()) + ")");
    return text;
}

std::pair<std::string, std::string> mixturePieceText(const Role& role, const Piece& piece,
                                                     int digits) {
    const Interval actions{piece.at(piece.from), piece.at(piece.to)};
    const double chance = piece.to - piece.from;
    if (!(actions.width() > 0))
        return {actionText(role, actions.lo, digits),
                "chance " + (chance == 1 ? "1" : chanceText(chance))};
    std::string line =
        lineText({actions.lo, actions.hi, 1 / piece.slope, -piece.intercept / piece.slope});
    std::ranges::replace(line, 't', 'a');
    return {decimalNumber(actions.lo, digits) + " to " + decimalNumber(actions.hi, digits),
            "F(a) = " + line};
}

bool io::hasFewChances(const Role& role, const Strategy& strategy) {
    return std::ranges::all_of(role.mixtures(strategy), [&role](const Mixture& mixture) {
        return fewChances(mixtureParts(role, mixture));
    });
}

std::vector<std::string> io::distributionRows(const Role& role, const Mixture& mixture) {
    constexpr std::size_t mostChances = 20;
    const std::vector<MixturePart> parts = mixtureParts(role, mixture);
    std::vector<std::string> rows;
    if (fewChances(parts))
        return rows;
    if (!role.listedActions.empty() &&
        (parts.size() <= mostChances || !role.listedActions.names.empty())) {
        for (const MixturePart& part : parts)
            rows.push_back(partText(role, mixture, part) + " (chance " +
                           chanceText(part.draws.width()) + ")");
        return rows;
    }
    constexpr int steps = 5;
    const Interval taken = mixture.actions.actions();
    if (taken.width() <= tolerance::numericalAction * role.scale.actions)
        return rows;
    const analysis::RoundStep step(taken.width() / steps);
    const double first = step.above(taken.lo + taken.width() / 100);
    for (int i = 0; i < 2 * steps; ++i)
        if (const double action = step.times(first + i); action < taken.hi - taken.width() / 100)
            rows.push_back("F(" + decimalNumber(action) +
                           ") = " + decimalNumber(chanceUpTo(mixture, action), 3));
    return rows;
}

std::vector<std::pair<std::string, std::string>>
io::mixtureRows(const Role& role, const Strategy& strategy, std::size_t most) {
    const std::vector<Mixture> mixtures = role.mixtures(strategy);
    std::vector<std::pair<std::string, std::string>> rows;
    for (std::size_t first = 0, last = 0; first < mixtures.size(); first = ++last) {
        const Interval taken = mixtures[first].actions.actions();
        while (mixtures.size() > most && !mixtures[first].mixed() && last + 1 < mixtures.size() &&
               mixtures[last + 1].actions.actions() == taken)
            ++last;
        rows.emplace_back(
            mixtures.size() == 1
                ? "any"
                : listedTypeText(role, mixtures[first]) +
                      (last > first ? " to " + listedTypeText(role, mixtures[last]) : ""),
            mixtureText(role, mixtures[first]));
    }
    if (most = std::max<std::size_t>(most, 2); rows.size() > most + 1) {
        const std::size_t hidden = rows.size() - most;
        const auto gap = rows.begin() + static_cast<std::ptrdiff_t>((most + 1) / 2);
        *gap = {"…", counted(hidden, "more row")};
        rows.erase(gap + 1, gap + static_cast<std::ptrdiff_t>(hidden));
    }
    return rows;
}

std::string io::mixturesSummary(const Role& role, const Strategy& strategy, std::size_t maxTypes) {
    const std::vector<Mixture> mixtures = role.mixtures(strategy);
    if (mixtures.size() == 1) {
        if (std::string text = distributionText(role, mixtures.front()); !text.empty())
            return text;
        const std::string text = mixtureText(role, mixtures.front());
        return role.listedActions.names.empty() ? equation("a", text) : text;
    }
    const auto mixing = static_cast<std::size_t>(std::count_if(
        mixtures.begin(), mixtures.end(), [](const Mixture& each) { return each.mixed(); }));
    if (mixtures.size() > maxTypes && mixtures.size() <= typesInRow)
        if (std::string row = actionsInRow(role, mixtures); !row.empty())
            return row;
    if (mixtures.size() > maxTypes)
        return counted(mixtures.size(), "type") + ", of which " +
               (mixing == 0   ? "none mixes"
                : mixing == 1 ? "1 mixes"
                              : grouped(mixing) + " mix");
    std::vector<std::string> parts;
    parts.reserve(mixtures.size());
    for (const Mixture& mixture : mixtures) {
        const std::string text = distributionText(role, mixture);
        parts.push_back(listedTypeText(role, mixture) + " → " +
                        (text.empty() ? mixtureText(role, mixture) : text));
    }
    return joined(parts, ", ");
}

std::string io::mixturesText(const Role& role, const Strategy& strategy, std::size_t maxTypes) {
    const auto rows = mixtureRows(role, strategy, std::min(maxTypes, role.listedTypes.size()));
    if (role.listedTypes.size() == 1) {
        const std::string text = distributionText(role, role.mixtures(strategy).front());
        return text.empty() ? equation("a", rows.front().second) : text;
    }
    std::vector<std::string> lines;
    lines.reserve(rows.size());
    for (const auto& [type, actions] : rows)
        lines.push_back(type == "…" ? "… " + actions + " …" : equation("a(" + type + ")", actions));
    return joined(lines, "\n");
}

std::string io::mixturesLatex(const Role& role, const Strategy& strategy) {
    const std::vector<Mixture> mixtures = role.mixtures(strategy);
    if (mixtures.size() == 1) {
        const std::string text = latexMixture(role, mixtures.front());
        return text.starts_with("F(a)") ? text : "a = " + text;
    }
    std::vector<std::string> rows;
    rows.reserve(mixtures.size());
    for (const Mixture& mixture : mixtures) {
        const std::string type = listedTypeText(role, mixture);
        rows.push_back("  " + latexMixture(role, mixture) + " & \\text{if } t = " +
                       (role.listedTypes.names.empty() ? latexNumber(type) : latexText(type)));
    }
    return "a(t) = \\begin{cases}\n" + joined(rows, " \\\\\n") + "\n\\end{cases}";
}

} // namespace riposte
