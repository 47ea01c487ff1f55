// By default glibc hands freed memory back to the system, and the next best response has to fault
// it in again. That makes a loop of large responses five times slower. The setting holds for the
// whole process, so it is made by the programs that link this file and not by the library.

#include <cstdlib>

#ifdef __GLIBC__
#include <malloc.h>

namespace {

/// Blocks under this size come from the heap, which keeps up to twice as much when they are freed.
constexpr int keptBytes = 30 << 20;

[[maybe_unused]] const bool keepsFreedMemory =
    mallopt(M_MMAP_THRESHOLD, keptBytes) == 1 && mallopt(M_TRIM_THRESHOLD, 2 * keptBytes) == 1;

} // namespace
#endif
