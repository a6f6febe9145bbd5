#include "formats/input/encoder.h"

#include <stdlib.h>
#include <string.h>

#include "base/array.h"
#include "base/numbers.h"
#include "base/utf8.h"
#include "profiles/loader/page_names.h"

enum {
    HALF_WIDTH_FIRST = 0xFF61,
    HALF_WIDTH_LAST = 0xFF9F,
    HALF_WIDTH_FIRST_BYTE = 0xA1,
};

bool encoder_select(Encoder *encoder, TextSpan name)
{
    char text[32] = {0};
    memcpy(text, name.at, min_size(span_length(name), sizeof text - 1));
    return page_slot_parse(text, &encoder->slot) &&
           (encoder->slot.kind == PAGE_SINGLE_BYTE || encoder->slot.kind == PAGE_MULTIBYTE);
}

static bool append_pair(Encoder *encoder, uint32_t character, Buffer *bytes)
{
    uint16_t **pairs = &encoder->pairs[encoder->slot.encoding];
    if (*pairs == NULL) {
        *pairs = multibyte_invert(encoder->slot.encoding);
    }
    if (*pairs == NULL) {
        bytes->failed = true;
        return true;
    }
    if (character >= PLANE_CHARACTERS || (*pairs)[character] == 0) {
        return false;
    }
    buffer_append_byte(bytes, (uint8_t)((*pairs)[character] >> 8));
    buffer_append_byte(bytes, (uint8_t)(*pairs)[character]);
    return true;
}

static bool append_from_page(const CodePage *page, uint32_t character, Buffer *bytes)
{
    for (size_t index = 0; index < ARRAY_LENGTH(page->characters); index++) {
        if (page->characters[index] == character) {
            buffer_append_byte(bytes, (uint8_t)(0x80 + index));
            return true;
        }
    }
    return false;
}

bool encoder_append(Encoder *encoder, uint32_t character, Buffer *bytes)
{
    if (character < 0x80 ||
        (encoder->slot.kind == PAGE_MULTIBYTE && encoder->slot.encoding == ENCODING_UTF8)) {
        utf8_append(bytes, character);
        return true;
    }
    if (encoder->slot.kind == PAGE_SINGLE_BYTE) {
        return append_from_page(encoder->slot.table, character, bytes);
    }
    if (encoder->slot.encoding == ENCODING_SHIFT_JIS && character >= HALF_WIDTH_FIRST &&
        character <= HALF_WIDTH_LAST) {
        buffer_append_byte(bytes, (uint8_t)(character - HALF_WIDTH_FIRST + HALF_WIDTH_FIRST_BYTE));
        return true;
    }
    return append_pair(encoder, character, bytes);
}

void encoder_free(Encoder *encoder)
{
    for (size_t index = 0; index < ARRAY_LENGTH(encoder->pairs); index++) {
        free(encoder->pairs[index]);
    }
    *encoder = (Encoder){0};
}
