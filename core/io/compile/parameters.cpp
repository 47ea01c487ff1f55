#include "io/compile/parameters.h"

#include "io/formula/each_formula.h"
#include "io/game_file/origin.h"
#include "text/text.h"

#include <riposte/io/format.h>
#include <riposte/model/limits.h>

#include <cmath>

namespace riposte {
namespace io {
namespace {

/// Works out each parameter after those that it names. The recursion is no deeper than the limit
/// on parameters.
class ParameterResolver {
public:
    ParameterResolver(const Description& spec, const Overrides& overrides)
        : spec_(spec), overrides_(overrides), done_(spec.parameters.size()) {
        for (std::size_t i = 0; i < spec.parameters.size(); ++i) {
            const std::string& name = spec.parameters[i].name;
            atField(spec, {Key::ParameterName, i}, [&] { checkParameterName(name); });
            if (!indices_.emplace(name, i).second)
                failAt(spec, {Key::ParameterName, i}, "two parameters have this name");
            scope_[name] = 0;
        }
    }

    Scope resolveAll() {
        for (std::size_t i = 0; i < done_.size(); ++i)
            resolve(i);
        return std::move(scope_);
    }

private:
    void resolve(std::size_t index) {
        if (done_[index])
            return;
        const ParameterSpec& parameter = spec_.parameters[index];
        const Field field{Key::ParameterValue, index};
        if (const auto given = overrides_.find(parameter.name); given != overrides_.end()) {
            if (!std::isfinite(given->second))
                failAt(spec_, field, "the value given is not finite");
            scope_[parameter.name] = given->second;
        } else {
            refuseCycle(index);
            path_.push_back(index);
            for (const std::size_t other : dependencies(field))
                resolve(other);
            path_.pop_back();
            scope_[parameter.name] =
                atField(spec_, field, [&] { return evaluateNumber(parameter.value, scope_); });
        }
        done_[index] = true;
    }

    /// Only the indices are kept, so that a long chain does not hold every parsed formula at once.
    [[nodiscard]] std::vector<std::size_t> dependencies(Field field) const {
        const std::string& text = spec_.parameters[field.owner].value;
        std::vector<std::size_t> others;
        for (const Token& token : atField(spec_, field, [&] { return parseFormula(text, scope_); }))
            if (const auto found = indices_.find(token.name); found != indices_.end())
                others.push_back(found->second);
        return others;
    }

    void refuseCycle(std::size_t index) const {
        auto step = std::find(path_.begin(), path_.end(), index);
        if (step == path_.end())
            return;
        std::string cycle;
        for (int shown = 0; step != path_.end() && shown < 6; ++step, ++shown)
            cycle += spec_.parameters[*step].name + " → ";
        failAt(spec_, {Key::ParameterValue, index},
               "it depends on itself, in the cycle " + cycle + (step == path_.end() ? "" : "… → ") +
                   spec_.parameters[index].name);
    }

    const Description& spec_;
    const Overrides& overrides_;
    std::map<std::string, std::size_t> indices_;
    std::vector<bool> done_;
    std::vector<std::size_t> path_;
    Scope scope_;
};

/// Marks the parameters that the formula names, and those on which they depend.
void markWhole(const Description& spec, std::string_view formula,
               std::vector<Parameter>& parameters) {
    for (std::size_t i = 0; i < parameters.size() && !formula.empty(); ++i)
        if (!parameters[i].whole && mentions(formula, parameters[i].name)) {
            parameters[i].whole = true;
            markWhole(spec, spec.parameters[i].value, parameters);
        }
}

/// The text of the k in each kth(a′, k) of a formula, which need not be valid.
std::string placesIn(std::string_view formula) {
    std::string places;
    if (!mentions(formula, "kth"))
        return places;
    enum class Bracket { Other, Term, Place };
    std::vector<Bracket> open;
    for (std::string_view token, before; !formula.empty(); formula.remove_prefix(token.size())) {
        token = leadingToken(formula);
        if (token == "(")
            open.push_back(before == "kth" ? Bracket::Term : Bracket::Other);
        else if (token == ")" && !open.empty())
            open.pop_back();
        else if (token == "," && !open.empty() && open.back() == Bracket::Term)
            open.back() = Bracket::Place;
        if (std::ranges::find(open, Bracket::Place) != open.end())
            places += token;
        before = token == " " ? before : token;
    }
    return places;
}

} // namespace

Scope scopeOf(std::span<const Parameter> parameters) {
    Scope scope;
    for (const Parameter& parameter : parameters)
        scope[parameter.name] = parameter.value;
    return scope;
}

void requireParameter(const Description& spec, const std::string& name) {
    std::vector<std::string> names;
    for (const ParameterSpec& parameter : spec.parameters) {
        if (parameter.name == name)
            return;
        names.push_back(parameter.name);
    }
    std::string hint = suggestion(name, names);
    if (hint.empty() && names.size() <= 10)
        hint = names.empty() ? "; it has none" : "; it has " + joined(names, ", ");
    failAt(spec, {}, "the game has no parameter " + inQuotes(name) + hint);
}

} // namespace io

std::vector<Parameter> compileParameters(const Description& spec, const Overrides& overrides) {
    if (spec.parameters.size() > limits::parameters)
        io::failAt(spec, {Key::ParameterName, limits::parameters},
                   pastLimit("the game", limits::parameters, "parameter"));
    for (const auto& entry : overrides)
        io::requireParameter(spec, entry.first);
    const io::Scope scope = io::ParameterResolver(spec, overrides).resolveAll();
    std::vector<Parameter> parameters;
    for (std::size_t i = 0; i < spec.parameters.size(); ++i) {
        const ParameterSpec& typed = spec.parameters[i];
        const auto end = [&](Key key, const std::string& text, double otherwise) {
            return io::atField(spec, {key, i}, [&] {
                return trimmed(text).empty() ? otherwise : io::evaluateNumber(text, scope, true);
            });
        };
        const Interval range{end(Key::ParameterMin, typed.min, -infinity),
                             end(Key::ParameterMax, typed.max, infinity)};
        if (range.lo > range.hi)
            io::failAt(spec, {Key::ParameterMax, i},
                       readableNumber(range.hi) + " is below the min, " + readableNumber(range.lo));
        parameters.push_back({typed.name, scope.at(typed.name), range});
    }
    const io::EachFormula markPlaces(
        [&](const std::string& text) { io::markWhole(spec, io::placesIn(text), parameters); });
    markPlaces.all(spec.measures);
    for (const PlayerDescription& player : spec.players) {
        io::markWhole(spec, player.count, parameters);
        markPlaces.all(player.payoff);
    }
    return parameters;
}

} // namespace riposte
