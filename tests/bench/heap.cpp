#include "bench/heap.h"

#include <malloc.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <fstream>
#include <new>
#include <stdexcept>
#include <string>

namespace {

struct HeapBlock {
    void* address = nullptr;
    std::size_t bytes = 0;
};

thread_local bool heapIsWatched = false;
/// A best response holds a few dozen blocks at most.
thread_local std::array<HeapBlock, 256> heapBlocks;
thread_local std::size_t heapBytes = 0;
thread_local std::size_t peakHeapBytes = 0;

HeapBlock* blockAt(const void* address) {
    for (HeapBlock& block : heapBlocks)
        if (block.address == address)
            return &block;
    return nullptr;
}

void* counted(void* address, std::size_t bytes) {
    if (address == nullptr)
        throw std::bad_alloc();
    if (heapIsWatched) {
        if (HeapBlock* block = blockAt(nullptr))
            *block = {address, bytes};
        heapBytes += bytes;
        peakHeapBytes = std::max(peakHeapBytes, heapBytes);
    }
    return address;
}

} // namespace

// These are kept out of line so that the compiler does not see new paired with free.
[[gnu::noinline]] void* operator new(std::size_t size) {
    return counted(std::malloc(std::max<std::size_t>(size, 1)), size);
}

[[gnu::noinline]] void* operator new(std::size_t size, std::align_val_t alignment) {
    return counted(memalign(static_cast<std::size_t>(alignment), size), size);
}

[[gnu::noinline]] void operator delete(void* address) noexcept {
    if (HeapBlock* block = heapIsWatched ? blockAt(address) : nullptr) {
        heapBytes -= block->bytes;
        *block = {};
    }
    std::free(address);
}

void operator delete(void* address, std::size_t /*size*/) noexcept {
    operator delete(address);
}

void operator delete(void* address, std::align_val_t /*alignment*/) noexcept {
    operator delete(address);
}

void operator delete(void* address, std::size_t /*size*/, std::align_val_t /*alignment*/) noexcept {
    operator delete(address);
}

std::size_t riposte::bench::peakBytesOf(const std::function<void()>& work) {
    heapBlocks = {};
    heapBytes = peakHeapBytes = 0;
    heapIsWatched = true;
    work();
    heapIsWatched = false;
    return peakHeapBytes;
}

std::size_t riposte::bench::peakResidentBytesOf(const std::function<void()>& work) {
    // Hand back what earlier benchmarks freed, and have the kernel forget its high-water mark.
    malloc_trim(0);
    std::ofstream("/proc/self/clear_refs") << 5;
    work();
    std::ifstream status("/proc/self/status");
    std::size_t kibibytes = 0;
    for (std::string word; status >> word;)
        if (word == "VmHWM:" && status >> kibibytes)
            return 1024 * kibibytes;
    throw std::runtime_error("the system does not report the peak of resident memory");
}
