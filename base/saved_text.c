#include "base/saved_text.h"

#include <string.h>

#include "base/array.h"
#include "base/bytes.h"
#include "base/numbers.h"
#include "base/utf8.h"

typedef struct TextEncoding {
    const char *mark;
    size_t mark_length;
    size_t unit_bytes;
    bool big_endian;
} TextEncoding;

/* UTF-32 LE comes before UTF-16 LE, whose mark is the start of its own. */
static const TextEncoding marked_encodings[] = {
    {"\xff\xfe\0\0", 4, 4, false}, {"\0\0\xfe\xff", 4, 4, true},  {"\xff\xfe", 2, 2, false},
    {"\xfe\xff", 2, 2, true},      {"\xef\xbb\xbf", 3, 1, false},
};

/* Unmarked UTF-16 shows in its first characters, which are ASCII in every file that we read. */
static bool starts_as_utf16(const uint8_t *bytes, size_t length, bool big_endian)
{
    if (length < 4 || length % 2 != 0) {
        return false;
    }
    for (size_t at = 0; at < min_size(length, 8); at += 2) {
        if (bytes[at + !big_endian] != 0 || bytes[at + big_endian] == 0) {
            return false;
        }
    }
    return true;
}

static TextEncoding detect_encoding(const uint8_t *bytes, size_t length)
{
    for (size_t index = 0; index < ARRAY_LENGTH(marked_encodings); index++) {
        const TextEncoding *encoding = &marked_encodings[index];
        if (length >= encoding->mark_length &&
            memcmp(bytes, encoding->mark, encoding->mark_length) == 0) {
            return *encoding;
        }
    }
    const bool big_endian = starts_as_utf16(bytes, length, true);
    const bool wide = big_endian || starts_as_utf16(bytes, length, false);
    return (TextEncoding){.unit_bytes = wide ? 2 : 1, .big_endian = big_endian};
}

static uint32_t read_unit(const uint8_t *bytes, const TextEncoding *encoding)
{
    return read_ordered(bytes, encoding->unit_bytes, encoding->big_endian);
}

static bool is_surrogate(uint32_t unit, uint32_t half)
{
    return (unit & ~0x3FFU) == half;
}

void saved_text_decode(const uint8_t *bytes, size_t length, Buffer *text)
{
    const TextEncoding encoding = detect_encoding(bytes, length);
    const size_t step = encoding.unit_bytes;
    size_t at = encoding.mark_length;
    for (; at + step <= length; at += step) {
        uint32_t unit = read_unit(bytes + at, &encoding);
        const uint32_t next = at + 2 * step <= length ? read_unit(bytes + at + step, &encoding) : 0;
        if (unit == '\r') {
            unit = '\n';
            at += next == '\n' ? step : 0;
        } else if (is_surrogate(unit, 0xD800) && is_surrogate(next, 0xDC00)) {
            unit = 0x10000 + ((unit & 0x3FF) << 10 | (next & 0x3FF));
            at += step;
        } else if (is_surrogate(unit, 0xD800) || is_surrogate(unit, 0xDC00) || unit > 0x10FFFF) {
            unit = REPLACEMENT_CHARACTER;
        }
        if (step == 1) {
            buffer_append_byte(text, (uint8_t)unit);
        } else {
            utf8_append(text, unit);
        }
    }
    if (at < length) {
        utf8_append(text, REPLACEMENT_CHARACTER);
    }
}
