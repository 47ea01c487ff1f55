#pragma once

#include <array>
#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

// A game as it was typed. Every number is the text of a formula, which need not be valid: only
// prepare() judges it. Where a comment says "optional", empty text means that it is not given.
//
// PriorSpec, PayoffSpec and SeedSpec hold the forms of format 1. Each has an Any... counterpart
// with every form, which the functions at the end of this file read and set.
namespace riposte {

struct ParameterSpec {
    std::string name;
    std::string value = "0";
    /// The ends of its slider, each optional.
    std::string min;
    std::string max;
    bool operator==(const ParameterSpec&) const = default;
};

struct UniformSpec {
    std::string lo = "0";
    std::string hi = "1";
    bool operator==(const UniformSpec&) const = default;
};

/// The observations that were counted into bins, each part optional. The game does not depend on
/// it.
struct SampleSpec {
    std::string size;
    /// If the values were recovered from bids: the auction's rule, and how many bid in each.
    std::string bids;
    std::string bidders;
    bool winningOnly = false;
    bool operator==(const SampleSpec&) const = default;
};

struct BinsSpec {
    std::vector<std::string> edges;
    /// One fewer than the edges.
    std::vector<std::string> weights;
    SampleSpec sample;
    bool operator==(const BinsSpec&) const = default;
};

struct DistributionSpec {
    /// One of familyNames().
    std::string family = "beta";
    /// One for each of argumentNames(family).
    std::vector<std::string> arguments{"2", "2"};
    /// The range, which is optional. An end may be "inf" or "-inf".
    std::string lo;
    std::string hi;
    /// Optional. Without it the prior is the true distribution.
    std::string bins;
    bool operator==(const DistributionSpec&) const = default;
};

using PriorSpec = std::variant<UniformSpec, BinsSpec, DistributionSpec>;

/// A type that is not drawn: a number, or a formula of the state for a player who sees it.
struct KnownTypeSpec {
    /// Optional: without it the player has no type.
    std::string value;
    bool operator==(const KnownTypeSpec&) const = default;
};

/// Listed types or actions: `values`, or else `names`, which stand for 0, 1, 2, ...
struct ListedSpec {
    std::vector<std::string> values;
    std::vector<std::string> names;
    /// For types: one each, or none if they are equally likely.
    std::vector<std::string> weights;

    [[nodiscard]] std::size_t size() const { return names.empty() ? values.size() : names.size(); }
    [[nodiscard]] bool empty() const { return size() == 0; }
    bool operator==(const ListedSpec&) const = default;
};

/// A distribution function or a density, as a formula in t.
struct CurveSpec {
    /// Whether the formula is a `pdf`, rather than a `cdf`.
    bool density = false;
    std::string formula = "t";
    /// An end may be "inf" or "-inf".
    std::string lo = "0";
    std::string hi = "1";
    bool operator==(const CurveSpec&) const = default;
};

using AnyPriorSpec =
    std::variant<UniformSpec, BinsSpec, DistributionSpec, KnownTypeSpec, ListedSpec, CurveSpec>;

/// "beta", "normal", "lognormal", "exponential", "gamma", "weibull", "pareto" and "triangular".
std::vector<std::string> familyNames();

/// Such as {"mean", "sd"} for "normal". Empty if there is no such family.
std::vector<std::string> argumentNames(const std::string& family);

/// θ, ρ, θ′, ρ′ and φ.
using RegionSpec = std::array<std::string, 5>;

/// Equation 1.
struct TableSpec {
    std::string alpha = "0";
    /// One fewer than the regions.
    std::vector<std::string> beta;
    std::vector<RegionSpec> regions{RegionSpec{"0", "0", "0", "0", "0"}};
    bool operator==(const TableSpec&) const = default;
};

struct CaseSpec {
    /// Empty in the last case, and only there.
    std::string when;
    std::string value = "0";
    bool operator==(const CaseSpec&) const = default;
};

using CasesSpec = std::vector<CaseSpec>;
/// `payoff = "..."` is a single case.
using PayoffSpec = std::variant<TableSpec, CasesSpec>;

/// Rows of formulas.
struct MatrixSpec {
    std::vector<std::vector<std::string>> rows;
    bool operator==(const MatrixSpec&) const = default;
};

/// A matrix has a row for each own action, and a column for each of the other player's.
using AnyPayoffSpec = std::variant<TableSpec, CasesSpec, MatrixSpec>;

struct SeedPieceSpec {
    /// Optional in the last piece.
    std::string upto;
    std::string action = "t";
    bool operator==(const SeedPieceSpec&) const = default;
};

struct SeedPointSpec {
    std::string type;
    std::string action;
    bool operator==(const SeedPointSpec&) const = default;
};

using SeedPiecesSpec = std::vector<SeedPieceSpec>;
using SeedPointsSpec = std::vector<SeedPointSpec>;
/// A formula in t, pieces, or points to join. With listed types, an action may also use `draw`.
using SeedSpec = std::variant<std::string, SeedPiecesSpec, SeedPointsSpec>;

/// A seed for each listed type. In these, `upto` and a point's first entry are draws in [0, 1].
struct EachSpec {
    std::vector<SeedSpec> types;
    bool operator==(const EachSpec&) const = default;
};

using AnySeedSpec = std::variant<std::string, SeedPiecesSpec, SeedPointsSpec, EachSpec>;

struct PlayerSpec {
    std::string name;
    PriorSpec types;
    /// The action bounds, each optional.
    std::string actionLo;
    std::string actionHi;
    PayoffSpec payoff;
    SeedSpec seed = std::string("t");
    /// How many play this role. Optional: 2 for a single role, and otherwise 1.
    std::string count;
    /// Optional. It lists the actions from actionLo to actionHi.
    std::string actionStep;
    /// Unless it is empty, it stands in place of the bounds and the step.
    ListedSpec listedActions;
    /// The words for axes and tables, each optional.
    std::string typeLabel;
    std::string actionLabel;
    /// Where set, these stand in place of `types`, `payoff` and `seed`.
    std::optional<AnyPriorSpec> widerTypes;
    std::optional<MatrixSpec> matrix;
    std::optional<EachSpec> seedEach;
    bool operator==(const PlayerSpec&) const = default;
};

struct MeasureSpec {
    std::string name;
    /// A plain formula is a single case.
    CasesSpec cases{CaseSpec{}};
    /// Whether it is taken from every player's side and summed.
    bool total = false;
    bool operator==(const MeasureSpec&) const = default;
};

/// A variable that nobody sees. Types are independent given it.
struct StateSpec {
    std::string name = "v";
    /// Any but a KnownTypeSpec. A CurveSpec is a formula in the state's name.
    AnyPriorSpec prior;
    bool operator==(const StateSpec&) const = default;
};

/// A weight on pairs of types: a formula in t and t′, or for listed types a table with a row for
/// each of the first player's.
using JointSpec = std::variant<std::string, MatrixSpec>;

/// The file's [reference]: where the game comes from and what is known of it. No solver reads it.
struct ReferenceSpec {
    std::string group;
    std::string source;
    /// The known answer, in words.
    std::string answer;
    /// A known equilibrium, a strategy for each player. May be empty.
    std::vector<SeedSpec> equilibrium;
    /// "iterate" or "solve", if that leads from the seeds to this equilibrium.
    std::string foundBy;
    /// Measures by name, each with the formula of its value in that equilibrium.
    std::vector<std::pair<std::string, std::string>> measures;
    /// Unless it is empty, it stands in place of `equilibrium`.
    std::vector<AnySeedSpec> widerEquilibrium;
    bool operator==(const ReferenceSpec&) const = default;
};

/// The text that a spec was read from. It gives errors their lines, and lets a save keep the
/// comments. It is cheap to copy, and plays no part in comparing specs.
struct Origin {
    struct Text;
    std::shared_ptr<const Text> text;
    bool operator==(const Origin& /*other*/) const { return true; }
};

struct GameSpec {
    std::string title;
    std::string description;
    std::vector<ParameterSpec> parameters;
    /// One for each role.
    std::vector<PlayerSpec> players;
    std::vector<MeasureSpec> measures;
    ReferenceSpec reference;
    Origin origin;
    std::optional<StateSpec> state;
    std::optional<JointSpec> joint;
    bool operator==(const GameSpec&) const = default;
};

/// Each part in whichever form it has.
AnyPriorSpec typesOf(const PlayerSpec& player);
AnyPayoffSpec payoffOf(const PlayerSpec& player);
AnySeedSpec seedOf(const PlayerSpec& player);
std::vector<AnySeedSpec> equilibriumOf(const ReferenceSpec& reference);

/// Each stores the part in the member for its form and resets the other, as reading a file does.
void setTypes(PlayerSpec& player, AnyPriorSpec types);
void setPayoff(PlayerSpec& player, AnyPayoffSpec payoff);
void setSeed(PlayerSpec& player, AnySeedSpec seed);
void setEquilibrium(ReferenceSpec& reference, std::vector<AnySeedSpec> equilibrium);

} // namespace riposte
