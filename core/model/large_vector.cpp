#include "model/large_vector.h"

#include <algorithm>
#include <memory>
#include <new>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace riposte::detail {
namespace {

constexpr std::size_t hugePage = std::size_t{2} << 20U;

/// A huge page is worth having if at least half of it is used.
std::size_t bytesInHugePages(std::size_t bytes) {
    return (bytes + hugePage / 2) / hugePage * hugePage;
}

} // namespace

void preferHugePages([[maybe_unused]] void* block, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
    // It is only a hint, so a refusal does not matter.
    if (std::align(hugePage, hugePage, block, bytes) != nullptr)
        madvise(block, bytes - bytes % hugePage, MADV_HUGEPAGE);
#endif
}

void* allocateLarge(std::size_t bytes) {
    const std::size_t huge = bytesInHugePages(bytes);
    if (huge == 0)
        return ::operator new(bytes);
    void* block = ::operator new (std::max(bytes, huge), std::align_val_t{hugePage});
    preferHugePages(block, huge);
    return block;
}

void freeLarge(void* block, std::size_t bytes) noexcept {
    if (bytesInHugePages(bytes) == 0)
        ::operator delete(block);
    else
        ::operator delete (block, std::align_val_t{hugePage});
}

} // namespace riposte::detail
