#pragma once

// The released path of this header.
#include <riposte/response/measure.h>
