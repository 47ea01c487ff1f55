#include "numerics/parallel.h"

#include <algorithm>
#include <condition_variable>
#include <exception>
#include <limits>
#include <mutex>
#include <thread>
#include <utility>
#include <vector>

namespace riposte::numerics {
namespace {

/// One call of inParallel. All but `work` is guarded by the pool's mutex.
struct Batch {
    const std::function<void(std::size_t)>& work;
    std::size_t count;
    /// How many more threads may join it, or any batch within it.
    unsigned vacancies;
    /// The batch whose work made this call.
    Batch* outer;
    std::size_t next = 0;
    std::size_t running = 0;
    std::vector<std::size_t> done;
    std::exception_ptr failure;
    std::condition_variable changed;

    [[nodiscard]] bool hasWork() const { return next < count && !failure; }
    [[nodiscard]] bool hasRoom() const {
        return vacancies > 0 && (outer == nullptr || outer->hasRoom());
    }
    void changeVacancies(bool up) {
        for (Batch* each = this; each != nullptr; each = each->outer)
            up ? ++each->vacancies : --each->vacancies;
    }
};

/// The batch that this thread is working on.
thread_local Batch* currentBatch = nullptr;

class Pool {
public:
    Pool() {
        for (unsigned core = 1; core < std::thread::hardware_concurrency(); ++core)
            threads_.emplace_back([this](const std::stop_token& stop) { help(stop); });
    }

    void run(Batch& batch, const std::function<void(std::size_t)>& onDone) {
        std::unique_lock lock(mutex_);
        open_.push_back(&batch);
        if (batch.count > 1 && batch.hasRoom())
            wanted_.notify_all();
        for (std::size_t reported = 0;;) {
            if (onDone && !batch.failure && reported < batch.done.size())
                callUnlocked(lock, batch, onDone, batch.done[reported++]);
            else if (batch.hasWork())
                takeNext(lock, batch);
            else if (batch.running > 0)
                batch.changed.wait(lock);
            else
                break;
        }
        std::erase(open_, &batch);
    }

private:
    using Lock = std::unique_lock<std::mutex>;

    static void callUnlocked(Lock& lock, Batch& batch, const std::function<void(std::size_t)>& call,
                             std::size_t index) {
        lock.unlock();
        try {
            call(index);
            lock.lock();
        } catch (...) {
            lock.lock();
            batch.failure = std::current_exception();
        }
    }

    static void takeNext(Lock& lock, Batch& batch) {
        const std::size_t index = batch.next++;
        ++batch.running;
        Batch* const before = std::exchange(currentBatch, &batch);
        callUnlocked(lock, batch, batch.work, index);
        currentBatch = before;
        --batch.running;
        batch.done.push_back(index);
        batch.changed.notify_one();
    }

    void help(const std::stop_token& stop) {
        Lock lock(mutex_);
        auto found = open_.end();
        const auto findBatch = [&] {
            found = std::ranges::find_if(
                open_, [](const Batch* batch) { return batch->hasWork() && batch->hasRoom(); });
            return found != open_.end();
        };
        while (wanted_.wait(lock, stop, findBatch)) {
            Batch& batch = **found;
            batch.changeVacancies(false);
            takeNext(lock, batch);
            batch.changeVacancies(true);
        }
    }

    std::mutex mutex_;
    std::condition_variable_any wanted_;
    /// The oldest first, so that an outer batch is served before those within it.
    std::vector<Batch*> open_;
    std::vector<std::jthread> threads_;
};

} // namespace

void inParallel(std::size_t count, unsigned threads, const std::function<void(std::size_t)>& work,
                const std::function<void(std::size_t)>& onDone) {
    static Pool pool;
    Batch batch{work, count, threads > 0 ? threads - 1 : std::numeric_limits<unsigned>::max(),
                currentBatch};
    batch.done.reserve(count);
    pool.run(batch, onDone);
    if (batch.failure)
        std::rethrow_exception(batch.failure);
}

} // namespace riposte::numerics
