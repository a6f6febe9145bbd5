/* Preloaded into the program, this makes one call fail.
 *
 *     FAIL_ALLOCATION=N   the Nth allocation, also the kernel's for watching a descriptor
 *     FAIL_SPARING=NAMES  unless one of these libraries asks for it
 *     FAIL_DISK=N         the Nth call that needs room on a disk
 *     FAIL_REPORT=FD      gets the counts of both, and of the blocks left at the exit
 *
 * Writes to files are also made short, which a caller must always expect. */

#define _GNU_SOURCE /* NOLINT: the C library's own switch, for RTLD_NEXT. */

#include <dlfcn.h>
#include <errno.h>
#include <execinfo.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/epoll.h>
#include <sys/stat.h>
#include <unistd.h>

/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): the library's are reserved. */

typedef struct Fuse {
    atomic_long calls;
    long failing_call;
} Fuse;

static Fuse allocations, disk;
static atomic_long live_blocks;

/* Declares `next`, the function that this one stands in front of. */
#define FIND_NEXT(name)                                                                            \
    static __typeof__(name) *next;                                                                 \
    if (next == NULL) {                                                                            \
        *(void **)&next = dlsym(RTLD_NEXT, #name);                                                 \
    }

static long setting(const char *name)
{
    const char *value = getenv(name);
    return value != NULL ? strtol(value, NULL, 10) : 0;
}

__attribute__((constructor)) static void start(void)
{
    void *frame = NULL;
    backtrace(&frame, 1); /* Its first call allocates. */
    allocations = (Fuse){0, setting("FAIL_ALLOCATION")};
    disk = (Fuse){0, setting("FAIL_DISK")};
    unsetenv("LD_PRELOAD"); /* A command that the program runs is spared. */
}

__attribute__((destructor)) static void finish(void)
{
    char text[80];
    const int length = snprintf(text, sizeof text, "%ld %ld %ld\n", (long)allocations.calls,
                                (long)disk.calls, (long)live_blocks);
    if (write((int)setting("FAIL_REPORT"), text, (size_t)length) != length) {
        abort();
    }
}

static bool blows(Fuse *fuse, int number)
{
    const bool fails = ++fuse->calls == fuse->failing_call;
    errno = fails ? number : errno;
    return fails;
}

/* Whether a call comes from within the program's function at FAIL_SPARING_START. */
static bool is_in_spared_function(void)
{
    void *frames[64];
    for (int count = backtrace(frames, 64); count > 0; count--) {
        Dl_info place;
        const long offset = dladdr(frames[count - 1], &place) != 0
                                ? (char *)frames[count - 1] - (char *)place.dli_fbase -
                                      setting("FAIL_SPARING_START")
                                : -1;
        if (offset >= 0 && offset < setting("FAIL_SPARING_SIZE") &&
            strstr(place.dli_fname, ".so") == NULL) {
            return true;
        }
    }
    return false;
}

static bool is_spared(const void *caller)
{
    if (is_in_spared_function()) {
        return true;
    }
    const char *spared = getenv("FAIL_SPARING");
    Dl_info place;
    const char *file = dladdr(caller, &place) != 0 ? strrchr(place.dli_fname, '/') : NULL;
    if (spared == NULL || file == NULL) {
        return false;
    }
    char name[64];
    snprintf(name, sizeof name, "%.*s.so", (int)strcspn(file + 1, ".-"), file + 1);
    return strstr(spared, name) != NULL;
}

#define LACKS_MEMORY() (blows(&allocations, ENOMEM) && !is_spared(__builtin_return_address(0)))

static void *counted(void *block)
{
    live_blocks += block != NULL;
    return block;
}

void *malloc(size_t size)
{
    FIND_NEXT(malloc)
    return LACKS_MEMORY() ? NULL : counted(next(size));
}

void *calloc(size_t count, size_t size)
{
    FIND_NEXT(calloc)
    return LACKS_MEMORY() ? NULL : counted(next(count, size));
}

void *realloc(void *old, size_t size)
{
    FIND_NEXT(realloc)
    if (LACKS_MEMORY()) {
        return NULL;
    }
    return old == NULL ? counted(next(old, size)) : next(old, size);
}

void free(void *block)
{
    FIND_NEXT(free)
    live_blocks -= block != NULL;
    next(block);
}

int epoll_ctl(int set, int operation, int descriptor, struct epoll_event *event)
{
    FIND_NEXT(epoll_ctl)
    return operation == EPOLL_CTL_ADD && LACKS_MEMORY() ? -1
                                                        : next(set, operation, descriptor, event);
}

static bool is_file(int descriptor)
{
    struct stat facts;
    return fstat(descriptor, &facts) == 0 && S_ISREG(facts.st_mode);
}

ssize_t write(int descriptor, const void *bytes, size_t length)
{
    FIND_NEXT(write)
    if (!is_file(descriptor)) {
        return next(descriptor, bytes, length);
    }
    return blows(&disk, ENOSPC) ? -1 : next(descriptor, bytes, length > 64 ? length / 2 : length);
}

int rename(const char *old, const char *new)
{
    FIND_NEXT(rename)
    return blows(&disk, ENOSPC) ? -1 : next(old, new);
}

int fsync(int descriptor)
{
    FIND_NEXT(fsync)
    return is_file(descriptor) && blows(&disk, ENOSPC) ? -1 : next(descriptor);
}

/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */
