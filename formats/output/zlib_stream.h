#ifndef PLATEN_FORMATS_OUTPUT_ZLIB_STREAM_H
#define PLATEN_FORMATS_OUTPUT_ZLIB_STREAM_H

#include "base/buffer.h"

enum {
    BLOCK_TOKENS = 16384
};

/* A picture's rows as one zlib stream. */
typedef struct ZlibStream {
    Buffer output; /* The caller takes bytes from it at any time, and frees it. */
    size_t distances[2];
    uint32_t checksum;
    uint64_t spare_bits; /* Those that do not fill a byte yet. */
    unsigned spare_count;
    size_t token_count;
    uint16_t tokens[BLOCK_TOKENS];
} ZlibStream;

/* A row is longer than a pixel, which has 1 or 4 bytes. */
void zlib_stream_start(ZlibStream *stream, size_t pixel_bytes, size_t row_bytes);
/* Compresses `bytes` from `start` to `end`. What lies before `start` must be the last that was
 * added. If memory runs out, the output has failed. */
void zlib_stream_add(ZlibStream *stream, const uint8_t *bytes, size_t start, size_t end);
void zlib_stream_finish(ZlibStream *stream);

#endif
