/* <image>: base64 rows, sent as raster graphics. */

#include <string.h>

#include "base/base64.h"
#include "base/numbers.h"
#include "formats/epos/translation.h"

enum {
    BAND_ROWS = 256, /* Well within every model's buffer. */
    STORE_RASTER = 112,
    PRINT_STORED = 50,
};

/* In place, as the bytes are fewer than the letters. */
static void decode_base64(Translation *translation)
{
    Buffer *content = &translation->content;
    size_t length = 0;
    unsigned bits = 0;
    int bit_count = 0;
    bool is_padded = false;
    for (size_t at = 0; at < content->length; at++) {
        const uint8_t letter = content->data[at];
        const unsigned value = base64_value(letter);
        is_padded |= letter == '=';
        if (value != NOT_BASE64 && !is_padded) {
            bits = (bits << 6 | value) & 0xFFFF;
            bit_count += 6;
            if (bit_count >= 8) {
                bit_count -= 8;
                content->data[length++] = (uint8_t)(bits >> bit_count);
            }
        } else if (letter != '=' && letter > ' ') {
            epos_fault(translation,
                       "the data of <image> is not base64 at its character %zu; send the rows "
                       "of dots alone, and not a picture's file or URL",
                       at + 1);
            break;
        }
    }
    buffer_truncate(content, length);
}

/* The paper has no greys. Each of the 16 becomes that share of a pattern of 4 by 4 dots. */
static void dither(Buffer *content, size_t width, size_t height)
{
    static const uint8_t order[4][4] = {
        {0, 8, 2, 10}, {12, 4, 14, 6}, {3, 11, 1, 9}, {15, 7, 13, 5}};
    size_t length = 0;
    for (size_t y = 0; y < height; y++) {
        const uint8_t *greys = content->data + y * ((width + 1) / 2);
        unsigned dots = 0;
        for (size_t x = 0; x < width; x++) {
            const int darkness = 15 - (x % 2 == 0 ? greys[x / 2] >> 4 : greys[x / 2] & 0x0F);
            dots |= darkness * 16 > order[y % 4][x % 4] * 15 ? 0x80U >> x % 8 : 0;
            if (x % 8 == 7 || x + 1 == width) {
                content->data[length++] = (uint8_t)dots;
                dots = 0;
            }
        }
    }
    buffer_truncate(content, length);
}

static void send_band(Translation *translation, const uint8_t *rows, int width, int height)
{
    const int row_bytes = (width + 7) / 8;
    const int length = row_bytes * height;
    const bool has_graphics = epos_model_has(translation, "GS 8 L");
    if (has_graphics) {
        const int head[] = {'0', STORE_RASTER, '0', 1, 1, '1', LOW_HIGH(width), LOW_HIGH(height)};
        const int total = length + (int)ARRAY_LENGTH(head);
        epos_send(translation, "\0358L", VALUES(LOW_HIGH(total & MAX_WORD), LOW_HIGH(total >> 16)));
        epos_send(translation, "", head, ARRAY_LENGTH(head));
    } else {
        epos_send(translation, "\035v0", VALUES(0, LOW_HIGH(row_bytes), LOW_HIGH(height)));
    }
    buffer_append(translation->job, rows, (size_t)length);
    if (has_graphics && !translation->is_in_page) {
        epos_send_counted(translation, "\035(L", 0, VALUES('0', PRINT_STORED));
    }
}

void epos_write_image(Translation *translation)
{
    const int width = epos_required_number(translation, "width", 0, MAX_WORD);
    const int height = epos_required_number(translation, "height", 0, MAX_WORD);
    const bool is_grey = epos_choice(translation, "mode", "mono gray16", 0) == 1;
    const bool has_ink = epos_choice(translation, "color", EPOS_COLOURS, 1) != 0;
    Buffer *content = &translation->content;
    decode_base64(translation);
    const size_t row_bytes = ((size_t)width + 7) / 8;
    const size_t wanted = (is_grey ? ((size_t)width + 1) / 2 : row_bytes) * (size_t)height;
    if (content->length != wanted) {
        epos_fault(translation,
                   "<image> of %d by %d dots needs %zu bytes and has %zu; pad each row to a whole "
                   "byte",
                   width, height, wanted, content->length);
        return;
    }
    epos_end_line(translation);
    epos_place(translation);
    if (wanted == 0) {
        return;
    }
    if (is_grey) {
        dither(content, (size_t)width, (size_t)height);
    }
    if (!has_ink) {
        memset(content->data, 0, content->length);
    }
    /* On a page each band would stand on the same baseline. */
    const int band_rows = translation->is_in_page ? height : BAND_ROWS;
    for (int y = 0; y < height; y += band_rows) {
        send_band(translation, content->data + (size_t)y * row_bytes, width,
                  min_int(band_rows, height - y));
    }
}
