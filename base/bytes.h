#ifndef PLATEN_BASE_BYTES_H
#define PLATEN_BASE_BYTES_H

/* The numbers that bytes stand for: in binary, up to four bytes wide, or as ASCII digits. */

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

static inline uint32_t read_ordered(const uint8_t *bytes, size_t width, bool is_high_first)
{
    uint32_t value = 0;
    for (size_t index = 0; index < width; index++) {
        value = value << 8 | bytes[is_high_first ? index : width - 1 - index];
    }
    return value;
}

static inline uint32_t read_low_first(const uint8_t *bytes, size_t width)
{
    return read_ordered(bytes, width, false);
}

/* From 0 to 15, or 16 for any other character. */
static inline unsigned digit_value(char character)
{
    if (character >= '0' && character <= '9') {
        return (unsigned)(character - '0');
    }
    const int lower = character | 0x20;
    return lower >= 'a' && lower <= 'f' ? (unsigned)(lower - 'a' + 10) : 16;
}

#endif
