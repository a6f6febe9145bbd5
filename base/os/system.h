#ifndef PLATEN_BASE_OS_SYSTEM_H
#define PLATEN_BASE_OS_SYSTEM_H

#include <stdbool.h>
#include <stddef.h>

/* What the library needs to know of a system, beyond POSIX's calls on files. */

/* A file's name starts after the last of these. */
extern const char path_separators[];
bool path_is_absolute(const char *path);

/* Waits until a descriptor that does not block is ready. False if that cannot be done. */
bool descriptor_await(int descriptor, bool for_writing);

/* At least 1. */
size_t processor_count(void);

#endif
