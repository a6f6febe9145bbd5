#include "base/base64.h"

#include "base/numbers.h"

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
