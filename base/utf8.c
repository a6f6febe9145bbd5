#include "base/utf8.h"

#include <stdio.h>
#include <string.h>

size_t utf8_sequence_length(uint8_t lead)
{
    if (lead < 0x80) {
        return 1;
    }
    if (lead < 0xC2 || lead > 0xF4) {
        return 0;
    }
    return lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
}

size_t utf8_decode(const uint8_t *bytes, size_t available, uint32_t *character)
{
    static const uint32_t smallest[] = {0, 0, 0x80, 0x800, 0x10000};
    const size_t length = available > 0 ? utf8_sequence_length(bytes[0]) : 0;
    if (length == 0 || length > available) {
        return 0;
    }
    uint32_t value = length == 1 ? bytes[0] : bytes[0] & (0x7FU >> length);
    for (size_t index = 1; index < length; index++) {
        if ((bytes[index] & 0xC0) != 0x80) {
            return 0;
        }
        value = value << 6 | (bytes[index] & 0x3FU);
    }
    if (value < smallest[length] || value > 0x10FFFF || (value >= 0xD800 && value <= 0xDFFF)) {
        return 0;
    }
    *character = value;
    return length;
}

bool utf8_is_valid(const uint8_t *bytes, size_t length)
{
    for (size_t at = 0; at < length;) {
        uint32_t character = 0;
        const size_t used = utf8_decode(bytes + at, length - at, &character);
        if (used == 0) {
            return false;
        }
        at += used;
    }
    return true;
}

size_t utf8_clip(const char *text, size_t max_bytes)
{
    size_t length = strnlen(text, max_bytes);
    while (length > 0 && (text[length] & 0xC0) == 0x80) {
        length--;
    }
    return length;
}

void utf8_append(Buffer *buffer, uint32_t character)
{
    if (character < 0x80) {
        buffer_append_byte(buffer, (uint8_t)character);
        return;
    }
    const size_t length = character < 0x800 ? 2 : character < 0x10000 ? 3 : 4;
    uint8_t bytes[4];
    for (size_t index = length - 1; index > 0; index--) {
        bytes[index] = (uint8_t)(0x80 | (character & 0x3F));
        character >>= 6;
    }
    bytes[0] = (uint8_t)(0xF00U >> length | character);
    buffer_append(buffer, bytes, length);
}

static bool is_control(uint32_t character)
{
    /* The last two ranges break lines, and turn the direction of the text that follows. */
    return character < 0x20 || (character >= 0x7F && character < 0xA0) ||
           (character >= 0x2028 && character <= 0x202E) ||
           (character >= 0x2066 && character <= 0x2069);
}

/* The length of the printable character that the bytes start with; 0 if there is none. */
static size_t printable_length(const uint8_t *bytes, size_t available)
{
    uint32_t character = 0;
    const size_t length = utf8_decode(bytes, available, &character);
    return is_control(character) ? 0 : length;
}

void utf8_append_printable(Buffer *buffer, const void *bytes, size_t length)
{
    const uint8_t *text = bytes;
    for (size_t at = 0; at < length;) {
        const size_t used = printable_length(text + at, length - at);
        if (used == 0) {
            buffer_printf(buffer, "\\x%02x", text[at++]);
        } else {
            buffer_append(buffer, text + at, used);
            at += used;
        }
    }
}

void utf8_copy_printable(char *string, size_t size, const void *bytes, size_t length)
{
    const uint8_t *text = bytes;
    size_t filled = 0;
    for (size_t at = 0; at < length;) {
        const size_t used = printable_length(text + at, length - at);
        const size_t needed = used > 0 ? used : strlen("\\xNN");
        if (filled + needed >= size) {
            break;
        }
        if (used == 0) {
            snprintf(string + filled, size - filled, "\\x%02x", text[at++]);
        } else {
            memcpy(string + filled, text + at, used);
            at += used;
        }
        filled += needed;
    }
    string[filled] = '\0';
}
