#ifndef PLATEN_BASE_UTF8_H
#define PLATEN_BASE_UTF8_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/buffer.h"

enum {
    REPLACEMENT_CHARACTER = 0xFFFD
};

/* The length that a sequence with this first byte has: 1 to 4, or 0 if it cannot start one. */
size_t utf8_sequence_length(uint8_t lead);
/* Reads one character and returns its length. 0 if the bytes are not whole, shortest-form UTF-8. */
size_t utf8_decode(const uint8_t *bytes, size_t available, uint32_t *character);
bool utf8_is_valid(const uint8_t *bytes, size_t length);
/* The length of the longest start of a string, up to `max_bytes`, that splits no character. */
size_t utf8_clip(const char *text, size_t max_bytes);
void utf8_append(Buffer *buffer, uint32_t character);
/* Appends any bytes as text that cannot steer a terminal or break a line: control characters and
 * bytes that are not UTF-8 become \xNN. */
void utf8_append_printable(Buffer *buffer, const void *bytes, size_t length);
/* The same into a string of `size` bytes, as far as whole characters fit. It needs no memory. */
void utf8_copy_printable(char *string, size_t size, const void *bytes, size_t length);

/* Not isalpha, which follows the locale of a program that embeds the library. */
static inline bool is_ascii_letter(uint8_t byte)
{
    return (byte | 0x20) >= 'a' && (byte | 0x20) <= 'z';
}

static inline bool is_ascii_digit(uint8_t byte)
{
    return byte >= '0' && byte <= '9';
}

#endif
