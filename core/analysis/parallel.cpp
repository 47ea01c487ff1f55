#include "analysis/parallel.h"

#include <algorithm>
#include <condition_variable>
#include <exception>
#include <mutex>
#include <thread>
#include <vector>

namespace riposte::analysis {

void inParallel(std::size_t count, unsigned threads, const std::function<void(std::size_t)>& work,
                const std::function<void(std::size_t)>& onDone) {
    const std::size_t workers =
        std::min<std::size_t>(count, threads > 0 ? threads : std::thread::hardware_concurrency());
    if (workers <= 1) {
        for (std::size_t index = 0; index < count; ++index) {
            work(index);
            if (onDone)
                onDone(index);
        }
        return;
    }

    std::mutex mutex;
    std::condition_variable changed;
    std::size_t next = 0;
    std::vector<std::size_t> done;
    done.reserve(count);
    std::exception_ptr failure;
    const auto serve = [&](const std::stop_token& abandoned) {
        std::unique_lock lock(mutex);
        while (next < count && !failure && !abandoned.stop_requested()) {
            const std::size_t index = next++;
            lock.unlock();
            try {
                work(index);
                lock.lock();
                done.push_back(index);
            } catch (...) {
                lock.lock();
                failure = std::current_exception();
            }
            changed.notify_one();
        }
    };
    std::vector<std::jthread> pool;
    pool.reserve(workers);
    for (std::size_t i = 0; i < workers; ++i)
        pool.emplace_back(serve);

    for (std::size_t reported = 0; reported < count; ++reported) {
        std::unique_lock lock(mutex);
        changed.wait(lock, [&] { return failure || done.size() > reported; });
        if (failure)
            std::rethrow_exception(failure);
        const std::size_t index = done[reported];
        lock.unlock();
        if (onDone)
            onDone(index);
    }
}

} // namespace riposte::analysis
