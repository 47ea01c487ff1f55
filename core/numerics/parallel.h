#pragma once

#include <cstddef>
#include <functional>

namespace riposte::numerics {

/// Runs work(0), ..., work(count − 1) on the calling thread, helped by the idle threads of the one
/// pool, which has a thread for each further core. Unless `threads` is zero, no more than that many
/// work at once, counting those of any calls that `work` makes in turn.
/// `onDone` is called on the calling thread with each index once it is finished. After an exception
/// from either, no more work is started, and it is thrown again once the work in hand has ended.
void inParallel(std::size_t count, unsigned threads, const std::function<void(std::size_t)>& work,
                const std::function<void(std::size_t)>& onDone = {});

} // namespace riposte::numerics
