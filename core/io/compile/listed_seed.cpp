#include "engine/rearranged.h"
#include "io/compile/priors.h"
#include "io/compile/seed.h"
#include "model/tolerance.h"
#include "text/text.h"

#include <riposte/io/format.h>
#include <riposte/model/limits.h>

#include <cmath>

// Seeds for listed types, where each type's action is a function of a uniform draw.
namespace riposte::io {
namespace {

class ListedSeedBuilder {
public:
    ListedSeedBuilder(const Listed& types, Scope scope, std::size_t times)
        : types_(types), scope_(std::move(scope)), times_(times), byType_(types.size()) {}

    Seed build(const AnySeedSpec& spec) {
        std::visit([this](const auto& form) { add(form); }, spec);
        for (std::size_t i = 0; i < byType_.size(); ++i) {
            const auto start = static_cast<double>(i);
            for (const Piece& piece : byType_[i].pieces)
                if (start + piece.to > start + piece.from)
                    seed_.strategy.pieces.push_back(
                        {start + piece.from, start + piece.to, piece.slope, piece.at(-start)});
        }
        return std::move(seed_);
    }

private:
    /// `field` takes the blame, unless it is None.
    void set(std::size_t index, const SeedSpec& spec, Field field = {}) {
        static const Prior evenDraws;
        scope_["t"] = types_.values[index];
        try {
            Seed built = buildSeed(spec, {0, 1}, scope_, {&evenDraws, times_}, "draw");
            pieces_ += built.strategy.pieces.size();
            if (pieces_ > limits::pieces)
                throw InputError(pastLimit("the strategy", limits::pieces, "piece"), {}, 0,
                                 {Key::SeedAction});
            if (built.samplingError)
                seed_.samplingError =
                    std::max(seed_.samplingError.value_or(0), *built.samplingError);
            const auto [lo, hi] = built.strategy.actions();
            byType_[index] = detail::rearranged(std::move(built.strategy),
                                                tolerance::rounding * std::max(-lo, hi));
        } catch (const InputError& error) {
            throw InputError(error.cause(), {}, 0, field.key == Key::None ? error.field() : field);
        }
    }

    void add(const std::string& formula) {
        for (std::size_t i = 0; i < types_.size(); ++i)
            set(i, formula);
    }

    void add(const EachSpec& each) {
        if (each.types.size() != types_.size())
            throw InputError("\"each\" has length " + grouped(each.types.size()) +
                                 ", but the player has " + counted(types_.size(), "type"),
                             {}, 0, {Key::SeedAction});
        for (std::size_t i = 0; i < types_.size(); ++i)
            set(sortedIndex(types_, i), each.types[i], {Key::SeedEach, 0, i});
    }

    /// Pieces and points run over the types, or for a single type over its draws.
    void add(const SeedPiecesSpec& pieces) {
        if (types_.size() == 1)
            return set(0, pieces);
        // Each piece's number stands in for its action, to find the types that it covers.
        SeedPiecesSpec numbered = pieces;
        for (std::size_t i = 0; i < numbered.size(); ++i)
            numbered[i].action = std::to_string(i);
        const Interval span{types_.values.front(), types_.values.back()};
        const Strategy owners =
            buildSeed(numbered, {span.lo - span.width(), span.hi}, scope_).strategy;
        for (std::size_t i = 0; i < types_.size(); ++i) {
            const auto row = static_cast<std::size_t>(owners.at(types_.values[i]));
            set(i, pieces[row].action, {Key::SeedAction, 0, row});
        }
    }

    void add(const SeedPointsSpec& points) {
        if (types_.size() == 1)
            return set(0, points);
        const Strategy line =
            buildSeed(points, {types_.values.front(), types_.values.back()}, scope_).strategy;
        for (std::size_t i = 0; i < types_.size(); ++i)
            byType_[i] = Strategy::linear({0, 1}, 0, line.at(types_.values[i]));
    }

    const Listed& types_;
    Scope scope_;
    std::size_t times_;
    std::vector<Strategy> byType_;
    std::size_t pieces_ = 0;
    Seed seed_;
};

} // namespace

Seed buildRoleSeed(const AnySeedSpec& spec, const Role& role, const Scope& scope,
                   Sampling sampling) {
    if (!role.listedTypes.empty())
        return ListedSeedBuilder(role.listedTypes, scope, sampling.times).build(spec);
    return std::visit(
        [&]<class Form>(const Form& form) -> Seed {
            if constexpr (std::is_same_v<Form, EachSpec>)
                throw InputError("\"each\" is for listed types; write a formula in t", {}, 0,
                                 {Key::SeedAction});
            else
                return buildSeed(form, role.prior.types(), scope, sampling);
        },
        spec);
}

} // namespace riposte::io
