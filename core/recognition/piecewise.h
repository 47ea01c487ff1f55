#pragma once

#include "recognition/curve.h"
#include "recognition/stretches.h"

namespace riposte::recognition {

/// A guess at a graph, or at one graph for each value of a parameter.
struct Piecewise {
    struct Part {
        Curve action;
        /// Unset in the last.
        std::optional<Curve> upto;
        bool indifferent = false;
    };
    std::vector<Part> parts;

    [[nodiscard]] const Part& partAt(double variable, double parameter) const;
    [[nodiscard]] std::vector<FormulaPiece> written() const;
};

struct GraphAt {
    Graph graph;
    double parameter = 0;
};

/// A formula for each stretch and each cutoff of the graphs. There is one graph, or `names` has a
/// parameter. Throws Cancelled.
std::optional<Piecewise> guessPiecewise(std::span<const GraphAt> graphs, const CurveNames& names,
                                        const std::stop_token& stop);

/// Whether the guess takes the graph's actions, wherever the choice matters.
bool agrees(const Piecewise& guess, const GraphAt& at);

/// A sweep needs this many values: enough to see three coefficients confirmed twice.
inline constexpr std::size_t fewestValues = 5;

/// A formula in the parameter alone. Each sample has the parameter as its variable.
std::optional<Curve> recogniseInParameter(std::span<const Sample> samples, const std::string& name,
                                          Noise noise, const std::stop_token& stop);

} // namespace riposte::recognition
