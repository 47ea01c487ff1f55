#pragma once

#include <cstddef>
#include <functional>

namespace riposte::analysis {

/// Runs work(0), ..., work(count − 1) on `threads` threads, or on one per core if that is zero.
/// `onDone` is called on the calling thread with each index as it is finished. After an exception
/// from either, no more work is started, and it is thrown again once the threads have ended.
void inParallel(std::size_t count, unsigned threads, const std::function<void(std::size_t)>& work,
                const std::function<void(std::size_t)>& onDone = {});

} // namespace riposte::analysis
