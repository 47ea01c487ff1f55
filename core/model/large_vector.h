#pragma once

#include <cstddef>
#include <vector>

// With ordinary pages, faulting in the memory for a million pieces takes longer than computing with
// them. These ask for huge pages, where the system has them.
namespace riposte::detail {

void preferHugePages(void* block, std::size_t bytes);
/// Like operator new and delete, but a large block starts on a huge page.
void* allocateLarge(std::size_t bytes);
void freeLarge(void* block, std::size_t bytes) noexcept;

template <class T>
struct LargeAllocator {
    using value_type = T;

    LargeAllocator() = default;
    template <class Other>
    explicit LargeAllocator(const LargeAllocator<Other>& /*other*/) {}

    T* allocate(std::size_t count) { return static_cast<T*>(allocateLarge(count * sizeof(T))); }
    void deallocate(T* block, std::size_t count) noexcept { freeLarge(block, count * sizeof(T)); }
    bool operator==(const LargeAllocator&) const = default;
};

template <class T>
using LargeVector = std::vector<T, LargeAllocator<T>>;

/// For a vector whose type is fixed by the public interface.
template <class T>
void reserveLarge(std::vector<T>& vector, std::size_t size) {
    vector.reserve(size);
    preferHugePages(vector.data(), vector.capacity() * sizeof(T));
}

} // namespace riposte::detail
