#ifndef PLATEN_RENDER_GS1_H
#define PLATEN_RENDER_GS1_H

#include "render/bitmap.h"
#include "render/symbology.h"

/* A DataBar of any form, or the lower part of a Composite symbol. */
typedef struct Gs1Linear {
    Symbology symbology;
    const uint8_t *data; /* As for barcode_encode. Stacked forms take what their plain forms do. */
    size_t length;
    int room_modules; /* Expanded Stacked only: it is made as wide as this allows. */
} Gs1Linear;

/* Each replaces `modules` with a symbol of the standard height, one dot to a module. */
EncodeStatus databar_encode(Bitmap *modules, const Gs1Linear *linear);
/* `data` is ASCII and GS1_FNC1. It goes into the smallest component that holds it, unless `cc_c`
 * asks for the largest, which only GS1-128 can carry. */
EncodeStatus composite_encode(Bitmap *modules, const Gs1Linear *linear, const uint8_t *data,
                              size_t length, bool cc_c);

#endif
