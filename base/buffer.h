#ifndef PLATEN_BASE_BUFFER_H
#define PLATEN_BASE_BUFFER_H

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/error.h"

/* `Buffer buffer = {0}` is empty. A writer checks for `failed` once, at its end. */
typedef PlatenBuffer Buffer;

/* Leaves the buffer empty and usable. */
void buffer_free(Buffer *buffer);
/* Adds `count` bytes for the caller to fill. NULL when memory runs out. */
uint8_t *buffer_extend(Buffer *buffer, size_t count);
void buffer_append(Buffer *buffer, const void *bytes, size_t count);
void buffer_append_byte(Buffer *buffer, uint8_t byte);
void buffer_append_text(Buffer *buffer, const char *text);
void buffer_append_repeated(Buffer *buffer, uint8_t byte, size_t count);
/* Repeats the bytes from `start` on until they are `total` long, or cuts them to that. */
void buffer_repeat_tail(Buffer *buffer, size_t start, size_t total);
PRINTF_LIKE(2, 3) void buffer_printf(Buffer *buffer, const char *format, ...);
PRINTF_LIKE(2, 0) void buffer_vprintf(Buffer *buffer, const char *format, va_list arguments);
/* Keeps the first `length` bytes, and the room. */
void buffer_truncate(Buffer *buffer, size_t length);
void buffer_drop_front(Buffer *buffer, size_t count);
/* The bytes as a string; never NULL. */
const char *buffer_text(const Buffer *buffer);
/* Hands the bytes over as a string for the caller to free. NULL if the buffer has failed. */
char *buffer_take_text(Buffer *buffer);

/* False, with the error set, if memory ran out at any time. */
static inline bool buffer_ok(const Buffer *buffer, PlatenError *error)
{
    return !buffer->failed || error_out_of_memory(error);
}

#endif
