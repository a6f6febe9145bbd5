#ifndef PLATEN_BASE_ERROR_H
#define PLATEN_BASE_ERROR_H

#include <stdbool.h>

#include "platen.h"

#if defined(__GNUC__)
#define PRINTF_LIKE(format_index, first_index)                                                     \
    __attribute__((format(printf, format_index, first_index)))
#else
#define PRINTF_LIKE(format_index, first_index)
#endif

/* All accept a NULL error. A message names place, cause and cure, and becomes one line of
 * printable UTF-8. */
PRINTF_LIKE(3, 4)
void error_format(PlatenError *error, PlatenStatus status, const char *format, ...);
/* Puts a place, such as "job.bin: ", before the message. */
PRINTF_LIKE(2, 3) void error_prefix(PlatenError *error, const char *format, ...);

/* These two give false, so that a function can end with `return error_set(...)`. The first is a
 * macro because static analysers do not look into variadic functions. */
#define error_set(error, status, ...) (error_format(error, status, __VA_ARGS__), error_result())

static inline bool error_result(void)
{
    return false;
}

static inline bool error_out_of_memory(PlatenError *error)
{
    return error_set(error, PLATEN_ERROR_MEMORY, "out of memory");
}

#endif
