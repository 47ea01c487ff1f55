#include "bench/heap.h"

#include <malloc.h>

#include <algorithm>
#include <cstdlib>
#include <new>

namespace {

thread_local bool heapIsWatched = false;
thread_local std::ptrdiff_t heapBytes = 0;
thread_local std::ptrdiff_t peakHeapBytes = 0;

void countBlock(void* block, std::ptrdiff_t sign) {
    if (heapIsWatched) {
        heapBytes += sign * static_cast<std::ptrdiff_t>(malloc_usable_size(block));
        peakHeapBytes = std::max(peakHeapBytes, heapBytes);
    }
}

void* counted(void* block) {
    if (block == nullptr)
        throw std::bad_alloc();
    countBlock(block, 1);
    return block;
}

} // namespace

// These are kept out of line so that the compiler does not see new paired with free.
[[gnu::noinline]] void* operator new(std::size_t size) {
    return counted(std::malloc(std::max<std::size_t>(size, 1)));
}

[[gnu::noinline]] void operator delete(void* block) noexcept {
    countBlock(block, -1);
    std::free(block);
}

void operator delete(void* block, std::size_t /*size*/) noexcept {
    operator delete(block);
}

[[gnu::noinline]] void* operator new(std::size_t size, std::align_val_t alignment) {
    return counted(memalign(static_cast<std::size_t>(alignment), size));
}

void operator delete(void* block, std::align_val_t /*alignment*/) noexcept {
    operator delete(block);
}

void operator delete(void* block, std::size_t /*size*/, std::align_val_t /*alignment*/) noexcept {
    operator delete(block);
}

std::size_t riposte::bench::peakBytesOf(const std::function<void()>& work) {
    heapBytes = peakHeapBytes = 0;
    heapIsWatched = true;
    work();
    heapIsWatched = false;
    return static_cast<std::size_t>(peakHeapBytes);
}
