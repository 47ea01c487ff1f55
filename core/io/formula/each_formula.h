#pragma once

#include "io/description.h"
#include "io/formula/formula.h"

#include <concepts>

namespace riposte::io {

/// Calls `visit` on the text of every formula in the parts of a spec, whether or not they are
/// const.
template <class Visit>
class EachFormula {
public:
    explicit EachFormula(Visit visit) : visit_(std::move(visit)) {}

    template <class... Parts>
    void all(Parts&... parts) const {
        (one(parts), ...);
    }

private:
    template <class Part, class... Kinds>
    static constexpr bool is = (std::same_as<std::remove_const_t<Part>, Kinds> || ...);

    template <class Part>
    void one(Part& part) const {
        if constexpr (is<Part, std::string>)
            visit_(part);
        else if constexpr (is<Part, ParameterSpec>)
            all(part.value, part.min, part.max);
        else if constexpr (is<Part, UniformSpec>)
            all(part.lo, part.hi);
        else if constexpr (is<Part, BinsSpec>)
            all(part.edges, part.weights);
        else if constexpr (is<Part, DistributionSpec>)
            all(part.arguments, part.lo, part.hi, part.bins);
        else if constexpr (is<Part, KnownTypeSpec>)
            all(part.value);
        else if constexpr (is<Part, ListedSpec>)
            all(part.values, part.weights);
        else if constexpr (is<Part, CurveSpec>)
            all(part.formula, part.lo, part.hi);
        else if constexpr (is<Part, TableSpec>)
            all(part.alpha, part.beta, part.regions);
        else if constexpr (is<Part, CaseSpec>)
            all(part.when, part.value);
        else if constexpr (is<Part, MatrixSpec>)
            all(part.rows);
        else if constexpr (is<Part, SeedPieceSpec>)
            all(part.upto, part.action);
        else if constexpr (is<Part, SeedPointSpec>)
            all(part.type, part.action);
        else if constexpr (is<Part, EachSpec>)
            all(part.types);
        else if constexpr (is<Part, MeasureSpec>)
            all(part.cases);
        else if constexpr (is<Part, StateSpec>)
            all(part.prior);
        else if constexpr (is<Part, PlayerDescription>)
            all(part.types, part.actionLo, part.actionHi, part.payoff, part.seed, part.count,
                part.actionStep, part.listedActions);
        else if constexpr (is<Part, ReferenceDescription>)
            all(part.equilibrium, part.measures);
        else if constexpr (is<Part, std::pair<std::string, std::string>>)
            all(part.second);
        else
            within(part);
    }

    /// An optional, a variant or a list.
    template <class Holder>
    void within(Holder& holder) const {
        if constexpr (requires { holder.has_value(); }) {
            if (holder)
                one(*holder);
        } else if constexpr (requires { holder.index(); }) {
            std::visit([this](auto& form) { this->one(form); }, holder);
        } else {
            for (auto& part : holder)
                one(part);
        }
    }

    Visit visit_;
};

/// The parameters, by name, that no formula in `parts` uses, either itself or through others.
template <class... Parts>
auto unusedParameters(const std::vector<ParameterSpec>& parameters, const Parts&... parts) {
    std::map<std::string_view, const ParameterSpec*> unused;
    for (const ParameterSpec& parameter : parameters)
        unused[parameter.name] = &parameter;
    std::vector<const ParameterSpec*> reached;
    const EachFormula strike([&](std::string_view text) {
        for (std::string_view token; !text.empty() && !unused.empty();
             text.remove_prefix(token.size())) {
            token = leadingToken(text);
            if (const auto entry = unused.extract(token))
                reached.push_back(entry.mapped());
        }
    });
    strike.all(parts...);
    for (std::size_t next = 0; next < reached.size();)
        strike.all(*reached[next++]);
    return unused;
}

} // namespace riposte::io
