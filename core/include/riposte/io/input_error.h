#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>
#include <tuple>

namespace riposte {

/// A kind of entry in a GameSpec.
enum class Key {
    None,
    // The owner is a parameter.
    ParameterName,
    ParameterValue,
    ParameterMin,
    ParameterMax,
    // The owner is a player. Player and Types stand for the whole of each.
    Player,
    Types,
    TypesLo,
    TypesHi,
    Edge,
    Weight,
    Argument,
    Bins,
    ActionLo,
    ActionHi,
    Alpha,
    Beta,
    // These five are consecutive, in the order of RegionSpec.
    Theta,
    Rho,
    ThetaOther,
    RhoOther,
    Phi,
    When,
    Payoff,
    /// The `upto` of a piece or the type of a point.
    SeedType,
    /// The seed's formula, or the action of a piece or point.
    SeedAction,
    // The owner is a measure.
    MeasureName,
    MeasureWhen,
    MeasureValue,
    // The owner is a player.
    Count,
    /// A KnownTypeSpec's value, or a CurveSpec's formula.
    TypeFormula,
    /// The value or name of a listed type. Its weight is a Weight.
    ListedType,
    /// The value or name of a listed action.
    ListedAction,
    ActionStep,
    /// The row is the entry's number, counted row by row.
    MatrixEntry,
    /// The row is the listed type's number.
    SeedEach,
    // These have no owner.
    StateName,
    /// The formula, or an entry of the table as for MatrixEntry.
    Joint
};

/// The owner of the entries of the state's prior, which have the keys of a player's types.
inline constexpr std::size_t stateOwner = static_cast<std::size_t>(-1);

/// The address of one entry of a GameSpec. Indices start at 0.
struct Field {
    Key key = Key::None;
    /// Which parameter, player or measure.
    std::size_t owner = 0;
    /// Which edge, weight, argument, cut, region, case, piece or point. Otherwise 0.
    std::size_t row = 0;

    bool operator==(const Field&) const = default;
    bool operator<(const Field& other) const {
        return std::tie(key, owner, row) < std::tie(other.key, other.owner, other.row);
    }
};

/// Input that cannot be used. what() is `file:line: cause`, less the parts that are unknown.
class InputError : public std::runtime_error {
public:
    explicit InputError(const std::string& cause, const std::string& file = {},
                        std::size_t line = 0, Field field = {});

    [[nodiscard]] std::string cause() const { return what() + causeStart_; }
    /// From 1, or 0 if there is none.
    [[nodiscard]] std::size_t line() const { return line_; }
    [[nodiscard]] Field field() const { return field_; }

private:
    std::size_t causeStart_;
    std::size_t line_;
    Field field_;
};

} // namespace riposte
