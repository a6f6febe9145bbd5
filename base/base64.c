#include "base/base64.h"

#include "base/numbers.h"
#include "base/utf8.h"

unsigned base64_value(uint8_t letter)
{
    if (is_ascii_letter(letter)) {
        return (unsigned)(letter >= 'a' ? letter - 'a' + 26 : letter - 'A');
    }
    if (is_ascii_digit(letter)) {
        return (unsigned)(letter - '0' + 52);
    }
    return letter == '+' ? 62 : letter == '/' ? 63 : NOT_BASE64;
}

void append_base64(Buffer *text, const uint8_t *bytes, size_t length)
{
    static const uint8_t digits[] =
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    for (size_t at = 0; at < length; at += 3) {
        const size_t count = min_size(length - at, 3);
        uint32_t group = 0;
        for (size_t index = 0; index < 3; index++) {
            group = group << 8 | (index < count ? bytes[at + index] : 0);
        }
        for (size_t index = 0; index < 4; index++) {
            buffer_append_byte(text, index <= count ? digits[group >> (18 - 6 * index) & 63] : '=');
        }
    }
}
