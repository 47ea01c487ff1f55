#pragma once

#include <riposte/model/interval.h>

#include <array>
#include <optional>
#include <span>
#include <string_view>

namespace riposte::detail {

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
    /// The chance of a bin, times a factor that depends only on the arguments and the range,
    /// however far out in a tail that lies. The families of the enum Family have it, and no others.
    double (*relativeMass)(const FamilyArguments&, Interval range, Interval bin) = nullptr;
    /// What makes the mean infinite unless the range has a top, or null.
    const char* (*meanFault)(const FamilyArguments&) = nullptr;
    /// Whether it is stretched over its range, by default [0, 1], and not truncated to it.
    bool stretched = false;
    /// Which argument, if any, is a kink in the density, and which is the highest value.
    std::optional<std::size_t> kink{};
    std::optional<std::size_t> highest{};
};

/// They start with those of the enum Family, in its order.
std::span<const FamilyFormulas> familyFormulas();

/// Null if there is none.
const FamilyFormulas* familyNamed(std::string_view name);

/// The standard normal value with this chance in the tail beyond it.
double normalQuantile(Tail tail, double chance);

} // namespace riposte::detail
