/* madvise is not in POSIX, so the C library hides it unless asked. */
#define _DEFAULT_SOURCE /* NOLINT(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */

#include "system/heap.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#if defined(__GLIBC__) && defined(MADV_HUGEPAGE) && defined(MADV_POPULATE_WRITE)

#include <malloc.h>

#ifndef MADV_COLLAPSE
#define MADV_COLLAPSE 25 /* Since Linux 6.1, whose number the C library may not know yet. */
#endif

enum {
    HUGE_PAGE_BYTES = 2 << 20,
    LARGE_BYTES = HUGE_PAGE_BYTES / 2, /* More than a receipt has, so its memory stays small. */
    ALLOCATOR_BYTES = 64,              /* At least what malloc adds to a block. */
    RECEIPT_BYTES = 384 << 10,
};

/* Takes every page that the block touches: advice on part of a mapping would split it, and realloc
 * could then only copy it. */
static void advise(void *block, size_t size, int advice)
{
    const size_t before = (uintptr_t)block % (uintptr_t)sysconf(_SC_PAGESIZE);
    (void)madvise((char *)block - before, before + size, advice);
}

/* malloc writes a header, which splits the first huge page into small ones. Joining them again
 * costs a tenth of their faults. */
static void *start_on_huge_pages(void *small_block, size_t size)
{
    void *block = malloc(size);
    if (block == NULL) {
        return NULL;
    }
    advise(block, size, MADV_HUGEPAGE);
    advise(block, HUGE_PAGE_BYTES - ALLOCATOR_BYTES, MADV_COLLAPSE);
    if (small_block != NULL) {
        memcpy(block, small_block, malloc_usable_size(small_block));
        free(small_block);
    }
    return block;
}

static void *grow_on_huge_pages(void *block, size_t size)
{
    void *moved = realloc(block, size);
    if (moved != NULL) {
        advise(moved, size, MADV_HUGEPAGE);
    }
    return moved;
}

void *heap_resize(void *block, size_t *size)
{
    if (*size < LARGE_BYTES || *size > SIZE_MAX / 2) {
        return realloc(block, *size);
    }
    /* The kernel aligns a mapping to huge pages only if it is a whole number of them. */
    const size_t pages = (*size + ALLOCATOR_BYTES + HUGE_PAGE_BYTES - 1) / HUGE_PAGE_BYTES;
    const size_t larger = pages * HUGE_PAGE_BYTES - ALLOCATOR_BYTES;
    void *moved = malloc_usable_size(block) < LARGE_BYTES ? start_on_huge_pages(block, larger)
                                                          : grow_on_huge_pages(block, larger);
    if (moved != NULL) {
        *size = larger;
    }
    return moved;
}

void heap_release(void *bytes, size_t size)
{
    const size_t page = (size_t)sysconf(_SC_PAGESIZE);
    const size_t skipped = (page - (uintptr_t)bytes % page) % page;
    if (size > skipped) {
        (void)madvise((char *)bytes + skipped, (size - skipped) / page * page, MADV_DONTNEED);
    }
}

void heap_prepare_for_receipts(void)
{
    /* Otherwise glibc hands each receipt's memory back, and the next one faults it in again. */
    mallopt(M_MMAP_THRESHOLD, 1 << 20);
    mallopt(M_TRIM_THRESHOLD, 4 << 20);
    void *block = malloc(RECEIPT_BYTES);
    if (block != NULL) {
        advise(block, RECEIPT_BYTES, MADV_POPULATE_WRITE);
        free(block);
    }
}

void heap_prepare_for_threads(void)
{
    struct rlimit space;
    if (getrlimit(RLIMIT_AS, &space) == 0 && space.rlim_cur != RLIM_INFINITY) {
        mallopt(M_ARENA_MAX, 1);
    }
}

#else

void *heap_resize(void *block, size_t *size)
{
    return realloc(block, *size);
}

void heap_release(void *bytes, size_t size)
{
    (void)bytes;
    (void)size;
}

void heap_prepare_for_receipts(void)
{
}

void heap_prepare_for_threads(void)
{
}

#endif
