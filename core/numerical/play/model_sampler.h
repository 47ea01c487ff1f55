#pragma once

#include "engine/pointwise.h"
#include "numerical/model/model.h"

namespace riposte::numerical {

/// Monte Carlo's samples of any game. It refers to the model and to what the request refers to.
std::unique_ptr<Sampler> samplerOf(const Model& model, const SampleRequest& request);

} // namespace riposte::numerical
