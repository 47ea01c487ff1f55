#pragma once

#include <algorithm>
#include <cmath>

namespace riposte::detail {

struct Tremble {};

} // namespace riposte::detail
