#include "model/large_vector.h"

#include <cstdlib>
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

/// glibc hands freed memory back to the system, to be faulted in again by the next best response,
/// until it has once seen a large block freed. That made a loop of responses five times slower.
bool keepFreedMemory() {
    void* volatile untouched = std::malloc(15 * hugePage);
    std::free(untouched);
    return true;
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
    [[maybe_unused]] static const bool kept = keepFreedMemory();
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
