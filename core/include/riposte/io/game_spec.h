#pragma once

#include <array>
#include <memory>
#include <string>
#include <variant>
#include <vector>

// A game as it was typed. Every number is the text of a formula, which need not be valid: only
// compile() judges it. Where a comment says "optional", empty text means that it is not given.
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

struct BinsSpec {
    std::vector<std::string> edges;
    /// One fewer than the edges.
    std::vector<std::string> weights;
    bool operator==(const BinsSpec&) const = default;
};

struct DistributionSpec {
    /// "beta", "normal", "lognormal" or "exponential".
    std::string family = "beta";
    /// One for each of argumentNames(family).
    std::vector<std::string> arguments{"2", "2"};
    /// The range, which is optional for beta alone.
    std::string lo;
    std::string hi;
    /// Optional.
    std::string bins;
    bool operator==(const DistributionSpec&) const = default;
};

using PriorSpec = std::variant<UniformSpec, BinsSpec, DistributionSpec>;

/// {"p", "q"}, {"mean", "sd"}, {"mu", "sigma"} or {"rate"}. Empty if there is no such family.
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
using PayoffSpec = std::variant<TableSpec, CasesSpec>;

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
/// A formula in t, pieces, or points to join.
using SeedSpec = std::variant<std::string, SeedPiecesSpec, SeedPointsSpec>;

struct PlayerSpec {
    std::string name;
    PriorSpec types;
    /// The action bounds, each optional.
    std::string actionLo;
    std::string actionHi;
    PayoffSpec payoff;
    SeedSpec seed = std::string("t");
    bool operator==(const PlayerSpec&) const = default;
};

struct MeasureSpec {
    std::string name;
    /// A plain formula is a single case.
    CasesSpec cases{CaseSpec{}};
    bool operator==(const MeasureSpec&) const = default;
};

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
    /// One for a symmetric game, two for two roles.
    std::vector<PlayerSpec> players;
    std::vector<MeasureSpec> measures;
    ReferenceSpec reference;
    Origin origin;
    bool operator==(const GameSpec&) const = default;
};

} // namespace riposte
