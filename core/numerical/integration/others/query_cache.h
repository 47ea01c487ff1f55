#pragma once

#include "numerical/integration/others/others.h"

#include <map>

namespace riposte::numerical::integration {

/// Keeps results by whichever of the own type, the own action and the state they depend on. A
/// result must not depend on who asks for it first, so that threads cannot change an answer.
template <class T>
class QueryCache {
public:
    using Size = std::size_t (*)(const T&);

    /// `bytesOf` gives roughly what a result holds outside itself.
    QueryCache(Variables used, Size bytesOf) : used_(used), bytesOf_(bytesOf) {}

    /// `make` returns a shared pointer, which may be null.
    template <class Make>
    std::shared_ptr<const T> get(const Query& query, const Make& make) const {
        if (used_ == 0)
            return only_.get(make);
        const auto ifUsed = [this](std::size_t variable, double value) {
            return (used_ & bitOf(variable)) != 0 ? value : 0;
        };
        const std::array key{ifUsed(Type, query.values[Type]), ifUsed(Action, query.values[Action]),
                             ifUsed(State, query.statePosition)};
        std::unique_lock lock(mutex_);
        if (const auto found = known_.find(key); found != known_.end())
            return found->second;
        lock.unlock();
        std::shared_ptr<const T> made = make();
        lock.lock();
        if (bytes_ > mostBytes) {
            known_.clear();
            bytes_ = 0;
        }
        bytes_ += entryBytes + sizeof(T) + (made ? bytesOf_(*made) : 0);
        return known_.emplace(key, std::move(made)).first->second;
    }

private:
    static constexpr std::size_t mostBytes = std::size_t{16} << 20U;
    static constexpr std::size_t entryBytes = 128;

    Variables used_;
    Size bytesOf_;
    Lazy<std::shared_ptr<const T>> only_;
    mutable std::mutex mutex_;
    mutable std::map<std::array<double, 3>, std::shared_ptr<const T>> known_;
    mutable std::size_t bytes_ = 0;
};

} // namespace riposte::numerical::integration
