#ifndef PLATEN_OUTPUT_PNG_PLAIN_H
#define PLATEN_OUTPUT_PNG_PLAIN_H

/* The kind of PNG that Platen writes: one-bit grey, with no filters. */

#include "render/bitmap.h"

enum {
    PNG_MAX_ROWS = 1 << 26,       /* More than the longest paper that a profile allows. */
    PNG_MAX_DEFLATE_RATIO = 1032, /* No deflate stream expands further. */
};

/* Between dots and pixels, either way: in a grey PNG, 1 is white. The two may overlap if `to` comes
 * first. */
void png_copy_inverted(uint8_t *to, const uint8_t *from, size_t length);

/* Reads the chunks after the signature several times as fast as libpng, which keeps checking a
 * golden cheaper than rendering one. False for any other kind of PNG and for any flaw: libpng then
 * has the last word. */
bool png_read_plain(const uint8_t *chunks, size_t length, Bitmap *dots);

#endif
