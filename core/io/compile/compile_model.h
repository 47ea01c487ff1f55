#pragma once

#include "io/compile/site.h"
#include "numerical/model/model.h"

// The numerical side of prepare(). Everything here throws InputError.
namespace riposte::io {

/// Any game as a model, whose roles do not yet have their scales.
numerical::Model compileModel(Setting& setting);
numerical::Model compileModel(const Description& spec, const Overrides& overrides = {});

/// prepare(), but with the numerical engine even for a game in the paper's class.
PreparedGame prepareNumerically(const Description& spec, const Overrides& overrides = {});

} // namespace riposte::io
