#ifndef PLATEN_OUTPUT_PNG_CONTAINER_H
#define PLATEN_OUTPUT_PNG_CONTAINER_H

#include "output/png.h"

typedef struct PngLayout {
    int width, height;
    int dpi;
    bool has_colour; /* Eight-bit RGBA; else one-bit grey. */
} PngLayout;

/* Fills `count` rows from row `first`. Each is a filter type and then the row's bytes, and they
 * follow each other with no gap. It is called for all rows, in order. */
typedef bool PngRowSource(void *context, int first, int count, uint8_t *rows, PlatenError *error);

/* Writes a PNG without ever holding all its rows. `chunk` may be NULL. */
bool png_container_write(const PngLayout *layout, const PngChunk *chunk, PngRowSource *source,
                         void *context, Sink sink, PlatenError *error);

#endif
