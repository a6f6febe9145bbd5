#include "output/png_plain.h"

#include <libdeflate.h>
#include <png.h>
#include <string.h>

#include "output/png.h"

enum {
    FRAME_BYTES = 12, /* A chunk's length, type and checksum. */
    HEADER_BYTES = 13,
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

/* libdeflate wants the stream in one piece. `joined` is used only if there are several. */
static bool take_stream(Bytes *rest, Buffer *joined, Bytes *stream)
{
    if (!take_chunk(rest, "IDAT", stream)) {
        return false;
    }
    for (Bytes piece; take_chunk(rest, "IDAT", &piece);) {
        if (joined->length == 0) {
            buffer_append(joined, stream->data, stream->length);
        }
        buffer_append(joined, piece.data, piece.length);
        *stream = (Bytes){joined->data, joined->length};
    }
    return !joined->failed;
}

/* Moves each row up over the filter bytes before it. */
static bool close_up_rows(const Bitmap *dots, int height)
{
    const uint8_t last_dots = last_byte_mask(dots->width);
    const uint8_t *row = dots->bits;
    for (int y = 0; y < height; y++, row += 1 + dots->row_bytes) {
        if (row[0] != PNG_FILTER_VALUE_NONE) {
            return false;
        }
        png_copy_inverted(bitmap_row(dots, y), row + 1, dots->row_bytes);
        bitmap_row(dots, y)[dots->row_bytes - 1] &= last_dots;
    }
    return true;
}

/* Inflates into the bitmap itself, so that the paper is not held twice. */
static bool inflate_rows(Bytes stream, uint32_t width, uint32_t height, Bitmap *dots)
{
    const uint32_t row_bytes = (width + 7) / 8;
    const uint64_t size = (1 + (uint64_t)row_bytes) * height;
    if (width == 0 || width > PROFILE_MAX_WIDTH || height == 0 || height > PNG_MAX_ROWS ||
        size > SIZE_MAX / 2 || size / PNG_MAX_DEFLATE_RATIO > stream.length) {
        return false;
    }
    struct libdeflate_decompressor *inflater = libdeflate_alloc_decompressor();
    const bool done = inflater != NULL &&
                      bitmap_reset(dots, (int)width, (int)(height + height / row_bytes + 1)) &&
                      libdeflate_zlib_decompress(inflater, stream.data, stream.length, dots->bits,
                                                 (size_t)size, NULL) == LIBDEFLATE_SUCCESS &&
                      close_up_rows(dots, (int)height) && bitmap_set_height(dots, (int)height);
    libdeflate_free_decompressor(inflater);
    return done;
}

bool png_read_plain(const uint8_t *chunks, size_t length, Bitmap *dots)
{
    static const uint8_t one_bit_grey[] = {1, PNG_COLOR_TYPE_GRAY, 0, 0, PNG_INTERLACE_NONE};
    Bytes rest = {chunks, length};
    Bytes header;
    Bytes stream;
    Bytes other;
    if (!take_chunk(&rest, "IHDR", &header) || header.length != HEADER_BYTES ||
        memcmp(header.data + 8, one_bit_grey, sizeof one_bit_grey) != 0) {
        return false;
    }
    take_chunk(&rest, "pHYs", &other);
    take_chunk(&rest, PNG_GOLDEN_CHUNK, &other);
    Buffer joined = {0};
    const bool done =
        take_stream(&rest, &joined, &stream) && take_chunk(&rest, "IEND", &other) &&
        inflate_rows(stream, png_get_uint_32(header.data), png_get_uint_32(header.data + 4), dots);
    buffer_free(&joined);
    return done;
}
