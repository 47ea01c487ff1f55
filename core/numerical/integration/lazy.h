#pragma once

#include <atomic>
#include <memory>
#include <mutex>
#include <optional>

namespace riposte::numerical::integration {

/// A value that is made when it is first asked for, by whichever thread asks. Copies share it.
template <class T>
class Lazy {
public:
    template <class Make>
    const T& get(const Make& make) const {
        Cell& cell = *cell_;
        if (!cell.ready.load(std::memory_order_acquire)) {
            const std::scoped_lock lock(cell.mutex);
            if (!cell.value)
                cell.value.emplace(make());
            cell.ready.store(true, std::memory_order_release);
        }
        return *cell.value;
    }

private:
    struct Cell {
        std::mutex mutex;
        std::atomic<bool> ready = false;
        std::optional<T> value;
    };
    std::shared_ptr<Cell> cell_ = std::make_shared<Cell>();
};

} // namespace riposte::numerical::integration
