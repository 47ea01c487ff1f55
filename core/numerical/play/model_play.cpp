#include "numerical/numerical_engine.h"

#include <stdexcept>

namespace riposte::numerical {

std::unique_ptr<const analysis::Pointwise> NumericalEngine::pointwise() const {
    throw std::range_error("this game cannot be played out");
}

} // namespace riposte::numerical
