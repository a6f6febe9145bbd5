#ifndef PLATEN_OUTPUT_PNG_H
#define PLATEN_OUTPUT_PNG_H

#include "output/format.h"
#include "render/bitmap.h"

/* The private chunk that makes a PNG a golden. */
#define PNG_GOLDEN_CHUNK "plAt"

/* An ancillary chunk that travels with the dots. */
typedef struct PngChunk {
    char type[5];
    Buffer data;
} PngChunk;

/* Writes `height` rows from `top` as one-bit grey. `chunk` may be NULL. */
bool png_encode(const Bitmap *dots, int top, int height, int dpi, const PngChunk *chunk, Sink sink,
                PlatenError *error);
/* The same for a receipt, with the options' sheet and scale. */
OutputWriter png_write_dots;

bool png_has_signature(const uint8_t *bytes, size_t length);
/* Looks only at the chunks' heads, so it also answers for a damaged file. A file that cannot be
 * read has no chunks. */
bool png_file_has_chunk(const char *path, const char *type);
/* Reads a PNG of any kind; a pixel that is darker than mid-grey on white paper is a dot. If
 * `chunk` is not NULL it names a type, and gets that chunk's data if the file has one. A damaged
 * file, a damaged chunk of that type, or a picture larger than any paper is an error. */
bool png_decode(const uint8_t *bytes, size_t length, Bitmap *dots, PngChunk *chunk,
                PlatenError *error);

#endif
