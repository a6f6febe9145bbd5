#ifndef PLATEN_FORMATS_OUTPUT_ZLIB_STREAM_H
#define PLATEN_FORMATS_OUTPUT_ZLIB_STREAM_H

#include "base/buffer.h"

/* One zlib stream, compressed by libdeflate a piece at a time. `{0}` is at its start. */
typedef struct ZlibStream {
    struct libdeflate_compressor *compressor;
    uint8_t *output;
    size_t capacity;
    uint32_t checksum;
} ZlibStream;

/* Compresses the next piece into `stream->output` and returns how many bytes that holds; 0 when
 * memory runs out. The piece is overwritten. Pieces are at most 1 GiB. */
size_t zlib_stream_add(ZlibStream *stream, uint8_t *piece, size_t length, bool is_last);
void zlib_stream_free(ZlibStream *stream);

#endif
