#pragma once

#include "io/compile/site.h"
#include "numerical/model/model.h"

// Payoffs, measures and joint weights for the numerical engine. The model must have its roles, with
// their types and actions, and its state.
namespace riposte::io {

numerical::Rule payoffRule(const Site& site, const numerical::Model& model);
numerical::Rule measureRule(const Site& site, const numerical::Model& model);

/// Before it is normalised.
numerical::Expression jointWeight(const Site& site, const JointSpec& typed,
                                  const numerical::Model& model);

} // namespace riposte::io
