/* libdeflate is several times as fast as zlib, but only makes whole streams, and a long roll must
 * not be copied whole. So each piece is a deflate stream of its own, and all but the last are
 * reopened: their last block loses its "final" bit, and an empty stored block brings them to a byte
 * boundary (RFC 1951, 3.2.3 and 3.2.4). */
#include "formats/output/zlib_stream.h"

#include <libdeflate.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

#include "base/numbers.h"

enum {
    LEVEL = 1,
    FRAME_BYTES = 8, /* The stream's header, and either the empty block or the checksum. */
    BLOCK_HEADER_BITS = 3,
    SCRATCH_BYTES = 1 << 18,
    /* What inflate says in `data_type`. */
    UNUSED_BITS_MASK = 63,
    IN_FINAL_BLOCK = 64,
    AT_BLOCK_END = 128,
};

typedef struct FinalBlock {
    size_t first_bit, end_bit;
} FinalBlock;

/* Blocks start at any bit, so only decoding finds them. Fails only when memory runs out. */
static bool find_final_block(z_stream *reader, uint8_t *scratch, size_t scratch_bytes,
                             FinalBlock *block)
{
    *block = (FinalBlock){0};
    for (;;) {
        reader->next_out = scratch;
        reader->avail_out = (uInt)scratch_bytes;
        if (inflate(reader, Z_BLOCK) != Z_OK) {
            return false;
        }
        if ((reader->data_type & AT_BLOCK_END) == 0) {
            continue;
        }
        block->end_bit = reader->total_in * 8 - (size_t)(reader->data_type & UNUSED_BITS_MASK);
        if ((reader->data_type & IN_FINAL_BLOCK) != 0) {
            return true;
        }
        block->first_bit = block->end_bit;
    }
}

/* Returns the new length, or 0. */
static size_t reopen(uint8_t *deflated, size_t length, uint8_t *scratch, size_t scratch_bytes)
{
    static const uint8_t empty_block_lengths[] = {0x00, 0x00, 0xFF, 0xFF};
    z_stream reader = {.next_in = deflated, .avail_in = (uInt)length};
    if (inflateInit2(&reader, -MAX_WBITS) != Z_OK) {
        return 0;
    }
    FinalBlock block;
    const bool found = find_final_block(&reader, scratch, scratch_bytes, &block);
    inflateEnd(&reader);
    if (!found) {
        return 0;
    }
    deflated[block.first_bit / 8] &= (uint8_t) ~(1U << block.first_bit % 8);
    deflated[length] = 0;
    deflated[block.end_bit / 8] &= (uint8_t)((1U << block.end_bit % 8) - 1);
    length = (block.end_bit + BLOCK_HEADER_BITS + 7) / 8;
    memcpy(deflated + length, empty_block_lengths, sizeof empty_block_lengths);
    return length + sizeof empty_block_lengths;
}

/* Not a Buffer, which would touch the far end of room that is mostly never used. */
static bool make_room(ZlibStream *stream, size_t piece_bytes)
{
    size_t needed =
        libdeflate_deflate_compress_bound(stream->compressor, piece_bytes) + FRAME_BYTES;
    if (needed > stream->capacity) {
        free(stream->output);
        stream->output = malloc(needed);
        stream->capacity = stream->output != NULL ? needed : 0;
    }
    return stream->output != NULL;
}

size_t zlib_stream_add(ZlibStream *stream, uint8_t *piece, size_t length, bool is_last)
{
    static const uint8_t header[] = {0x78, 0x01}; /* Deflate, a 32 KiB window, fastest. */
    const bool is_first = stream->compressor == NULL;
    if (is_first) {
        stream->compressor = libdeflate_alloc_compressor(LEVEL);
        stream->checksum = 1;
    }
    if (stream->compressor == NULL || !make_room(stream, length)) {
        return 0;
    }
    const size_t start = is_first ? sizeof header : 0;
    memcpy(stream->output, header, start);
    stream->checksum = libdeflate_adler32(stream->checksum, piece, length);
    uint8_t *deflated = stream->output + start;
    size_t size = libdeflate_deflate_compress(stream->compressor, piece, length, deflated,
                                              stream->capacity - FRAME_BYTES);
    if (!is_last) {
        size = reopen(deflated, size, piece, min_size(length, SCRATCH_BYTES));
        return size > 0 ? start + size : 0;
    }
    for (int shift = 24; shift >= 0; shift -= 8) {
        deflated[size++] = (uint8_t)(stream->checksum >> shift);
    }
    return start + size;
}

void zlib_stream_free(ZlibStream *stream)
{
    libdeflate_free_compressor(stream->compressor);
    free(stream->output);
    *stream = (ZlibStream){0};
}
