#include <riposte/io/spec_edit.h>

#include "io/formula/formula.h"
#include "io/text/text.h"

#include <riposte/io/input_error.h>

#include <charconv>

namespace riposte {
namespace {

/// Changes one name in every part of a spec, and leaves the rest of each formula as it was typed.
class Renamer {
public:
    Renamer(std::string_view from, std::string_view to) : from_(from), to_(to) {}

    void operator()(std::string& formula) const {
        if (formula.find(from_) == std::string::npos)
            return;
        std::string renamed;
        for (std::string_view rest = formula; !rest.empty();) {
            const std::string_view token = leadingToken(rest);
            rest.remove_prefix(token.size());
            // 2k must not become the number 2e3.
            if (token == from_ && !renamed.empty() &&
                (to_.starts_with('e') || to_.starts_with('E')) &&
                (io::isDigit(renamed.back()) || renamed.back() == '.'))
                renamed += ' ';
            renamed += token == from_ ? to_ : token;
        }
        formula = std::move(renamed);
    }

    void operator()(ParameterSpec& part) const { all(part.value, part.min, part.max); }
    void operator()(UniformSpec& part) const { all(part.lo, part.hi); }
    void operator()(BinsSpec& part) const { all(part.edges, part.weights); }
    void operator()(DistributionSpec& part) const {
        all(part.arguments, part.lo, part.hi, part.bins);
    }
    void operator()(RegionSpec& part) const { all(part[0], part[1], part[2], part[3], part[4]); }
    void operator()(TableSpec& part) const { all(part.alpha, part.beta, part.regions); }
    void operator()(CaseSpec& part) const { all(part.when, part.value); }
    void operator()(SeedPieceSpec& part) const { all(part.upto, part.action); }
    void operator()(SeedPointSpec& part) const { all(part.type, part.action); }
    void operator()(MeasureSpec& part) const { all(part.cases); }
    void operator()(std::pair<std::string, std::string>& measure) const { all(measure.second); }
    void operator()(PlayerSpec& part) const {
        all(part.types, part.actionLo, part.actionHi, part.payoff, part.seed);
    }

    template <class Part>
    void operator()(std::vector<Part>& parts) const {
        for (Part& part : parts)
            (*this)(part);
    }
    template <class... Forms>
    void operator()(std::variant<Forms...>& part) const {
        std::visit(*this, part);
    }
    template <class... Parts>
    void all(Parts&... parts) const {
        ((*this)(parts), ...);
    }

private:
    /// A name, a number with its exponent, or else one character.
    static std::string_view leadingToken(std::string_view text) {
        if (const std::string_view name = io::leadingName(text); !name.empty())
            return name;
        if (io::isDigit(text[0])) {
            double value = 0;
            return {text.data(),
                    std::from_chars(text.data(), text.data() + text.size(), value).ptr};
        }
        std::string_view rest = text;
        io::takeCharacter(rest);
        return text.substr(0, text.size() - rest.size());
    }

    std::string_view from_;
    std::string_view to_;
};

} // namespace

bool mayNameParameter(const GameSpec& spec, std::size_t index, const std::string& name) {
    for (std::size_t i = 0; i < spec.parameters.size(); ++i)
        if (i != index && spec.parameters[i].name == name)
            return false;
    try {
        io::checkParameterName(name);
    } catch (const InputError&) {
        return false;
    }
    return true;
}

void renameInFormulas(GameSpec& spec, const std::string& from, const std::string& to) {
    Renamer(from, to).all(spec.parameters, spec.players, spec.measures, spec.reference.equilibrium,
                          spec.reference.measures);
}

} // namespace riposte
