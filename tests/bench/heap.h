#pragma once

#include <cstddef>
#include <functional>

namespace riposte::bench {

/// The most bytes that `work` holds on the heap at once, on the calling thread, whether or not it
/// touches them.
std::size_t peakBytesOf(const std::function<void()>& work);

/// The most memory that the whole process has resident while `work` runs. It needs Linux, and
/// throws std::runtime_error elsewhere.
std::size_t peakResidentBytesOf(const std::function<void()>& work);

} // namespace riposte::bench
