#include "output/png_plain.h"

#include <libdeflate.h>
#include <png.h>
#include <stdlib.h>
#include <string.h>

#include "output/png.h"

enum {
    FRAME_BYTES = 12, /* A chunk's length, type and checksum. */
    HEADER_BYTES = 13,
    MAX_INFLATED_BYTES = 16 << 20,
};

typedef struct Bytes {
    const uint8_t *data;
    size_t length;
} Bytes;

void png_copy_inverted(uint8_t *to, const uint8_t *from, size_t length)
{
    size_t at = 0;
    for (; at + sizeof(uint64_t) <= length; at += sizeof(uint64_t)) {
        uint64_t word = 0;
        memcpy(&word, from + at, sizeof word);
        word = ~word;
        memcpy(to + at, &word, sizeof word);
    }
    for (; at < length; at++) {
        to[at] = (uint8_t)~from[at];
    }
}

/* Takes the next chunk if it is sound and of this type. */
static bool take_chunk(Bytes *rest, const char *type, Bytes *body)
{
    if (rest->length < FRAME_BYTES || memcmp(rest->data + 4, type, 4) != 0) {
        return false;
    }
    *body = (Bytes){rest->data + 8, png_get_uint_32(rest->data)};
    if (body->length > rest->length - FRAME_BYTES ||
        libdeflate_crc32(0, rest->data + 4, 4 + body->length) !=
            png_get_uint_32(body->data + body->length)) {
        return false;
    }
    rest->data += FRAME_BYTES + body->length;
    rest->length -= FRAME_BYTES + body->length;
    return true;
}

static bool copy_rows(const uint8_t *rows, const Bitmap *dots)
{
    const uint8_t last_dots = last_byte_mask(dots->width);
    for (int y = 0; y < dots->height; y++, rows += 1 + dots->row_bytes) {
        if (rows[0] != PNG_FILTER_VALUE_NONE) {
            return false;
        }
        png_copy_inverted(bitmap_row(dots, y), rows + 1, dots->row_bytes);
        bitmap_row(dots, y)[dots->row_bytes - 1] &= last_dots;
    }
    return true;
}

static bool inflate_rows(Bytes deflated, uint32_t width, uint32_t height, Bitmap *dots)
{
    const uint64_t size = (1 + ((uint64_t)width + 7) / 8) * height;
    if (width == 0 || width > PROFILE_MAX_WIDTH || size == 0 || size > MAX_INFLATED_BYTES) {
        return false;
    }
    uint8_t *rows = malloc((size_t)size);
    struct libdeflate_decompressor *inflater = libdeflate_alloc_decompressor();
    const bool done = rows != NULL && inflater != NULL &&
                      libdeflate_zlib_decompress(inflater, deflated.data, deflated.length, rows,
                                                 (size_t)size, NULL) == LIBDEFLATE_SUCCESS &&
                      bitmap_reset(dots, (int)width, (int)height) && copy_rows(rows, dots);
    libdeflate_free_decompressor(inflater);
    free(rows);
    return done;
}

bool png_read_plain(const uint8_t *chunks, size_t length, Bitmap *dots)
{
    static const uint8_t one_bit_grey[] = {1, PNG_COLOR_TYPE_GRAY, 0, 0, PNG_INTERLACE_NONE};
    Bytes rest = {chunks, length};
    Bytes header;
    Bytes deflated;
    Bytes other;
    if (!take_chunk(&rest, "IHDR", &header) || header.length != HEADER_BYTES ||
        memcmp(header.data + 8, one_bit_grey, sizeof one_bit_grey) != 0) {
        return false;
    }
    take_chunk(&rest, "pHYs", &other);
    take_chunk(&rest, PNG_GOLDEN_CHUNK, &other);
    return take_chunk(&rest, "IDAT", &deflated) && take_chunk(&rest, "IEND", &other) &&
           inflate_rows(deflated, png_get_uint_32(header.data), png_get_uint_32(header.data + 4),
                        dots);
}
