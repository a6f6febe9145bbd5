#ifndef PLATEN_FONTS_BAKER_SUPPORT_H
#define PLATEN_FONTS_BAKER_SUPPORT_H

#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

#include "base/error.h"

/* The baker is a step of the build, so any failure ends it, with a message. */
PRINTF_LIKE(1, 2) _Noreturn void fail(const char *format, ...);
/* Zeroed memory for the caller to free. */
void *allocate(size_t size);

FILE *source_file_open(const char *path);
void source_file_close(FILE *file, const char *path);
/* Writes an array's initialiser, braces included. */
void write_numbers(FILE *file, const uint16_t *numbers, size_t count);

#endif
