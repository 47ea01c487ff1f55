#pragma once

#include <riposte/model/interval.h>

#include <array>
#include <span>
#include <string_view>

namespace riposte::numerical {

/// A family's own arguments. A beta distribution's two are followed by the ends of its range.
using FamilyArguments = std::array<double, 4>;

enum class Tail { Lower, Upper };

/// The formulas of one named family, before any truncation. They are asked only within its support.
struct FamilyFormulas {
    std::string_view name;
    std::array<std::string_view, 3> arguments;
    /// What is wrong with the arguments, or null.
    const char* (*fault)(const FamilyArguments&);
    Interval (*support)(const FamilyArguments&);
    /// About one standard deviation to either side of the peak.
    Interval (*bulk)(const FamilyArguments&);
    /// The logarithm of the density is the sum of these two.
    double (*logKernel)(const FamilyArguments&, double x);
    double (*logFactor)(const FamilyArguments&);
    double (*chance)(const FamilyArguments&, Tail, double x);
    /// Null where there is no closed form.
    double (*quantile)(const FamilyArguments&, Tail, double chance);
};

std::span<const FamilyFormulas> familyFormulas();

} // namespace riposte::numerical
