#pragma once

#include <cstddef>

/// Input past one of these is refused, and a computation that would pass one ends with `limit`.
namespace riposte::limits {

inline constexpr std::size_t fileBytes = std::size_t{64} << 20U;
inline constexpr std::size_t pieces = 1'000'000;
inline constexpr std::size_t bins = 1'000'000;
/// In one expected payoff. Each distinct condition on a and a′ adds one or two a piece.
inline constexpr std::size_t breakpoints = 8'000'000;
inline constexpr std::size_t cases = 64;
inline constexpr std::size_t comparisons = 64;
inline constexpr std::size_t formulaCharacters = 10'000;
inline constexpr std::size_t formulaDepth = 100;
inline constexpr std::size_t parameters = 1'000;
inline constexpr std::size_t measures = 1'000;
inline constexpr std::size_t players = 1'000;
inline constexpr std::size_t roles = 32;
/// A role's listed types, or its listed actions, and the product of the two.
inline constexpr std::size_t listed = 10'000;
inline constexpr std::size_t listedPairs = 1'000'000;
/// In a payoff matrix, or a table of joint weights.
inline constexpr std::size_t matrixEntries = 100'000;
/// The largest size of a number in a game, and the inverse of its narrowest bin.
inline constexpr double magnitude = 1e50;

} // namespace riposte::limits
