#pragma once

#include "io/formula/formula.h"
#include "numerical/model/model.h"
#include "numerical/model/program.h"

namespace riposte::io {

/// What the names in a formula stand for.
struct Vocabulary {
    const Scope& scope;
    /// The names that are variables here, unless the scope has a value for them.
    std::vector<std::pair<std::string, numerical::Variable>> variables;
    /// How many other players a primed name stands for.
    std::size_t others = 1;
    /// With more than one, the statistics of them that formulas use are gathered here.
    std::vector<numerical::Statistic>* statistics = nullptr;
};

/// For any operation but a statistic of the others.
numerical::Code codeOf(Op op);

/// Throws InputError with the cause alone.
numerical::Expression expressionOf(const Formula& formula, const Vocabulary& vocabulary);

} // namespace riposte::io
