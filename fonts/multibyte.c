#include "fonts/multibyte.h"

#include <stdlib.h>

#include <stdbool.h>

#include "base/utf8.h"
#include "fonts/baked.h"

enum {
    KATAKANA_FIRST_BYTE = 0xA1,
    KATAKANA_LAST_BYTE = 0xDF,
    KATAKANA_FIRST_CHARACTER = 0xFF61,
    FIRST_SUPPLEMENTARY_QUAD = 189000, /* 90 30 81 30, which is U+10000. */
    LAST_CHARACTER = 0x10FFFF,
};

static const Sequence unfinished = {SEQUENCE_UNFINISHED, 1, 0};
static const Sequence broken = {SEQUENCE_BROKEN, 1, 0};

static bool within(uint8_t byte, uint8_t first, uint8_t last)
{
    return byte >= first && byte <= last;
}

static Sequence whole(size_t length, uint32_t character)
{
    return (Sequence){SEQUENCE_WHOLE, length, character};
}

static Sequence single(Encoding encoding, uint8_t byte)
{
    uint32_t character = byte < 0x80 ? byte : 0;
    if (encoding == ENCODING_SHIFT_JIS && within(byte, KATAKANA_FIRST_BYTE, KATAKANA_LAST_BYTE)) {
        character = KATAKANA_FIRST_CHARACTER + (uint32_t)(byte - KATAKANA_FIRST_BYTE);
    }
    return (Sequence){SEQUENCE_SINGLE, 1, character};
}

static bool is_lead(Encoding encoding, uint8_t byte)
{
    switch (encoding) {
    case ENCODING_SHIFT_JIS:
        return within(byte, 0x81, 0x9F) || within(byte, 0xE0, 0xFC);
    case ENCODING_JIS:
        return within(byte, 0x21, 0x7E);
    case ENCODING_UTF8:
        return byte >= 0x80;
    default:
        return within(byte, 0x81, 0xFE);
    }
}

static bool is_trail(Encoding encoding, uint8_t byte)
{
    switch (encoding) {
    case ENCODING_BIG5:
        return within(byte, 0x40, 0x7E) || within(byte, 0xA1, 0xFE);
    case ENCODING_EUC_KR:
        return within(byte, 'A', 'Z') || within(byte, 'a', 'z') || within(byte, 0x81, 0xFE);
    case ENCODING_SHIFT_JIS:
        return within(byte, 0x40, 0x7E) || within(byte, 0x80, 0xFC);
    case ENCODING_JIS:
        return within(byte, 0x21, 0x7E);
    default:
        return within(byte, 0x40, 0x7E) || within(byte, 0x80, 0xFE);
    }
}

static uint32_t pair_character(Encoding encoding, int lead, int trail)
{
    return baked_pairs[encoding][lead - LEAD_FIRST][trail - TRAIL_FIRST];
}

/* Shift JIS is JIS with two rows of 94 to a lead byte, stepping over 0x7F and the Katakana. */
static uint32_t jis_character(uint8_t first, uint8_t second)
{
    const int row = first - 0x21;
    const int lead = 0x81 + row / 2;
    const int trail = 0x40 + row % 2 * 94 + (second - 0x21);
    return pair_character(ENCODING_SHIFT_JIS, lead > 0x9F ? lead + 0x40 : lead,
                          trail >= 0x7F ? trail + 1 : trail);
}

static uint32_t quad_character(const uint8_t *bytes)
{
    const int high = (bytes[0] - LEAD_FIRST) * 10 + (bytes[1] - '0');
    const int low = (bytes[2] - LEAD_FIRST) * 10 + (bytes[3] - '0');
    const int index = high * LEAD_COUNT * 10 + low;
    if (index < QUAD_COUNT) {
        return baked_quads[index];
    }
    const int character = index - FIRST_SUPPLEMENTARY_QUAD + 0x10000;
    return character >= 0x10000 && character <= LAST_CHARACTER ? (uint32_t)character : 0;
}

/* GB18030's long codes are a lead byte and a digit, twice. */
static Sequence decode_quad(const uint8_t *bytes, size_t available)
{
    if (available > 2 && !is_lead(ENCODING_GB18030, bytes[2])) {
        return broken;
    }
    if (available < 4) {
        return unfinished;
    }
    return within(bytes[3], '0', '9') ? whole(4, quad_character(bytes)) : broken;
}

static Sequence decode_utf8(const uint8_t *bytes, size_t available)
{
    const size_t length = utf8_sequence_length(bytes[0]);
    for (size_t i = 1; i < length; i++) {
        if (i == available) {
            return unfinished;
        }
        if (!within(bytes[i], 0x80, 0xBF)) {
            return broken;
        }
    }
    uint32_t character = 0;
    return utf8_decode(bytes, available, &character) > 0 ? whole(length, character) : broken;
}

Sequence multibyte_decode(Encoding encoding, const uint8_t *bytes, size_t available)
{
    if (!is_lead(encoding, bytes[0])) {
        return single(encoding, bytes[0]);
    }
    if (encoding == ENCODING_UTF8) {
        return decode_utf8(bytes, available);
    }
    if (available < 2) {
        return unfinished;
    }
    if (encoding == ENCODING_GB18030 && within(bytes[1], '0', '9')) {
        return decode_quad(bytes, available);
    }
    if (!is_trail(encoding, bytes[1])) {
        return broken;
    }
    return whole(2, encoding == ENCODING_JIS ? jis_character(bytes[0], bytes[1])
                                             : pair_character(encoding, bytes[0], bytes[1]));
}

/* Runs the decoder backwards, so the two cannot disagree. The lowest code wins. */
uint16_t *multibyte_invert(Encoding encoding)
{
    uint16_t *pairs = calloc(PLANE_CHARACTERS, sizeof *pairs);
    for (unsigned code = UINT16_MAX; pairs != NULL && code > UINT8_MAX; code--) {
        const uint8_t bytes[] = {(uint8_t)(code >> 8), (uint8_t)code};
        const Sequence sequence = multibyte_decode(encoding, bytes, sizeof bytes);
        if (sequence.kind == SEQUENCE_WHOLE && sequence.length == sizeof bytes &&
            sequence.character < PLANE_CHARACTERS) {
            pairs[sequence.character] = (uint16_t)code;
        }
    }
    return pairs;
}
