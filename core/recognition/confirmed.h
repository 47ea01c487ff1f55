#pragma once

#include <riposte/recognition/recognition.h>

// Recognition that is held to more evidence than it was made from.
namespace riposte::recognition {

/// As recognise(), for an equilibrium whose measures and errors are known. No measure is recognised
/// as a number outside its error.
Recognition recogniseWithin(const Engine& engine, const Profile& equilibrium,
                            std::span<const double> measures, std::span<const double> errors,
                            const std::stop_token& stop);

/// Gives equilibria between those of a sweep, which must outlive the call. It is asked once at
/// most, and only if there is a formula to check. Empty if one of them could not be found.
using FreshEquilibria = std::function<std::optional<std::vector<SweptEquilibrium>>()>;

/// As recogniseSweep(), keeping only the formulas that hold at the fresh values too. A formula with
/// enough terms passes through any few values, and only others can show that it means nothing.
Recognition recogniseBetween(std::string_view parameter,
                             std::span<const SweptEquilibrium> equilibria,
                             const std::function<Engine(double)>& engineAt,
                             const FreshEquilibria& fresh, const std::stop_token& stop);

} // namespace riposte::recognition
