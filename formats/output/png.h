#ifndef PLATEN_FORMATS_OUTPUT_PNG_H
#define PLATEN_FORMATS_OUTPUT_PNG_H

#include "formats/output/format.h"
#include "render/bitmap.h"

/* The private chunk that makes a PNG a golden. */
#define PNG_GOLDEN_CHUNK "plAt"

/* An ancillary chunk that travels with the dots. */
typedef struct PngChunk {
    char type[5];
    Buffer data;
} PngChunk;

/* Writes `height` rows from `top` as one-bit grey. `chunk` may be NULL. */
bool encode_png(const Bitmap *dots, int top, int height, int dpi, const PngChunk *chunk,
                PlatenSink sink, PlatenError *error);
/* The same for a receipt, with the options' sheet and scale. */
OutputWriter write_dots_png;

/* In a grey PNG, 1 is white. The two may overlap if `to` comes first. */
void copy_inverted(uint8_t *to, const uint8_t *from, size_t length);

bool has_png_signature(const uint8_t *bytes, size_t length);
/* Looks only at the chunks' heads, so it also answers for a damaged file. */
bool has_png_chunk(const uint8_t *bytes, size_t length, const char *type);
/* Reads a PNG of any kind; a pixel that is darker than mid-grey on white paper is a dot. If
 * `chunk` is not NULL it names a type, and gets that chunk's data if the file has one. A damaged
 * file, a damaged chunk of that type, or a picture larger than any paper is an error. */
bool decode_png(const uint8_t *bytes, size_t length, Bitmap *dots, PngChunk *chunk,
                PlatenError *error);

typedef struct PngLayout {
    int width, height;
    int dpi;
    bool
        has_colour; /* Eight bits a sample: RGBA, or indices into the palette. Else one-bit grey. */
    const uint8_t (*palette)[3]; /* May be NULL. */
    int palette_size;
} PngLayout;

/* Fills `count` rows from row `first`. Each is a filter type and then the row's bytes, and they
 * follow each other with no gap. It is called for all rows, in order. */
typedef bool PngRowSource(void *context, int first, int count, uint8_t *rows, PlatenError *error);

/* Writes a PNG without ever holding all its rows. `chunk` may be NULL. */
bool write_png_rows(const PngLayout *layout, const PngChunk *chunk, PngRowSource *source,
                    void *context, PlatenSink sink, PlatenError *error);

#endif
