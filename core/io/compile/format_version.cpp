#include "io/compile/format_version.h"

#include "io/compile/payoffs.h"
#include "io/formula/each_formula.h"
#include "text/text.h"

namespace riposte::io {
namespace {

bool hasNewPrior(const AnyPriorSpec& prior) {
    if (const auto* bins = std::get_if<BinsSpec>(&prior))
        return bins->sample != SampleSpec();
    const auto* named = std::get_if<DistributionSpec>(&prior);
    if (named == nullptr)
        return !std::holds_alternative<UniformSpec>(prior);
    if (named->family == "beta")
        return false;
    const auto open = [](const std::string& end) {
        return trimmed(end).empty() || mentions(plainSigns(end), "inf");
    };
    return open(named->lo) || open(named->hi) ||
           (named->family != "normal" && named->family != "lognormal" &&
            named->family != "exponential");
}

bool hasNewKeys(const Description& spec) {
    const auto byType = [](const AnySeedSpec& seed) {
        return std::holds_alternative<EachSpec>(seed);
    };
    const auto isNew = [&](const PlayerDescription& player) {
        return !player.count.empty() || !player.actionStep.empty() ||
               !player.listedActions.empty() || !player.typeLabel.empty() ||
               !player.actionLabel.empty() || player.matrix() != nullptr || byType(player.seed) ||
               hasNewPrior(player.types);
    };
    return spec.players.size() > 2 || spec.state || spec.joint ||
           std::ranges::any_of(spec.reference.equilibrium, byType) ||
           std::ranges::any_of(spec.players, isNew) ||
           std::ranges::any_of(spec.measures, &MeasureSpec::total);
}

/// Whether a max or min has a single argument.
bool hasLoneExtreme(std::string_view text) {
    std::vector<bool> lone;
    for (std::string_view token, before; !text.empty(); text.remove_prefix(token.size())) {
        token = leadingToken(text);
        if (token == "(")
            lone.push_back(before == "max" || before == "min");
        if (token == "," && !lone.empty())
            lone.back() = false;
        if (token == ")" && !lone.empty()) {
            if (lone.back())
                return true;
            lone.pop_back();
        }
        before = token == " " ? before : token;
    }
    return false;
}

/// Whether a comparison stands inside brackets.
bool hasGroupedCondition(std::string_view text) {
    int open = 0;
    return std::ranges::any_of(text, [&open](char c) {
        open += int{c == '('} - int{c == ')'};
        return open > 0 && (c == '<' || c == '>' || c == '=');
    });
}

bool hasNewWords(const Description& spec) {
    std::vector<std::string> words{"or", "not", "rank", "players", "sum", "mean", "kth", "draw"};
    for (const ParameterSpec& parameter : spec.parameters)
        std::erase(words, parameter.name);
    bool found = false;
    const EachFormula search([&](const std::string& typed) {
        if (found || plainNumber(typed))
            return;
        const std::string text = plainSigns(typed);
        found = text.find("!=") != text.npos || text.find("||") != text.npos ||
                hasLoneExtreme(text) || hasGroupedCondition(text) ||
                std::ranges::any_of(words, [&](const auto& word) { return mentions(text, word); });
    });
    search.all(spec.players, spec.measures);
    return found;
}

bool hasWiderFormulas(const Description& spec) {
    try {
        Setting setting(spec, {});
        for (std::size_t i = 0; i < spec.players.size(); ++i)
            compilePayoff(setting.site(i), spec.players[i].payoff);
        for (std::size_t i = 0; i < spec.measures.size(); ++i)
            compileCases(setting.site(i), spec.measures[i].cases, measureKeys);
    } catch (const OutsideClass&) {
        return true;
    } catch (const InputError&) {
        return false;
    }
    return false;
}

} // namespace

bool needsFormatTwo(const Description& spec) {
    return hasNewKeys(spec) || hasNewWords(spec) || hasWiderFormulas(spec);
}

} // namespace riposte::io
